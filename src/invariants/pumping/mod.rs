//! The hull, from below. Every member of the family is proved to lie in the hull, so once the family is closed
//! under the letters it is the hull, and until then its largest dimension is a lower bound on the registers.

mod pump;

use std::sync::Arc;

use num_bigint::BigUint;

use super::Class;
use super::dynamics::Dynamics;
use super::effort::{Effort, MILLISECOND};
use super::family::Family;
use super::invariant::Invariant;
use crate::algebra::{SparseVec, Subspace};
use crate::automata::Word;
use crate::budget::{Budget, Stop};
use pump::{Pump, universal_exponent};

/// For this much work after a success, pumps get as much as steps. After it, they get a steady smaller share.
const EAGER: u64 = 2 * MILLISECOND;
const STEPS_PER_PUMP: u64 = 5;

/// A part of a family of words.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Factor {
    Word(Word),
    /// The word, repeated any large multiple of `period` times.
    Loop {
        word: Word,
        period: usize,
    },
}

/// How a member came from an earlier one.
enum Origin {
    Start,
    Step {
        parent: usize,
        letter: usize,
    },
    Pump {
        parent: usize,
        word: Box<[usize]>,
        period: usize,
    },
}

pub struct Pumping {
    family: Family,
    /// One for each member.
    origins: Vec<Origin>,
    exponent: BigUint,
    rng: fastrand::Rng,
    /// The work that pumps may spend before the next step. A long pump leaves a debt.
    credit: i64,
    since_success: u64,
    /// A prime that hides a direction would stall pumping for ever, so it changes after this much futile work.
    patience: u64,
    swept: usize,
    closed: bool,
}

impl Pumping {
    pub fn new(dynamics: Arc<Dynamics>) -> Self {
        Self {
            exponent: universal_exponent(&dynamics),
            family: Family::new(dynamics),
            origins: vec![Origin::Start],
            rng: fastrand::Rng::with_seed(3),
            credit: 0,
            since_success: 0,
            patience: 2 * MILLISECOND,
            swept: 1,
            closed: false,
        }
    }

    pub fn class(&self) -> Class {
        self.family.dynamics.class
    }

    pub fn bytes(&self) -> usize {
        self.family.bytes
    }

    /// Works for about `work`, or until it holds `bytes`. Returns whether the hull is complete.
    /// After an error it must not run again.
    pub fn run(&mut self, work: u64, bytes: usize, budget: &Budget) -> Result<bool, Stop> {
        let mut effort = Effort::unlimited(budget);
        while !self.closed && effort.spent() < work && self.family.bytes < bytes {
            let Some(member) = self.family.next_waiting(&mut effort)? else {
                self.closed = true;
                break;
            };
            let (before, origins) = (effort.spent(), &mut self.origins);
            self.family.step(member, &mut effort, |letter| {
                origins.push(Origin::Step {
                    parent: member,
                    letter,
                })
            })?;
            let cost = effort.spent() - before;
            self.since_success += cost;
            self.credit += (cost
                / if self.since_success < EAGER {
                    1
                } else {
                    STEPS_PER_PUMP
                }) as i64;
            while self.credit > 0
                && self.family.space(member).dimension() < self.family.dynamics.dimension
            {
                let before = effort.spent();
                if self.pump(member, &mut effort)? {
                    (self.credit, self.since_success) = (0, 0);
                } else {
                    self.credit -= (effort.spent() - before) as i64;
                }
            }
            if self.since_success > self.patience {
                self.patience *= 4;
                self.family.change_prime();
            }
            if self.family.size().is_multiple_of(64) {
                self.announce(budget);
            }
        }
        self.announce(budget);
        Ok(self.closed)
    }

    fn announce(&self, budget: &Budget) {
        budget.announce(format!(
            "{} hull: {} subspaces",
            self.family.dynamics.class,
            self.family.size()
        ));
    }

    /// Tries one word on a member, and says whether that gave a new member.
    fn pump(&mut self, member: usize, effort: &mut Effort) -> Result<bool, Stop> {
        let word = self.choose_word(member);
        let pump = Pump {
            family: &self.family,
            exponent: &self.exponent,
            source: self.family.space(member),
            word: &word,
        };
        let Some((space, period)) = pump.run(&mut self.rng, effort)? else {
            return Ok(false);
        };
        let size = self.family.size();
        if self.family.add(space, effort)? < size {
            return Ok(false);
        }
        self.origins.push(Origin::Pump {
            parent: member,
            word: word.into(),
            period,
        });
        if size > self.swept + self.swept / 4 {
            self.swept = size;
            self.family.sweep(effort)?;
        }
        Ok(true)
    }

    /// Mostly a suffix of the word that reached the member: it has kept the dimension and led to new subspaces.
    fn choose_word(&mut self, mut member: usize) -> Word {
        let (letters, mut word) = (self.family.dynamics.letters(), Word::new());
        if letters == 1 {
            return vec![0];
        }
        let longest = 2 << self.rng.usize(..5);
        let length = self.rng.usize(1..=longest);
        let from_path = self.rng.u8(..4) > 0;
        while from_path && word.len() < length {
            match &self.origins[member] {
                Origin::Start => break,
                Origin::Step { parent, letter } => {
                    word.push(*letter);
                    member = *parent;
                }
                Origin::Pump {
                    parent,
                    word: pumped,
                    ..
                } => {
                    word.extend(pumped.iter().rev().take(self.rng.usize(..2) * pumped.len()));
                    member = *parent;
                }
            }
        }
        word.reverse();
        if word.is_empty() {
            let length = if self.family.size() <= letters + 1 {
                1
            } else {
                1 + length / 2
            };
            word.extend((0..length).map(|_| self.rng.usize(..letters)));
        }
        word
    }

    /// The lower bound on the registers of a class, and the words that force it.
    pub fn lower_bound(&self, class: Class) -> (usize, Vec<Factor>) {
        let origin = SparseVec::unit(0);
        let registers = |member: usize| {
            let space = self.family.space(member);
            match (self.family.dynamics.class, class) {
                (Class::Affine, Class::Linear) => {
                    space.dimension() - usize::from(space.basis()[0] == origin)
                }
                _ => space.dimension() - class.constants(),
            }
        };
        let best = (0..self.origins.len())
            .rev()
            .max_by_key(|member| registers(*member))
            .unwrap_or(0);
        (registers(best), self.factors(best))
    }

    fn factors(&self, mut member: usize) -> Vec<Factor> {
        let mut factors = Vec::new();
        loop {
            match (&self.origins[member], factors.last_mut()) {
                (Origin::Start, _) => break,
                (Origin::Step { letter, .. }, Some(Factor::Word(word))) => word.insert(0, *letter),
                (Origin::Step { letter, .. }, _) => factors.push(Factor::Word(vec![*letter])),
                (Origin::Pump { word, period, .. }, _) => factors.push(Factor::Loop {
                    word: word.to_vec(),
                    period: *period,
                }),
            }
            if let Origin::Step { parent, .. } | Origin::Pump { parent, .. } = self.origins[member]
            {
                member = parent;
            }
        }
        factors.reverse();
        factors
    }

    /// A few of the largest subspaces that are proved to lie in the hull.
    pub fn largest(&self, count: usize) -> Vec<Subspace> {
        let mut members: Vec<_> = self.family.uncovered().collect();
        members.sort_by_key(|member| std::cmp::Reverse(self.family.space(*member).dimension()));
        members
            .into_iter()
            .take(count)
            .map(|member| self.family.space(member).clone())
            .collect()
    }

    /// Only after `run` has returned true.
    pub fn into_hull(self, budget: &Budget) -> Result<Invariant, Stop> {
        assert!(self.closed);
        self.family.into_invariant(budget)
    }
}
