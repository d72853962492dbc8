//! Weighted automata.
