//! Weighted automata.

mod algebra;
mod automata;
mod budget;
mod ide;
mod syntax;
