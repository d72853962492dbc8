//! How much text the coefficients of a CRA take. It grows smoothly, so that every reduction counts.

use crate::algebra::{Scalar, SparseMatrix, SparseVec};

/// With more registers than this, nobody reads the updates.
pub const MAX_REGISTERS: usize = 16;

/// The ink of a term besides its number's bits, and what a minus sign adds.
const TERM_INK: f64 = 1.5;
const MINUS_INK: f64 = 0.2;

/// What a fraction or a long integer adds to its bits.
const AWKWARD_INK: f64 = 6.0;

fn scalar_ink(x: &Scalar) -> f64 {
    let term = |(x, power): (&Scalar, usize)| {
        let size = match x.to_i64() {
            Some(integer) => (integer.unsigned_abs() as f64).log2(),
            None => x.bits() as f64 + AWKWARD_INK,
        };
        let sign = if x.is_negative() { MINUS_INK } else { 0.0 };
        TERM_INK + size + power as f64 + sign
    };
    x.terms().map(term).sum()
}

pub fn vector_ink(vector: &SparseVec) -> f64 {
    vector.iter().map(|entry| scalar_ink(entry.1)).sum()
}

/// A register that keeps its value is not written at all.
pub fn update_ink(update: &SparseMatrix) -> f64 {
    let mut terms = [0u8; MAX_REGISTERS + 1];
    update.entries().for_each(|entry| terms[entry.1] += 1);
    let is_written = |(row, column, x): &(usize, usize, &Scalar)| {
        row != column || terms[*column] > 1 || !x.is_one()
    };
    let written = update.entries().filter(is_written);
    written.map(|entry| scalar_ink(entry.2)).sum()
}
