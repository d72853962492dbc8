//! What a `.wa` tree means: its series and the verdicts on its claims. Nothing here knows of files or editors.
//!
//! - [`lower`] turns one block into an automaton. It reads that block's text alone, so its result can be cached.
//!   A file's errors are the document's diagnostics together with those of each block's lowering.
//! - A [`Step`] gives one item its result, under a budget. It reaches other files through a [`Loader`].
//! - An [`Evaluator`] takes the steps for a whole document. The editor has a schedule of its own.

mod arithmetic;
mod evaluate;
mod loader;
mod lower;
mod systems;
#[cfg(test)]
mod tests;

pub use arithmetic::join_in_rounds;
pub use evaluate::{
    Evaluator, Evidence, Operand, Standing, read_pattern, sequences_agree, stated_order,
};
#[cfg(any(feature = "lsp", feature = "web"))]
pub use evaluate::{Step, unsettled};
pub use loader::{Import, Loaded, Loader};
pub use lower::{Scope, lower, parse_field, parse_weight};
#[cfg(any(feature = "cli", feature = "web"))]
pub use systems::namesake;
pub use systems::{
    define_systems, for_each_track, look_up, mismatch, with_names_looked_up, with_systems,
};
