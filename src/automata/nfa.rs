//! Nondeterministic automata that accept or reject, and the subset construction.

use super::{Dfa, Explorer};
use crate::budget::{Budget, Stop};

/// A word is accepted if some path from an initial state to an accepting one reads it.
#[derive(Clone, Debug)]
pub struct Nfa {
    pub initial: Vec<usize>,
    /// Each state's letters and targets, in any order.
    pub edges: Vec<Vec<(usize, usize)>>,
    pub accepting: Vec<bool>,
}

/// How large a deterministic automaton has grown while it is built.
#[derive(Clone, Copy, Debug, Default)]
pub struct DfaSize {
    pub states: usize,
    pub transitions: usize,
    /// In a subset construction, the sum of the sizes of the subsets.
    pub members: usize,
}

/// For each state, the letters and sources of the transitions into it.
pub(super) fn incoming(edges: &[Vec<(usize, usize)>]) -> Vec<Vec<(usize, usize)>> {
    let mut incoming = vec![Vec::new(); edges.len()];
    for (source, edges) in edges.iter().enumerate() {
        for &(letter, target) in edges {
            incoming[target].push((letter, source));
        }
    }
    incoming
}

impl Nfa {
    /// The automaton of the mirrored words.
    pub fn reversed(&self) -> Self {
        let states = 0..self.edges.len();
        let mut accepting = vec![false; states.len()];
        for &state in &self.initial {
            accepting[state] = true;
        }
        Self {
            initial: states.filter(|&state| self.accepting[state]).collect(),
            edges: incoming(&self.edges),
            accepting,
        }
    }

    /// The subset construction, which can take exponential time. `check_size` is asked after each
    /// subset, and ends the work by its error.
    ///
    /// The result is not minimized. Its states are the subsets that words reach, in the order of
    /// the first such words. No transition leads to the empty subset.
    pub fn determinize<E: From<Stop>>(
        &self,
        check_size: impl Fn(DfaSize) -> Result<(), E>,
        budget: &Budget,
    ) -> Result<Dfa, E> {
        let mut initial = self.initial.clone();
        initial.sort_unstable();
        initial.dedup();
        let mut subsets = Explorer::new([initial]);
        let (mut edges, mut size) = (Vec::new(), DfaSize::default());
        while let Some(source) = subsets.visit(budget)? {
            let members = subsets[source].iter();
            let mut moves: Vec<_> = members.flat_map(|&q| &self.edges[q]).copied().collect();
            moves.sort_unstable();
            moves.dedup();
            let mut row = Vec::new();
            for on_letter in moves.chunk_by(|a, b| a.0 == b.0) {
                let known = subsets.found();
                let target = subsets.number(on_letter.iter().map(|edge| edge.1).collect());
                if target == known {
                    size.members += on_letter.len();
                }
                row.push((on_letter[0].0, target));
            }
            size.states = subsets.found();
            size.transitions += row.len();
            check_size(size)?;
            edges.push(row);
        }
        let accepts = |subset: &Vec<usize>| subset.iter().any(|&state| self.accepting[state]);
        Ok(Dfa::new(edges, subsets.states().map(accepts).collect()))
    }
}
