//! What a `.wa` tree means: its series and the verdicts on its claims. Nothing here knows of files or editors.
//!
//! - [`lower`] turns one block into an automaton. It reads that block's text alone, so its result can be cached.
//!   A file's errors are the document's diagnostics together with those of each block's lowering.
//! - [`Evaluator`] computes `let`s and checks `assert`s under a budget. It reaches other files through a [`Loader`].

mod arithmetic;
mod evaluate;
mod loader;
mod lower;
mod systems;

pub use evaluate::{
    Evaluator, Evidence, Failure, Operand, read_pattern, sequences_agree, stated_order,
};
pub use loader::{Import, LoadError, Loaded, Loader};
pub use lower::{Scope, lower, parse_field, parse_weight};
pub use systems::{
    define_systems, look_up, mismatch, namesake, with_names_looked_up, with_systems,
};
