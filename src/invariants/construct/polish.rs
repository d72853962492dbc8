//! Chooses bases in which a CRA reads well: few terms, small integers, and registers left alone.

use super::integral::integral;
use super::length::{READABLE_REGISTERS, update_length, vector_length};
use super::moves::Move;
use super::{Change, Machine};
use crate::algebra::Exact;
use crate::budget::Budget;
use crate::invariants::effort::{Effort, MILLISECOND};

/// A CRA with longer numbers than this is too large to read, so it keeps its echelon bases.
const READABLE_BITS: u64 = 300;

/// The work for the integral bases, and for each descent. It is small next to reading the result.
const INTEGRAL_WORK: u64 = 100 * MILLISECOND;
const DESCENT_WORK: u64 = 60 * MILLISECOND;

/// The work of trying a move on one update: in any case, and for each of its entries.
const UPDATE_WORK: usize = 150;
const ENTRY_WORK: usize = 20;

/// A move must shorten the text by this much, so that a rounding error never counts as a gain.
const LEAST_SAVING: f64 = 1e-6;

impl Machine {
    /// The same CRA in better bases: a local descent from the echelon bases, or from integral ones.
    pub fn polished(mut self, budget: &Budget) -> Self {
        if !self.is_worth_polishing() {
            return self;
        }
        let integral = integral(&self, &mut Effort::new(budget, INTEGRAL_WORK));
        self.descend(&mut Effort::new(budget, DESCENT_WORK));
        let Some(mut integral) = integral else {
            return self;
        };
        integral.descend(&mut Effort::new(budget, DESCENT_WORK));
        if integral.total_length() < self.total_length() {
            integral
        } else {
            self
        }
    }

    /// Whether it has registers, but few, and only short numbers.
    fn is_worth_polishing(&self) -> bool {
        let sizes = (0..self.skeleton.states()).map(|state| self.size(state));
        let largest = sizes.max().unwrap_or(0);
        let mut ends = self.outputs.iter().chain([&self.initial]);
        let mut updates = self.updates.iter();
        (self.class.constants() + 1..=READABLE_REGISTERS).contains(&largest)
            && ends.all(|end| end.iter().all(|entry| entry.1.bits() <= READABLE_BITS))
            && updates.all(|update| {
                update
                    .entries()
                    .all(|entry| entry.2.bits() <= READABLE_BITS)
            })
    }

    fn total_length(&self) -> f64 {
        let ends = self
            .outputs
            .iter()
            .chain([&self.initial])
            .map(vector_length);
        self.updates.iter().map(update_length).chain(ends).sum()
    }

    /// Makes every move that saves length, until there is none or the effort is spent.
    fn descend(&mut self, effort: &mut Effort) -> Option<()> {
        let mut unsettled = vec![true; self.skeleton.states()];
        while unsettled.contains(&true) {
            for state in 0..unsettled.len() {
                if std::mem::take(&mut unsettled[state]) && self.improve(state, effort)? {
                    unsettled[state] = true;
                    self.neighbours(state)
                        .for_each(|other| unsettled[other] = true);
                }
            }
        }
        Some(())
    }

    fn neighbours(&self, state: usize) -> impl Iterator<Item = usize> {
        let sources = self.incoming[state].iter().map(|edge| edge.0);
        let target = move |letter| self.skeleton.target(state, letter);
        sources.chain((0..self.skeleton.letters()).map(target))
    }

    /// For each pair of a state's coordinates, makes the best move if it saves length. Says whether
    /// any did.
    fn improve(&mut self, state: usize, effort: &mut Effort) -> Option<bool> {
        let (size, mut improved) = (self.size(state), false);
        let mut length = self.length_after(state, &Move::Swap(0, 0).change(size));
        // The output and the initial values count as two more updates.
        let updates = self.neighbours(state).count() + 2;
        let work = updates * (UPDATE_WORK + ENTRY_WORK * size * size);
        for i in 0..size {
            // The constant coordinate may gain a direction, which shifts a register, and is
            // otherwise left alone.
            for j in self.class.constants()..size {
                let mut best = None;
                for candidate in self.moves(state, i, j) {
                    effort.spend(work).ok()?;
                    let change = candidate.change(size);
                    let after = self.length_after(state, &change);
                    if after < length - LEAST_SAVING {
                        (length, best) = (after, Some(change));
                    }
                }
                if let Some(change) = best {
                    self.rebase(state, &change);
                    improved = true;
                }
            }
        }
        Some(improved)
    }

    /// The length of all that a change at this state touches.
    fn length_after(&self, state: usize, Change { forward, backward }: &Change) -> f64 {
        let mut length = 0.0;
        for letter in 0..self.skeleton.letters() {
            let mut update = forward.product(self.update(state, letter));
            if self.skeleton.target(state, letter) == state {
                update = update.product(backward);
            }
            length += update_length(&update);
        }
        for (source, letter) in self.incoming[state].iter().filter(|edge| edge.0 != state) {
            length += update_length(&self.update(*source, *letter).product(backward));
        }
        if state == 0 {
            length += vector_length(&self.initial.times(Exact, backward));
        }
        length + vector_length(&self.outputs[state].times(Exact, &forward.transpose()))
    }
}
