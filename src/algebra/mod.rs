//! Fields, polynomials, sparse matrices and subspaces. Nothing here knows of automata.

pub mod closure;
mod dense;
mod entries;
mod factor;
mod field;
mod gcd;
pub mod limits;
mod modular;
mod number_field;
mod polynomial;
mod power;
mod prime;
mod quotient;
mod residues;
mod scalar;
mod sparse;
mod subspace;
mod sum;
#[cfg(test)]
mod tests;

pub use dense::DenseSpace;
pub use factor::factors;
pub use field::{Exact, Field};
pub use modular::Modular;
pub use number_field::{FieldError, NumberField};
pub use polynomial::Polynomial;
pub use power::{Bits, power, try_power};
pub use prime::PrimeField;
pub use quotient::QuotientRing;
pub use residues::Residues;
pub use scalar::Scalar;
pub use sparse::{SparseMatrix, SparseVec, add_up};
pub use subspace::{Subspace, sort_for_insertion};
pub use sum::{SumStyle, show_polynomial, show_power, show_sum, show_sum_in};
