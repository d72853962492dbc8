//! Z-linear and Z-affine invariants: finite unions of subspaces that hold the start and are stable.

use std::borrow::Cow;
use std::collections::VecDeque;
use std::sync::Arc;

use super::Class;
use super::dynamics::{Dynamics, shifted};
use super::lines::Lines;
use super::skeleton::Skeleton;
use crate::algebra::{Exact, SparseVec, Subspace};
use crate::budget::{Budget, Stop};

/// Components with a skeleton on them: the first holds the start, and each letter maps a component
/// into its target. For the affine class, coordinate 0 is the constant.
#[derive(Clone, Debug)]
pub struct Invariant {
    pub class: Class,
    components: Components,
    pub skeleton: Skeleton,
    /// The largest dimension of a component, which is the number of registers.
    pub dimension: usize,
}

#[derive(Clone, Debug)]
enum Components {
    Listed(Vec<Subspace>),
    /// A finite orbit, which may have millions of them.
    Lines(Lines),
    /// Those of an invariant of the other class, converted when they are read.
    Converted(Arc<Invariant>),
}

impl Invariant {
    pub(super) fn new(class: Class, components: Vec<Subspace>, skeleton: Skeleton) -> Self {
        let largest = components.iter().map(Subspace::dimension).max();
        Self {
            class,
            dimension: largest.unwrap_or(0) - class.constants(),
            components: Components::Listed(components),
            skeleton,
        }
    }

    pub(super) fn of_lines(class: Class, lines: Lines, skeleton: Skeleton) -> Self {
        Self {
            class,
            components: Components::Lines(lines),
            skeleton,
            dimension: 1 - class.constants(),
        }
    }

    /// The number of components, which is the number of states.
    pub fn length(&self) -> usize {
        self.skeleton.states()
    }

    pub fn component(&self, state: usize) -> Cow<'_, Subspace> {
        Cow::Owned(match &self.components {
            Components::Listed(spaces) => return Cow::Borrowed(&spaces[state]),
            Components::Lines(lines) => lines.subspace(state),
            Components::Converted(other) if self.class == Class::Linear => {
                linear_span(&other.component(state))
            }
            Components::Converted(other) => through_origin(&other.component(state)),
        })
    }

    pub fn components(&self) -> impl ExactSizeIterator<Item = Cow<'_, Subspace>> {
        (0..self.length()).map(|state| self.component(state))
    }

    /// The components, if they are stored as packed lines.
    pub(super) fn lines(&self) -> Option<&Lines> {
        match &self.components {
            Components::Lines(lines) => Some(lines),
            _ => None,
        }
    }

    /// The states whose components have the largest dimension.
    pub(super) fn largest(&self) -> impl Iterator<Item = usize> {
        let size = self.dimension + self.class.constants();
        (0..self.length()).filter(move |state| {
            self.lines().is_some() || self.component(*state).dimension() == size
        })
    }

    /// The whole space, which is an invariant of one component.
    pub(super) fn whole(class: Class, dimension: usize, letters: usize) -> Self {
        let space = Subspace::whole(Exact, dimension + class.constants());
        Self::new(class, vec![space], Skeleton::single(letters))
    }

    /// The strongest invariant on a skeleton: each state gets the span of the vectors of the words that reach it.
    pub(super) fn on(
        skeleton: Skeleton,
        dynamics: &Dynamics,
        budget: &Budget,
    ) -> Result<Self, Stop> {
        if skeleton.states() == 1 {
            return Ok(Self::new(
                dynamics.class,
                vec![dynamics.system().closure(budget)?],
                skeleton,
            ));
        }
        let mut components = vec![Subspace::default(); skeleton.states()];
        components[0].insert(Exact, dynamics.start.clone());
        let mut queue = VecDeque::from([(0, dynamics.start.clone())]);
        while let Some((state, vector)) = queue.pop_front() {
            for (letter, matrix) in dynamics.matrices.iter().enumerate() {
                budget.check()?;
                let target = skeleton.target(state, letter);
                queue.extend(
                    components[target]
                        .insert(Exact, vector.times(Exact, matrix))
                        .map(|row| (target, row.clone())),
                );
            }
        }
        Ok(Self::new(dynamics.class, components, skeleton))
    }

    /// The same skeleton for the other class: a vector subspace is an affine one, and an affine one
    /// spans a vector one.
    pub(super) fn in_other_class(self: &Arc<Self>) -> Self {
        let misses_origin = |state| !holds_origin(&self.component(state));
        let gains = self.class == Class::Affine && self.largest().any(misses_origin);
        Self {
            class: self.class.other(),
            components: Components::Converted(self.clone()),
            skeleton: self.skeleton.clone(),
            dimension: self.dimension + usize::from(gains),
        }
    }
}

pub fn holds_origin(affine: &Subspace) -> bool {
    matches!(affine.basis()[0].entries(), [(0, _)])
}

/// The vector subspace that an affine component spans.
pub fn linear_span(space: &Subspace) -> Subspace {
    let unshifted = |row: &SparseVec| row.renumbered(|column| column.checked_sub(1));
    Subspace::span(Exact, space.basis().iter().rev().map(unshifted))
}

/// A vector subspace as an affine one.
fn through_origin(space: &Subspace) -> Subspace {
    let directions = space.basis().iter().map(shifted);
    Subspace::from_echelon(Exact, std::iter::once(SparseVec::unit(0)).chain(directions))
}
