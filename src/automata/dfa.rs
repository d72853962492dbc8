//! Deterministic automata that accept or reject: sets of numerals, and relations between them.

use std::hash::Hash;

use rustc_hash::FxHashMap;

use super::limits::{DFA_STATES, DFA_TRANSITIONS};
use super::nfa::incoming;
use super::representation::reached;
use super::{DfaSize, Explorer, Nfa, Representation};
use crate::algebra::Scalar;
use crate::budget::{Budget, Stop};

/// State 0 is initial, and a missing transition rejects.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Dfa {
    /// Each state's letters and targets, by rising letter.
    edges: Vec<Vec<(usize, usize)>>,
    accepting: Vec<bool>,
}

fn check_size(size: DfaSize) -> Result<(), Stop> {
    if size.states > DFA_STATES || size.transitions > DFA_TRANSITIONS {
        return Err(Stop::TooLarge(format!(
            "an automaton of numerals would have more than {DFA_STATES} states or \
             {DFA_TRANSITIONS} transitions"
        )));
    }
    Ok(())
}

impl Dfa {
    pub(super) fn new(edges: Vec<Vec<(usize, usize)>>, accepting: Vec<bool>) -> Self {
        Self { edges, accepting }
    }

    /// Accepts every word over so many letters, or none.
    pub fn one_state(accepts: bool, letters: usize) -> Self {
        let loops = (0..letters).map(|letter| (letter, 0));
        Self::new(vec![loops.collect()], vec![accepts])
    }

    /// The minimal automaton for a machine whose `moves` lists a state's letters and targets. If it
    /// lists them by rising letter, the numbering depends only on the words that are accepted.
    pub fn explore<S: Eq + Hash>(
        start: S,
        mut moves: impl FnMut(&S) -> Vec<(usize, S)>,
        accepts: impl Fn(&S) -> bool,
        budget: &Budget,
    ) -> Result<Self, Stop> {
        let mut states = Explorer::new([start]);
        let (mut edges, mut size) = (Vec::new(), DfaSize::default());
        while let Some(source) = states.visit(budget)? {
            let moves = moves(&states[source]);
            let mut row = Vec::with_capacity(moves.len());
            for (letter, target) in moves {
                row.push((letter, states.number(target)));
                if row.len() % 1024 == 0 {
                    budget.check()?;
                }
            }
            row.sort_unstable();
            size.states = states.found();
            size.transitions += row.len();
            check_size(size)?;
            edges.push(row);
        }
        Self::new(edges, states.states().map(accepts).collect()).minimized(budget)
    }

    pub fn minimized(self, budget: &Budget) -> Result<Self, Stop> {
        self.trimmed().merged(budget)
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

    /// Whether it accepts infinitely many numerals, which is when it has a cycle other than the
    /// loop on the letter 0 at the initial state. The test removes the states that nothing leads
    /// to, until only cycles and what follows them are left.
    pub fn has_endless_numerals(&self) -> bool {
        let targets = |state: usize| {
            let edges = self.edges[state].iter();
            let unpadded = edges.filter(move |&&edge| (state, edge) != (0, (0, 0)));
            unpadded.map(|edge| edge.1)
        };
        let mut in_degrees = vec![0_usize; self.states()];
        (0..self.states())
            .flat_map(targets)
            .for_each(|q| in_degrees[q] += 1);
        let mut removable = Vec::from_iter((in_degrees[0] == 0).then_some(0));
        while let Some(state) = removable.pop() {
            for target in targets(state) {
                in_degrees[target] -= 1;
                removable.extend((in_degrees[target] == 0).then_some(target));
            }
        }
        in_degrees.iter().any(|&count| count > 0)
    }

    fn accepting_states(&self) -> Vec<usize> {
        (0..self.states()).filter(|&q| self.accepts(q)).collect()
    }

    /// Drops the transitions after which nothing is accepted.
    fn trimmed(mut self) -> Self {
        let sources = incoming(&self.edges);
        let alive = reached(self.states(), self.accepting_states(), |q| {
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

    /// The minimal automaton of the mirrored words.
    pub(super) fn reversed(&self, budget: &Budget) -> Result<Self, Stop> {
        let forward = Nfa {
            initial: vec![0],
            edges: self.edges.clone(),
            accepting: self.accepting.clone(),
        };
        let backward = forward.reversed().determinize(check_size, budget)?;
        backward.minimized(budget)
    }

    /// The series that is 1 on the accepted words, and 0 on the others.
    pub fn representation(&self, letters: usize) -> Representation {
        let mut entries = vec![Vec::new(); letters];
        for (source, edges) in self.edges.iter().enumerate() {
            for &(letter, target) in edges {
                entries[letter].push((source, target, Scalar::ONE));
            }
        }
        let ends = self.accepting_states().into_iter();
        let ends = ends.map(|state| (state, Scalar::ONE));
        Representation::from_entries(self.states(), [(0, Scalar::ONE)], entries, ends)
    }
}
