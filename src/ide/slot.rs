//! Where the result of one item is kept: a block's automaton, the series of a `let`, the verdict
//! on a claim. All versions in which the item is the same share its slot.

use std::sync::{Arc, Mutex, OnceLock};

use super::imports::{Changes, Home, Import};
use super::lock::lock;
use super::pass::History;
use super::study::{Studied, Study};
use crate::syntax::{Diagnostic, Span};

/// What an item's result depends on. The rest is checked by [`Slot::is_outdated`] and against
/// [`Slot::shares`].
#[derive(PartialEq, Eq, Hash)]
pub(super) struct SlotKey {
    pub text: String,
    pub broken: bool,
    /// The name and the [`Slot::id`] of each item that it uses.
    pub operands: Vec<(String, u64)>,
    /// Only for an item that may read a file.
    pub home: Option<Home>,
}

pub(super) type Standing = crate::meaning::Standing<Studied>;

pub(super) struct Slot {
    /// Blocks that differ only in comments and layout have the same, so what uses them is kept.
    pub id: u64,
    /// Into how many shares its file divides the limit on arithmetic.
    pub shares: usize,
    /// That of its evaluation. Its analysis has one of its own.
    pub history: History,
    /// The findings on a block's states, once it is saved. Their spans count from its start.
    pub useless_states: OnceLock<Vec<Diagnostic>>,
    contents: Mutex<Contents>,
}

#[derive(Default)]
pub(super) struct Contents {
    pub standing: Standing,
    /// Their spans count from the start of the item, which may move.
    pub diagnostics: Vec<Diagnostic>,
    /// More about a claim than its truth.
    pub remark: Option<String>,
    pub imports: Vec<Arc<Import>>,
    /// What its series counts towards the limit on the memory of all definitions.
    pub bytes: usize,
    /// The other definitions left it no room, so the result holds for its own version alone.
    pub crowded_out: bool,
}

impl Slot {
    pub fn new(id: u64, shares: usize, contents: Contents) -> Self {
        Self {
            id,
            shares,
            history: History::default(),
            useless_states: OnceLock::new(),
            contents: Mutex::new(contents),
        }
    }

    /// Stores a result, unless another thread has settled the item meanwhile.
    pub fn fill(&self, result: Contents) {
        let mut contents = lock(&self.contents);
        if contents.standing.is_open() {
            *contents = result;
        }
    }

    pub fn standing(&self) -> Standing {
        lock(&self.contents).standing.clone()
    }

    pub fn is_open(&self) -> bool {
        lock(&self.contents).standing.is_open()
    }

    pub fn series(&self) -> Option<Studied> {
        match self.standing() {
            Standing::Series(series) => Some(series),
            _ => None,
        }
    }

    /// The analysis of its series, which counts as saved if the item does.
    pub fn study(&self) -> Option<Arc<Study>> {
        let Standing::Series(series) = &lock(&self.contents).standing else {
            return None;
        };
        if self.history.is_saved() {
            series.study.history.mark_saved();
        }
        Some(series.study.clone())
    }

    pub fn mark_saved(&self) {
        self.history.mark_saved();
        if let Some(study) = self.study() {
            study.history.mark_saved();
        }
    }

    pub fn bytes(&self) -> usize {
        lock(&self.contents).bytes
    }

    /// Its diagnostics, for the item at `span`.
    pub fn diagnostics(&self, span: Span) -> Vec<Diagnostic> {
        placed(&lock(&self.contents).diagnostics, span).collect()
    }

    pub fn remark(&self) -> Option<String> {
        lock(&self.contents).remark.clone()
    }

    pub fn has_imports(&self) -> bool {
        !lock(&self.contents).imports.is_empty()
    }

    pub fn imports_changed(&self, changes: &Changes) -> bool {
        let used = lock(&self.contents).imports.clone();
        used.iter().any(|import| changes.include(import))
    }

    /// Whether a new version must compute the item again, although its key is the same.
    pub fn is_outdated(&self, changes: &Changes) -> bool {
        let crowded_out = lock(&self.contents).crowded_out;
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
