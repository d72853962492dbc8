//! The subset construction. Walnut reads a nondeterministic automaton as a set of words, so a word
//! with two accepting runs is worth 1, and not 2.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use crate::algebra::Scalar;
use crate::automata::{Signature, Wa};
use crate::budget::Budget;
use crate::formats::ReadError;
use crate::formats::draft::{Draft, MAX_STATES, MAX_TRANSITIONS, within};

/// An automaton whose state 0 is initial.
pub struct Graph {
    pub names: Vec<String>,
    pub outputs: Vec<Scalar>,
    /// (source, letter, target), sorted and without repeats.
    pub transitions: Vec<(usize, usize, usize)>,
}

impl Graph {
    /// Accepts every word, or none.
    pub fn one_state(accepts: bool, letters: usize) -> Self {
        Self {
            names: vec!["0".into()],
            outputs: vec![i64::from(accepts).into()],
            transitions: (0..letters).map(|letter| (0, letter, 0)).collect(),
        }
    }

    pub fn leaving(&self, state: usize) -> &[(usize, usize, usize)] {
        let before = |state| self.transitions.partition_point(|&(from, ..)| from < state);
        &self.transitions[before(state)..before(state + 1)]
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
}

/// A deterministic automaton for the same words: `graph` itself, if it is one.
pub fn determinize(graph: Graph, budget: &Budget) -> Result<Graph, ReadError> {
    let Graph {
        names,
        outputs,
        transitions,
    } = &graph;
    let Some(fork) = transitions
        .windows(2)
        .find(|pair| (pair[0].0, pair[0].1) == (pair[1].0, pair[1].1))
    else {
        return Ok(graph);
    };
    if let Some(output) = outputs
        .iter()
        .find(|output| !output.is_zero() && !output.is_one())
    {
        return Err(ReadError::new(format!(
            "the state {} has two targets on one letter, so the file is a set of words and cannot have the output {output}",
            names[fork[0].0]
        )));
    }
    determinize_from(&graph, 0, budget)
}

/// A deterministic automaton for the words that `start` accepts. The time can be exponential.
pub fn determinize_from(graph: &Graph, start: usize, budget: &Budget) -> Result<Graph, ReadError> {
    let outputs = &graph.outputs;
    let mut subsets: Vec<Rc<[usize]>> = vec![Rc::new([start])];
    let mut numbers = FxHashMap::from_iter([(subsets[0].clone(), 0)]);
    let mut result = Graph {
        names: Vec::new(),
        outputs: Vec::new(),
        transitions: Vec::new(),
    };
    let mut held = 0;
    while let Some(subset) = subsets.get(result.names.len()).cloned() {
        budget.check()?;
        let source = result.names.len();
        result.names.push(source.to_string());
        result
            .outputs
            .push(i64::from(subset.iter().any(|&state| outputs[state].is_one())).into());
        let mut moves: Vec<_> = subset
            .iter()
            .flat_map(|&state| graph.leaving(state))
            .map(|&(_, letter, to)| (letter, to))
            .collect();
        moves.sort_unstable();
        moves.dedup();
        for group in moves.chunk_by(|a, b| a.0 == b.0) {
            let next: Rc<[usize]> = group.iter().map(|&(_, to)| to).collect();
            let target = *numbers.entry(next.clone()).or_insert_with(|| {
                held += next.len();
                subsets.push(next);
                subsets.len() - 1
            });
            result.transitions.push((source, group[0].0, target));
        }
        within(
            subsets.len(),
            MAX_STATES,
            "states, once it is made deterministic",
        )?;
        within(
            held.max(result.transitions.len()),
            MAX_TRANSITIONS,
            "transitions, once it is made deterministic",
        )?;
    }
    Ok(result)
}
