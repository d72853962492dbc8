//! An automaton while a reader gathers it, and the checks on its size.

use std::cell::Cell;

use super::{ReadError, limits};
use crate::algebra::Scalar;
use crate::automata::limits::TABLE_CELLS;
use crate::automata::{Representation, Signature, Wa};
use crate::limit::Limit;
use crate::syntax::limits::LETTERS;

/// The nonzero entries of a matrix, as (row, column, weight). Repeats add up.
pub(super) type Entries = Vec<(usize, usize, Scalar)>;

#[derive(Default)]
pub(super) struct Draft {
    pub states: Vec<String>,
    pub initial: Vec<(usize, Scalar)>,
    /// One for each letter.
    pub matrices: Vec<Entries>,
    pub terminal: Vec<(usize, Scalar)>,
}

impl Draft {
    pub fn finish(self, signature: Signature) -> Result<Wa, ReadError> {
        let dimension = self.states.len();
        check_size(dimension, self.matrices.len())?;
        let representation =
            Representation::from_entries(dimension, self.initial, self.matrices, self.terminal);
        Ok(Wa {
            signature,
            states: self.states,
            representation,
        })
    }
}

/// Counts the weights that a reader keeps. A long number counts as several, by the memory it takes.
#[derive(Default)]
pub(super) struct WeightCounter(Cell<usize>);

impl WeightCounter {
    pub fn add(&self, weight: &Scalar) -> Result<(), ReadError> {
        self.add_count(1 + weight.heap_size() / 64)
    }

    /// Counts other things that take about as much memory as a weight.
    pub fn add_count(&self, count: usize) -> Result<(), ReadError> {
        self.0.set(self.0.get() + count);
        within(
            self.0.get(),
            limits::TRANSITIONS,
            "transitions, where a long number counts as several",
        )
    }
}

pub(super) fn check_size(states: usize, letters: usize) -> Result<(), ReadError> {
    within(states, limits::STATES, "states")?;
    within(letters, LETTERS, "letters")?;
    within(
        states.saturating_mul(letters),
        TABLE_CELLS,
        "pairs of a state and a letter",
    )
}

pub(super) fn within(count: usize, limit: Limit, what: &str) -> Result<(), ReadError> {
    if count > limit {
        return Err(ReadError::new(format!(
            "the automaton is past the limit of {limit} {what}"
        )));
    }
    Ok(())
}
