//! Hulls, the state–register search, ambiguity, and the CRAs that come from them.
//! `docs/internals/mathematics.md` has the proofs.

mod additive;
mod ambiguity;
mod analysis;
mod arithmetic;
mod as_written;
mod construct;
mod conversion;
mod derivation;
mod dynamics;
mod effort;
mod family;
mod figures;
mod goal;
mod hull_search;
mod invariant;
mod knowledge;
pub mod limits;
mod lines;
mod orbit;
mod projection;
mod pumping;
mod search;
mod settle;
mod short_invariant;
mod sieve;
mod size_limit;
mod skeleton;
#[cfg(test)]
mod tests;

pub use ambiguity::AmbiguityWitness;
pub use analysis::Analysis;
pub use as_written::{hull_as_written, register_hulls};
pub use conversion::{Built, Refusal, counted};
pub use derivation::{Derivation, Factor};
pub use dynamics::Class;
pub use figures::{Bounds, ClassReport, Front, HullSize, Report};
pub use goal::Goal;
pub use invariant::Invariant;
pub use pumping::Periodic;
pub use search::{Choice, InvariantSize, proof_by_cases};
pub use size_limit::SizeLimit;
