//! States against registers: closes the gap between the states known to do and those known to be needed.
//!
//! The search runs modulo a prime. An exact invariant stays one there, with no larger dimensions, so a failed search
//! is a proof. A success only suggests a skeleton, whose invariant is then computed exactly.

mod backtrack;
mod branching;
mod greedy;
mod lasso;
mod packed;
mod partial;
mod proof;
mod question;
mod shortcuts;
mod strides;
mod table;
mod worker;

use std::ops::RangeInclusive;
use std::sync::Arc;

use super::dynamics::Dynamics;
use super::effort::{Effort, MILLISECOND};
use super::invariant::Invariant;
use super::knowledge::Knowledge;
use super::limits::STATE_SEARCH;
use super::skeleton::Skeleton;
use crate::algebra::{Modular, Subspace};
use crate::budget::{Budget, Stop};
use crate::limit::{Limit, MEGABYTE};
use greedy::Merging;
pub use partial::{Choice, InvariantSize};
pub use proof::proof_by_cases;
use question::{Question, Verdict};
use strides::Strides;
use worker::Worker;

/// Any part of the hull serves as a seed. More than this many slow each step down too much.
const SEEDS: usize = 1000;

/// The first size of a list gets this many times the work of each other one. For a front it is the
/// one with the most registers, whose refutation covers the others.
const FIRST_SIZE_ADVANTAGE: u64 = 4;

/// Greedy merging gets one part in this many of the work. On a long hull it gives the only upper
/// bounds, since the exact search climbs from below.
const MERGING_SHARE: u64 = 8;

pub struct StateSearch<'a> {
    known: &'a mut Knowledge,
    dynamics: &'a Dynamics,
    budget: &'a Budget,
    modular: Arc<Modular>,
    /// The start's line, and then parts of the hull. Empty until they are needed.
    seeds: Vec<Subspace<u64>>,
    workers: [Worker; 2],
    /// The sizes whose search has begun.
    questions: Vec<Question>,
    strides: Strides,
    rng: fastrand::Rng,
}

fn memory(budget: &Budget) -> usize {
    budget.memory_or(Limit::Megabytes(3 * STATE_SEARCH.get() / MEGABYTE)) / 3
}

impl<'a> StateSearch<'a> {
    pub fn new(known: &'a mut Knowledge, dynamics: &'a Dynamics, budget: &'a Budget) -> Self {
        // Parts of an unfinished hull are known only modulo their own prime.
        let modular = known.parts.as_ref().map(|parts| parts.modular.clone());
        let modular = modular.unwrap_or_else(|| dynamics.modular(None));
        Self {
            known,
            dynamics,
            budget,
            workers: Worker::pair(&modular, memory(budget)),
            modular,
            seeds: Vec::new(),
            questions: Vec::new(),
            strides: Strides::default(),
            rng: fastrand::Rng::with_seed(4),
        }
    }

    fn change_prime(&mut self) {
        self.modular = self.dynamics.modular(Some(&self.modular));
        self.workers = Worker::pair(&self.modular, memory(self.budget));
        self.seeds.clear();
        self.questions.clear();
    }

    /// Lists subspaces that every invariant holds, as many as a quarter of a worker's memory allows.
    fn list_seeds(&mut self) -> Result<(), Stop> {
        if !self.seeds.is_empty() {
            return Ok(());
        }
        let modular = &self.modular;
        let hull = self.known.hull.iter().flat_map(|hull| hull.components());
        let parts = self.known.parts.iter();
        let parts = parts.filter(|parts| Arc::ptr_eq(&parts.modular, modular));
        let spaces = hull
            .map(|component| modular.subspace(&component))
            .chain(parts.flat_map(|parts| parts.spaces.iter().cloned()));
        let mut seeds = vec![Subspace::span(modular.field(), modular.starts.clone())];
        let mut entries = 0;
        for space in spaces.take(SEEDS) {
            self.budget.check()?;
            entries += (space.dimension() + 1) * modular.dimension;
            if entries * size_of::<u64>() > memory(self.budget) / 8 {
                break;
            }
            seeds.push(space);
        }
        self.seeds = seeds;
        Ok(())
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

    /// The dimension of a component that takes so many registers.
    fn dimension(&self, registers: usize) -> usize {
        registers + self.dynamics.class.constants()
    }

    fn size(&self, states: usize, registers: usize) -> InvariantSize {
        let dimension = self.dimension(registers);
        InvariantSize { states, dimension }
    }

    /// Gives one turn to the search for a size, which goes on where it last stopped.
    fn take_turn(
        &mut self,
        states: usize,
        registers: usize,
        effort: &mut Effort,
    ) -> Result<(), Stop> {
        self.budget.announce(format!(
            "searching for {states} states and {registers} registers"
        ));
        self.list_seeds()?;
        let size = self.size(states, registers);
        let begun = self
            .questions
            .iter()
            .position(|question| question.size == size);
        let mut question = begun.map_or_else(
            || Question::new(size),
            |index| self.questions.swap_remove(index),
        );
        let verdict = question.take_turn(&mut self.workers, &self.seeds, effort)?;
        match verdict {
            Some(Verdict::Exists(skeleton)) => drop(self.adopt(skeleton, registers)?),
            Some(Verdict::Impossible) => {
                self.known.raise_states_needed(registers, states + 1);
                self.strides.note_refutation(size, question.spent);
            }
            None => self.questions.push(question),
        }
        Ok(())
    }

    /// Shares an effort among the sizes that `open` lists, until it lists none. The size that has had
    /// the least work goes next.
    fn share_turns(
        &mut self,
        open: impl Fn(&Self) -> Vec<(usize, usize)>,
        effort: &mut Effort,
    ) -> Result<(), Stop> {
        let mut next_merging = MILLISECOND;
        loop {
            let open = open(self);
            let spent = |&(rank, &(states, registers)): &(usize, &(usize, usize))| {
                let size = self.size(states, registers);
                let begun = self.questions.iter().find(|question| question.size == size);
                begun.map_or(0, |question| question.spent)
                    * if rank == 0 { 1 } else { FIRST_SIZE_ADVANTAGE }
            };
            let Some((_, &(states, registers))) = open.iter().enumerate().min_by_key(spent) else {
                return Ok(());
            };
            self.take_turn(states, registers, effort)?;
            if effort.spent() >= next_merging {
                next_merging = 2 * effort.spent();
                let allowance = effort.spent() / MERGING_SHARE / open.len() as u64;
                for &(_, registers) in &open {
                    self.merge_greedily(registers, allowance)?;
                }
            }
        }
    }

    /// Merges components of known invariants, again and again within an allowance.
    fn merge_greedily(&mut self, registers: usize, allowance: u64) -> Result<(), Stop> {
        let mut effort = Effort::new(self.budget, allowance);
        let dimension = self.dimension(registers);
        while self.known.is_open(registers) && effort.spend(0).is_ok() {
            let known = self.known.best.iter().chain(&self.known.hull);
            let sources: Vec<_> = known.filter(|old| old.dimension <= registers).collect();
            let Some(source) = self.rng.choice(sources) else {
                break;
            };
            self.workers[0].make_room();
            let Ok(merging) =
                Merging::new(&mut self.workers[0].table, source, dimension, &mut effort)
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

    /// Settles every size at once, if there is one letter and the hull is known. Branching takes far
    /// longer to find a long cycle.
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
            let (modular, mut effort) = (&self.modular, Effort::unlimited(self.budget));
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

    /// For each of these numbers of registers that is open, the next number of states to ask for.
    fn next_sizes(&self, registers: impl Iterator<Item = usize>) -> Vec<(usize, usize)> {
        let next = |count: usize| {
            let stride = self.strides.get(self.dimension(count));
            let beyond = self.known.states_needed(count) + stride;
            (beyond.min(self.known.states_known(count)) - 1, count)
        };
        registers
            .filter(|count| self.known.is_open(*count))
            .map(next)
            .collect()
    }

    /// Looks for short invariants with as few registers as the lower bound, and with fewer than are known to do.
    pub fn fewer_registers(&mut self, allowance: u64) -> Result<(), Stop> {
        let open = |search: &Self| {
            let (least, fewer) = (search.known.lower, search.known.upper().saturating_sub(1));
            search.next_sizes([least].into_iter().chain((fewer > least).then_some(fewer)))
        };
        // The hull search goes on after any end but that of the budget.
        let _ = self.share_turns(open, &mut Effort::new(self.budget, allowance));
        self.budget.check()
    }

    /// Finds the fewest states for each of these numbers of registers, sharing the time among them.
    pub fn fewest_states(&mut self, registers: RangeInclusive<usize>) -> Result<(), Stop> {
        self.try_lassos()?;
        let open = |search: &Self| {
            // What fails at a corner of the staircase fails with fewer registers, so the corners are enough.
            let states = |count| search.known.states_known(count);
            let is_corner =
                |count: &usize| count == registers.end() || states(count + 1) < states(*count);
            search.next_sizes(registers.clone().rev().filter(is_corner))
        };
        self.share_turns(open, &mut Effort::unlimited(self.budget))
    }

    /// Decides whether so many states do with each of these numbers of registers. Fewer states are
    /// tried beside that, since a small invariant is quicker to find.
    pub fn decide(&mut self, states: usize, registers: RangeInclusive<usize>) -> Result<(), Stop> {
        self.try_lassos()?;
        let open = |search: &Self| {
            let is_undecided = |count: &usize| search.known.is_undecided(states, *count);
            let undecided = registers.clone().rev().filter(is_undecided);
            let mut fewer = search.next_sizes(undecided.clone());
            fewer.retain(|size| size.0 < states);
            undecided
                .map(|count| (states, count))
                .chain(fewer)
                .collect()
        };
        self.share_turns(open, &mut Effort::unlimited(self.budget))
    }
}
