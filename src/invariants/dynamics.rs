//! The linear action whose invariants give CRAs of a class.

use std::sync::{Arc, OnceLock};

use crate::algebra::closure::{LinearSystem, PLAIN_UP_TO};
use crate::algebra::{
    Exact, Modular, NumberField, PrimeField, Scalar, SparseMatrix, SparseVec, Subspace,
    sort_for_insertion,
};
use crate::automata::Representation;
use crate::budget::{Budget, Stop};

/// What the updates and outputs of a CRA may be.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Class {
    /// Linear forms in the registers.
    Linear,
    /// Linear forms plus constants.
    Affine,
}

impl Class {
    /// How many coordinates are no registers. An affine subspace is held as a linear one, with a first
    /// coordinate that is 1 on its points.
    pub(crate) fn constants(self) -> usize {
        usize::from(self == Self::Affine)
    }

    pub(super) fn other(self) -> Self {
        if self == Self::Linear {
            Self::Affine
        } else {
            Self::Linear
        }
    }
}

impl std::fmt::Display for Class {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.pad(if *self == Self::Linear {
            "linear"
        } else {
            "affine"
        })
    }
}

/// Moves a vector past the constant coordinate.
pub fn shifted(vector: &SparseVec) -> SparseVec {
    SparseVec::from_sorted(
        vector
            .entries()
            .iter()
            .map(|(column, x)| (column + 1, x.clone()))
            .collect(),
    )
}

/// The representation itself, or for the affine class with a first coordinate that stays 1.
pub fn for_class(minimal: &Representation, class: Class) -> Representation {
    if class == Class::Linear {
        return minimal.clone();
    }
    let dimension = minimal.dimension + 1;
    let extend = |matrix: &SparseMatrix| {
        let rows = (0..minimal.dimension).map(|row| shifted(&matrix.row_vector(row)));
        SparseMatrix::from_rows(dimension, std::iter::once(SparseVec::unit(0)).chain(rows))
    };
    Representation {
        dimension,
        initial: SparseVec::from_sorted(
            [&[(0, Scalar::ONE)], shifted(&minimal.initial).entries()].concat(),
        ),
        matrices: minimal.matrices.iter().map(extend).collect(),
        terminal: shifted(&minimal.terminal),
    }
}

/// The start and the letters' matrices, each scaled to integers, which changes no invariant.
#[derive(Debug)]
pub struct Dynamics {
    pub class: Class,
    pub dimension: usize,
    pub start: SparseVec,
    pub matrices: Vec<SparseMatrix>,
    /// The linear form that gives the value, up to a factor.
    pub output: SparseVec,
    pub field: Option<Arc<NumberField>>,
    /// Where the primes start. Tests lower it to meet unlucky ones.
    first_prime: u64,
    first_modular: OnceLock<Arc<Modular>>,
}

impl Dynamics {
    pub fn new(minimal: &Representation, class: Class, first_prime: u64) -> Self {
        let Representation {
            dimension,
            initial,
            matrices,
            terminal,
        } = for_class(minimal, class);
        let matrices = matrices
            .iter()
            .map(SparseMatrix::without_denominators)
            .collect();
        Self {
            class,
            dimension,
            start: initial.normalized(Exact),
            matrices,
            field: minimal.field().cloned(),
            output: terminal.normalized(Exact),
            first_prime,
            first_modular: OnceLock::new(),
        }
    }

    pub fn letters(&self) -> usize {
        self.matrices.len()
    }

    pub fn system(&self) -> LinearSystem<'_> {
        let starts = std::slice::from_ref(&self.start);
        LinearSystem {
            dimension: self.dimension,
            starts,
            matrices: &self.matrices,
            field: self.field.as_deref(),
        }
    }

    pub fn image(
        &self,
        space: &Subspace,
        letter: usize,
        budget: &Budget,
    ) -> Result<Subspace, Stop> {
        let (matrix, rows) = (&self.matrices[letter], space.basis());
        if rows.len() <= PLAIN_UP_TO {
            return Ok(space.image(Exact, matrix));
        }
        let mut images = Vec::with_capacity(rows.len());
        for row in rows {
            budget.check()?;
            images.push(row.times(Exact, matrix));
        }
        sort_for_insertion(&mut images);
        self.span(&images, budget)
    }

    /// Elimination is exact while its numbers stay small. If they swell with many rows to go, the
    /// result is lifted from primes, which costs only as much as its own numbers.
    pub fn span(&self, vectors: &[SparseVec], budget: &Budget) -> Result<Subspace, Stop> {
        let mut span = Subspace::default();
        for (index, vector) in vectors.iter().enumerate() {
            budget.check()?;
            let new = span.insert(Exact, vector.clone());
            let is_swollen = new.is_some_and(|row| row.entries()[0].1.to_i64().is_none());
            if is_swollen && index + PLAIN_UP_TO < vectors.len() {
                let system = LinearSystem {
                    starts: vectors,
                    matrices: &[],
                    ..self.system()
                };
                return system.closure(budget);
            }
        }
        Ok(span)
    }

    /// The action modulo a first prime, or modulo the next one after `last`.
    pub fn modular(&self, last: Option<&Modular>) -> Arc<Modular> {
        match last {
            Some(last) => self.modular_from(last.field().prime() - 1),
            None => {
                let first = || self.modular_from(self.first_prime);
                self.first_modular.get_or_init(first).clone()
            }
        }
    }

    /// Passes over the primes at which the start vanishes. If the small primes of a test run out,
    /// the word-sized ones follow.
    fn modular_from(&self, prime: u64) -> Arc<Modular> {
        let from = |prime| Modular::descending(self.system(), prime);
        let mut all = from(prime).chain(from(PrimeField::LARGE));
        let found = all.find(|modular| self.start.is_zero() || !modular.starts[0].is_zero());
        Arc::new(found.expect("few primes divide all entries of the start"))
    }
}
