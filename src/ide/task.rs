//! Pieces of work that take time, and the record of the time that each has had.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;
use std::time::Duration;

use rustc_hash::FxHashSet;

use super::meaning::Meaning;
use super::study::Study;
use super::{File, lock};
use crate::budget::{Budget, Stop};

/// Work is tried at each effort in turn, until it ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Effort {
    /// A moment, straight after the keystroke. It settles most automata.
    Glance,
    Typing,
    /// Claims are checked, and the analysis goes beyond what the hint shows.
    Save,
}

impl Effort {
    pub const ALL: [Self; 3] = [Self::Glance, Self::Typing, Self::Save];
}

/// For each effort, the longest time that was not enough. Work that needs no more has had for ever.
#[derive(Clone, Copy, Default)]
pub(super) struct Attempts([Option<Duration>; 3]);

impl Attempts {
    pub fn done_up_to(effort: Effort) -> Self {
        let mut attempts = Self::default();
        attempts.record(effort, Duration::MAX);
        attempts
    }

    pub fn record(&mut self, effort: Effort, time: Duration) {
        for longest in &mut self.0[..=effort as usize] {
            *longest = Some(time).max(*longest);
        }
    }

    pub fn was_tried(&self, effort: Effort) -> bool {
        self.0[effort as usize].is_some()
    }

    pub fn has_had(&self, effort: Effort, time: Duration) -> bool {
        self.0[effort as usize] >= Some(time)
    }

    pub fn is_due(&self, effort: Effort, time: Duration) -> bool {
        !self.has_had(effort, time) && self.0[..effort as usize].iter().all(Option::is_some)
    }
}

#[derive(Clone)]
pub struct Task {
    pub(super) file: Arc<File>,
    pub(super) item: usize,
    /// The analysis to take further. Without one, the item is to be evaluated.
    pub(super) study: Option<Arc<Study>>,
    pub(super) effort: Effort,
    pub(super) allowance: Duration,
}

impl Task {
    pub fn title(&self) -> String {
        match (self.file.document.name(self.item), &self.study) {
            (Some(name), Some(_)) => format!("Analyzing {name}"),
            (Some(name), None) => format!("Evaluating {name}"),
            (None, _) => "Checking a claim".into(),
        }
    }

    /// The results go to the cache. A cancelled task keeps what it has proved, and stays due.
    pub fn run(&self, budget: &Budget) {
        let budget = budget.at_most(self.allowance);
        let meaning = &self.file.meanings[self.item];
        let attempts = self
            .study
            .as_ref()
            .map_or(&meaning.attempts, |study| &study.attempts);
        // A twin of this item may have had its turn since the task was listed.
        if lock(attempts).has_had(self.effort, self.allowance) {
            return;
        }
        let work = || match &self.study {
            Some(study) => study.advance(self.effort, self.allowance, &budget),
            None => meaning.evaluate(&self.file, self.item, &budget),
        };
        let outcome = catch_unwind(AssertUnwindSafe(work));
        let mut attempts = lock(attempts);
        match outcome {
            Ok(Some(effort)) => attempts.record(effort.max(self.effort), Duration::MAX),
            Ok(None) if budget.check() == Err(Stop::Cancelled) => {}
            Ok(None) => attempts.record(self.effort, self.allowance),
            Err(_) => attempts.record(Effort::Save, Duration::MAX),
        }
    }
}

/// The work that is of use to one version, whichever version listed it.
#[derive(Default)]
pub struct Interests {
    meanings: FxHashSet<*const Meaning>,
    studies: FxHashSet<*const Study>,
    /// A `let` that is yet to be evaluated may well come out as it was, so any analysis may be its own.
    any_study: bool,
}

impl Interests {
    pub(super) fn of(meanings: &[Arc<Meaning>]) -> Self {
        Self {
            meanings: meanings.iter().map(Arc::as_ptr).collect(),
            studies: meanings
                .iter()
                .filter_map(|meaning| Some(Arc::as_ptr(&meaning.series()?.study)))
                .collect(),
            any_study: meanings
                .iter()
                .any(|meaning| !lock(&meaning.attempts).was_tried(Effort::Glance)),
        }
    }

    pub fn include(&self, task: &Task) -> bool {
        match &task.study {
            Some(study) => self.any_study || self.studies.contains(&Arc::as_ptr(study)),
            None => self
                .meanings
                .contains(&Arc::as_ptr(&task.file.meanings[task.item])),
        }
    }
}
