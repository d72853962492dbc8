//! Weighted automata.

mod algebra;
mod automata;
mod budget;
mod cli;
mod formats;
mod ide;
mod invariants;
mod lsp;
mod report;
mod syntax;

pub use cli::run;
