//! Breadth-first search through the states that a machine reaches.

use std::hash::Hash;
use std::ops::Index;

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use crate::budget::{Budget, Stop};

/// Numbers states from 0 in the order in which they are found, and visits each once in that order.
///
/// The caller takes a state with [`visit`](Self::visit), and gives its successors to
/// [`number`](Self::number). The explorer watches the time. The caller limits the size, since
/// only it knows what a state costs and what to tell the user.
pub struct Explorer<S> {
    states: IndexSet<S, FxBuildHasher>,
    visited: usize,
}

impl<S: Eq + Hash> Explorer<S> {
    pub fn new(initial: impl IntoIterator<Item = S>) -> Self {
        Self {
            states: initial.into_iter().collect(),
            visited: 0,
        }
    }

    /// The number of a state. A new one gets the next number, and will be visited.
    pub fn number(&mut self, state: S) -> usize {
        self.states.insert_full(state).0
    }

    /// The number of the next state to visit, or `None` once all that were found are visited.
    pub fn visit(&mut self, budget: &Budget) -> Result<Option<usize>, Stop> {
        if self.visited < self.found() {
            budget.check()?;
        }
        Ok(self.visit_unchecked())
    }

    /// The same, for a search that the size of its input already bounds.
    pub fn visit_unchecked(&mut self) -> Option<usize> {
        (self.visited < self.found()).then(|| {
            self.visited += 1;
            self.visited - 1
        })
    }

    /// How many states have been found, whether or not they are visited.
    pub fn found(&self) -> usize {
        self.states.len()
    }

    pub fn has_found(&self, state: &S) -> bool {
        self.states.contains(state)
    }

    /// The states found, by their numbers.
    pub fn states(&self) -> impl Iterator<Item = &S> {
        self.states.iter()
    }
}

impl<S> Index<usize> for Explorer<S> {
    type Output = S;

    fn index(&self, number: usize) -> &S {
        &self.states[number]
    }
}
