mod bisimulation;
mod equivalence;
mod minimize;
mod nfa;
mod operations;
mod shape;
pub mod support;
mod vectors;
mod words;
