//! A closure that is computed modulo primes, lifted, and then proved.

use std::sync::Arc;

use super::lift::Reconstruction;
use super::primes::{Splitter, sequence};
use super::reduction::{ModularBasis, SplitPrime};
use super::stages::{Method, Stages};
use super::{LinearSystem, Restriction};
use crate::algebra::{Exact, NumberField, PrimeField, Subspace};
use crate::budget::{Budget, Stop};

/// The computation of one closure, which can be run a little at a time.
pub struct ModularClosure<'a> {
    system: LinearSystem<'a>,
    numbers: Option<Arc<NumberField>>,
    fields: Box<dyn Iterator<Item = PrimeField> + 'a>,
    splitter: Splitter<'a>,
    /// The present prime, and the closure at its first place.
    current: Option<(SplitPrime, Stages)>,
    pub(in crate::algebra) method: Method,
}

impl<'a> ModularClosure<'a> {
    /// Takes its first primes from `first_prime` down.
    pub fn new(mut system: LinearSystem<'a>, first_prime: u64) -> Self {
        let numbers = (system.field).and_then(|_| system.weights().find_map(|x| x.field()));
        system.field = numbers.map(|numbers| &**numbers);
        Self {
            system,
            numbers: numbers.cloned(),
            fields: Box::new(sequence(system, first_prime)),
            splitter: Splitter::new(system),
            current: None,
            method: Method::Sparse,
        }
    }

    /// Advances two closures until one seems complete: the smaller, unless that is costly and the
    /// other is not. The second wins a tie. Returns the winner's index, the winner and the loser.
    pub fn first_complete(
        mut closures: [Self; 2],
        budget: &Budget,
    ) -> Result<(usize, Self, Self), Stop> {
        loop {
            let [first, second] = closures.each_ref().map(|x| (x.is_costly(), x.rank()));
            let behind = usize::from(second <= first);
            if !closures[behind].advance(budget)? {
                closures.swap(0, behind);
                let [winner, loser] = closures;
                return Ok((behind, winner, loser));
            }
        }
    }

    /// A proved lower bound on the closure's dimension.
    pub fn rank(&self) -> usize {
        self.current.as_ref().map_or(0, |current| current.1.rank())
    }

    fn is_costly(&self) -> bool {
        (self.current.as_ref()).is_some_and(|current| current.1.is_costly())
    }

    /// Raises the rank modulo the present prime. Returns false once it seems complete.
    pub fn advance(&mut self, budget: &Budget) -> Result<bool, Stop> {
        let (rank, dimension) = (self.rank(), self.system.dimension);
        budget.announce(format!("minimizing: rank {rank} of {dimension}"));
        if self.current.is_none() {
            self.current = self.next_prime(budget)?;
        }
        (self.current.as_mut()).map_or(Ok(false), |current| current.1.advance(budget))
    }

    /// The system on its closure, or `None` if the closure is the whole space.
    ///
    /// The closure lies in the checked subspace, and its dimension is at least the modular rank, so
    /// they are equal. Should the primes run out, plain elimination takes over.
    pub fn finish(mut self, budget: &Budget) -> Result<Option<Restriction>, Stop> {
        let mut lift = Reconstruction::new(self.system.dimension, self.numbers.take());
        loop {
            while self.advance(budget)? {}
            let Some((prime, stages)) = self.current.take() else {
                return self.system.plain_restriction(budget);
            };
            if stages.rank() == self.system.dimension {
                return Ok(None);
            }
            self.method = stages.method();
            let Some(basis) = self.at_all_places(&prime, stages.into_basis(), budget)? else {
                continue;
            };
            if let Some(space) = lift.add(prime.field, basis, budget)? {
                let rank = space.dimension();
                budget.announce(format!("minimizing: checking rank {rank} exactly"));
                if let Some(restriction) = self.system.restrict(space, budget)? {
                    return Ok(Some(restriction));
                }
            }
        }
    }

    /// The closure itself.
    pub fn into_space(self, budget: &Budget) -> Result<Subspace, Stop> {
        let dimension = self.system.dimension;
        let restriction = self.finish(budget)?;
        Ok(restriction.map_or_else(|| Subspace::whole(Exact, dimension), |x| x.space))
    }

    fn next_prime(&mut self, budget: &Budget) -> Result<Option<(SplitPrime, Stages)>, Stop> {
        for field in &mut self.fields {
            budget.check()?;
            if let Some(prime) = self.splitter.split(field)
                && let Some(reduced) = prime.reduce(self.system, 0)
            {
                return Ok(Some((prime, Stages::new(reduced, self.method, budget)?)));
            }
        }
        Ok(None)
    }

    /// Joins the basis at the first place with those at the others, unless they disagree.
    fn at_all_places(
        &self,
        prime: &SplitPrime,
        first: ModularBasis,
        budget: &Budget,
    ) -> Result<Option<ModularBasis>, Stop> {
        let mut bases = vec![first];
        for place in 1..prime.places.len() {
            let Some(reduced) = prime.reduce(self.system, place) else {
                return Ok(None);
            };
            let dimension = reduced.dimension;
            let mut stages = Stages::new(reduced, self.method, budget)?;
            while stages.advance(budget)? {}
            if stages.rank() == dimension {
                return Ok(None);
            }
            bases.push(stages.into_basis());
        }
        Ok(prime.join(bases, self.system.dimension))
    }
}
