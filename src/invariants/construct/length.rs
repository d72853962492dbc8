//! An estimate of the length of a CRA's text. A number counts by its logarithm, so that making it
//! smaller always makes the estimate smaller.

use crate::algebra::{Scalar, SparseMatrix, SparseVec};

/// A CRA with more registers than this is too large to read, so its bases are left as they are.
pub const READABLE_REGISTERS: usize = 16;

/// The length of a term besides its number's bits, and what a minus sign adds.
const TERM_LENGTH: f64 = 1.5;
const MINUS_LENGTH: f64 = 0.2;

/// What a fraction or a long integer adds to its bits.
const AWKWARD_LENGTH: f64 = 6.0;

fn scalar_length(x: &Scalar) -> f64 {
    let term = |(x, power): (&Scalar, usize)| {
        let size = match x.to_i64() {
            Some(integer) => (integer.unsigned_abs() as f64).log2(),
            None => x.bits() as f64 + AWKWARD_LENGTH,
        };
        let sign = if x.is_negative() { MINUS_LENGTH } else { 0.0 };
        TERM_LENGTH + size + power as f64 + sign
    };
    x.terms().map(term).sum()
}

pub fn vector_length(vector: &SparseVec) -> f64 {
    vector.iter().map(|entry| scalar_length(entry.1)).sum()
}

/// The length of an update. A register that keeps its value is not written, and counts for nothing.
pub fn update_length(update: &SparseMatrix) -> f64 {
    let mut terms = [0u8; READABLE_REGISTERS + 1];
    update.entries().for_each(|entry| terms[entry.1] += 1);
    let is_written = |(row, column, x): &(usize, usize, &Scalar)| {
        row != column || terms[*column] > 1 || !x.is_one()
    };
    let written = update.entries().filter(is_written);
    written.map(|entry| scalar_length(entry.2)).sum()
}
