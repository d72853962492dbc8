//! Finding each item of a text in the cache, or adding it.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use super::cache::Cache;
use super::cached_item::{CachedItem, ItemKey, ItemResult, Standing};
use super::imports::Home;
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
    let shares = items.len().div_ceil(limits::FULL_SHARES);
    let changes = cache.imports.changes();
    let is_fresh = |cached: &CachedItem| !cached.is_outdated(&changes);
    let is_valid = |cached: &CachedItem| cached.shares == shares && is_fresh(cached);
    // A block is lowered at once, if the budget allows. Other items wait for their turn.
    let first_result = |index: usize| {
        let lower = || cache.evaluate(document, home, index, |_| Standing::Pending, 0, budget);
        let result = (items[index].is_block() || items[index].broken).then(lower);
        result.filter(|result| !result.standing.is_open())
    };
    let mut cached = vec![None; items.len()];
    for index in blocks.chain(definitions.iter().copied()) {
        let key = key(document, home, index, &cached);
        cached[index] = match cache.items.get(&key).filter(|known| is_fresh(known)) {
            Some(known) if known.shares == shares => Some(known),
            predecessor => {
                let result = first_result(index).unwrap_or_default();
                let new = new_item(result, shares, predecessor.as_deref());
                Some(cache.items.share(key, new, is_valid))
            }
        };
    }
    cached.into_iter().flatten().collect()
}

/// `cached` holds the items that this one uses.
fn key(
    document: &Document,
    home: &Home,
    index: usize,
    cached: &[Option<Arc<CachedItem>>],
) -> ItemKey {
    let item = &document.items[index];
    let identify = |&used: &usize| {
        let name = document.name(used).unwrap_or_default();
        Some((name.into(), cached[used].as_ref()?.id))
    };
    let is_numeration = |statement: &Statement| matches!(statement.shape, Shape::Numeration(_));
    let may_read = !item.is_block() || item.statements.iter().any(is_numeration);
    ItemKey {
        text: document.slice(item.span).into(),
        broken: item.broken,
        operands: document.uses(index).iter().filter_map(identify).collect(),
        home: may_read.then(|| home.clone()),
    }
}

/// A `predecessor` is the same item, computed under another limit on arithmetic. The new entry
/// inherits its saved state, so that a saved claim is checked again without a save.
fn new_item(result: ItemResult, shares: usize, predecessor: Option<&CachedItem>) -> CachedItem {
    static IDS: AtomicU64 = AtomicU64::new(0);
    let fresh = IDS.fetch_add(1, Ordering::Relaxed);
    let id = match (&result.standing, predecessor) {
        (Standing::Series(series), _) => series.identify(fresh),
        (Standing::Pending, Some(predecessor)) => predecessor.id,
        _ => fresh,
    };
    let cached = CachedItem::new(id, shares, result);
    if predecessor.is_some_and(|cached| cached.history.is_saved()) {
        cached.mark_saved();
    }
    cached
}
