//! One version of a text, with what is known of each of its items.

use std::sync::Arc;
use std::time::Duration;

use rustc_hash::FxHashSet;

use super::cache::Cache;
use super::cache_table::Keep;
use super::cached_analysis::CachedSeries;
use super::cached_item::{CachedItem, Standing};
use super::imports::{Home, UNREACHABLE};
use super::lookup;
use crate::api::Series;
use crate::budget::{Budget, Stop};
use crate::syntax::{self, Document, ItemKind, Span, quote};

pub struct File {
    pub document: Document,
    pub(super) home: Home,
    pub(super) cache: Arc<Cache>,
    /// One for each item.
    pub(super) cached: Vec<Arc<CachedItem>>,
    /// The items that are evaluated by the schedule, each after those that it uses.
    pub(super) definitions: Vec<usize>,
    /// The items that have read a file, or may do so when they are evaluated.
    readers: Vec<usize>,
}

impl File {
    /// How long building the blocks of a new text may delay its first diagnostics.
    pub const LOWERING_TIME: Duration = Duration::from_secs(1);

    /// Parses the text and lowers the blocks that the cache does not know. It evaluates nothing.
    /// The blocks that are left when the budget ends wait for the schedule, as definitions do.
    pub fn new(text: &str, home: Home, cache: &Arc<Cache>, budget: &Budget) -> Arc<Self> {
        let document = syntax::parse(text);
        let definitions = definitions_in_order(&document);
        let cached = lookup::cached_items(&document, &definitions, &home, cache, budget);
        cache.sweep(Keep::Latest);
        let is_late = |&index: &usize| document.items[index].is_block() && cached[index].is_open();
        let late_blocks = (0..cached.len()).filter(is_late);
        let definitions: Vec<usize> = late_blocks.chain(definitions).collect();
        let reads = |index: &usize| {
            !document.items[*index].is_block() || is_late(index) || cached[*index].has_imports()
        };
        Arc::new(Self {
            readers: (0..cached.len()).filter(reads).collect(),
            cache: cache.clone(),
            definitions,
            cached,
            document,
            home,
        })
    }

    pub fn name(&self, item: usize) -> String {
        self.document.name(item).unwrap_or_default().into_owned()
    }

    /// The items that define a series.
    pub fn automata(&self) -> impl Iterator<Item = usize> {
        let items = self.document.items.iter().enumerate();
        items
            .filter(|(_, item)| item.kind != ItemKind::Assert && item.name.is_some())
            .map(|(index, _)| index)
    }

    /// The first automaton that `span` meets.
    pub fn item_in(&self, span: Span) -> Option<usize> {
        self.automata()
            .find(|&item| self.document.items[item].span.meets(span))
    }

    /// Picks an automaton by name, else by offset, else the first.
    pub fn choose(&self, name: Option<&str>, offset: Option<usize>) -> Result<usize, String> {
        if let Some(name) = name {
            let unknown = || format!("No automaton is named {}.", quote(name));
            return self.document.find(name).ok_or_else(unknown);
        }
        let here = offset.and_then(|offset| self.item_in(Span::at(offset)));
        here.or_else(|| self.automata().next())
            .ok_or_else(|| "This file has no automaton.".into())
    }

    #[cfg(feature = "lsp")]
    pub fn may_have_imports(&self) -> bool {
        !self.readers.is_empty()
    }

    /// Whether a file that it has read has changed since, so that it should be made again.
    pub fn imports_changed(&self) -> bool {
        let changes = self.cache.imports.changes();
        let mut cached = self.readers.iter().map(|&item| &self.cached[item]);
        cached.any(|cached| cached.imports_changed(&changes))
    }

    /// From now on its findings are shown, its claims are checked, and its items get the last pass.
    pub fn mark_saved(&self) {
        self.cached.iter().for_each(|cached| cached.mark_saved());
    }

    /// The series of an automaton, evaluated now if the schedule has not got to it.
    pub(super) fn series(&self, item: usize, budget: &Budget) -> Result<CachedSeries, String> {
        for needed in self.document.dependencies(item) {
            self.evaluate(needed, budget);
        }
        let name = quote(&self.name(item));
        Err(match self.cached[item].standing() {
            Standing::Series(series) => return Ok(series),
            Standing::Failed | Standing::Holds => {
                format!("{name} has errors, or uses a series that has.")
            }
            Standing::Unreachable => format!("{name} is not computed. {UNREACHABLE}"),
            Standing::Pending | Standing::Unsettled => {
                format!("{name} could not be computed within the limits.")
            }
        })
    }

    /// The series of an item, as `api` takes it.
    pub(super) fn named(&self, item: usize, cached: &CachedSeries, budget: &Budget) -> Series {
        let mut series = Series::new(self.name(item), cached.model.automaton.clone());
        series.computed = !self.document.items[item].is_block();
        // If a custom base has no definition, this records the reason for later messages.
        series.define_systems(&self.cache.imports.loader(&self.home), budget);
        series
    }

    /// Evaluates and minimizes an automaton now, for when there is no analysis on typing.
    #[cfg(feature = "lsp")]
    pub fn prepare(&self, item: usize, budget: &Budget) {
        if let Ok(series) = self.series(item, budget) {
            series.analysis.start(budget).ok();
        }
    }

    /// Gives an item its result, from what is known of the items that it uses.
    pub(super) fn evaluate(&self, item: usize, budget: &Budget) {
        if !self.cached[item].is_open() {
            return;
        }
        let standing = |used: usize| self.cached[used].standing();
        let definitions = self.definitions.iter().map(|&other| &self.cached[other]);
        let others = definitions.map(|cached| cached.bytes()).sum();
        let result =
            (self.cache).evaluate(&self.document, &self.home, item, standing, others, budget);
        if !result.standing.is_open() || budget.check() != Err(Stop::Cancelled) {
            self.cached[item].fill(result);
        }
    }
}

/// The items that are no blocks, each after those that it uses.
fn definitions_in_order(document: &Document) -> Vec<usize> {
    let (mut seen, is_block) = (FxHashSet::default(), |item: usize| {
        document.items[item].is_block()
    });
    let order = |root| document.evaluation_order(root, &mut seen, is_block);
    (0..document.items.len()).flat_map(order).collect()
}
