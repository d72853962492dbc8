//! Start vectors and square matrices modulo a word-sized prime.
//!
//! `closure` has kernels of its own, on smaller primes whose products are exact as floats.

use std::borrow::Borrow;

use super::closure::LinearSystem;
use super::{PrimeField, Residues, SparseMatrix, SparseVec, Subspace};

/// With at least one entry in this many, a dense product is quicker than a sparse one.
const DENSE_FROM: usize = 4;

/// The work of `apply` besides its products: in any case, and for each coordinate.
const APPLY_WORK: usize = 30;
const COORDINATE_WORK: usize = 4;

/// A `LinearSystem` modulo a prime. The matrices are numbered as the letters of an automaton are.
#[derive(Debug)]
pub struct Modular {
    pub residues: Residues,
    pub dimension: usize,
    pub starts: Vec<SparseVec<u64>>,
    pub matrices: Vec<SparseMatrix<u64>>,
    /// The matrices with many entries once more, column after column.
    dense: Vec<Option<Vec<u64>>>,
}

impl Modular {
    /// `None` if the prime divides a denominator.
    pub fn new(system: LinearSystem, residues: Residues) -> Option<Self> {
        let starts = system.starts.iter().map(|start| residues.vector(start));
        let matrices = system.matrices.iter().map(|matrix| residues.matrix(matrix));
        let matrices: Vec<_> = matrices.collect::<Option<_>>()?;
        let dimension = system.dimension;
        let dense = |matrix: &SparseMatrix<u64>| {
            (DENSE_FROM * matrix.nonzeros() > dimension.saturating_mul(dimension)).then(|| {
                let mut columns = vec![0; dimension * dimension];
                for (row, column, x) in matrix.entries() {
                    columns[column * dimension + row] = *x;
                }
                columns
            })
        };
        Some(Self {
            residues,
            dimension,
            starts: starts.collect::<Option<_>>()?,
            dense: matrices.iter().map(dense).collect(),
            matrices,
        })
    }

    /// The system modulo each prime up to `first_prime` that divides no denominator, largest first.
    pub fn descending(system: LinearSystem, first_prime: u64) -> impl Iterator<Item = Self> {
        Residues::descending(first_prime, system.field)
            .filter_map(move |residues| Self::new(system, residues))
    }

    pub fn field(&self) -> PrimeField {
        self.residues.field
    }

    pub fn letters(&self) -> usize {
        self.matrices.len()
    }

    /// The residues of a normalized vector.
    pub fn sparse(&self, vector: &SparseVec) -> SparseVec<u64> {
        let residues = self.residues.vector(vector);
        residues.expect("a normalized vector has no denominators")
    }

    /// The reduction of an exact subspace, whose dimension may be lower.
    pub fn subspace(&self, space: &Subspace) -> Subspace<u64> {
        let rows = space.basis().iter().rev().map(|row| self.sparse(row));
        Subspace::span(self.field(), rows)
    }

    pub fn dense(&self, vector: &SparseVec) -> Vec<u64> {
        self.sparse(vector).to_dense(self.dimension)
    }

    /// A random vector in the span of some rows.
    pub fn random_combination(
        &self,
        rows: impl Iterator<Item = impl Borrow<SparseVec<u64>>>,
        rng: &mut fastrand::Rng,
    ) -> Vec<u64> {
        let mut sums = vec![0u128; self.dimension];
        for row in rows {
            let factor = u128::from(rng.u64(1..self.field().prime()));
            for (column, x) in row.borrow().iter() {
                sums[column] += factor * u128::from(*x);
            }
        }
        self.reduced(&sums)
    }

    pub fn apply(&self, vector: &[u64], letter: usize) -> Vec<u64> {
        if let Some(columns) = &self.dense[letter] {
            let coordinate = |column| self.field().dot(vector, column);
            return columns.chunks(self.dimension).map(coordinate).collect();
        }
        let mut sums = vec![0u128; self.dimension];
        for (row, x) in vector.iter().enumerate().filter(|entry| *entry.1 != 0) {
            for (column, y) in self.matrices[letter].row(row) {
                sums[column] += u128::from(*x) * u128::from(*y);
            }
        }
        self.reduced(&sums)
    }

    /// The image of a sparse vector under a word.
    pub fn walk(&self, vector: &SparseVec<u64>, word: &[usize]) -> SparseVec<u64> {
        word.iter().fold(vector.clone(), |vector, letter| {
            vector.times(self.field(), &self.matrices[*letter])
        })
    }

    pub fn image(&self, space: &Subspace<u64>, word: &[usize]) -> Subspace<u64> {
        let rows = space.basis().iter().map(|row| self.walk(row, word));
        Subspace::span(self.field(), rows)
    }

    fn reduced(&self, sums: &[u128]) -> Vec<u64> {
        let field = self.field();
        let reduce = |sum: &u128| if *sum == 0 { 0 } else { field.reduce(*sum) };
        sums.iter().map(reduce).collect()
    }

    /// The work of `apply`.
    pub fn cost(&self, letter: usize) -> usize {
        let products = match &self.dense[letter] {
            Some(columns) => columns.len() / 2,
            None => self.matrices[letter].nonzeros(),
        };
        APPLY_WORK + COORDINATE_WORK * self.dimension + products
    }
}
