//! Counted work. Algorithms take turns by it and not by the clock, so that their results are reproducible.

use crate::budget::{Budget, Stop};

/// One unit is roughly a nanosecond.
pub const MILLISECOND: u64 = 1_000_000;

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

    /// A used-up allowance counts as a timeout. The budget tells the two apart.
    #[inline]
    pub fn spend(&mut self, work: usize) -> Result<(), Stop> {
        self.spent += work as u64;
        if self.spent > self.allowance {
            return Err(Stop::Timeout);
        }
        if self.spent >= self.next_check {
            self.next_check = self.spent + MILLISECOND / 50;
            self.budget.check()?;
        }
        Ok(())
    }
}
