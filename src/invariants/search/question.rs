//! The search for one size, in turns, which two threads share once it proves long.

use super::backtrack::{Subtree, SubtreeOutcome};
use super::partial::InvariantSize;
use super::worker::Worker;
use crate::algebra::Subspace;
use crate::budget::Stop;
use crate::invariants::effort::{Effort, MILLISECOND};
use crate::invariants::skeleton::Skeleton;

/// A turn is half as long as all the earlier ones, within these bounds.
const SHORTEST_TURN: u64 = MILLISECOND / 4;
const LONGEST_TURN: u64 = 16 * MILLISECOND;

/// The second thread joins after this much work. It starts with empty tables, so it gains little before.
const PARALLEL_FROM: u64 = 2 * MILLISECOND;

/// The search is split into this many parts, so that a thread seldom runs out of them within a turn.
const PARTS: usize = 8;

pub enum Verdict {
    Exists(Skeleton),
    Impossible,
}

pub struct Question {
    pub size: InvariantSize,
    /// The parts of the search that are left, the next one last.
    open: Vec<Subtree>,
    pub spent: u64,
}

impl Question {
    pub fn new(size: InvariantSize) -> Self {
        Self {
            size,
            open: vec![Subtree::default()],
            spent: 0,
        }
    }

    /// After an error it must not take another turn.
    pub fn take_turn(
        &mut self,
        [first, second]: &mut [Worker; 2],
        seeds: &[Subspace<u64>],
        effort: &mut Effort,
    ) -> Result<Option<Verdict>, Stop> {
        let work = (self.spent / 2).clamp(SHORTEST_TURN, LONGEST_TURN);
        let (size, budget, allowance) = (self.size, effort.budget, effort.left());
        let run = |worker: &mut Worker, parts: &mut Vec<Subtree>| {
            let mut effort = Effort::new(budget, allowance);
            while effort.spent() < work
                && let Some(part) = parts.pop()
            {
                match worker.search(part, size, seeds, work, &mut effort)? {
                    SubtreeOutcome::Found(skeleton) => return Ok((Some(skeleton), effort.spent())),
                    SubtreeOutcome::Unfinished(rest) => parts.push(rest),
                    SubtreeOutcome::Refuted => {}
                }
            }
            Ok((None, effort.spent()))
        };
        let mut others = match self.spent >= PARALLEL_FROM {
            true => self.share(),
            false => Vec::new(),
        };
        let (own, other) = match others.is_empty() {
            true => (run(first, &mut self.open), Ok((None, 0))),
            false => rayon::join(|| run(first, &mut self.open), || run(second, &mut others)),
        };
        let (own, other) = (own?, other?);
        self.open = interleave(std::mem::take(&mut self.open), others);
        self.spent += own.1 + other.1;
        if let Some(skeleton) = own.0.or(other.0) {
            return Ok(Some(Verdict::Exists(skeleton)));
        }
        effort.spend((own.1 + other.1) as usize)?;
        Ok(self.open.is_empty().then_some(Verdict::Impossible))
    }

    /// Splits the parts until there are enough, and gives away every other one.
    fn share(&mut self) -> Vec<Subtree> {
        while self.open.len() < PARTS {
            let splittable = self
                .open
                .iter_mut()
                .filter(|part| part.split_depth().is_some());
            let Some(part) = splittable
                .min_by_key(|part| part.split_depth())
                .and_then(Subtree::split)
            else {
                break;
            };
            self.open.insert(0, part);
        }
        let mut is_given = self.open.len() % 2 == 1;
        let given = |_: &mut Subtree| {
            is_given = !is_given;
            is_given
        };
        self.open.extract_if(.., given).collect()
    }
}

/// Joins two lists so that `share` gives each its last part back.
fn interleave(mut own: Vec<Subtree>, mut others: Vec<Subtree>) -> Vec<Subtree> {
    let mut all = Vec::new();
    while !own.is_empty() || !others.is_empty() {
        all.extend(own.pop());
        all.extend(others.pop());
    }
    all.reverse();
    all
}
