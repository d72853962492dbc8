//! Sequences such as n ↦ f[4n + 5], as vectors that have the same linear relations.
//!
//! The window at n lists the vectors that n + t leads to, for a few shifts t, and then n and 1. A
//! digit maps it linearly to the next window, and each sequence is a linear form on it. A
//! combination of forms is 0 for all n from some point exactly if it is 0 on the span of those windows.

use std::ops::RangeInclusive;

use crate::algebra::{Exact, Scalar, SparseMatrix, SparseVec, closure};
use crate::automata::Representation;
use crate::budget::{Budget, Stop};
use crate::sequences::block::vector_at;

pub struct Window {
    /// The least n.
    pub from: i64,
    size: usize,
    shifts: RangeInclusive<i64>,
    /// A basis of the span, as columns.
    span: SparseMatrix,
}

impl Window {
    /// For the n from `from` on. The shifts include 0.
    pub fn new(
        series: &Representation,
        shifts: RangeInclusive<i64>,
        from: i64,
        budget: &Budget,
    ) -> Result<Self, Stop> {
        let (size, base) = (series.dimension, series.matrices.len() as i64);
        let block = |shift: i64| (shift - shifts.start()) as usize * size;
        let variable = block(shifts.end() + 1);
        let (one, dimension) = (variable + 1, variable + 2);
        let matrix = |digit: i64| {
            let mut entries = vec![
                (variable, variable, base.into()),
                (one, variable, digit.into()),
                (one, one, Scalar::ONE),
            ];
            for shift in shifts.clone() {
                let (source, target) = (block((digit + shift).div_euclid(base)), block(shift));
                let step = series.matrices[(digit + shift).rem_euclid(base) as usize].entries();
                entries.extend(step.map(|(p, q, x)| (source + p, target + q, x.clone())));
            }
            SparseMatrix::from_entries(dimension, dimension, entries)
        };
        let window = |n: i64| {
            let mut entries = vec![(variable, n.into()), (one, Scalar::ONE)];
            for shift in shifts.clone() {
                let vector = vector_at(series, n + shift);
                entries.extend(vector.iter().map(|(q, x)| (block(shift) + q, x.clone())));
            }
            SparseVec::from_entries(entries)
        };
        // Every later numeral starts with one of these.
        let starts: Vec<_> = (from..(base * from).max(1)).map(window).collect();
        let matrices: Vec<_> = (0..base).map(matrix).collect();
        let system = closure::LinearSystem {
            dimension,
            starts: &starts,
            matrices: &matrices,
            ..series.system()
        };
        let rows = system.closure(budget)?.basis().to_vec();
        let span = SparseMatrix::from_rows(dimension, rows).transpose();
        Ok(Self {
            from,
            size,
            shifts,
            span,
        })
    }

    /// How many coordinates the vectors of the sequences have.
    pub fn width(&self) -> usize {
        self.span.columns()
    }

    /// The sequence that applies `column` to the vector of n + `shift`.
    pub fn term(&self, column: &SparseVec, shift: i64) -> SparseVec {
        let block = (shift - self.shifts.start()) as usize * self.size;
        let form = column.renumbered(|state| Some(block + state));
        form.times(Exact, &self.span)
    }

    pub fn variable(&self) -> SparseVec {
        self.span.row_vector(self.span.rows() - 2)
    }

    pub fn one(&self) -> SparseVec {
        self.span.row_vector(self.span.rows() - 1)
    }
}
