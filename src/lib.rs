//! Weighted automata.

mod algebra;
mod automata;
mod budget;
mod syntax;
