//! Results kept by content, so that an edit costs only what it changes.

use std::sync::Arc;

use super::cache_table::{CacheTable, Keep};
use super::cached_analysis::{AnalysisKey, CachedAnalysis, CachedSeries};
use super::cached_item::{CachedItem, ItemKey, ItemResult, Standing, relative};
use super::imports::{Home, Imports};
use crate::budget::Budget;
use crate::formats::Files;
use crate::meaning::Step;
use crate::syntax::{Document, limits};

/// The cache measures its entries in scalars. So many bytes of text count as one.
const SCALAR_BYTES: usize = 16;

/// What all versions of all open documents share.
pub struct Cache {
    pub(super) items: CacheTable<ItemKey, CachedItem>,
    pub(super) analyses: CacheTable<AnalysisKey, CachedAnalysis>,
    pub(super) imports: Imports,
}

impl Cache {
    /// Imports are read from `files`.
    pub fn new(files: Arc<dyn Files>) -> Arc<Self> {
        Arc::new(Self {
            items: CacheTable::default(),
            analyses: CacheTable::default(),
            imports: Imports::new(files),
        })
    }

    /// Evaluates one item. `standing` gives the results of the items that it uses, and `others` is
    /// the number of bytes that the file's other definitions hold.
    pub(super) fn evaluate(
        &self,
        document: &Document,
        home: &Home,
        item: usize,
        standing: impl Fn(usize) -> Standing,
        others: usize,
        budget: &Budget,
    ) -> ItemResult {
        let loader = self.imports.loader(home);
        let mut step = Step::new(document, &loader);
        step.bytes = others;
        let operand = |used| standing(used).map(|series| series.model.automaton);
        let outcome = step.take(item, operand, budget);
        // A block needs its custom base only once a number is asked for.
        if loader.has_refused() && !document.items[item].is_block() {
            return ItemResult {
                standing: Standing::Unreachable,
                ..ItemResult::default()
            };
        }
        let diagnostics = outcome.notes.diagnostics.into_iter();
        let span = document.items[item].span;
        ItemResult {
            bytes: if outcome.standing.is_open() {
                0
            } else {
                outcome.bytes
            },
            crowded_out: others > 0 && others + outcome.bytes > limits::SERIES_BYTES,
            standing: (outcome.standing)
                .map(|automaton| CachedSeries::new(automaton, &self.analyses)),
            diagnostics: diagnostics.map(|found| relative(found, span)).collect(),
            remark: outcome.notes.remark,
            imports: loader.into_imports(),
        }
    }

    /// Drops results that no version uses. Items go first, since they refer to the others.
    pub fn sweep(&self, keep: Keep) {
        self.items.sweep(keep, |key, cached| {
            key.text.len() / SCALAR_BYTES
                + cached.analysis().map_or(0, |analysis| analysis.scalars())
        });
        self.analyses.sweep(keep, |_, analysis| analysis.scalars());
        let imports = &self.imports.known;
        imports.sweep(keep, |_, import| import.bytes() / SCALAR_BYTES);
    }
}
