//! Weighted automata.

use rustc_hash::FxHashMap;

use super::words::access_words;
use super::{Representation, Signature};
use crate::algebra::{Scalar, SparseMatrix};
use crate::budget::{Budget, Stop};

/// A linear representation with a name for each letter and each state.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Wa {
    pub signature: Signature,
    pub states: Vec<String>,
    pub representation: Representation,
}

/// The names `q0`, `q1` and so on, for so many states.
pub fn numbered_states(count: usize) -> Vec<String> {
    (0..count).map(|state| format!("q{state}")).collect()
}

impl Wa {
    /// With the states `q0`, `q1` and so on.
    pub fn numbered(signature: Signature, representation: Representation) -> Self {
        Self {
            signature,
            states: numbered_states(representation.dimension),
            representation,
        }
    }

    pub fn eval(&self, word: &[usize], budget: &Budget) -> Result<Scalar, Stop> {
        self.representation.eval(word, budget)
    }

    /// The states that lie on no path from an initial state to a final one.
    pub fn useless_states(&self) -> Vec<usize> {
        let useful = self.representation.useful();
        (0..useful.len()).filter(|&state| !useful[state]).collect()
    }

    pub fn trim(&self) -> Self {
        let (representation, kept) = self.representation.trim();
        self.with_states(representation, &kept)
    }

    /// Another representation, whose states take the names of the states `kept`.
    pub fn with_states(&self, representation: Representation, kept: &[usize]) -> Self {
        let states = kept
            .iter()
            .map(|state| self.states[*state].clone())
            .collect();
        Self {
            signature: self.signature.clone(),
            states,
            representation,
        }
    }

    /// For each state, the label of a shortest path to it from an initial state.
    pub fn access_words(&self) -> Vec<Option<String>> {
        let starts = self.representation.initial.iter().map(|entry| entry.0);
        access_words(
            &self.signature.alphabet,
            self.states.len(),
            starts,
            |state| self.representation.edges(state),
        )
    }

    /// The same series over a larger signature. A word with a new letter has the value 0.
    pub fn over(&self, signature: &Signature) -> Self {
        let own = &self.representation;
        let known: FxHashMap<_, _> = self.signature.alphabet.iter().zip(&own.matrices).collect();
        let matrix = |letter| match known.get(letter) {
            Some(&matrix) => matrix.clone(),
            None => SparseMatrix::from_entries(own.dimension, own.dimension, []),
        };
        let representation = Representation {
            dimension: own.dimension,
            initial: own.initial.clone(),
            matrices: signature.alphabet.iter().map(matrix).collect(),
            terminal: own.terminal.clone(),
        };
        Self {
            signature: signature.clone(),
            states: self.states.clone(),
            representation,
        }
    }
}
