//! Hulls, the state–register search, ambiguity, and the CRAs that come from them.
//! `docs/internals/mathematics.md` has the proofs.

mod aim;
mod ambiguity;
mod analysis;
mod arithmetic;
mod construct;
mod conversion;
mod derivation;
mod dynamics;
mod effort;
mod excess;
mod family;
mod figures;
mod invariant;
mod knowledge;
mod lines;
mod modular;
mod orbit;
mod projection;
mod pumping;
mod race;
mod runner;
mod search;
mod short;
mod sieve;
mod size_limit;
mod skeleton;
#[cfg(test)]
mod tests;

pub use aim::Goal;
pub use analysis::Analysis;
pub use conversion::{Built, Refusal, counted};
pub use derivation::{Derivation, Factor};
pub use dynamics::Class;
pub use excess::Excess;
pub use figures::{Bounds, ClassReport, Front, HullSize, Report};
pub use invariant::Invariant;
pub use pumping::Periodic;
pub use size_limit::SizeLimit;
