//! Fields, polynomials, sparse matrices and subspaces. Nothing here knows of automata.

pub mod closure;
mod dense;
mod field;
mod gcd;
mod irreducible;
pub mod limits;
mod number_field;
mod polynomial;
mod power;
mod prime;
mod quotient;
mod scalar;
mod sparse;
mod subspace;
mod sum;

pub use dense::DenseSpace;
pub use field::{Exact, Field};
pub use irreducible::factors;
pub use number_field::{FieldError, NumberField};
pub use polynomial::Polynomial;
pub use power::{Bits, power, try_power};
pub use prime::{PrimeField, Residues};
pub use quotient::QuotientRing;
pub use scalar::Scalar;
pub use sparse::{SparseMatrix, SparseVec, add_up};
pub use subspace::{Subspace, sort_for_insertion};
pub use sum::{SumStyle, show_polynomial, show_power, show_sum, show_sum_in};
