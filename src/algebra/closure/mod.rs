//! The least subspace that holds some vectors and is stable under some matrices.

// The loops that must vectorize go by index: see `floats::vectorized`.
#![allow(clippy::needless_range_loop)]

mod echelon;
pub(super) mod elimination;
mod floats;
pub(super) mod krylov;
pub(super) mod lanczos;
mod lift;
mod modular;
mod operator;
pub(super) mod primes;
pub(super) mod reduction;
pub(super) mod stages;
mod sums;

use std::collections::VecDeque;

use rayon::prelude::*;

use super::{Exact, NumberField, Scalar, SparseMatrix, SparseVec, Subspace};
use crate::budget::{Budget, Stop};
use crate::limit::memory_text;
pub use modular::ModularClosure;

/// Where the primes of the dense elimination start: their products add up exactly in an `f64`.
pub const FIRST_PRIME: u64 = 1 << 22;

/// Up to this dimension, exact elimination is quicker than setting up a prime.
pub const PLAIN_UP_TO: usize = 10;

fn memory_limit(budget: &Budget) -> usize {
    budget.memory_or(super::limits::BASIS)
}

/// Refuses a basis of more `bytes` than the budget allows, in a space of this dimension.
pub fn check_memory(bytes: usize, dimension: usize, budget: &Budget) -> Result<(), Stop> {
    let limit = memory_limit(budget);
    if bytes <= limit {
        return Ok(());
    }
    Err(Stop::TooLarge(format!(
        "a basis in dimension {dimension} needs more than {} of memory",
        memory_text(limit)
    )))
}

/// Start vectors and square matrices that act on them from the right.
#[derive(Clone, Copy)]
pub struct LinearSystem<'a> {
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

impl<'a> LinearSystem<'a> {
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
        self.dimension <= PLAIN_UP_TO && self.weights().all(|x| x.bits() <= 32)
    }

    fn weights(self) -> impl Iterator<Item = &'a Scalar> {
        let entries = self.matrices.iter().flat_map(SparseMatrix::entries);
        let starts = self.starts.iter().flat_map(SparseVec::iter);
        (entries.map(|entry| entry.2)).chain(starts.map(|entry| entry.1))
    }

    /// The closure, by whichever algorithm suits its size.
    pub fn closure(&self, budget: &Budget) -> Result<Subspace, Stop> {
        if self.is_small() {
            return self.plain_closure(budget);
        }
        ModularClosure::new(*self, FIRST_PRIME).into_space(budget)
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
            if space.dimension() % 16 == 0 {
                check_memory(space.heap_size(), self.dimension, budget)?;
            }
        }
        Ok(space)
    }

    /// The system on its closure by plain elimination, or `None` if that is the whole space.
    pub fn plain_restriction(&self, budget: &Budget) -> Result<Option<Restriction>, Stop> {
        let space = self.plain_closure(budget)?;
        if space.dimension() == self.dimension {
            return Ok(None);
        }
        self.restrict(space, budget)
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
            let rows: Option<Vec<_>> = if space.nonzeros() > 20_000 {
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
