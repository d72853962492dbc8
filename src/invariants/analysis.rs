//! All that is proved about one series so far.

use std::hash::BuildHasher;
use std::sync::{Arc, OnceLock};

use rustc_hash::FxBuildHasher;

use super::ambiguity::Ambiguity;
use super::dynamics::{Dynamics, for_class};
use super::effort::Effort;
use super::knowledge::Knowledge;
use super::search::StateSearch;
use super::skeleton::Skeleton;
use super::{
    AmbiguityWitness, Bounds, Class, ClassReport, Derivation, Factor, Front, Goal, HullSize,
    Invariant, Periodic, Report, pumping, short_invariant,
};
use crate::algebra::{PrimeField, Residues, Subspace};
use crate::automata::{Automaton, Cra, Reduced, Representation, Wa};
use crate::budget::{Budget, Stop};

/// The minimal WA of a series, and bounds that only ever narrow. It holds no names, and clones cheaply.
#[derive(Clone, Debug)]
pub struct Analysis {
    dimension: usize,
    minimal: Arc<Reduced>,
    dynamics: Arc<[OnceLock<Arc<Dynamics>>; 2]>,
    first_prime: u64,
    pub(super) known: [Knowledge; 2],
    pub(super) ambiguity: Ambiguity,
    /// Why the last work ended early.
    pub(super) stop: Option<Stop>,
}

/// It depends on the weights, so there is no list of primes that a weight could be made to defeat.
fn first_prime(representation: &Representation) -> u64 {
    PrimeField::LARGE - FxBuildHasher.hash_one(representation) % (PrimeField::LARGE / 4)
}

impl Analysis {
    /// Minimizes the WA.
    pub fn new(wa: &Wa, budget: &Budget) -> Result<Self, Stop> {
        Self::with_first_prime(wa, first_prime(&wa.representation), budget)
    }

    /// Minimizes `wa`, which is the WA of `automaton`. A CRA also gives an upper bound.
    pub fn of(automaton: &Automaton, wa: &Wa, budget: &Budget) -> Result<Self, Stop> {
        let mut analysis = Self::new(wa, budget)?;
        if let Automaton::Cra(cra) = automaton {
            analysis.consider(cra, budget);
        }
        Ok(analysis)
    }

    pub(super) fn with_first_prime(
        wa: &Wa,
        first_prime: u64,
        budget: &Budget,
    ) -> Result<Self, Stop> {
        let minimal = wa.representation.minimize(budget)?;
        Ok(Self::on(minimal, wa.representation.dimension, first_prime))
    }

    /// Takes a representation for the minimal one. Only the hulls of such an analysis mean anything.
    pub(super) fn unminimized(source: &Representation) -> Self {
        Self::on(
            Reduced::unchanged(source),
            source.dimension,
            first_prime(source),
        )
    }

    fn on(minimal: Reduced, given_dimension: usize, first_prime: u64) -> Self {
        let (dimension, letters) = (
            minimal.representation.dimension,
            minimal.representation.matrices.len(),
        );
        Self {
            dimension: given_dimension,
            known: [Class::Linear, Class::Affine]
                .map(|class| Knowledge::new(class, dimension, letters)),
            dynamics: Arc::default(),
            ambiguity: Ambiguity::Unknown(None),
            stop: None,
            first_prime,
            minimal: Arc::new(minimal),
        }
    }

    pub fn minimal(&self) -> &Representation {
        &self.minimal.representation
    }

    pub(super) fn dynamics(&self, class: Class) -> Arc<Dynamics> {
        self.dynamics[class as usize]
            .get_or_init(|| Arc::new(Dynamics::new(self.minimal(), class, self.first_prime)))
            .clone()
    }

    pub(super) fn residues(&self) -> Residues {
        self.dynamics(Class::Linear).modular(None).residues
    }

    pub(super) fn known(&self, class: Class) -> &Knowledge {
        &self.known[class as usize]
    }

    /// Lets each class take over what the other implies.
    pub(super) fn share_knowledge(&mut self) {
        let [linear, affine] = &mut self.known;
        linear.learn_from(affine);
        affine.learn_from(linear);
    }

    /// Runs a search on one class, and keeps what it proves even if it is cut short.
    pub(super) fn search(
        &mut self,
        class: Class,
        budget: &Budget,
        run: impl FnOnce(&mut StateSearch) -> Result<(), Stop>,
    ) -> Result<(), Stop> {
        let dynamics = self.dynamics(class);
        self.share_knowledge();
        let outcome = run(&mut StateSearch::new(
            &mut self.known[class as usize],
            &dynamics,
            budget,
        ));
        self.share_knowledge();
        outcome
    }

    /// Takes an upper bound from a CRA for this series. Only its skeleton is used, so the bound is proved anew.
    pub(super) fn consider(&mut self, cra: &Cra, budget: &Budget) {
        let class = if cra.is_linear() {
            Class::Linear
        } else {
            Class::Affine
        };
        if cra.signature.alphabet.len() == self.minimal().matrices.len()
            && cra.states.len() < self.known(class).states_known(cra.registers.len())
            && let Ok(invariant) = Invariant::on(Skeleton::of(cra), &self.dynamics(class), budget)
        {
            self.known[class as usize].offer(Arc::new(invariant));
            self.share_knowledge();
        }
    }

    /// Narrows the bounds until the goal is met or the budget ends.
    pub fn settle(&mut self, goal: Goal, budget: &Budget) {
        let narrowed = self.narrow_bounds(goal.into(), &|_| false, budget);
        let outcome = match goal {
            Goal::Front(class) => self.complete_front(class, budget),
            _ => narrowed,
        };
        self.stop = outcome.err();
    }

    fn complete_front(&mut self, class: Class, budget: &Budget) -> Result<(), Stop> {
        if self.front(class).complete {
            return Ok(());
        }
        let registers = self.known(class).lower..=self.known(class).one_state_registers();
        self.search(class, budget, |search| search.fewest_states(registers))
    }

    pub fn report(&self) -> Report {
        let [linear, affine] = self.known.each_ref().map(|known| ClassReport {
            registers: Bounds {
                min: known.lower,
                max: known.at_most(),
            },
            hull: known.hull.as_ref().map(|hull| HullSize {
                dimension: hull.dimension,
                length: hull.length(),
            }),
        });
        let sequential = if linear.registers.max <= 1 {
            Some(true)
        } else {
            (linear.registers.min > 1).then_some(false)
        };
        let unambiguous = match self.ambiguity {
            Ambiguity::Unknown(_) => sequential.filter(|sequential| *sequential),
            Ambiguity::Avoidable(_) => Some(true),
            Ambiguity::Inherent(_) => Some(false),
        };
        Report {
            dimension: self.dimension,
            minimal_dimension: self.minimal().dimension,
            linear,
            affine,
            sequential,
            unambiguous,
        }
    }

    pub fn front(&self, class: Class) -> Front {
        let (known, sizes) = (self.known(class), self.sizes(class));
        let is_optimal = |&(states, registers): &(usize, usize)| {
            known.states_needed(registers) == states && known.needs_all(states, registers)
        };
        let complete = (known.lower..=known.one_state_registers())
            .all(|registers| known.states_needed(registers) == known.states_known(registers));
        Front {
            pairs: sizes.into_iter().filter(is_optimal).collect(),
            complete,
        }
    }

    /// The states and registers of the best CRAs found so far, optimal or not, by rising states.
    pub fn sizes(&self, class: Class) -> Vec<(usize, usize)> {
        self.known(class)
            .best
            .iter()
            .map(|invariant| (invariant.length(), invariant.dimension))
            .collect()
    }

    /// `names` is the WA that was analysed, or one that differs only in names.
    pub fn minimal_wa(&self, names: &Wa) -> Wa {
        names.with_states(self.minimal().clone(), &self.minimal.kept)
    }

    /// The names of the minimal WA's states, which are the coordinates of the invariants.
    pub fn coordinates(&self, names: &Wa) -> Vec<String> {
        self.minimal
            .kept
            .iter()
            .map(|state| names.states[*state].clone())
            .collect()
    }

    pub fn hull(&self, class: Class) -> Option<&Invariant> {
        self.known(class).hull.as_deref()
    }

    pub fn shared_hull(&self, class: Class) -> Option<Arc<Invariant>> {
        self.known(class).hull.clone()
    }

    /// Why the last `settle` ended short of its goal, if a limit ended it.
    pub fn stop(&self) -> Option<&Stop> {
        self.stop.as_ref()
    }

    /// The minimal WA in the coordinates of a class's invariants.
    pub fn representation(&self, class: Class) -> Representation {
        for_class(self.minimal(), class)
    }

    /// The steps and pumps that lead to the hull's components, once it is listed.
    pub fn hull_derivation(&self, class: Class) -> Option<Derivation> {
        let (hull, derivation) = (self.hull(class)?, self.known(class).derivation.as_deref());
        Some(derivation.map_or_else(|| Derivation::by_steps(&hull.skeleton), Derivation::clone))
    }

    /// The invariants found that no other beats, by rising length.
    pub fn invariants(&self, class: Class) -> &[Arc<Invariant>] {
        &self.known(class).best
    }

    /// The one-letter proof of the upper bound on the registers, if no listed invariant is as good.
    pub fn periodic(&self, class: Class) -> Option<&Periodic> {
        let known = self.known(class);
        let periodic = known.periodic.as_deref();
        periodic.filter(|periodic| periodic.registers < known.upper())
    }

    /// That proof even if it was not needed, for a non-zero series with one letter.
    pub fn find_periodic(&self, class: Class, budget: &Budget) -> Result<Option<Periodic>, Stop> {
        let minimal = self.minimal();
        if self.periodic(class).is_some() || minimal.matrices.len() != 1 || minimal.dimension == 0 {
            return Ok(self.periodic(class).cloned());
        }
        let (dynamics, mut effort) = (self.dynamics(class), Effort::unlimited(budget));
        Periodic::find(&dynamics, &dynamics.modular(None), &mut effort).map(Some)
    }

    /// With one letter, the span of the u·M^(mk) with mk at least the dimension, for a stride m ≥ 1.
    pub fn stride_space(
        &self,
        class: Class,
        stride: usize,
        budget: &Budget,
    ) -> Result<Subspace, Stop> {
        pumping::stride_space(&self.dynamics(class), stride, budget)
    }

    /// The known invariant with the fewest registers. It gives the upper bound, unless `periodic` does.
    pub fn upper_witness(&self, class: Class) -> &Invariant {
        self.known(class).fewest_registers()
    }

    /// The words behind the lower bound on the registers.
    pub fn lower_witness(&self, class: Class) -> &[Factor] {
        &self.known(class).witness
    }

    /// The suffixes that rule out an unambiguous WA.
    pub fn ambiguity_witness(&self) -> Option<&AmbiguityWitness> {
        if let Ambiguity::Inherent(excess) = &self.ambiguity {
            Some(excess)
        } else {
            None
        }
    }

    /// The paper's Algorithm 1: an invariant stronger than every invariant of at most `length` components.
    pub fn short_invariant(
        &self,
        class: Class,
        length: usize,
        budget: &Budget,
    ) -> Result<Invariant, Stop> {
        match self.hull(class).filter(|_| self.minimal().dimension == 0) {
            Some(hull) => Ok(hull.clone()),
            None => short_invariant::stronger_than_all(
                self.dynamics(class),
                length.max(1),
                &mut Effort::unlimited(budget),
            ),
        }
    }
}
