//! The deterministic automaton under an invariant.

use std::sync::Arc;

use crate::automata::{Cra, Word};

/// A deterministic, total automaton without outputs. State 0 is initial, and the states are
/// numbered in the order in which a breadth-first search reaches them.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Skeleton {
    states: usize,
    letters: usize,
    /// By state, then by letter.
    targets: Arc<Vec<u32>>,
}

impl Skeleton {
    /// The states must be numbered breadth first.
    pub fn new(states: usize, letters: usize, mut targets: Vec<u32>) -> Self {
        debug_assert_eq!(targets.len(), states * letters);
        targets.shrink_to_fit();
        Self {
            states,
            letters,
            targets: Arc::new(targets),
        }
    }

    /// The part of a graph on `size` nodes that is reachable from `start`, and the node behind
    /// each state.
    pub fn explore(
        size: usize,
        letters: usize,
        start: usize,
        mut next: impl FnMut(usize, usize) -> usize,
    ) -> (Self, Vec<usize>) {
        let (mut numbers, mut nodes, mut targets) = (vec![u32::MAX; size], vec![start], Vec::new());
        numbers[start] = 0;
        let mut state = 0;
        while let Some(&node) = nodes.get(state) {
            for letter in 0..letters {
                let target = next(node, letter);
                if numbers[target] == u32::MAX {
                    numbers[target] = nodes.len() as u32;
                    nodes.push(target);
                }
                targets.push(numbers[target]);
            }
            state += 1;
        }
        (Self::new(nodes.len(), letters, targets), nodes)
    }

    pub fn of(cra: &Cra) -> Self {
        let letters = cra.signature.alphabet.len();
        let next = |state: usize, letter: usize| cra.transitions[state][letter].target;
        Self::explore(cra.states.len(), letters, cra.start, next).0
    }

    pub fn single(letters: usize) -> Self {
        Self::new(1, letters, vec![0; letters])
    }

    pub fn states(&self) -> usize {
        self.states
    }

    pub fn letters(&self) -> usize {
        self.letters
    }

    pub fn target(&self, state: usize, letter: usize) -> usize {
        self.targets[state * self.letters + letter] as usize
    }

    /// For each state, the sources and letters that lead to it.
    pub fn incoming(&self) -> Vec<Vec<(usize, usize)>> {
        let mut incoming = vec![Vec::new(); self.states];
        for (edge, target) in self.targets.iter().enumerate() {
            incoming[*target as usize].push((edge / self.letters, edge % self.letters));
        }
        incoming
    }

    /// For each state from 1 on, the source and the letter that end a shortest path to it.
    pub fn tree(&self) -> Vec<(usize, usize)> {
        let mut tree = Vec::with_capacity(self.states - 1);
        for (edge, target) in self.targets.iter().enumerate() {
            if *target as usize > tree.len() {
                tree.push((edge / self.letters, edge % self.letters));
            }
        }
        tree
    }

    /// A shortest word that leads to a state.
    pub fn word_to(&self, mut state: usize) -> Word {
        let (tree, mut word) = (self.tree(), Word::new());
        while state > 0 {
            let (source, letter) = tree[state - 1];
            word.push(letter);
            state = source;
        }
        word.reverse();
        word
    }
}
