//! Z-linear and Z-affine invariants: finite unions of subspaces that hold the start and are stable.

use std::collections::VecDeque;

use super::Class;
use super::dynamics::{Dynamics, shifted};
use crate::algebra::{Exact, SparseVec, Subspace};
use crate::automata::Cra;
use crate::budget::{Budget, Stop};

/// A deterministic, total automaton without outputs. State 0 is initial, and every state is reachable.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Skeleton {
    states: usize,
    letters: usize,
    targets: Vec<u32>,
}

impl Skeleton {
    /// The part of a graph on `size` nodes that is reachable from `start`, in breadth-first order, and the node
    /// behind each state.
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
        (
            Self {
                states: nodes.len(),
                letters,
                targets,
            },
            nodes,
        )
    }

    pub fn of(cra: &Cra) -> Self {
        let next = |state: usize, letter: usize| cra.transitions[state][letter].target;
        Self::explore(
            cra.states.len(),
            cra.signature.alphabet.len(),
            cra.start,
            next,
        )
        .0
    }

    pub fn single(letters: usize) -> Self {
        Self {
            states: 1,
            letters,
            targets: vec![0; letters],
        }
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

    /// For each state, the sources and letters that lead to it. Past state 0, the first lies on a shortest path.
    pub fn incoming(&self) -> Vec<Vec<(usize, usize)>> {
        let mut incoming = vec![Vec::new(); self.states];
        for (edge, target) in self.targets.iter().enumerate() {
            incoming[*target as usize].push((edge / self.letters, edge % self.letters));
        }
        incoming
    }
}

/// Components with a skeleton on them: the first holds the start, and each letter maps a component into its target.
#[derive(Clone, Debug)]
pub struct Invariant {
    pub class: Class,
    /// For the affine class, coordinate 0 is the constant.
    pub components: Vec<Subspace>,
    pub skeleton: Skeleton,
    /// The largest dimension of a component, which is the number of registers.
    pub dimension: usize,
}

impl Invariant {
    pub(super) fn new(class: Class, components: Vec<Subspace>, skeleton: Skeleton) -> Self {
        let dimension = components
            .iter()
            .map(Subspace::dimension)
            .max()
            .unwrap_or(0)
            - class.constants();
        Self {
            class,
            components,
            skeleton,
            dimension,
        }
    }

    /// The number of components, which is the number of states.
    pub fn length(&self) -> usize {
        self.components.len()
    }

    /// The whole space, which is an invariant of one component.
    pub(super) fn whole(class: Class, dimension: usize, letters: usize) -> Self {
        Self::new(
            class,
            vec![Subspace::whole(Exact, dimension + class.constants())],
            Skeleton::single(letters),
        )
    }

    /// The strongest invariant on a skeleton: each state gets the span of the vectors of the words that reach it.
    pub(super) fn on(
        skeleton: Skeleton,
        dynamics: &Dynamics,
        budget: &Budget,
    ) -> Result<Self, Stop> {
        if skeleton.states == 1 {
            return Ok(Self::new(
                dynamics.class,
                vec![dynamics.system().closure(budget)?],
                skeleton,
            ));
        }
        let mut components = vec![Subspace::default(); skeleton.states];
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

    /// The same skeleton for the other class: a vector subspace is an affine one, and an affine one spans a vector one.
    pub(super) fn in_other_class(&self) -> Self {
        let convert = |space: &Subspace| match self.class {
            Class::Linear => Subspace::from_echelon(
                Exact,
                std::iter::once(SparseVec::unit(0)).chain(space.basis().iter().map(shifted)),
            ),
            Class::Affine => linear_span(space),
        };
        Self::new(
            self.class.other(),
            self.components.iter().map(convert).collect(),
            self.skeleton.clone(),
        )
    }
}

/// The vector subspace that an affine component spans.
pub fn linear_span(space: &Subspace) -> Subspace {
    Subspace::span(
        Exact,
        space
            .basis()
            .iter()
            .rev()
            .map(|row| row.renumbered(|column| column.checked_sub(1))),
    )
}
