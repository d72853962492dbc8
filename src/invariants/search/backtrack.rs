//! Decides, modulo a prime, whether an invariant of a given size exists.
//!
//! The search is depth first. What is left of it is a plain list of decisions that names no
//! subspace, so it can be put aside, split between threads, and taken up with other tables.

use super::branching::{Branch, Lookahead};
use super::partial::{Choice, PartialInvariant};
use crate::budget::Stop;
use crate::invariants::effort::Effort;
use crate::invariants::skeleton::Skeleton;

/// A part of the search, as a path from the root. It follows the last option of each branch, and
/// the other options are still to try.
#[derive(Clone, Default)]
pub struct Subtree(Vec<Branch>);

pub enum SubtreeOutcome {
    Found(Skeleton),
    Refuted,
    Unfinished(Subtree),
}

impl Subtree {
    /// The depth of the first branch with options still to try.
    pub fn split_depth(&self) -> Option<usize> {
        self.0.iter().position(|branch| branch.options.len() > 1)
    }

    /// Gives away half of the options of that branch.
    pub fn split(&mut self) -> Option<Self> {
        let depth = self.split_depth()?;
        let mut other = self.0[..=depth].to_vec();
        let options = &mut self.0[depth].options;
        other[depth].options = options.drain(..options.len() / 2).collect();
        Some(Self(other))
    }

    /// Leaves the end of the path for the next option. Returns its depth, or `None` if none is left.
    fn backtrack(&mut self) -> Option<usize> {
        while self.0.pop_if(|last| last.options.len() <= 1).is_some() {}
        self.0.last_mut()?.options.pop();
        Some(self.0.len() - 1)
    }

    /// Searches until the effort has spent `work`, or the tables are nearly full.
    pub fn search(
        mut self,
        partial: &mut PartialInvariant,
        lookahead: &mut Lookahead,
        work: u64,
        effort: &mut Effort,
    ) -> Result<SubtreeOutcome, Stop> {
        // For each branch that `partial` has followed, the point before it.
        let mut marks = Vec::new();
        loop {
            for branch in &self.0[marks.len()..] {
                marks.push(partial.mark());
                let fits = partial.decide(branch.choice, branch.options[branch.options.len() - 1]);
                assert!(fits, "looking ahead has tried each option");
            }
            match lookahead.branch(partial, effort)? {
                None => return Ok(SubtreeOutcome::Found(skeleton(partial))),
                Some(branch) if !branch.options.is_empty() => self.0.push(branch),
                Some(_) => {
                    let Some(depth) = self.backtrack() else {
                        return Ok(SubtreeOutcome::Refuted);
                    };
                    partial.go_back(marks[depth]);
                    marks.truncate(depth);
                }
            }
            if effort.spent() >= work || partial.table.is_nearly_full() {
                return Ok(SubtreeOutcome::Unfinished(self));
            }
        }
    }
}

/// The skeleton of an invariant. A transition that could lead to several states stays put if it can.
fn skeleton(partial: &mut PartialInvariant) -> Skeleton {
    let (states, letters) = (partial.states(), partial.table.letters());
    let mut holder = |choice, preferred| {
        let mut candidates = std::iter::once(preferred).chain(0..states);
        let found = candidates.find(|state| partial.holds(*state, choice));
        found.expect("the states form an invariant")
    };
    let start = holder(Choice::Seed(0), 0);
    let next = |state, letter| holder(Choice::Transition(state, letter), state);
    Skeleton::explore(states, letters, start, next).0
}
