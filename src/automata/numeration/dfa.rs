//! Deterministic automata that accept or reject: sets of numerals, and relations between them.

use std::hash::Hash;

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::algebra::{Scalar, SparseMatrix, SparseVec};
use crate::automata::Representation;
use crate::budget::{Budget, Stop};

/// The most states and transitions that are explored. Each takes about 200 MB.
const MAX_STATES: usize = 500_000;
const MAX_TRANSITIONS: usize = 10_000_000;

/// State 0 is initial, and a missing transition rejects.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Dfa {
    /// Each state's letters and targets, by rising letter.
    edges: Vec<Vec<(usize, usize)>>,
    accepting: Vec<bool>,
}

impl Dfa {
    /// Takes an automaton that is minimal and numbered as [`Self::explore`] would number it.
    pub(super) fn minimal(edges: Vec<Vec<(usize, usize)>>, accepting: Vec<bool>) -> Self {
        Self { edges, accepting }
    }

    /// The least automaton for a machine whose `moves` lists a state's letters and targets. If it
    /// lists them by rising letter, the numbering depends only on the words that are accepted.
    pub fn explore<S: Eq + Hash>(
        start: S,
        mut moves: impl FnMut(&S) -> Vec<(usize, S)>,
        accepts: impl Fn(&S) -> bool,
        budget: &Budget,
    ) -> Result<Self, Stop> {
        let mut states = IndexSet::<S, FxBuildHasher>::from_iter([start]);
        let (mut edges, mut transitions) = (Vec::new(), 0);
        while let Some(state) = states.get_index(edges.len()) {
            budget.check()?;
            let moves = moves(state);
            let mut row = Vec::with_capacity(moves.len());
            for (letter, target) in moves {
                row.push((letter, states.insert_full(target).0));
                if row.len() % 1024 == 0 {
                    budget.check()?;
                }
            }
            row.sort_unstable();
            transitions += row.len();
            if states.len() > MAX_STATES || transitions > MAX_TRANSITIONS {
                return Err(Stop::TooLarge(format!(
                    "an automaton of numerals would have more than {MAX_STATES} states or \
                     {MAX_TRANSITIONS} transitions"
                )));
            }
            edges.push(row);
        }
        let accepting = states.iter().map(accepts).collect();
        Self { edges, accepting }.trimmed().merged(budget)
    }

    pub fn states(&self) -> usize {
        self.edges.len()
    }

    pub fn edges(&self, state: usize) -> &[(usize, usize)] {
        &self.edges[state]
    }

    pub fn step(&self, state: usize, letter: usize) -> Option<usize> {
        let edges = &self.edges[state];
        let at = edges.binary_search_by_key(&letter, |edge| edge.0).ok()?;
        Some(edges[at].1)
    }

    pub fn accepts(&self, state: usize) -> bool {
        self.accepting[state]
    }

    /// Whether it has a cycle, other than a loop on the letter 0 at the initial state. It removes
    /// the states that nothing leads to, until only cycles and what follows them are left.
    pub fn has_endless_numerals(&self) -> bool {
        let targets = |state: usize| {
            let edges = self.edges[state].iter();
            let unpadded = edges.filter(move |&&edge| (state, edge) != (0, (0, 0)));
            unpadded.map(|edge| edge.1)
        };
        let mut incoming = vec![0_usize; self.states()];
        (0..self.states())
            .flat_map(targets)
            .for_each(|q| incoming[q] += 1);
        let mut removable = Vec::from_iter((incoming[0] == 0).then_some(0));
        while let Some(state) = removable.pop() {
            for target in targets(state) {
                incoming[target] -= 1;
                removable.extend((incoming[target] == 0).then_some(target));
            }
        }
        incoming.iter().any(|&count| count > 0)
    }

    /// For each state, the letters and sources of the transitions into it.
    fn sources(&self) -> Vec<Vec<(usize, usize)>> {
        let mut sources = vec![Vec::new(); self.states()];
        for (source, edges) in self.edges.iter().enumerate() {
            for &(letter, target) in edges {
                sources[target].push((letter, source));
            }
        }
        sources
    }

    fn accepting_states(&self) -> Vec<usize> {
        (0..self.states()).filter(|&q| self.accepts(q)).collect()
    }

    /// Drops the transitions after which nothing is accepted.
    fn trimmed(mut self) -> Self {
        let sources = self.sources();
        let alive =
            crate::automata::representation::reached(self.states(), self.accepting_states(), |q| {
                sources[q].iter().map(|edge| edge.1)
            });
        for edges in &mut self.edges {
            edges.retain(|edge| alive[edge.1]);
        }
        self
    }

    /// Moore's refinement. Each round takes linear time, and there is at most one for each state.
    fn merged(self, budget: &Budget) -> Result<Self, Stop> {
        let is_dead = |q: usize| q > 0 && !self.accepts(q) && self.edges[q].is_empty();
        let alive: Vec<_> = (0..self.states()).filter(|&q| !is_dead(q)).collect();
        let (mut classes, mut count) = (vec![0; self.states()], 1);
        loop {
            budget.check()?;
            let (mut numbers, mut finer) = (FxHashMap::default(), classes.clone());
            for &state in &alive {
                let edges = self.edges[state].iter();
                let future: Vec<_> = edges.map(|&(letter, q)| (letter, classes[q])).collect();
                let fresh = numbers.len();
                finer[state] = *numbers
                    .entry((future, self.accepts(state)))
                    .or_insert(fresh);
            }
            if finer == classes && numbers.len() == count {
                let mut futures: Vec<_> = numbers.into_iter().collect();
                futures.sort_unstable_by_key(|entry| entry.1);
                let (edges, accepting) = futures.into_iter().map(|entry| entry.0).unzip();
                return Ok(Self { edges, accepting });
            }
            (classes, count) = (finer, numbers.len());
        }
    }

    /// The automaton of the mirrored words, by the subset construction.
    pub(super) fn reversed(&self, budget: &Budget) -> Result<Self, Stop> {
        let sources = self.sources();
        let moves = |set: &Vec<usize>| {
            let mut edges: Vec<_> = set.iter().flat_map(|&q| &sources[q]).collect();
            edges.sort_unstable();
            let letters = edges.chunk_by(|a, b| a.0 == b.0);
            letters
                .map(|same| (same[0].0, same.iter().map(|edge| edge.1).collect()))
                .collect()
        };
        let accepts = |set: &Vec<usize>| set.contains(&0);
        Self::explore(self.accepting_states(), moves, accepts, budget)
    }

    /// The series that is 1 on the accepted words, and 0 on the others.
    pub fn representation(&self, letters: usize) -> Representation {
        let dimension = self.states();
        let mut entries = vec![Vec::new(); letters];
        for (source, edges) in self.edges.iter().enumerate() {
            for &(letter, target) in edges {
                entries[letter].push((source, target, Scalar::ONE));
            }
        }
        let matrix = |entries| SparseMatrix::from_entries(dimension, dimension, entries);
        let ends = self.accepting_states().into_iter();
        Representation {
            dimension,
            initial: SparseVec::unit(0),
            matrices: entries.into_iter().map(matrix).collect(),
            terminal: SparseVec::from_entries(ends.map(|state| (state, Scalar::ONE))),
        }
    }
}
