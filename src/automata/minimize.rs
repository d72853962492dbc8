//! Minimization: restrict to the span of the reachable vectors, and do the same on the transpose.

use super::{Representation, Wa, bisimulation};
use crate::algebra::SparseVec;
use crate::algebra::closure::{FIRST_PRIME, LinearSystem, ModularClosure, Restriction};
use crate::budget::{Budget, Stop};

/// A representation of the same series as a source, or of its mirror.
#[derive(Clone, Debug)]
pub struct Reduced {
    pub representation: Representation,
    /// For each state, the source's state that it is named after.
    pub kept: Vec<usize>,
    mirrored: bool,
}

impl Reduced {
    /// The source with all of its states.
    pub fn unchanged(source: &Representation) -> Self {
        Self {
            representation: source.clone(),
            kept: (0..source.dimension).collect(),
            mirrored: false,
        }
    }

    fn new(source: &Representation) -> Self {
        let (representation, kept) = source.trim();
        Self {
            representation,
            kept,
            mirrored: false,
        }
    }

    fn mirror(&self) -> Self {
        Self {
            representation: self.representation.transpose(),
            kept: self.kept.clone(),
            mirrored: !self.mirrored,
        }
    }

    fn upright(self) -> Self {
        if self.mirrored { self.mirror() } else { self }
    }

    fn replaced(&self, representation: Representation, kept: impl Iterator<Item = usize>) -> Self {
        Self {
            representation,
            kept: kept.map(|state| self.kept[state]).collect(),
            mirrored: self.mirrored,
        }
    }

    fn restricted(&self, restriction: Option<Restriction>) -> Self {
        let Some(mut restriction) = restriction else {
            return self.clone();
        };
        let (space, ends) = (restriction.space, &self.representation.terminal);
        let representation = Representation {
            dimension: space.dimension(),
            initial: restriction.starts.remove(0),
            matrices: restriction.matrices,
            terminal: SparseVec::from_dense(space.basis().iter().map(|row| row.dot(ends))),
        };
        self.replaced(representation, space.pivots())
    }

    fn merged(self, budget: &Budget) -> Result<Self, Stop> {
        Ok(match bisimulation::merge(&self.representation, budget)? {
            Some((quotient, kept)) => self.replaced(quotient, kept.into_iter()),
            None => self,
        })
    }

    fn reachable_plain(&self, budget: &Budget) -> Result<Self, Stop> {
        Ok(self.restricted(self.representation.system().plain_restriction(budget)?))
    }

    fn reachable_modular(self, first_prime: u64, budget: &Budget) -> Result<Self, Stop> {
        let system = self.representation.system();
        if system.is_plainly_whole() {
            return Ok(self);
        }
        Ok(self.restricted(ModularClosure::new(system, first_prime).finish(budget)?))
    }

    /// Restricts this representation and its mirror. Both closures are computed in turns, and the
    /// one that ends first is applied first, so that the other has fewer states to work on.
    fn both_sides(self, first_prime: u64, budget: &Budget) -> Result<Self, Stop> {
        let sides = [self.mirror(), self];
        let systems = sides.each_ref().map(|side| side.representation.system());
        if let Some(whole) = systems.iter().position(LinearSystem::is_plainly_whole) {
            let other = sides.into_iter().nth(1 - whole).expect("two sides");
            return other.reachable_modular(first_prime, budget);
        }
        let closures = systems.map(|system| ModularClosure::new(system, first_prime));
        let (first, winner, loser) = ModularClosure::first_complete(closures, budget)?;
        if winner.rank() == systems[first].dimension {
            drop(winner);
            return Ok(sides[1 - first].restricted(loser.finish(budget)?));
        }
        drop(loser);
        let half = sides[first].restricted(winner.finish(budget)?);
        half.mirror().reachable_modular(first_prime, budget)
    }
}

impl Representation {
    /// The initial vector and the matrices, whose closure is the span of the reachable vectors.
    pub fn system(&self) -> LinearSystem<'_> {
        let field = self.field().map(|field| &**field);
        LinearSystem {
            dimension: self.dimension,
            starts: std::slice::from_ref(&self.initial),
            matrices: &self.matrices,
            field,
        }
    }

    /// A representation of the least dimension. One that is minimal already comes back as it is.
    pub fn minimize(&self, budget: &Budget) -> Result<Reduced, Stop> {
        if self.system().is_small() {
            self.minimize_plain(budget)
        } else {
            self.minimize_modular(FIRST_PRIME, budget)
        }
    }

    pub(super) fn minimize_plain(&self, budget: &Budget) -> Result<Reduced, Stop> {
        Ok(Reduced::new(self)
            .reachable_plain(budget)?
            .mirror()
            .reachable_plain(budget)?
            .upright())
    }

    pub(super) fn minimize_modular(
        &self,
        first_prime: u64,
        budget: &Budget,
    ) -> Result<Reduced, Stop> {
        budget.announce("minimizing".into());
        let merged = Reduced::new(self)
            .merged(budget)?
            .mirror()
            .merged(budget)?
            .upright();
        Ok(merged.both_sides(first_prime, budget)?.upright())
    }
}

impl Wa {
    pub fn minimized(&self, budget: &Budget) -> Result<Self, Stop> {
        let minimal = self.representation.minimize(budget)?;
        Ok(self.with_states(minimal.representation, &minimal.kept))
    }
}
