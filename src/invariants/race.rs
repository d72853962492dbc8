//! Pumping from below and short invariants from above, taking turns until the bounds on the registers meet.

use std::sync::Arc;

use super::effort::{Effort, MILLISECOND};
use super::family::linear_hull_from;
use super::pumping::Pumping;
use super::{Analysis, Class, Goal, short};
use crate::budget::{Budget, Stop};

const MEGABYTE: usize = 1 << 20;

/// Most hulls are complete before a turn is this long. Only after it are upper bounds sought.
const SEEK_FROM: u64 = 16 * MILLISECOND;

/// How many subspaces of an unfinished hull are kept for the searches.
const KEPT: usize = 64;

impl Goal {
    fn classes(self) -> Vec<Class> {
        match self {
            // The linear hull follows from the affine one, which therefore goes first and gets most of the work.
            Self::Hint | Self::Report => vec![Class::Affine, Class::Linear],
            Self::Registers(class) | Self::Hull(class) | Self::Front(class) => vec![class],
        }
    }

    /// The memory that one class's hull may take, before or after its registers are settled. Even then a short
    /// hull is worth finishing, since it bounds the states and strengthens the search for them.
    fn memory(self, settled: bool) -> usize {
        MEGABYTE
            * match (self, settled) {
                (Self::Hint | Self::Registers(_), true) => 4,
                (Self::Front(_), true) => 8,
                (Self::Report, true) => 32,
                (Self::Hint, false) => 96,
                _ => 400,
            }
    }
}

impl Analysis {
    /// Works on the hulls and the registers that the goal needs.
    pub(super) fn race(&mut self, goal: Goal, budget: &Budget) -> Result<(), Stop> {
        let mut runners: [Option<Pumping>; 2] = [None, None];
        let outcome = self.take_turns(goal, &mut runners, budget);
        runners
            .iter()
            .flatten()
            .for_each(|runner| self.take_bounds(runner, true));
        outcome
    }

    fn take_turns(
        &mut self,
        goal: Goal,
        runners: &mut [Option<Pumping>; 2],
        budget: &Budget,
    ) -> Result<(), Stop> {
        let mut turn = MILLISECOND;
        loop {
            let mut running = false;
            for (place, class) in goal.classes().into_iter().enumerate() {
                let (known, slot) = (self.known(class), &mut runners[class as usize]);
                let memory = goal.memory(known.is_settled());
                if known.hull.is_some() || slot.as_ref().map_or(0, Pumping::bytes) >= memory {
                    continue;
                }
                running = true;
                let runner = slot.get_or_insert_with(|| Pumping::new(self.dynamics(class)));
                let closed =
                    runner.run(if place == 0 { turn } else { turn / 8 }, memory, budget)?;
                self.take_bounds(runner, !closed && turn >= SEEK_FROM);
                if let Some(runner) = slot.take_if(|_| closed) {
                    self.known[class as usize].set_hull(runner.into_hull(budget)?);
                    if let Some(affine) = self
                        .hull(Class::Affine)
                        .filter(|_| self.hull(Class::Linear).is_none() && goal.classes().len() == 2)
                    {
                        let linear =
                            linear_hull_from(affine, self.dynamics(Class::Linear), budget)?;
                        self.known[Class::Linear as usize].set_hull(linear);
                    }
                }
            }
            if turn >= SEEK_FROM || !running {
                for class in goal.classes() {
                    self.seek_upper_bound(class, turn.max(SEEK_FROM) / 8, budget)?;
                }
            }
            if !running {
                let met = |class| {
                    if goal == Goal::Hull(class) {
                        self.hull(class).is_some()
                    } else {
                        self.known(class).is_settled()
                    }
                };
                let full = || {
                    Stop::TooLarge(format!(
                        "the hull needs more than {} MB",
                        goal.memory(false) / MEGABYTE
                    ))
                };
                return if goal.classes().into_iter().all(met) {
                    Ok(())
                } else {
                    Err(full())
                };
            }
            turn = turn.saturating_mul(2);
        }
    }

    fn take_bounds(&mut self, runner: &Pumping, with_subspaces: bool) {
        for known in &mut self.known {
            known.raise_lower(runner.lower_bound(known.class));
            if with_subspaces && known.class == runner.class() && known.hull.is_none() {
                known.inside = runner.largest(KEPT).into();
            }
        }
    }

    /// Looks for an invariant with fewer registers than the best known, within an allowance of work.
    fn seek_upper_bound(
        &mut self,
        class: Class,
        allowance: u64,
        budget: &Budget,
    ) -> Result<(), Stop> {
        if self.known(class).is_settled() {
            return Ok(());
        }
        self.search(class, budget, |search| search.fewer_registers(allowance))?;
        let mut effort = Effort::new(budget, allowance / 4);
        for length in 1.. {
            if self.known(class).is_settled() {
                break;
            }
            let Ok(invariant) = short::stronger_than_all(self.dynamics(class), length, &mut effort)
            else {
                break;
            };
            self.known[class as usize].offer(Arc::new(invariant));
        }
        self.share_knowledge();
        budget.check()
    }
}
