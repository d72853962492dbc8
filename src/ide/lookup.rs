//! Finding each item of a text in the cache, or adding it.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use super::cache::Cache;
use super::cached_item::{CachedItem, ItemKey, ItemResult, Standing};
use super::imports::{Changes, Home};
use crate::budget::Budget;
use crate::syntax::tree::{Shape, Statement};
use crate::syntax::{Document, limits};

/// The cached result of each item. `definitions` are the items that are no blocks, each after
/// those that it uses. Only the blocks that the cache does not know are lowered, and nothing
/// is evaluated.
pub(super) fn cached_items(
    document: &Document,
    definitions: &[usize],
    home: &Home,
    cache: &Cache,
    budget: &Budget,
) -> Vec<Arc<CachedItem>> {
    let items = &document.items;
    let blocks = (0..items.len()).filter(|&index| items[index].is_block());
    let mut lookup = Lookup {
        document,
        home,
        cache,
        budget,
        changes: cache.imports.changes(),
        shares: items.len().div_ceil(limits::FULL_SHARES),
        cached: vec![None; items.len()],
    };
    for index in blocks.chain(definitions.iter().copied()) {
        lookup.cached[index] = Some(lookup.find_or_add(index));
    }
    lookup.cached.into_iter().flatten().collect()
}

struct Lookup<'a> {
    document: &'a Document,
    home: &'a Home,
    cache: &'a Cache,
    budget: &'a Budget,
    changes: Changes<'a>,
    shares: usize,
    cached: Vec<Option<Arc<CachedItem>>>,
}

impl Lookup<'_> {
    fn find_or_add(&self, index: usize) -> Arc<CachedItem> {
        let key = self.key(index);
        let is_fresh = |cached: &CachedItem| !cached.is_outdated(&self.changes);
        let cached = match self.cache.items.get(&key).filter(|cached| is_fresh(cached)) {
            Some(known) if known.shares == self.shares => return known,
            predecessor => self.make(index, predecessor.as_deref()),
        };
        let valid = |other: &CachedItem| other.shares == self.shares && is_fresh(other);
        self.cache.items.share(key, cached, valid)
    }

    fn key(&self, index: usize) -> ItemKey {
        let (document, item) = (self.document, &self.document.items[index]);
        let identify = |&used: &usize| {
            let name = document.name(used).unwrap_or_default();
            Some((name.into(), self.cached[used].as_ref()?.id))
        };
        let operands = document.uses(index).iter();
        let is_numeration = |statement: &Statement| matches!(statement.shape, Shape::Numeration(_));
        let may_read = !item.is_block() || item.statements.iter().any(is_numeration);
        ItemKey {
            text: document.slice(item.span).into(),
            broken: item.broken,
            operands: operands.filter_map(identify).collect(),
            home: may_read.then(|| self.home.clone()),
        }
    }

    /// A `predecessor` is the same item, computed under another limit on arithmetic. The new entry
    /// inherits its saved state, so that a saved claim is checked again without a save.
    fn make(&self, index: usize, predecessor: Option<&CachedItem>) -> CachedItem {
        static IDS: AtomicU64 = AtomicU64::new(0);
        let fresh = IDS.fetch_add(1, Ordering::Relaxed);
        let result = self.first_result(index);
        let id = match (&result.standing, predecessor) {
            (Standing::Series(series), _) => series.identify(fresh),
            (Standing::Pending, Some(predecessor)) => predecessor.id,
            _ => fresh,
        };
        let cached = CachedItem::new(id, self.shares, result);
        if predecessor.is_some_and(|cached| cached.history.is_saved()) {
            cached.mark_saved();
        }
        cached
    }

    /// A block is lowered at once, if the budget allows. Other items wait for their turn.
    fn first_result(&self, index: usize) -> ItemResult {
        let item = &self.document.items[index];
        if !item.is_block() && !item.broken {
            return ItemResult::default();
        }
        let (document, operands) = (self.document, |_| Standing::Pending);
        let result = (self.cache).evaluate(document, self.home, index, operands, 0, self.budget);
        match result.standing.is_open() {
            true => ItemResult::default(),
            false => result,
        }
    }
}
