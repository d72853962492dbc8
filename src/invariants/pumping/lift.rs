//! From a family that is closed modulo a prime to the exact hull.
//!
//! The exact components may be found in any way, since they are then checked: they form an
//! invariant, and each reduces to its member. That makes them the hull, as `docs/mathematics.md`
//! shows.

use std::collections::VecDeque;

use rayon::prelude::*;

use crate::algebra::{Exact, SparseVec, Subspace};
use crate::budget::{Budget, Stop};
use crate::invariants::dynamics::Dynamics;
use crate::invariants::effort::out_of_memory;
use crate::invariants::family::Closed;
use crate::invariants::modular::Modular;

/// A residue is taken for a fraction only if this many bits of the prime are to spare, which makes
/// a wrong guess about that unlikely.
const SPARE_BITS: u32 = 24;

/// From this many bytes of components on, the check is worth sharing among threads.
const PARALLEL_BYTES: usize = 1 << 17;

pub struct Lift<'a> {
    pub dynamics: &'a Dynamics,
    pub modular: &'a Modular,
    pub closed: &'a Closed<u64>,
    pub budget: &'a Budget,
}

/// The vector of a word, as a node in the tree of words.
struct Node {
    /// The node of the word without its last letter, and that letter.
    parent: Option<(usize, usize)>,
    state: usize,
}

impl Lift<'_> {
    /// The exact components, or `None` if the prime was unlucky. `sources` are the states that a
    /// pump made, or the start. The others are images of those.
    pub fn run(&self, sources: &[usize], memory: usize) -> Result<Option<Vec<Subspace>>, Stop> {
        // The zero subspace stands for a component that is not known yet.
        let mut exact = vec![Subspace::default(); self.closed.spaces.len()];
        let mut unknown = Vec::new();
        for &state in sources {
            match self.guess(state) {
                Some(space) => exact[state] = space,
                None => unknown.push(state),
            }
        }
        self.span_by_words(&unknown, &mut exact)?;
        let unchecked = self.add_images(sources, &mut exact, memory)?;
        let holds = self.reduces_to_members(&exact)? && self.is_invariant(&exact, &unchecked)?;
        Ok(holds.then_some(exact))
    }

    /// A component whose entries all look like small fractions.
    fn guess(&self, state: usize) -> Option<Subspace> {
        let field = self.modular.field();
        let bound = (field.prime() >> SPARE_BITS).isqrt();
        let lift = |(column, x): &(u32, u64)| Some((*column, field.small_fraction(*x, bound)?));
        let mut rows = Vec::new();
        for row in self.closed.spaces[state].basis() {
            let entries = row.entries().iter().map(lift).collect::<Option<_>>()?;
            rows.push(SparseVec::from_sorted(entries));
        }
        Some(Subspace::from_echelon(Exact, rows))
    }

    /// Gives some states the span of the exact vectors of words that lead to them.
    fn span_by_words(&self, states: &[usize], exact: &mut [Subspace]) -> Result<(), Stop> {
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
    fn spanning_words(&self, wanted: &[bool]) -> Result<Vec<Node>, Stop> {
        let Closed {
            skeleton, spaces, ..
        } = self.closed;
        let field = self.modular.field();
        let size = |state: usize| usize::from(wanted[state]) * spaces[state].dimension();
        let mut missing: usize = (0..spaces.len()).map(size).sum();
        let (mut spans, mut nodes) = (vec![Subspace::default(); spaces.len()], Vec::new());
        let root = Node {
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
                let child = Node {
                    parent: Some((nodes.len(), letter)),
                    state: skeleton.target(node.state, letter),
                };
                queue.push_back((child, vector.times(field, self.modular.matrix(letter))));
            }
            nodes.push(node);
        }
        Ok(nodes)
    }

    /// Finds the other components as images of known ones. Returns the states and letters of the
    /// transitions that were not used for that, and so are still to check.
    fn add_images(
        &self,
        sources: &[usize],
        exact: &mut [Subspace],
        memory: usize,
    ) -> Result<Vec<(usize, usize)>, Stop> {
        let Closed {
            skeleton, spaces, ..
        } = self.closed;
        let mut queue: VecDeque<_> = sources.iter().copied().collect();
        let (mut unchecked, mut bytes) = (Vec::new(), 0);
        while let Some(state) = queue.pop_front() {
            self.budget.check()?;
            bytes += exact[state].heap_size();
            if bytes > memory {
                return Err(out_of_memory(memory));
            }
            for letter in 0..skeleton.letters() {
                let target = skeleton.target(state, letter);
                let fills = || {
                    let (field, matrix) = (self.modular.field(), self.modular.matrix(letter));
                    spaces[state].dimension() >= spaces[target].dimension()
                        && spaces[state].image(field, matrix) == spaces[target]
                };
                if exact[target].dimension() == 0 && fills() {
                    exact[target] = self.dynamics.image(&exact[state], letter, self.budget)?;
                    queue.extend((exact[target].dimension() > 0).then_some(target));
                } else {
                    unchecked.push((state, letter));
                }
            }
        }
        Ok(unchecked)
    }

    fn reduces_to_members(&self, exact: &[Subspace]) -> Result<bool, Stop> {
        for (space, member) in exact.iter().zip(&self.closed.spaces) {
            self.budget.check()?;
            let residues = space.basis().iter().map(|row| self.modular.sparse(row));
            if Subspace::from_echelon(self.modular.field(), residues) != *member {
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn is_invariant(&self, exact: &[Subspace], unchecked: &[(usize, usize)]) -> Result<bool, Stop> {
        let is_stable = |&(state, letter): &(usize, usize)| {
            let target = &exact[self.closed.skeleton.target(state, letter)];
            let stays = |row: &SparseVec| {
                let image = row.times(Exact, &self.dynamics.matrices[letter]);
                self.budget.check().is_ok() && target.contains(Exact, &image)
            };
            target.dimension() == self.dynamics.dimension || exact[state].basis().iter().all(stays)
        };
        let stable = if exact.iter().map(Subspace::heap_size).sum::<usize>() < PARALLEL_BYTES {
            unchecked.iter().all(is_stable)
        } else {
            unchecked.par_iter().all(is_stable)
        };
        self.budget.check()?;
        Ok(stable && exact[0].contains(Exact, &self.dynamics.start))
    }
}
