//! The closure modulo one prime, by sparse Gauss–Jordan elimination.
//!
//! Of all the images that wait, the one with the shortest remainder enters the basis first. So long
//! vectors wait until the basis is nearly whole, and then most of them vanish without filling it.
//! A row is cleared at the later pivots only when it is next used. The cost follows the entries
//! that are touched, and is cubic if the basis fills.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::reduction::{ModularBasis, ReducedSystem};
use super::sums::{ResidueRow, Sums};
use crate::algebra::{Field, PrimeField};

/// Marks a column that is no pivot.
const FREE: u32 = u32::MAX;

/// What a vector costs besides its entries, as so many entries of time and of memory.
const VECTOR_OVERHEAD: usize = 6;

pub struct Elimination {
    field: PrimeField,
    /// For each coordinate, the matrix, column and residue of the entries in its rows.
    outgoing: Vec<Vec<(u32, u32, u32)>>,
    /// For each pivot, the other entries of its row. They all lie to its right.
    rows: Vec<ResidueRow>,
    /// For each pivot, the rank at which its row last had no entry at another pivot.
    cleared: Vec<u32>,
    rank: u32,
    /// Vectors of the closure, by length and then by age.
    waiting: BinaryHeap<Reverse<(usize, u64, ResidueRow)>>,
    /// At the end, the columns from this one on have been cleared for good.
    finished_from: usize,
    sums: Sums,
    /// For each matrix, the terms of an image: a column and two factors.
    terms: Vec<Vec<(u32, u32, u32)>>,
    work: u64,
    held: usize,
}

impl Elimination {
    pub fn new(reduced: &ReducedSystem) -> Self {
        let (field, dimension) = (reduced.floats.field, reduced.dimension);
        let mut outgoing = vec![Vec::new(); dimension];
        for (index, matrix) in (0..).zip(&reduced.matrices) {
            for (row, column, x) in matrix.entries() {
                outgoing[row].push((index, column as u32, *x as u32));
            }
        }
        let mut elimination = Self {
            field,
            outgoing,
            rows: vec![ResidueRow::new(); dimension],
            cleared: vec![FREE; dimension],
            rank: 0,
            waiting: BinaryHeap::new(),
            finished_from: dimension,
            sums: Sums::new(field, dimension),
            terms: vec![Vec::new(); reduced.matrices.len()],
            work: 0,
            held: 0,
        };
        for start in &reduced.starts {
            let entries = start.entries().iter();
            elimination.enqueue(entries.map(|(column, x)| (*column, *x as u32)).collect());
        }
        elimination
    }

    pub fn rank(&self) -> usize {
        self.rank as usize
    }

    /// The entries touched so far.
    pub fn work(&self) -> u64 {
        self.work
    }

    /// Roughly the bytes of the basis and of the vectors that wait.
    pub fn bytes(&self) -> usize {
        self.held.saturating_mul(size_of::<(u32, u32)>())
    }

    /// Goes on until the work reaches about `limit`. Returns whether the closure is complete.
    pub fn run(&mut self, limit: u64) -> bool {
        while self.rank() < self.rows.len() {
            let Some(Reverse((length, age, vector))) = self.waiting.pop() else {
                return self.clear_all(limit);
            };
            if !self.clear(vector.iter().map(|entry| entry.0), limit) {
                self.waiting.push(Reverse((length, age, vector)));
                return false;
            }
            self.held -= vector.capacity() + VECTOR_OVERHEAD;
            let remainder = self.remainder(&vector);
            let shortest = self.waiting.peek().map_or(usize::MAX, |next| next.0.0);
            if remainder.is_empty() || remainder.len() > shortest {
                self.enqueue(remainder);
            } else {
                self.insert(remainder, limit);
            }
            if self.work >= limit {
                return false;
            }
        }
        true
    }

    /// The basis of a complete closure that is not the whole space.
    pub fn into_basis(self) -> ModularBasis {
        let mut basis = ModularBasis::default();
        for (pivot, mut row) in self.rows.into_iter().enumerate() {
            if self.cleared[pivot] != FREE {
                row.sort_unstable();
                basis.pivots.push(pivot);
                basis.rows.push(row);
            }
        }
        basis
    }

    fn enqueue(&mut self, vector: ResidueRow) {
        if !vector.is_empty() {
            self.work += VECTOR_OVERHEAD as u64;
            self.held += vector.capacity() + VECTOR_OVERHEAD;
            self.waiting
                .push(Reverse((vector.len(), self.work, vector)));
        }
    }

    /// Makes a remainder a row of the basis, and lets its images wait.
    fn insert(&mut self, mut row: ResidueRow, limit: u64) {
        let images = self.images(&row);
        let leftmost = (0..row.len()).min_by_key(|index| row[*index].0);
        let (pivot, lead) = row.swap_remove(leftmost.expect("a non-zero remainder"));
        let inverse = self.field.inverse(lead.into());
        for (_, x) in &mut row {
            *x = self.field.mul(&u64::from(*x), &inverse) as u32;
        }
        self.rank += 1;
        self.store(pivot as usize, row);
        for image in images {
            let may_reduce =
                self.work < limit && self.clear(image.iter().map(|entry| entry.0), limit);
            let image = if may_reduce {
                self.remainder(&image)
            } else {
                image
            };
            self.enqueue(image);
        }
    }

    fn store(&mut self, pivot: usize, row: ResidueRow) {
        self.held = self.held + row.capacity() - self.rows[pivot].capacity();
        self.rows[pivot] = row;
        self.cleared[pivot] = self.rank;
    }

    /// The images of a vector under the matrices that meet it.
    fn images(&mut self, vector: &ResidueRow) -> Vec<ResidueRow> {
        let mut met = Vec::new();
        for (source, x) in vector {
            for (matrix, target, y) in &self.outgoing[*source as usize] {
                let terms = &mut self.terms[*matrix as usize];
                if terms.is_empty() {
                    met.push(*matrix as usize);
                }
                terms.push((*target, *x, *y));
            }
        }
        let image = |matrix: usize| {
            self.work += self.terms[matrix].len() as u64;
            for (target, x, y) in self.terms[matrix].drain(..) {
                self.sums.add(target, x, y);
            }
            self.sums.take()
        };
        met.into_iter().map(image).collect()
    }

    /// What is left of a vector off the pivots. The rows of the pivots that it meets must be clear.
    fn remainder(&mut self, vector: &ResidueRow) -> ResidueRow {
        let prime = self.field.prime() as u32;
        for (column, x) in vector {
            let row = &self.rows[*column as usize];
            if self.cleared[*column as usize] == FREE {
                self.sums.add(*column, *x, 1);
            }
            for (other, y) in row {
                self.sums.add(*other, prime - x, *y);
            }
            self.work += 1 + row.len() as u64;
        }
        self.sums.take()
    }

    /// Clears the rows of the pivots among `columns` at all other pivots, those to the right first.
    /// Returns false if the work reached `limit` before that. Each call clears one row at least.
    fn clear(&mut self, columns: impl Iterator<Item = u32>, limit: u64) -> bool {
        let rank = self.rank;
        let is_stale = |cleared: &[u32], column: u32| cleared[column as usize] < rank;
        let mut stack: Vec<_> = columns.filter(|at| is_stale(&self.cleared, *at)).collect();
        while let Some(&pivot) = stack.last() {
            if !is_stale(&self.cleared, pivot) {
                stack.pop();
                continue;
            }
            let (pivot, depth) = (pivot as usize, stack.len());
            let mut is_clear = true;
            for (column, _) in &self.rows[pivot] {
                is_clear &= self.cleared[*column as usize] == FREE;
                if is_stale(&self.cleared, *column) {
                    stack.push(*column);
                }
            }
            self.work += 1 + self.rows[pivot].len() as u64 / 4;
            if is_clear {
                self.cleared[pivot] = rank;
            } else if stack.len() == depth {
                let old = std::mem::take(&mut self.rows[pivot]);
                self.held -= old.capacity();
                let new = self.remainder(&old);
                self.store(pivot, new);
                if self.work >= limit {
                    return false;
                }
            }
        }
        true
    }

    fn clear_all(&mut self, limit: u64) -> bool {
        while let Some(column) = self.finished_from.checked_sub(1) {
            if !self.clear(std::iter::once(column as u32), limit) {
                return false;
            }
            self.finished_from = column;
        }
        true
    }
}
