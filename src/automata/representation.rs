//! Linear representations: weighted automata without names.

use std::sync::Arc;

use super::check_values;
use crate::algebra::{Exact, NumberField, Scalar, SparseMatrix, SparseVec};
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
    pub fn eval(&self, word: &[usize], budget: &Budget) -> Result<Scalar, Stop> {
        let mut vector = self.initial.clone();
        for letter in word {
            vector = vector.times(Exact, &self.matrices[*letter]);
            check_values(vector.iter().map(|entry| entry.1), budget)?;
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

    /// The number field of the weights, unless all are rational.
    pub fn field(&self) -> Option<&Arc<NumberField>> {
        let ends = self
            .initial
            .iter()
            .chain(self.terminal.iter())
            .map(|entry| entry.1);
        ends.chain(
            self.matrices
                .iter()
                .flat_map(|matrix| matrix.entries().map(|entry| entry.2)),
        )
        .find_map(Scalar::field)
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
        let forward = reached(
            self.dimension,
            self.initial.iter().map(|entry| entry.0),
            |state| self.edges(state).map(|edge| edge.1),
        );
        let backward = reached(
            self.dimension,
            self.terminal.iter().map(|entry| entry.0),
            |state| sources[state].iter().map(|source| *source as usize),
        );
        forward
            .into_iter()
            .zip(backward)
            .map(|(reachable, productive)| reachable && productive)
            .collect()
    }

    /// Keeps the rows `kept`, and moves each column to `place`, adding up those that meet.
    pub(super) fn folded(&self, kept: &[usize], place: &[Option<usize>]) -> Self {
        let fold = |matrix: &SparseMatrix| {
            let row = |state: &usize| matrix.row_vector(*state).renumbered(|target| place[target]);
            SparseMatrix::from_rows(kept.len(), kept.iter().map(row))
        };
        Self {
            dimension: kept.len(),
            initial: self.initial.renumbered(|state| place[state]),
            matrices: self.matrices.iter().map(fold).collect(),
            terminal: SparseVec::from_dense(
                kept.iter()
                    .map(|state| self.terminal.get(*state).cloned().unwrap_or_default()),
            ),
        }
    }

    /// The representation on its useful states, and which those are.
    pub fn trim(&self) -> (Self, Vec<usize>) {
        let kept: Vec<_> = self
            .useful()
            .into_iter()
            .enumerate()
            .filter(|state| state.1)
            .map(|state| state.0)
            .collect();
        if kept.len() == self.dimension {
            return (self.clone(), kept);
        }
        let mut place = vec![None; self.dimension];
        kept.iter()
            .enumerate()
            .for_each(|(index, state)| place[*state] = Some(index));
        (self.folded(&kept, &place), kept)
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
