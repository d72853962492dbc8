//! States against registers: closes the gap between the states known to do and those known to be needed.
//!
//! The search runs modulo a prime. An exact invariant stays one there, with no larger dimensions, so a failed search
//! is a proof. A success only suggests a skeleton, whose invariant is then computed exactly.

mod backtrack;
mod greedy;
mod lasso;
mod lattice;

use std::ops::RangeInclusive;
use std::sync::Arc;

use super::dynamics::Dynamics;
use super::effort::{Effort, MILLISECOND};
use super::invariant::Invariant;
use super::knowledge::{Knowledge, NEVER};
use super::skeleton::Skeleton;
use crate::algebra::{Exact, Modular, Subspace};
use crate::budget::{Budget, Stop};
use backtrack::Backtrack;
use greedy::Merging;
use lattice::{Id, Lattice};

/// Any part of the hull serves as needs. More than this many slow each step down too much.
const SEEDS: usize = 1000;

pub struct StateSearch<'a> {
    known: &'a mut Knowledge,
    dynamics: &'a Dynamics,
    budget: &'a Budget,
    lattice: Lattice,
    /// The start's line, and then parts of the hull.
    seeds: Vec<Id>,
    rng: fastrand::Rng,
}

impl<'a> StateSearch<'a> {
    pub fn new(known: &'a mut Knowledge, dynamics: &'a Dynamics, budget: &'a Budget) -> Self {
        // Parts of an unfinished hull are known only modulo their own prime.
        let modular = known.parts.as_ref().map(|parts| parts.modular.clone());
        let lattice = Lattice::new(modular.unwrap_or_else(|| dynamics.modular(None)), budget);
        Self {
            known,
            dynamics,
            budget,
            lattice,
            seeds: Vec::new(),
            rng: fastrand::Rng::with_seed(4),
        }
    }

    fn restart(&mut self, modular: Arc<Modular>) {
        (self.lattice, self.seeds) = (Lattice::new(modular, self.budget), Vec::new());
    }

    fn change_prime(&mut self) {
        self.restart(self.dynamics.modular(Some(&self.lattice.modular)));
    }

    /// Empties the tables when they are large, and reduces the seeds if that is still to do.
    fn prepare(&mut self, effort: &mut Effort) -> Result<(), Stop> {
        if self.lattice.bytes() > self.lattice.memory / 2 {
            self.restart(self.lattice.modular.clone());
        }
        if self.seeds.is_empty() {
            let start = Subspace::span(Exact, [self.dynamics.start.clone()]);
            self.seeds.push(self.lattice.reduce(&start));
        }
        while self.seeds.len() <= SEEDS
            && self.lattice.bytes() < self.lattice.memory / 4
            && let Some(seed) = self.part_of_hull(self.seeds.len() - 1)
        {
            self.seeds.push(seed);
            effort.spend(self.lattice.take_work())?;
        }
        Ok(())
    }

    /// One of the subspaces that every invariant contains, if so many are known at this prime.
    fn part_of_hull(&mut self, index: usize) -> Option<Id> {
        if let Some(hull) = &self.known.hull {
            return (index < hull.length()).then(|| self.lattice.reduce(&hull.component(index)));
        }
        let parts = self.known.parts.as_ref()?;
        let space = parts.spaces.get(index)?;
        Arc::ptr_eq(&parts.modular, &self.lattice.modular).then(|| self.lattice.take_in(space))
    }

    /// Computes a skeleton's invariant exactly. If it has more registers than the prime promised, the prime changes.
    fn adopt(&mut self, skeleton: Skeleton, registers: usize) -> Result<bool, Stop> {
        let invariant = Invariant::on(skeleton, self.dynamics, self.budget)?;
        let as_promised = invariant.dimension <= registers;
        self.known.offer(Arc::new(invariant));
        if !as_promised {
            self.change_prime();
        }
        Ok(as_promised)
    }

    /// Tries to decide one size within an allowance of work, and says whether it did.
    fn probe(
        &mut self,
        states: usize,
        registers: usize,
        effort: &mut Effort,
    ) -> Result<bool, Stop> {
        self.budget.announce(format!(
            "searching for {states} states and {registers} registers"
        ));
        let dimension = registers + self.dynamics.class.constants();
        let outcome = self.prepare(effort).and_then(|()| {
            Backtrack::new(&mut self.lattice, states, dimension, effort).run(&self.seeds)
        });
        match outcome {
            Ok(Some(members)) => {
                let lattice = &mut self.lattice;
                let holder = |lattice: &mut Lattice, space| {
                    members
                        .iter()
                        .position(|member| lattice.includes(*member, space))
                        .expect("the members are an invariant")
                };
                let (letters, start) = (lattice.letters(), holder(lattice, self.seeds[0]));
                let next = |member: usize, letter| match lattice.image(members[member], letter) {
                    image if lattice.includes(members[member], image) => member,
                    image => holder(lattice, image),
                };
                let skeleton = Skeleton::explore(members.len(), letters, start, next).0;
                self.adopt(skeleton, registers)
            }
            Ok(None) => {
                self.known.raise_states_needed(registers, states + 1);
                Ok(true)
            }
            Err(_) => self.budget.check().map(|()| false),
        }
    }

    /// Merges components of known invariants, again and again within an allowance.
    fn merge_greedily(&mut self, registers: usize, allowance: u64) -> Result<(), Stop> {
        let (mut effort, dimension) = (
            Effort::new(self.budget, allowance),
            registers + self.dynamics.class.constants(),
        );
        while self.known.is_open(registers) && self.prepare(&mut effort).is_ok() {
            let sources: Vec<_> = self
                .known
                .best
                .iter()
                .chain(&self.known.hull)
                .filter(|old| old.dimension <= registers)
                .collect();
            let Some(source) = self.rng.choice(sources) else {
                break;
            };
            let Ok(merging) = Merging::new(&mut self.lattice, source, dimension, &mut effort)
            else {
                break;
            };
            let skeleton = merging.run(&mut self.rng, &mut effort);
            if skeleton.states() < self.known.states_known(registers) {
                self.adopt(skeleton, registers)?;
            }
        }
        self.budget.check()
    }

    /// Raises the lower bound on the states one at a time, for as long as an allowance lasts.
    fn raise_lower_bound(&mut self, registers: usize, allowance: u64) -> Result<(), Stop> {
        let mut effort = Effort::new(self.budget, allowance);
        while self.known.is_open(registers)
            && self.probe(self.known.states_needed(registers), registers, &mut effort)?
        {}
        Ok(())
    }

    /// Lowers the upper bound in the same way.
    fn lower_upper_bound(&mut self, registers: usize, allowance: u64) -> Result<(), Stop> {
        let mut effort = Effort::new(self.budget, allowance);
        while (self.known.states_needed(registers).saturating_add(2)..NEVER)
            .contains(&self.known.states_known(registers))
            && self.probe(
                self.known.states_known(registers) - 1,
                registers,
                &mut effort,
            )?
        {}
        Ok(())
    }

    /// Settles every size at once, if there is one letter and the hull is known. Branching takes 100
    /// times as long on a cycle of 210 lines.
    fn try_lassos(&mut self) -> Result<(), Stop> {
        let Some(hull) = self
            .known
            .hull
            .clone()
            .filter(|_| self.dynamics.letters() == 1)
        else {
            return Ok(());
        };
        let constants = self.dynamics.class.constants();
        while (self.known.lower..=self.known.one_state_registers())
            .any(|registers| self.known.is_open(registers))
        {
            let (modular, mut effort) = (&self.lattice.modular, Effort::unlimited(self.budget));
            let lassos = lasso::best_lassos(
                &hull.skeleton,
                modular.dense(&self.dynamics.start),
                modular,
                &mut effort,
            )?;
            for pair in lassos.windows(2) {
                self.known
                    .raise_states_needed(pair[0].dimension - constants - 1, pair[1].length());
            }
            for lasso in lassos {
                let registers = lasso.dimension - constants;
                if lasso.length() < self.known.states_known(registers)
                    && !self.adopt(lasso.skeleton(), registers)?
                {
                    break;
                }
            }
        }
        Ok(())
    }

    /// Looks for short invariants with as few registers as the lower bound, and else with fewer than are known to do.
    pub fn fewer_registers(&mut self, allowance: u64) -> Result<(), Stop> {
        self.raise_lower_bound(self.known.lower, allowance / 2)?;
        let mut effort = Effort::new(self.budget, allowance / 2);
        while let Some(registers) = self
            .known
            .upper()
            .checked_sub(1)
            .filter(|registers| *registers > self.known.lower)
        {
            if !self.probe(self.known.states_needed(registers), registers, &mut effort)? {
                break;
            }
        }
        Ok(())
    }

    /// Finds the fewest states for each of these numbers of registers, sharing the time among them.
    pub fn fewest_states(&mut self, registers: RangeInclusive<usize>) -> Result<(), Stop> {
        self.try_lassos()?;
        for allowance in allowances() {
            if !registers
                .clone()
                .any(|registers| self.known.is_open(registers))
            {
                break;
            }
            let (fewest, most) = (*registers.start(), *registers.end());
            for registers in [fewest].into_iter().chain((fewest + 1..=most).rev()) {
                self.merge_greedily(registers, allowance / 8)?;
                // What fails at a corner of the staircase fails with fewer registers, so the corners are enough.
                let is_corner = registers == most
                    || self.known.states_known(registers + 1) < self.known.states_known(registers);
                if is_corner || registers == fewest {
                    self.raise_lower_bound(registers, allowance)?;
                    self.lower_upper_bound(registers, allowance / 2)?;
                }
            }
        }
        Ok(())
    }

    /// Decides whether so many states do with each of these numbers of registers.
    pub fn decide(&mut self, states: usize, registers: RangeInclusive<usize>) -> Result<(), Stop> {
        self.try_lassos()?;
        for allowance in allowances() {
            if !registers
                .clone()
                .any(|registers| self.known.is_undecided(states, registers))
            {
                break;
            }
            for registers in registers.clone().rev() {
                if self.known.is_undecided(states, registers) {
                    self.merge_greedily(registers, allowance / 4)?;
                    self.raise_lower_bound(registers, allowance / 4)?;
                }
                if self.known.is_undecided(states, registers) {
                    self.probe(states, registers, &mut Effort::new(self.budget, allowance))?;
                }
            }
        }
        Ok(())
    }
}

/// Each round starts afresh, with more work than all the rounds before it.
fn allowances() -> impl Iterator<Item = u64> {
    std::iter::successors(Some(MILLISECOND), |allowance| allowance.checked_mul(3))
}
