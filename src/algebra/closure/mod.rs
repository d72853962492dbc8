//! The least subspace that holds some vectors and is stable under some matrices.

mod echelon;
mod krylov;
mod lift;

use std::collections::VecDeque;

use rayon::prelude::*;

use super::{Exact, NumberField, Residues, SparseMatrix, SparseVec, Subspace};
use crate::budget::{Budget, Stop};
use krylov::Krylov;
use lift::Lift;

/// Where the primes of the dense elimination start: their products add up exactly in an `f64`.
pub const FIRST_PRIME: u64 = 1 << 22;

/// Up to this dimension, exact elimination is quicker than setting up a prime.
pub const PLAIN_UP_TO: usize = 10;

/// The most bytes that the plain algorithm's basis may take.
const MAX_BASIS_BYTES: usize = 1 << 30;

/// Start vectors and square matrices that act on them from the right.
#[derive(Clone, Copy)]
pub struct System<'a> {
    pub dimension: usize,
    pub starts: &'a [SparseVec],
    pub matrices: &'a [SparseMatrix],
    pub field: Option<&'a NumberField>,
}

/// A subspace that is checked to hold a system's starts and to be stable, and the system in its basis.
pub struct Restriction {
    pub space: Subspace,
    pub starts: Vec<SparseVec>,
    pub matrices: Vec<SparseMatrix>,
}

impl System<'_> {
    /// Whether the closure is the whole space for a reason that takes no arithmetic: a unit vector lies in it
    /// once it is the only unknown one in the image of a known one. This covers deterministic automata.
    pub fn is_plainly_whole(&self) -> bool {
        let units = self
            .starts
            .iter()
            .filter(|start| start.entries().len() == 1);
        let mut known = vec![false; self.dimension];
        let mut stack: Vec<_> = units.map(|unit| unit.entries()[0].0 as usize).collect();
        let mut waiting = vec![Vec::new(); self.dimension];
        while let Some(column) = stack.pop() {
            if std::mem::replace(&mut known[column], true) {
                continue;
            }
            let own = self
                .matrices
                .iter()
                .map(|matrix| matrix.row_entries(column));
            for row in own.chain(std::mem::take(&mut waiting[column])) {
                let mut unknown = row
                    .iter()
                    .map(|entry| entry.0 as usize)
                    .filter(|other| !known[*other]);
                match (unknown.next(), unknown.next()) {
                    (Some(only), None) => stack.push(only),
                    (Some(other), _) => waiting[other].push(row),
                    _ => {}
                }
            }
        }
        known.into_iter().all(|known| known)
    }

    /// Whether the plain algorithm is the quicker one. Its numbers swell with the size of the entries.
    pub fn is_small(&self) -> bool {
        let entries = self
            .matrices
            .iter()
            .flat_map(SparseMatrix::entries)
            .map(|entry| entry.2);
        let starts = self
            .starts
            .iter()
            .flat_map(SparseVec::iter)
            .map(|entry| entry.1);
        self.dimension <= PLAIN_UP_TO && entries.chain(starts).all(|x| x.bits() <= 32)
    }

    /// The closure, by whichever algorithm suits its size.
    pub fn closure(&self, budget: &Budget) -> Result<Subspace, Stop> {
        if self.is_small() {
            return self.plain_closure(budget);
        }
        let restriction = ModularClosure::new(*self, FIRST_PRIME)?.finish(budget)?;
        Ok(restriction.map_or_else(
            || Subspace::whole(Exact, self.dimension),
            |restriction| restriction.space,
        ))
    }

    /// Exact elimination, one vector at a time.
    pub fn plain_closure(&self, budget: &Budget) -> Result<Subspace, Stop> {
        let mut space = Subspace::default();
        let mut queue: VecDeque<_> = self
            .starts
            .iter()
            .filter_map(|start| space.insert(Exact, start.clone()).cloned())
            .collect();
        while let Some(vector) = queue
            .pop_front()
            .filter(|_| space.dimension() < self.dimension)
        {
            for matrix in self.matrices {
                budget.check()?;
                queue.extend(space.insert(Exact, vector.times(Exact, matrix)).cloned());
            }
            if space.dimension() % 16 == 0 && space.heap_size() > MAX_BASIS_BYTES {
                return Err(Stop::TooLarge(
                    "exact elimination needs more than 1 GB".into(),
                ));
            }
        }
        Ok(space)
    }

    /// The system on `space`, or `None` if a start or an image leaves it.
    pub fn restrict(&self, space: Subspace, budget: &Budget) -> Result<Option<Restriction>, Stop> {
        let Some(starts) = self
            .starts
            .iter()
            .map(|start| space.express(Exact, start))
            .collect()
        else {
            return Ok(None);
        };
        let mut matrices = Vec::with_capacity(self.matrices.len());
        for matrix in self.matrices {
            let image = |row: &SparseVec| {
                budget
                    .check()
                    .ok()
                    .and_then(|()| space.express(Exact, &row.times(Exact, matrix)))
            };
            let rows: Option<Vec<_>> = if space.weight() > 20_000 {
                space.basis().par_iter().map(image).collect()
            } else {
                space.basis().iter().map(image).collect()
            };
            budget.check()?;
            let Some(rows) = rows else { return Ok(None) };
            matrices.push(SparseMatrix::from_rows(space.dimension(), rows));
        }
        Ok(Some(Restriction {
            space,
            starts,
            matrices,
        }))
    }
}

/// A closure that is computed modulo primes and then proved. It can be run a little at a time.
pub struct ModularClosure<'a> {
    system: System<'a>,
    primes: Box<dyn Iterator<Item = Residues> + 'a>,
    krylov: Krylov,
}

impl<'a> ModularClosure<'a> {
    /// Takes the primes from `first_prime` down.
    pub fn new(system: System<'a>, first_prime: u64) -> Result<Self, Stop> {
        let fallback = Residues::descending(FIRST_PRIME, system.field)
            .take_while(move |r| r.field.prime() > first_prime);
        let mut primes = Box::new(Residues::descending(first_prime, system.field).chain(fallback));
        let krylov = Self::next_prime(system, &mut primes)?;
        Ok(Self {
            system,
            primes,
            krylov,
        })
    }

    fn next_prime(
        system: System,
        primes: &mut dyn Iterator<Item = Residues>,
    ) -> Result<Krylov, Stop> {
        let krylov = { primes }
            .filter_map(|residues| Krylov::new(system, residues))
            .next();
        krylov.ok_or_else(|| {
            Stop::TooLarge("the numbers of the minimal automaton have millions of bits".into())
        })
    }

    /// A proved lower bound on the closure's dimension.
    pub fn rank(&self) -> usize {
        self.krylov.echelon.rank()
    }

    /// Raises the rank modulo the current prime. Returns false once it seems complete.
    pub fn advance(&mut self, budget: &Budget) -> Result<bool, Stop> {
        budget.announce(format!(
            "minimizing: rank {} of {}",
            self.rank(),
            self.system.dimension
        ));
        self.krylov.advance(budget)
    }

    /// The system on its closure, or `None` if the closure is the whole space.
    ///
    /// The closure lies in the checked subspace, and its dimension is at least the modular rank, so they are equal.
    pub fn finish(mut self, budget: &Budget) -> Result<Option<Restriction>, Stop> {
        let mut lift = Lift::default();
        loop {
            while self.advance(budget)? {}
            if self.rank() == self.system.dimension {
                return Ok(None);
            }
            let candidate = match self.system.field {
                Some(_) => Some(self.system.plain_closure(budget)?),
                None => lift.add(&self.krylov.echelon, budget)?,
            };
            if let Some(space) = candidate {
                budget.announce(format!(
                    "minimizing: checking rank {} exactly",
                    space.dimension()
                ));
                if let Some(restriction) = self.system.restrict(space, budget)? {
                    return Ok(Some(restriction));
                }
            }
            self.krylov = Self::next_prime(self.system, &mut self.primes)?;
        }
    }
}
