//! Counted work. Algorithms take turns by it and not by the clock, so that their results are reproducible.

use crate::budget::{Budget, Stop};
use crate::limit::memory_text;

/// One unit is roughly a nanosecond.
pub const MILLISECOND: u64 = 1_000_000;

/// The work between two looks at the clock.
const CHECK_EVERY: u64 = MILLISECOND / 50;

pub fn out_of_memory(limit: usize) -> Stop {
    let limit = memory_text(limit);
    Stop::TooLarge(format!("the hull needs more than {limit}"))
}

/// An allowance of work within a budget.
pub struct Effort<'a> {
    pub budget: &'a Budget,
    allowance: u64,
    spent: u64,
    next_check: u64,
}

impl<'a> Effort<'a> {
    pub fn new(budget: &'a Budget, allowance: u64) -> Self {
        Self {
            budget,
            allowance,
            spent: 0,
            next_check: 0,
        }
    }

    pub fn unlimited(budget: &'a Budget) -> Self {
        Self::new(budget, u64::MAX)
    }

    pub fn spent(&self) -> u64 {
        self.spent
    }

    pub fn left(&self) -> u64 {
        self.allowance.saturating_sub(self.spent)
    }

    /// Runs a part of the work, and gives `None` if that takes more than `allowance`.
    pub fn within<T>(
        &mut self,
        allowance: u64,
        run: impl FnOnce(&mut Effort) -> Result<T, Stop>,
    ) -> Result<Option<T>, Stop> {
        let mut part = Effort::new(self.budget, allowance);
        part.next_check = self.next_check.saturating_sub(self.spent);
        let outcome = run(&mut part);
        self.spent += part.spent;
        self.spend(0)?;
        match outcome {
            Err(Stop::Timeout) if part.spent > allowance => Ok(None),
            outcome => outcome.map(Some),
        }
    }

    /// A used-up allowance counts as a timeout. The budget tells the two apart.
    #[inline]
    pub fn spend(&mut self, work: usize) -> Result<(), Stop> {
        self.spent += work as u64;
        if self.spent > self.allowance {
            return Err(Stop::Timeout);
        }
        if self.spent >= self.next_check {
            self.next_check = self.spent + CHECK_EVERY;
            self.budget.check()?;
        }
        Ok(())
    }
}
