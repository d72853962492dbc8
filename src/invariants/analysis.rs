//! All that is proved about one series so far.

use std::sync::{Arc, OnceLock};

use super::ambiguity::{Directions, Excess, excess_on};
use super::construct::Machine;
use super::dynamics::Dynamics;
use super::effort::Effort;
use super::invariant::Skeleton;
use super::knowledge::Knowledge;
use super::search::Search;
use super::{Bounds, Class, ClassReport, Factor, Front, HullSize, Invariant, Report, short};
use crate::algebra::{PrimeField, Residues};
use crate::automata::{Automaton, Cra, Reduced, Representation, Wa};
use crate::budget::{Budget, Stop};

/// What `Analysis::settle` works towards.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Goal {
    /// The report, within little memory.
    Hint,
    /// The report. Once the registers are settled, a very long hull is left unlisted.
    Report,
    Registers(Class),
    Hull(Class),
    Front(Class),
}

#[derive(Clone, Debug)]
pub(super) enum Ambiguity {
    Unknown,
    /// The directions on this invariant give an unambiguous WA.
    Avoidable(Arc<Invariant>),
    Inherent(Arc<Excess>),
}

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

impl Analysis {
    /// Minimizes the WA.
    pub fn new(wa: &Wa, budget: &Budget) -> Result<Self, Stop> {
        Self::with_first_prime(wa, PrimeField::LARGE, budget)
    }

    /// The same for an automaton whose WA is `wa`. A CRA also gives an upper bound.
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
        let minimal = Arc::new(wa.representation.minimize(budget)?);
        let (dimension, letters) = (
            minimal.representation.dimension,
            minimal.representation.matrices.len(),
        );
        Ok(Self {
            dimension: wa.representation.dimension,
            known: [Class::Linear, Class::Affine]
                .map(|class| Knowledge::new(class, dimension, letters)),
            dynamics: Arc::default(),
            ambiguity: Ambiguity::Unknown,
            stop: None,
            first_prime,
            minimal,
        })
    }

    pub(super) fn minimal(&self) -> &Representation {
        &self.minimal.representation
    }

    pub(super) fn dynamics(&self, class: Class) -> Arc<Dynamics> {
        self.dynamics[class as usize]
            .get_or_init(|| Arc::new(Dynamics::new(self.minimal(), class, self.first_prime)))
            .clone()
    }

    pub(super) fn residues(&self) -> Residues {
        Residues::first_from(
            self.first_prime,
            self.minimal().field().map(|field| &**field),
        )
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
        run: impl FnOnce(&mut Search) -> Result<(), Stop>,
    ) -> Result<(), Stop> {
        let dynamics = self.dynamics(class);
        self.share_knowledge();
        let outcome = run(&mut Search::new(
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
            && cra.states.len() < self.known(class).ceiling(cra.registers.len())
            && let Ok(invariant) = Invariant::on(Skeleton::of(cra), &self.dynamics(class), budget)
        {
            self.known[class as usize].offer(Arc::new(invariant));
            self.share_knowledge();
        }
    }

    /// Narrows the bounds until the goal is met or the budget ends.
    pub fn settle(&mut self, goal: Goal, budget: &Budget) {
        self.stop = self.work_towards(goal, budget).err();
        self.share_knowledge();
    }

    fn work_towards(&mut self, goal: Goal, budget: &Budget) -> Result<(), Stop> {
        let raced = self.race(goal, budget);
        match goal {
            Goal::Hint | Goal::Report => self.decide_ambiguity(budget).and(raced),
            Goal::Registers(_) | Goal::Hull(_) => raced,
            Goal::Front(class) if !self.front(class).complete => {
                let registers = self.known(class).lower..=self.known(class).widest();
                self.search(class, budget, |search| search.fewest_states(registers))
            }
            Goal::Front(_) => Ok(()),
        }
    }

    pub(super) fn decide_ambiguity(&mut self, budget: &Budget) -> Result<(), Stop> {
        let known = self.known(Class::Linear);
        if !matches!(self.ambiguity, Ambiguity::Unknown) || known.upper() <= 1 {
            return Ok(());
        }
        let invariant = known.hull.as_ref().unwrap_or(known.leanest());
        self.ambiguity = match Directions::of(
            &Machine::new(invariant, self.minimal(), budget)?,
            self.residues(),
            budget,
        )? {
            Ok(_) => Ambiguity::Avoidable(invariant.clone()),
            Err(excess) if known.hull.is_some() => Ambiguity::Inherent(Arc::new(excess)),
            Err(_) => {
                let excess =
                    |space| excess_on(space, known.upper(), self.minimal(), budget).transpose();
                let found = known.inside.iter().take(3).find_map(excess).transpose()?;
                found.map_or(Ambiguity::Unknown, |excess| {
                    Ambiguity::Inherent(Arc::new(excess))
                })
            }
        };
        Ok(())
    }

    pub fn report(&self) -> Report {
        let [linear, affine] = self.known.each_ref().map(|known| ClassReport {
            registers: Bounds {
                min: known.lower,
                max: known.upper(),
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
            Ambiguity::Unknown => sequential.filter(|sequential| *sequential),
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
            known.floor(registers) == states && known.needs_all(states, registers)
        };
        let complete = (known.lower..=known.widest())
            .all(|registers| known.floor(registers) == known.ceiling(registers));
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

    /// Why the last `settle` ended short of its goal, if a limit ended it.
    pub fn stop(&self) -> Option<&Stop> {
        self.stop.as_ref()
    }

    /// The invariant behind the upper bound on the registers.
    pub fn upper_witness(&self, class: Class) -> &Invariant {
        self.known(class).leanest()
    }

    /// The words behind the lower bound on the registers.
    pub fn lower_witness(&self, class: Class) -> &[Factor] {
        &self.known(class).witness
    }

    /// The suffixes that rule out an unambiguous WA.
    pub fn ambiguity_witness(&self) -> Option<&Excess> {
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
            None => short::stronger_than_all(
                self.dynamics(class),
                length.max(1),
                &mut Effort::unlimited(budget),
            ),
        }
    }
}
