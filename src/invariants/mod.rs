//! Hulls, the state–register search, ambiguity, and the CRAs that come from them. `docs/mathematics.md` has the proofs.

mod ambiguity;
mod analysis;
mod construct;
mod conversion;
mod dynamics;
mod effort;
mod family;
mod figures;
mod invariant;
mod knowledge;
mod modular;
mod pumping;
mod race;
mod search;
mod short;
mod sieve;
#[cfg(test)]
mod tests;

pub use analysis::{Analysis, Goal};
pub use conversion::{Built, Refusal, Size, counted};
pub use dynamics::Class;
pub use figures::{Bounds, ClassReport, Front, HullSize, Report};
pub use invariant::Invariant;
pub use pumping::Factor;
