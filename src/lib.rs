//! Weighted automata.

mod algebra;
mod automata;
mod budget;
mod cli;
mod formats;
mod ide;
mod invariants;
mod report;
mod syntax;

pub use cli::run;
