//! Short invariants by merging the components of a known one. This finds upper bounds and proves nothing.

use super::lattice::{Id, Lattice};
use crate::budget::Stop;
use crate::invariants::effort::Effort;
use crate::invariants::invariant::{Invariant, Skeleton};

/// Classes of components, each with the span of its components and a target for each letter.
pub struct Merging<'a> {
    lattice: &'a mut Lattice,
    dimension: usize,
    parents: Vec<usize>,
    spaces: Vec<Id>,
    targets: Vec<Vec<usize>>,
}

impl<'a> Merging<'a> {
    pub fn new(
        lattice: &'a mut Lattice,
        from: &Invariant,
        dimension: usize,
        effort: &mut Effort,
    ) -> Result<Self, Stop> {
        let mut spaces = Vec::new();
        for component in &from.components {
            spaces.push(lattice.reduce(component));
            effort.spend(lattice.take_work())?;
        }
        let row = |state| (0..lattice.letters()).map(|letter| from.skeleton.target(state, letter)).collect();
        let targets = (0..from.length()).map(row).collect();
        Ok(Self { lattice, dimension, parents: (0..from.length()).collect(), spaces, targets })
    }

    fn class(&self, mut state: usize) -> usize {
        while self.parents[state] != state {
            state = self.parents[state];
        }
        state
    }

    /// Merges in a random order, the pairs with the smallest span first, until the effort is spent or nothing fits.
    pub fn run(mut self, rng: &mut fastrand::Rng, effort: &mut Effort) -> Skeleton {
        let mut order: Vec<_> = (0..self.parents.len()).collect();
        rng.shuffle(&mut order);
        'merging: for (position, first) in order.iter().enumerate() {
            let mut partners: Vec<_> =
                order[position + 1..].iter().copied().filter(|other| self.parents[*other] == *other).collect();
            if self.parents[*first] != *first {
                continue;
            }
            partners.sort_by_cached_key(|other| self.lattice.sum_dimension(self.spaces[*first], self.spaces[*other]));
            for other in partners {
                if effort.spend(self.lattice.take_work() + 50).is_err()
                    || self.lattice.bytes() > super::backtrack::MAX_BYTES
                {
                    break 'merging;
                }
                self.try_merge(*first, other);
            }
        }
        let next = |state: usize, letter: usize| self.class(self.targets[state][letter]);
        Skeleton::explore(self.parents.len(), self.lattice.letters(), self.class(0), next).0
    }

    /// Merges two classes and the targets that this forces, or changes nothing if a span gets too large.
    fn try_merge(&mut self, first: usize, second: usize) {
        let (mut pending, mut undo) = (vec![(first, second)], Vec::new());
        while let Some((first, second)) = pending.pop() {
            let (kept, merged) = (self.class(first), self.class(second));
            if kept == merged {
                continue;
            }
            if self.lattice.sum_dimension(self.spaces[kept], self.spaces[merged]) > self.dimension {
                for (kept, merged, space, targets) in undo.into_iter().rev() {
                    (self.parents[merged], self.spaces[kept], self.targets[kept]) = (merged, space, targets);
                }
                return;
            }
            undo.push((kept, merged, self.spaces[kept], self.targets[kept].clone()));
            self.parents[merged] = kept;
            self.spaces[kept] = self.lattice.sum(self.spaces[kept], self.spaces[merged]);
            for letter in 0..self.lattice.letters() {
                let image = self.lattice.image(self.spaces[kept], letter);
                let both = [kept, merged].map(|class| self.class(self.targets[class][letter]));
                match both.into_iter().find(|target| self.lattice.includes(self.spaces[*target], image)) {
                    Some(target) => self.targets[kept][letter] = target,
                    None => pending.push((both[0], both[1])),
                }
            }
        }
    }
}
