//! Linear representations: weighted automata without names.

use std::sync::Arc;

use super::vectors::{check_values, image};
use crate::algebra::{NumberField, Scalar, SparseMatrix, SparseVec};
use crate::budget::{Budget, Stop};

/// The triple (u, μ, v). The value of a word w is u·μ(w)·v.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Representation {
    pub dimension: usize,
    pub initial: SparseVec,
    /// A square matrix for each letter.
    pub matrices: Vec<SparseMatrix>,
    pub terminal: SparseVec,
}

impl Representation {
    /// From weights in any order: of states, and for each letter of sources and targets. Repeats add up.
    pub fn from_entries(
        dimension: usize,
        initial: impl IntoIterator<Item = (usize, Scalar)>,
        transitions: impl IntoIterator<Item = impl IntoIterator<Item = (usize, usize, Scalar)>>,
        terminal: impl IntoIterator<Item = (usize, Scalar)>,
    ) -> Self {
        let matrix = |entries| SparseMatrix::from_entries(dimension, dimension, entries);
        Self {
            dimension,
            initial: SparseVec::from_entries(initial),
            matrices: transitions.into_iter().map(matrix).collect(),
            terminal: SparseVec::from_entries(terminal),
        }
    }

    pub fn eval(&self, word: &[usize], budget: &Budget) -> Result<Scalar, Stop> {
        let mut vector = self.initial.clone();
        for letter in word {
            vector = image(&vector, &self.matrices[*letter], budget)?;
            check_values(vector.iter().map(|entry| entry.1))?;
        }
        Ok(vector.dot(&self.terminal))
    }

    /// The representation of the mirrored series.
    pub fn transpose(&self) -> Self {
        Self {
            dimension: self.dimension,
            initial: self.terminal.clone(),
            matrices: self.matrices.iter().map(SparseMatrix::transpose).collect(),
            terminal: self.initial.clone(),
        }
    }

    /// The number of transitions.
    pub fn nonzeros(&self) -> usize {
        self.matrices.iter().map(SparseMatrix::nonzeros).sum()
    }

    /// The initial and final weights, and those of the transitions. None is 0.
    pub fn weights(&self) -> impl Iterator<Item = &Scalar> {
        let ends = self.initial.iter().chain(self.terminal.iter());
        let transitions = self.matrices.iter().flat_map(SparseMatrix::entries);
        let transitions = transitions.map(|entry| entry.2);
        ends.map(|entry| entry.1).chain(transitions)
    }

    /// The number field of the weights, unless all are rational.
    pub fn field(&self) -> Option<&Arc<NumberField>> {
        self.weights().find_map(Scalar::field)
    }

    /// This automaton's states and then those of `other`, over the same letters. The initial and the
    /// final weights of `other` are multiplied by the two signs, so one minus gives the difference.
    pub fn direct_sum(&self, other: &Self, [initial_sign, final_sign]: [i64; 2]) -> Self {
        let dimension = self.dimension + other.dimension;
        let shifted = |vector: &SparseVec| vector.renumbered(|state| Some(state + self.dimension));
        let joined = |left: &SparseVec, right: &SparseVec, sign: i64| {
            let right = shifted(right).scaled(&sign.into());
            SparseVec::from_sorted([left.entries(), right.entries()].concat())
        };
        let diagonal = |(left, right): (&SparseMatrix, &SparseMatrix)| {
            let upper = (0..self.dimension).map(|row| left.row_vector(row));
            let lower = (0..other.dimension).map(|row| shifted(&right.row_vector(row)));
            SparseMatrix::from_rows(dimension, upper.chain(lower))
        };
        let matrices = self.matrices.iter().zip(&other.matrices);
        Self {
            dimension,
            initial: joined(&self.initial, &other.initial, initial_sign),
            matrices: matrices.map(diagonal).collect(),
            terminal: joined(&self.terminal, &other.terminal, final_sign),
        }
    }

    /// A state's letters and targets.
    pub(super) fn edges(&self, state: usize) -> impl Iterator<Item = (usize, usize)> {
        let matrices = self.matrices.iter().enumerate();
        matrices.flat_map(move |(letter, matrix)| {
            matrix.row(state).map(move |(target, _)| (letter, target))
        })
    }

    /// For each state, whether it lies on a path from an initial state to a final one.
    pub fn useful(&self) -> Vec<bool> {
        let mut sources = vec![Vec::new(); self.dimension];
        for (source, target, _) in self.matrices.iter().flat_map(SparseMatrix::entries) {
            sources[target].push(source as u32);
        }
        let targets = |state| self.edges(state).map(|edge| edge.1);
        let sources = |state: usize| sources[state].iter().map(|source| *source as usize);
        let forward = reached(self.dimension, self.initial.iter().map(|x| x.0), targets);
        let backward = reached(self.dimension, self.terminal.iter().map(|x| x.0), sources);
        (0..self.dimension)
            .map(|q| forward[q] && backward[q])
            .collect()
    }

    /// Keeps the rows `kept`, and gives each column its new number, adding up those that meet.
    pub(super) fn folded(&self, kept: &[usize], new_numbers: &[Option<usize>]) -> Self {
        let renumbered = |vector: &SparseVec| vector.renumbered(|state| new_numbers[state]);
        let fold = |matrix: &SparseMatrix| {
            let row = |state: &usize| renumbered(&matrix.row_vector(*state));
            SparseMatrix::from_rows(kept.len(), kept.iter().map(row))
        };
        let end = |state: &usize| self.terminal.get(*state).cloned().unwrap_or_default();
        Self {
            dimension: kept.len(),
            initial: renumbered(&self.initial),
            matrices: self.matrices.iter().map(fold).collect(),
            terminal: SparseVec::from_dense(kept.iter().map(end)),
        }
    }

    /// The representation on its useful states, and which those are.
    pub fn trim(&self) -> (Self, Vec<usize>) {
        let useful = self.useful();
        let kept: Vec<_> = (0..self.dimension).filter(|&state| useful[state]).collect();
        if kept.len() == self.dimension {
            return (self.clone(), kept);
        }
        let mut new_numbers = vec![None; self.dimension];
        kept.iter()
            .enumerate()
            .for_each(|(index, state)| new_numbers[*state] = Some(index));
        (self.folded(&kept, &new_numbers), kept)
    }
}

/// For each of so many states, whether a path leads to it from one of `starts`.
pub(super) fn reached<I: Iterator<Item = usize>>(
    states: usize,
    starts: impl IntoIterator<Item = usize>,
    next: impl Fn(usize) -> I,
) -> Vec<bool> {
    let mut seen = vec![false; states];
    let mut stack: Vec<_> = starts.into_iter().collect();
    while let Some(state) = stack.pop() {
        if !std::mem::replace(&mut seen[state], true) {
            stack.extend(next(state).filter(|target| !seen[*target]));
        }
    }
    seen
}
