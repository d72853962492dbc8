//! How steps and pumps share the work, so that neither can keep the other waiting.

use crate::invariants::effort::MILLISECOND;

/// For this much work after a success, pumps get as much as steps, since successes come in runs: that
/// saves up to half the time over number fields. After it they get one part in `STEPS_PER_PUMP`, which
/// saves a quarter on long hulls.
const EAGER: u64 = 2 * MILLISECOND;
const STEPS_PER_PUMP: u64 = 5;

/// After a long pump is given up, pumps get only one part in this many of the work so far, until
/// that work has doubled. Without that, a deterministic automaton of 1,000 states takes 4 times as long.
const SHORT_PUMP_SHARE: u64 = 64;

pub enum PumpOutcome {
    Grew,
    Futile,
    /// It took more than its allowance.
    GivenUp,
}

#[derive(Default)]
pub struct WorkSplit {
    pub spent: u64,
    /// The work that pumps may spend before the next step. A long pump leaves a debt.
    credit: i64,
    since_success: u64,
    /// The work from which a long pump may be tried.
    next_long: u64,
}

impl WorkSplit {
    pub fn stepped(&mut self, work: u64) {
        self.spent += work;
        self.since_success += work;
        let is_eager = self.since_success < EAGER;
        self.credit += (work / if is_eager { 1 } else { STEPS_PER_PUMP }) as i64;
    }

    pub fn is_pump_due(&self) -> bool {
        self.credit > 0
    }

    /// The work that the next pump may take. It grows without bound, so each pump fits in the end.
    pub fn allowance(&self, patience: u64) -> u64 {
        if self.spent >= self.next_long {
            patience.max(EAGER).max(2 * self.spent)
        } else {
            self.spent / SHORT_PUMP_SHARE
        }
    }

    pub fn pumped(&mut self, outcome: PumpOutcome, work: u64) {
        let was_long = self.spent >= self.next_long;
        self.spent += work;
        match outcome {
            PumpOutcome::Grew => (self.credit, self.since_success) = (0, 0),
            PumpOutcome::GivenUp if was_long => (self.credit, self.next_long) = (0, 2 * self.spent),
            PumpOutcome::GivenUp | PumpOutcome::Futile => self.credit -= work as i64,
        }
    }
}
