//! From a family that is closed modulo a prime to the exact hull.
//!
//! The exact components may be found in any way, since they are then checked: they form an
//! invariant, and each reduces to its member. That makes them the hull, as `docs/internals/mathematics.md`
//! shows.

use rayon::prelude::*;

use crate::algebra::{Exact, Modular, SparseVec, Subspace};
use crate::budget::{Budget, Stop};
use crate::invariants::dynamics::Dynamics;
use crate::invariants::effort::out_of_memory;
use crate::invariants::family::Closed;

/// A source's residue is taken for a fraction only if this many bits of the prime are to spare,
/// since a wrong guess costs the prime. A wrong guess at an image costs only its check.
const SPARE_BITS: u32 = 24;
const SPARE_IMAGE_BITS: u32 = 2;

/// From this many bytes of subspaces on, the work on them is worth sharing among threads.
const PARALLEL_BYTES: usize = 1 << 15;

/// A state and a letter.
type StateAndLetter = (usize, usize);

pub struct Lift<'a> {
    pub dynamics: &'a Dynamics,
    pub modular: &'a Modular,
    pub closed: &'a Closed<u64>,
    pub budget: &'a Budget,
}

impl Lift<'_> {
    /// The exact components, or `None` if the prime was unlucky. `sources` are the states that a
    /// pump made, or the start. The others are images of those.
    pub fn run(&self, sources: &[usize], memory: usize) -> Result<Option<Vec<Subspace>>, Stop> {
        // The zero subspace stands for a component that is not known yet.
        let mut exact = vec![Subspace::default(); self.closed.spaces.len()];
        let mut unknown = Vec::new();
        for &state in sources {
            match self.guess(state, SPARE_BITS) {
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
    fn guess(&self, state: usize, spare_bits: u32) -> Option<Subspace> {
        let field = self.modular.field();
        let bound = (field.prime() >> spare_bits).isqrt();
        let lift = |(column, x): &(u32, u64)| Some((*column, field.small_fraction(*x, bound)?));
        let mut rows = Vec::new();
        for row in self.closed.spaces[state].basis() {
            let entries = row.entries().iter().map(lift).collect::<Option<_>>()?;
            rows.push(SparseVec::from_sorted(entries));
        }
        Some(Subspace::from_echelon(Exact, rows))
    }

    /// Finds the other components as images of known ones, a layer at a time. Returns the edges
    /// that were not used for that, and so are still to check.
    fn add_images(
        &self,
        sources: &[usize],
        exact: &mut [Subspace],
        memory: usize,
    ) -> Result<Vec<StateAndLetter>, Stop> {
        let skeleton = &self.closed.skeleton;
        let mut is_claimed = vec![false; exact.len()];
        sources.iter().for_each(|state| is_claimed[*state] = true);
        let (mut layer, mut unchecked, mut bytes) = (sources.to_vec(), Vec::new(), 0);
        while !layer.is_empty() {
            let mut edges = Vec::new();
            for state in std::mem::take(&mut layer) {
                self.budget.check()?;
                bytes += exact[state].heap_size();
                for letter in 0..skeleton.letters() {
                    let target = skeleton.target(state, letter);
                    if !is_claimed[target] && self.fills_target((state, letter)) {
                        is_claimed[target] = true;
                        layer.push(target);
                        edges.push((state, letter));
                    } else {
                        unchecked.push((state, letter));
                    }
                }
            }
            if bytes > memory {
                return Err(out_of_memory(memory));
            }
            let images = for_each_edge(&edges, exact, |edge| self.image(exact, edge))?;
            for (target, image) in layer.iter().zip(images) {
                exact[*target] = image;
            }
        }
        Ok(unchecked)
    }

    /// Whether an edge's image is all of its target, modulo the prime.
    fn fills_target(&self, (state, letter): StateAndLetter) -> bool {
        let source = &self.closed.spaces[state];
        let target = &self.closed.spaces[self.closed.skeleton.target(state, letter)];
        source.dimension() >= target.dimension()
            && source.image(self.modular.field(), &self.modular.matrices[letter]) == *target
    }

    /// A subspace that holds an edge's image. Checking a guess is quicker than elimination.
    fn image(&self, exact: &[Subspace], (state, letter): StateAndLetter) -> Result<Subspace, Stop> {
        let target = self.closed.skeleton.target(state, letter);
        if exact[state].dimension() > 1
            && let Some(guess) = self.guess(target, SPARE_IMAGE_BITS)
            && self.maps_into(&exact[state], letter, &guess)?
        {
            return Ok(guess);
        }
        self.budget.check()?;
        self.dynamics.image(&exact[state], letter, self.budget)
    }

    fn maps_into(&self, source: &Subspace, letter: usize, target: &Subspace) -> Result<bool, Stop> {
        if target.dimension() == self.dynamics.dimension {
            return Ok(true);
        }
        for row in source.basis() {
            self.budget.check()?;
            if !target.contains(Exact, &row.times(Exact, &self.dynamics.matrices[letter])) {
                return Ok(false);
            }
        }
        Ok(true)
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

    fn is_invariant(&self, exact: &[Subspace], unchecked: &[StateAndLetter]) -> Result<bool, Stop> {
        let is_stable = |(state, letter): StateAndLetter| {
            let target = self.closed.skeleton.target(state, letter);
            self.maps_into(&exact[state], letter, &exact[target])
        };
        let is_stable = !for_each_edge(unchecked, exact, is_stable)?.contains(&false);
        Ok(is_stable && exact[0].contains(Exact, &self.dynamics.start))
    }
}

fn for_each_edge<T: Send>(
    edges: &[StateAndLetter],
    exact: &[Subspace],
    work: impl Fn(StateAndLetter) -> Result<T, Stop> + Sync + Send,
) -> Result<Vec<T>, Stop> {
    let bytes: usize = edges.iter().map(|edge| exact[edge.0].heap_size()).sum();
    if bytes < PARALLEL_BYTES {
        edges.iter().copied().map(work).collect()
    } else {
        edges.par_iter().copied().map(work).collect()
    }
}
