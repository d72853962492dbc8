//! Where the result of one item is kept: a block's automaton, the series of a `let`, the verdict
//! on a claim. All versions in which the item is the same share one entry.

use std::sync::{Arc, Mutex, OnceLock};

use super::cached_analysis::{CachedAnalysis, CachedSeries};
use super::imports::{CachedImport, Changes, Home};
use super::lock::lock;
use super::pass::PassHistory;
use crate::syntax::{Diagnostic, Span};

/// What an item's result depends on. The rest is checked by [`CachedItem::is_outdated`] and against
/// [`CachedItem::shares`].
#[derive(PartialEq, Eq, Hash)]
pub(super) struct ItemKey {
    pub text: String,
    pub broken: bool,
    /// The name and the [`CachedItem::id`] of each item that it uses.
    pub operands: Vec<(String, u64)>,
    /// Only for an item that may read a file.
    pub home: Option<Home>,
}

pub(super) type Standing = crate::meaning::Standing<CachedSeries>;

pub(super) struct CachedItem {
    /// Blocks that differ only in comments and layout have the same id, so their users stay cached.
    pub id: u64,
    /// Into how many shares its file divides the limit on arithmetic.
    pub shares: usize,
    /// The passes that its evaluation has had. Its analysis keeps a history of its own.
    pub history: PassHistory,
    /// The findings on a block's states, once it is saved. Their spans count from its start.
    pub useless_states: OnceLock<Vec<Diagnostic>>,
    result: Mutex<ItemResult>,
}

#[derive(Default)]
pub(super) struct ItemResult {
    pub standing: Standing,
    /// Their spans count from the start of the item, which may move.
    pub diagnostics: Vec<Diagnostic>,
    /// For a claim, what its hint and its hover say besides the verdict.
    pub remark: Option<String>,
    pub imports: Vec<Arc<CachedImport>>,
    /// What its series counts towards the limit on the memory of all definitions.
    pub bytes: usize,
    /// It failed because the other definitions had used up that limit, so the next version tries
    /// again.
    pub crowded_out: bool,
}

impl CachedItem {
    pub fn new(id: u64, shares: usize, result: ItemResult) -> Self {
        Self {
            id,
            shares,
            history: PassHistory::default(),
            useless_states: OnceLock::new(),
            result: Mutex::new(result),
        }
    }

    /// Stores a result, unless another thread has settled the item meanwhile.
    pub fn fill(&self, new: ItemResult) {
        let mut result = lock(&self.result);
        if result.standing.is_open() {
            *result = new;
        }
    }

    pub fn standing(&self) -> Standing {
        lock(&self.result).standing.clone()
    }

    pub fn is_open(&self) -> bool {
        lock(&self.result).standing.is_open()
    }

    pub fn series(&self) -> Option<CachedSeries> {
        match self.standing() {
            Standing::Series(series) => Some(series),
            _ => None,
        }
    }

    /// The analysis of its series, which counts as saved if the item does.
    pub fn analysis(&self) -> Option<Arc<CachedAnalysis>> {
        let Standing::Series(series) = &lock(&self.result).standing else {
            return None;
        };
        if self.history.is_saved() {
            series.analysis.history.mark_saved();
        }
        Some(series.analysis.clone())
    }

    pub fn mark_saved(&self) {
        self.history.mark_saved();
        if let Some(analysis) = self.analysis() {
            analysis.history.mark_saved();
        }
    }

    pub fn bytes(&self) -> usize {
        lock(&self.result).bytes
    }

    /// Its diagnostics, for the item at `span`.
    pub fn diagnostics(&self, span: Span) -> Vec<Diagnostic> {
        placed(&lock(&self.result).diagnostics, span).collect()
    }

    pub fn remark(&self) -> Option<String> {
        lock(&self.result).remark.clone()
    }

    pub fn has_imports(&self) -> bool {
        !lock(&self.result).imports.is_empty()
    }

    pub fn imports_changed(&self, changes: &Changes) -> bool {
        let used = lock(&self.result).imports.clone();
        used.iter().any(|import| changes.include(import))
    }

    /// Whether a new version must compute the item again, although its key is the same.
    pub fn is_outdated(&self, changes: &Changes) -> bool {
        let crowded_out = lock(&self.result).crowded_out;
        crowded_out || self.imports_changed(changes)
    }
}

/// The diagnostic with its span counted from the start of `item`.
pub(super) fn relative(mut diagnostic: Diagnostic, item: Span) -> Diagnostic {
    let within = |offset: usize| offset.clamp(item.start(), item.end()) - item.start();
    let span = diagnostic.span;
    diagnostic.span = Span::new(within(span.start()), within(span.end()));
    diagnostic
}

/// Undoes [`relative`].
pub(super) fn placed(diagnostics: &[Diagnostic], item: Span) -> impl Iterator<Item = Diagnostic> {
    diagnostics.iter().map(move |diagnostic| {
        let own = diagnostic.span;
        let span = Span::new(item.start() + own.start(), item.start() + own.end());
        Diagnostic {
            span,
            ..diagnostic.clone()
        }
    })
}
