//! The steps and pumps that lead from the start's line to a part of the hull.

use num_bigint::BigUint;

use super::skeleton::Skeleton;
use crate::automata::Word;

/// A part of a family of words.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Factor {
    Word(Word),
    /// The word, repeated any large multiple of `period` times.
    Loop {
        word: Word,
        period: BigUint,
    },
}

/// A tree of subspaces. Node 0 is the start's line, and move i makes node i + 1.
#[derive(Clone, Debug, Default)]
pub struct Derivation {
    /// An earlier node, and what is applied to it.
    pub moves: Vec<(usize, Factor)>,
    /// For each component of the hull, the node that equals it.
    pub ends: Vec<usize>,
}

impl Derivation {
    /// For a hull in which each component is the image of the one before it on a shortest path.
    pub(super) fn by_steps(skeleton: &Skeleton) -> Self {
        let step = |(source, letter)| (source, Factor::Word(vec![letter]));
        Self {
            moves: skeleton.tree().into_iter().map(step).collect(),
            ends: (0..skeleton.states()).collect(),
        }
    }

    /// The moves that lead to a node, the last one first.
    pub(super) fn history(&self, node: usize) -> impl Iterator<Item = &(usize, Factor)> {
        let last = |node: usize| node.checked_sub(1).map(|index| &self.moves[index]);
        std::iter::successors(last(node), move |(parent, _)| last(*parent))
    }

    /// The same in order, with neighbouring words joined.
    pub(super) fn factors(&self, node: usize) -> Vec<Factor> {
        let history: Vec<_> = self.history(node).collect();
        let mut factors = Vec::new();
        for (_, factor) in history.into_iter().rev() {
            match (factors.last_mut(), factor) {
                (Some(Factor::Word(word)), Factor::Word(more)) => word.extend(more),
                _ => factors.push(factor.clone()),
            }
        }
        factors
    }

    /// Only the moves that lead to these nodes, which become the ends.
    pub(super) fn pruned(&self, ends: &[usize]) -> Self {
        let mut needed = vec![false; self.moves.len() + 1];
        ends.iter().for_each(|end| needed[*end] = true);
        for (index, (parent, _)) in self.moves.iter().enumerate().rev() {
            needed[*parent] |= needed[index + 1];
        }
        let (mut moves, mut numbers) = (Vec::new(), vec![0; needed.len()]);
        for (index, (parent, factor)) in self.moves.iter().enumerate() {
            if needed[index + 1] {
                moves.push((numbers[*parent], factor.clone()));
                numbers[index + 1] = moves.len();
            }
        }
        let ends = ends.iter().map(|end| numbers[*end]).collect();
        Self { moves, ends }
    }
}
