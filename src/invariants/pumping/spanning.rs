//! A component of the hull as the span of the exact vectors of a few words, which a prime chooses.

use std::collections::VecDeque;

use super::lift::Lift;
use crate::algebra::{Exact, SparseVec, Subspace};
use crate::budget::Stop;
use crate::invariants::family::Closed;

/// The vector of a word, as a node in the tree of words.
struct WordNode {
    /// The node of the word without its last letter, and that letter.
    parent: Option<(usize, usize)>,
    state: usize,
}

impl Lift<'_> {
    /// Gives some states the span of the exact vectors of words that lead to them.
    pub fn span_by_words(&self, states: &[usize], exact: &mut [Subspace]) -> Result<(), Stop> {
        if states.is_empty() {
            return Ok(());
        }
        let mut wanted = vec![false; exact.len()];
        states.iter().for_each(|state| wanted[*state] = true);
        let nodes = self.spanning_words(&wanted)?;
        // How many needed nodes extend each node. Its vector is dropped after the last of them.
        let mut uses = vec![0; nodes.len()];
        for (index, node) in nodes.iter().enumerate().rev() {
            if let Some((parent, _)) = node
                .parent
                .filter(|_| wanted[node.state] || uses[index] > 0)
            {
                uses[parent] += 1;
            }
        }
        let mut vectors = vec![SparseVec::default(); nodes.len()];
        let mut generators = vec![Vec::new(); exact.len()];
        for (index, node) in nodes.iter().enumerate() {
            if !wanted[node.state] && uses[index] == 0 {
                continue;
            }
            self.budget.check()?;
            let mut vector = self.dynamics.start.clone();
            if let Some((parent, letter)) = node.parent {
                vector = vectors[parent].times(Exact, &self.dynamics.matrices[letter]);
                uses[parent] -= 1;
                if uses[parent] == 0 {
                    vectors[parent] = SparseVec::default();
                }
            }
            generators[node.state].extend(wanted[node.state].then(|| vector.clone()));
            vectors[index] = vector;
        }
        for &state in states {
            exact[state] = self.dynamics.span(&generators[state], self.budget)?;
        }
        Ok(())
    }

    /// A breadth-first search modulo the prime, which goes on only from words that enlarge their
    /// state's span, until the wanted states are full.
    fn spanning_words(&self, wanted: &[bool]) -> Result<Vec<WordNode>, Stop> {
        let Closed {
            skeleton, spaces, ..
        } = self.closed;
        let field = self.modular.field();
        let size = |state: usize| usize::from(wanted[state]) * spaces[state].dimension();
        let mut missing: usize = (0..spaces.len()).map(size).sum();
        let (mut spans, mut nodes) = (vec![Subspace::default(); spaces.len()], Vec::new());
        let root = WordNode {
            parent: None,
            state: 0,
        };
        let mut queue = VecDeque::from([(root, self.modular.sparse(&self.dynamics.start))]);
        while let Some((node, vector)) = queue.pop_front().filter(|_| missing > 0) {
            self.budget.check()?;
            let span = &mut spans[node.state];
            let is_full = span.dimension() == spaces[node.state].dimension();
            if is_full || span.insert(field, vector.clone()).is_none() {
                continue;
            }
            missing -= usize::from(wanted[node.state]);
            for letter in 0..skeleton.letters() {
                let child = WordNode {
                    parent: Some((nodes.len(), letter)),
                    state: skeleton.target(node.state, letter),
                };
                queue.push_back((child, vector.times(field, &self.modular.matrices[letter])));
            }
            nodes.push(node);
        }
        Ok(nodes)
    }
}
