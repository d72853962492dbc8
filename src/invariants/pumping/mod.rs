//! The hull, from below, modulo a prime. Every member of the family lies in the reduction of an
//! exact subspace of the hull. So its dimension is a lower bound on the registers, and once the
//! family is closed under the letters, its maximal members are lifted to the exact hull.

mod cyclic;
mod lift;
mod periodic;
mod pump;
mod spanning;
pub(super) mod words;
mod work_split;

use std::sync::Arc;

use super::Class;
use super::derivation::{Derivation, Factor};
use super::dynamics::Dynamics;
use super::effort::Effort;
use super::family::Family;
use super::invariant::Invariant;
use super::knowledge::{FoundHull, HullParts};
use crate::algebra::{Modular, PrimeField};
use crate::automata::Word;
use crate::budget::{Budget, Stop};
use cyclic::Exponent;
use lift::Lift;
pub use periodic::{Periodic, stride_space};
use pump::Pump;
use words::Rounds;
use work_split::{PumpOutcome, WorkSplit};

/// One pump in this many follows `Rounds`, so that every word is tried in the end and the search
/// always ends. The others are guesses.
const FAIR_ONE_IN: u64 = 8;

/// One guess in this many goes back to an ancestor with the same support, at this much work a step.
/// That finds the loops of sparse automata: without it, one of 60 letters takes 12 times as long.
const ALIKE_ONE_IN: u8 = 4;
const ANCESTOR_WORK: usize = 30;

/// Covered members are taken out of the sieve whenever the family has grown by one part in this many.
/// That saves a quarter of the time on large families.
const SWEEP_GROWTH: usize = 4;

pub struct Pumping {
    family: Family<PrimeField>,
    /// One node for each member.
    derivation: Derivation,
    exponent: Exponent,
    rng: fastrand::Rng,
    rounds: Rounds,
    pumps: u64,
    split: WorkSplit,
    swept: usize,
    /// For each class, the most registers that a member forces, and the first such member.
    best: [(usize, usize); 2],
}

impl Pumping {
    pub fn new(dynamics: Arc<Dynamics>, modular: Arc<Modular>) -> Self {
        Self {
            exponent: Exponent::new(dynamics.dimension, &dynamics),
            family: Family::new(modular.field(), dynamics, modular),
            derivation: Derivation::default(),
            rng: fastrand::Rng::with_seed(3),
            rounds: Rounds::default(),
            pumps: 0,
            split: WorkSplit::default(),
            swept: 1,
            best: [(1, 0), (0, 0)],
        }
    }

    pub fn modular(&self) -> &Arc<Modular> {
        &self.family.modular
    }

    pub fn spent(&self) -> u64 {
        self.split.spent
    }

    pub fn bytes(&self) -> usize {
        self.family.bytes
    }

    /// Whether every member so far is a line.
    pub fn has_only_lines(&self) -> bool {
        self.best[Class::Affine as usize].0 == 0
    }

    /// Works for about `work`, or until it holds `bytes`. Until one succeeds, a pump may take
    /// `patience`. Returns whether the family is closed. After an error it must not run again.
    pub fn run(
        &mut self,
        work: u64,
        bytes: usize,
        patience: u64,
        budget: &Budget,
    ) -> Result<bool, Stop> {
        let mut effort = Effort::unlimited(budget);
        while effort.spent() < work && self.family.bytes < bytes {
            let before = effort.spent();
            let Some(member) = self.family.next_waiting(&mut effort)? else {
                return Ok(true);
            };
            self.step(member, &mut effort)?;
            self.split.stepped(effort.spent() - before);
            while self.split.is_pump_due() && self.may_grow() {
                let patience = if self.has_only_lines() { patience } else { 0 };
                let (before, allowance) = (effort.spent(), self.split.allowance(patience));
                let (source, word) = self.choose(member, &mut effort)?;
                let outcome = self.pump(source, word, allowance, &mut effort)?;
                self.split.pumped(outcome, effort.spent() - before);
            }
        }
        Ok(false)
    }

    pub fn announce(&self, budget: &Budget) {
        let (class, size) = (self.family.dynamics.class, self.family.size());
        budget.announce(format!("{class} hull: {size} subspaces"));
    }

    /// Whether there are words, and no member is the whole space.
    fn may_grow(&self) -> bool {
        let largest = self.best[Class::Affine as usize].0 + 1;
        largest < self.family.dynamics.dimension && self.family.dynamics.letters() > 0
    }

    fn step(&mut self, member: usize, effort: &mut Effort) -> Result<(), Stop> {
        let (first, moves) = (self.family.size(), &mut self.derivation.moves);
        let record = |letter| moves.push((member, Factor::Word(vec![letter])));
        self.family.step(member, effort, record)?;
        (first..self.family.size()).for_each(|member| self.note_lower_bounds(member));
        Ok(())
    }

    /// Notes the lower bounds that a new member gives.
    fn note_lower_bounds(&mut self, member: usize) {
        let space = self.family.space(member);
        // An affine subspace through the origin spans no more than its own dimension.
        let holds_origin =
            self.family.dynamics.class == Class::Affine && space.basis()[0].entries() == [(0, 1)];
        let registers = [usize::from(holds_origin), 1].map(|less| space.dimension() - less);
        for (best, registers) in self.best.iter_mut().zip(registers) {
            if registers > best.0 {
                *best = (registers, member);
            }
        }
    }

    /// The member and the word of the next pump. A member whose turn comes in the rounds also gets
    /// its steps, since larger members could keep it waiting for ever.
    fn choose(&mut self, latest: usize, effort: &mut Effort) -> Result<(usize, Word), Stop> {
        let letters = self.family.dynamics.letters();
        self.pumps += 1;
        if !self.pumps.is_multiple_of(FAIR_ONE_IN) {
            return Ok((latest, self.guess(latest, effort)?));
        }
        let (member, word) = self.rounds.next(letters);
        let member = self.family.top(member % self.family.size());
        if !self.family.has_targets(member) {
            self.step(member, effort)?;
        }
        Ok((member, word))
    }

    fn guess(&mut self, member: usize, effort: &mut Effort) -> Result<Word, Stop> {
        if self.rng.u8(..ALIKE_ONE_IN) == 0 {
            let support = |member| {
                let rows = self.family.space(member).basis().iter();
                rows.flat_map(|row| row.entries().iter().map(|entry| entry.0))
            };
            let is_alike = |ancestor| support(ancestor).eq(support(member));
            let (word, ancestors) = words::since_alike(&self.derivation, member, is_alike);
            effort.spend(ANCESTOR_WORK * ancestors)?;
            if let Some(word) = word {
                return Ok(word);
            }
        }
        Ok(match self.family.dynamics.letters() {
            1 => vec![0],
            letters => words::guess(&self.derivation, member, letters, &mut self.rng),
        })
    }

    /// Tries one word on a member.
    fn pump(
        &mut self,
        member: usize,
        mut word: Word,
        allowance: u64,
        effort: &mut Effort,
    ) -> Result<PumpOutcome, Stop> {
        let pump = Pump {
            family: &self.family,
            exponent: &self.exponent,
            source: self.family.space(member),
            word: &word,
        };
        let run = |effort: &mut Effort| pump.run(&mut self.rng, effort);
        let (space, mut period) = match effort.within(allowance, run)? {
            None => return Ok(PumpOutcome::GivenUp),
            Some(None) => return Ok(PumpOutcome::Futile),
            Some(Some(found)) => found,
        };
        let size = self.family.size();
        if self.family.add(space, effort)? < size {
            return Ok(PumpOutcome::Futile);
        }
        // A word and its powers pump to the same subspace.
        if word.iter().all(|letter| *letter == word[0]) {
            period *= word.len();
            word.truncate(1);
        }
        let pumped = Factor::Loop { word, period };
        self.derivation.moves.push((member, pumped));
        self.note_lower_bounds(size);
        if size > self.swept + self.swept / SWEEP_GROWTH {
            self.swept = size;
            self.family.sweep(effort)?;
        }
        Ok(PumpOutcome::Grew)
    }

    /// The lower bound on the registers of a class.
    pub fn lower_bound(&self, class: Class) -> usize {
        self.best[class as usize].0
    }

    /// The words that force it.
    pub fn lower_witness(&self, class: Class) -> Vec<Factor> {
        self.derivation.factors(self.best[class as usize].1)
    }

    /// A few of the largest members.
    pub fn largest(&self, count: usize) -> HullParts {
        let mut members: Vec<_> = self.family.uncovered().collect();
        members.sort_by_key(|member| std::cmp::Reverse(self.family.space(*member).dimension()));
        members.truncate(count);
        let spaces = members.iter().map(|member| self.family.space(*member));
        HullParts {
            modular: self.family.modular.clone(),
            spaces: spaces.cloned().collect(),
            derivation: self.derivation.pruned(&members),
        }
    }

    /// The exact hull, or `None` if the prime was unlucky. Only after `run` has returned true.
    pub fn into_hull(self, memory: usize, budget: &Budget) -> Result<Option<FoundHull>, Stop> {
        let (dynamics, modular) = (self.family.dynamics.clone(), self.family.modular.clone());
        let closed = self.family.into_closed(budget)?;
        let (class, length) = (dynamics.class, closed.members.len());
        budget.announce(format!("{class} hull: checking {length} subspaces exactly"));
        let is_source = |state: &usize| {
            let last = self.derivation.history(closed.members[*state]).next();
            !matches!(last, Some((_, Factor::Word(_))))
        };
        let sources: Vec<_> = (0..length).filter(is_source).collect();
        let lift = Lift {
            dynamics: &dynamics,
            modular: &modular,
            closed: &closed,
            budget,
        };
        Ok(lift.run(&sources, memory)?.map(|components| FoundHull {
            invariant: Invariant::new(class, components, closed.skeleton),
            derivation: Some(self.derivation.pruned(&closed.members)),
        }))
    }
}
