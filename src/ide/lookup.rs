//! Finding the slot of each item of a text in the cache, or making it.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use super::cache::Cache;
use super::imports::{Changes, Home};
use super::slot::{Contents, Slot, SlotKey, Standing};
use crate::budget::Budget;
use crate::syntax::tree::{Shape, Statement};
use crate::syntax::{Document, limits};

/// The slot of each item. `definitions` are the items that are no blocks, each after those that it
/// uses. Only the blocks that the cache does not know are lowered, and nothing is evaluated.
pub(super) fn slots(
    document: &Document,
    definitions: &[usize],
    home: &Home,
    cache: &Cache,
    budget: &Budget,
) -> Vec<Arc<Slot>> {
    let items = &document.items;
    let blocks = (0..items.len()).filter(|&index| items[index].is_block());
    let mut lookup = Lookup {
        document,
        home,
        cache,
        budget,
        changes: cache.imports.changes(),
        shares: items.len().div_ceil(limits::FULL_SHARES),
        slots: vec![None; items.len()],
    };
    for index in blocks.chain(definitions.iter().copied()) {
        lookup.slots[index] = Some(lookup.slot(index));
    }
    lookup.slots.into_iter().flatten().collect()
}

struct Lookup<'a> {
    document: &'a Document,
    home: &'a Home,
    cache: &'a Cache,
    budget: &'a Budget,
    changes: Changes<'a>,
    shares: usize,
    slots: Vec<Option<Arc<Slot>>>,
}

impl Lookup<'_> {
    fn slot(&self, index: usize) -> Arc<Slot> {
        let key = self.key(index);
        let is_fresh = |slot: &Slot| !slot.is_outdated(&self.changes);
        let slot = match self.cache.slots.get(&key).filter(|slot| is_fresh(slot)) {
            Some(known) if known.shares == self.shares => return known,
            predecessor => self.make(index, predecessor.as_deref()),
        };
        let valid = |other: &Slot| other.shares == self.shares && is_fresh(other);
        self.cache.slots.share(key, slot, valid)
    }

    fn key(&self, index: usize) -> SlotKey {
        let (document, item) = (self.document, &self.document.items[index]);
        let identify = |&used: &usize| {
            let name = document.name(used).unwrap_or_default();
            Some((name.into(), self.slots[used].as_ref()?.id))
        };
        let operands = document.uses(index).iter();
        let is_numeration = |statement: &Statement| matches!(statement.shape, Shape::Numeration(_));
        let may_read = !item.is_block() || item.statements.iter().any(is_numeration);
        SlotKey {
            text: document.slice(item.span).into(),
            broken: item.broken,
            operands: operands.filter_map(identify).collect(),
            home: may_read.then(|| self.home.clone()),
        }
    }

    /// A `predecessor` is the same item in a file with another number of shares. The new slot takes
    /// its place, so that a saved claim is checked again without a save.
    fn make(&self, index: usize, predecessor: Option<&Slot>) -> Slot {
        static IDS: AtomicU64 = AtomicU64::new(0);
        let fresh = IDS.fetch_add(1, Ordering::Relaxed);
        let contents = self.first_contents(index);
        let id = match (&contents.standing, predecessor) {
            (Standing::Series(series), _) => series.identify(fresh),
            (Standing::Pending, Some(predecessor)) => predecessor.id,
            _ => fresh,
        };
        let slot = Slot::new(id, self.shares, contents);
        if predecessor.is_some_and(|slot| slot.history.is_saved()) {
            slot.mark_saved();
        }
        slot
    }

    /// A block is lowered at once, if the budget allows. Other items wait for their turn.
    fn first_contents(&self, index: usize) -> Contents {
        let item = &self.document.items[index];
        if !item.is_block() && !item.broken {
            return Contents::default();
        }
        let (document, operands) = (self.document, |_| Standing::Pending);
        let contents = (self.cache).evaluate(document, self.home, index, operands, 0, self.budget);
        match contents.standing.is_open() {
            true => Contents::default(),
            false => contents,
        }
    }
}
