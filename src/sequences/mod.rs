//! Series as functions of numbers, on plain values. The arguments are in
//! `docs/sequences-mathematics.md`.

mod error;
mod numbers;
#[cfg(test)]
mod tests;

pub use error::Error;
pub use numbers::{Mismatch, compare, in_order, leading_zeros, numeral, sequence, terms, value};
