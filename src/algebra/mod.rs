//! Fields, polynomials, sparse matrices and subspaces. Nothing here knows of automata.

pub mod closure;
mod field;
mod gcd;
mod irreducible;
mod number_field;
mod polynomial;
mod prime;
mod scalar;
mod sparse;
mod subspace;

pub use field::{Exact, Field};
pub use number_field::{FieldError, MAX_DEGREE, NumberField};
pub use polynomial::Polynomial;
pub use prime::{PrimeField, Residues};
pub use scalar::Scalar;
pub use sparse::{SparseMatrix, SparseVec, add_up};
pub use subspace::Subspace;
