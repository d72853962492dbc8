//! The series of `let`s and the truth of `assert`s.

pub(super) mod claim;
mod compare;
mod evaluator;
mod functions;
mod imports;
mod indexed;
mod letters;
mod names;
mod rules;
mod series;
mod step;
mod values;

pub use claim::{Evidence, Operand};
pub use compare::sequences_agree;
pub use evaluator::Evaluator;
pub use imports::stated_order;
#[cfg(any(feature = "lsp", feature = "web"))]
pub use step::unsettled;
pub use step::{Notes, Outcome, Standing, Step};
pub use values::read_pattern;

use super::arithmetic::stopped;
