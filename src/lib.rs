//! Weighted automata.

mod algebra;
mod automata;
mod budget;
mod formats;
mod ide;
mod invariants;
mod report;
mod syntax;
