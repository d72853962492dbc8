//! A Walnut automaton once its lines are read. Walnut reads a nondeterministic one as a set of
//! words, so a word with two accepting runs is worth 1, and not 2.

use crate::algebra::Scalar;
use crate::automata::{Dfa, DfaSize, Nfa, Signature, Wa};
use crate::budget::Budget;
use crate::formats::draft::{Draft, within};
use crate::formats::{ReadError, limits};

/// An automaton whose state 0 is initial.
pub struct Graph {
    pub names: Vec<String>,
    pub outputs: Vec<Scalar>,
    /// (source, letter, target), sorted and without repeats.
    pub transitions: Vec<(usize, usize, usize)>,
}

impl From<&Dfa> for Graph {
    fn from(dfa: &Dfa) -> Self {
        let states = || 0..dfa.states();
        let leaving = |source| {
            let edges = dfa.edges(source).iter();
            edges.map(move |&(letter, target)| (source, letter, target))
        };
        Self {
            names: states().map(|state| state.to_string()).collect(),
            outputs: states().map(|q| i64::from(dfa.accepts(q)).into()).collect(),
            transitions: states().flat_map(leaving).collect(),
        }
    }
}

impl Graph {
    /// The first output that is neither 0 nor 1. With none, the automaton is a set of words.
    pub fn non_boolean_output(&self) -> Option<&Scalar> {
        self.outputs.iter().find(|x| !x.is_zero() && !x.is_one())
    }

    /// The automaton that accepts where the output is 1.
    pub fn into_nfa(self) -> Nfa {
        let mut edges = vec![Vec::new(); self.outputs.len()];
        for (source, letter, target) in self.transitions {
            edges[source].push((letter, target));
        }
        Nfa {
            initial: vec![0],
            edges,
            accepting: self.outputs.iter().map(Scalar::is_one).collect(),
        }
    }

    pub fn into_wa(self, signature: Signature) -> Result<Wa, ReadError> {
        let mut matrices = vec![Vec::new(); signature.alphabet.len()];
        for (source, letter, target) in self.transitions {
            matrices[letter].push((source, target, Scalar::ONE));
        }
        let draft = Draft {
            states: self.names,
            initial: vec![(0, Scalar::ONE)],
            matrices,
            terminal: self.outputs.into_iter().enumerate().collect(),
        };
        draft.finish(signature)
    }

    /// A deterministic automaton for the same words: this one, if it is one.
    pub fn deterministic(self, budget: &Budget) -> Result<Self, ReadError> {
        let mut neighbours = self.transitions.windows(2);
        let Some(fork) = neighbours.find(|pair| (pair[0].0, pair[0].1) == (pair[1].0, pair[1].1))
        else {
            return Ok(self);
        };
        if let Some(output) = self.non_boolean_output() {
            return Err(ReadError::new(format!(
                "the state {} has two targets on one letter, so the file is a set of words and cannot have the output {output}",
                self.names[fork[0].0]
            )));
        }
        let dfa = self.into_nfa().determinize(check_determinized, budget)?;
        Ok(Self::from(&dfa))
    }
}

/// Keeps a subset construction within the limits on a file's automaton.
pub fn check_determinized(size: DfaSize) -> Result<(), ReadError> {
    within(
        size.states,
        limits::STATES,
        "states, once it is made deterministic",
    )?;
    within(
        size.members.max(size.transitions),
        limits::TRANSITIONS,
        "transitions, once it is made deterministic",
    )
}
