//! One pass over one piece of work.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;

use crate::budget::{Budget, Stop};
use crate::ide::cached_analysis::CachedAnalysis;
use crate::ide::cached_item::CachedItem;
use crate::ide::file::File;
use crate::ide::pass::{Allowance, Pass, PassHistory};

/// A piece of work. It belongs to no version, so it goes on while the user edits elsewhere.
#[derive(Clone)]
pub(in crate::ide) enum Work {
    Evaluation(Arc<CachedItem>),
    Analysis(Arc<CachedAnalysis>),
}

impl Work {
    pub fn history(&self) -> &PassHistory {
        match self {
            Self::Evaluation(cached) => &cached.history,
            Self::Analysis(analysis) => &analysis.history,
        }
    }

    pub fn is(&self, other: &Self) -> bool {
        std::ptr::eq(self.history(), other.history())
    }
}

pub struct Task {
    pub pass: Pass,
    pub(in crate::ide) allowance: Allowance,
    pub(in crate::ide) work: Work,
    pub(super) file: Arc<File>,
    pub(super) item: usize,
}

impl Task {
    #[cfg(feature = "lsp")]
    pub fn title(&self) -> String {
        match (self.file.document.name(self.item), &self.work) {
            (Some(name), Work::Analysis(_)) => format!("Analyzing {name}"),
            (Some(name), Work::Evaluation(_)) => format!("Evaluating {name}"),
            (None, _) => "Checking a claim".into(),
        }
    }

    /// Works for its allowance, on the clock of `whole`, or until `whole` is cancelled. The results
    /// go to the cache. A cancelled task keeps what it has proved, and stays due.
    pub fn run(&self, whole: &Budget) {
        let budget = self.allowance.within(whole);
        let history = self.work.history();
        // Another pass may have done this work meanwhile, for an item that shares it.
        if history.has_had(self.pass, self.allowance) {
            return;
        }
        // Work that has panicked would only do so again.
        let finished = catch_unwind(AssertUnwindSafe(|| self.advance(&budget)));
        match finished.unwrap_or(Some(Pass::Save)) {
            Some(pass) => history.record(pass.max(self.pass), self.allowance.for_ever()),
            None if budget.check() == Err(Stop::Cancelled) => {}
            None => history.record(self.pass, self.allowance),
        }
    }

    /// Returns the latest pass that now has nothing left to do, if there is one.
    fn advance(&self, budget: &Budget) -> Option<Pass> {
        match &self.work {
            Work::Analysis(analysis) => analysis.advance(self.pass, self.allowance.time, budget),
            Work::Evaluation(cached) => {
                self.file.evaluate(self.item, budget);
                (!cached.is_open()).then_some(Pass::Save)
            }
        }
    }
}
