//! Finding the slot of each item of a text in the cache, or making it.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};
use std::time::Duration;

use super::cache::Cache;
use super::imports::Home;
use super::slot::{Contents, Slot, SlotKey, Standing, relative};
use super::study::Studied;
use crate::budget::Budget;
use crate::meaning::{define_systems, lower};
use crate::syntax::tree::{Shape, Statement};
use crate::syntax::{Document, Role, Severity, limits};

/// A block's custom base is read while the user waits for diagnostics. Real ones take a moment.
const CUSTOM_BASE_TIME: Duration = Duration::from_secs(1);

/// The slot of each item. `definitions` are the items that are no blocks, each after those that it
/// uses. Only the blocks that the cache does not know are lowered, and nothing is evaluated.
pub(super) fn slots(
    document: &Document,
    definitions: &[usize],
    home: &Home,
    cache: &Cache,
) -> Vec<Arc<Slot>> {
    let items = &document.items;
    let blocks = (0..items.len()).filter(|&index| items[index].is_block());
    let has_field = |&index: &usize| items[index].generator().is_some();
    let mut lookup = Lookup {
        document,
        home,
        cache,
        shares: items.len().div_ceil(limits::FULL_SHARES),
        fields: blocks.clone().filter(has_field).collect(),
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
    shares: usize,
    /// The blocks that declare a number field.
    fields: Vec<usize>,
    slots: Vec<Option<Arc<Slot>>>,
}

impl Lookup<'_> {
    fn slot(&self, index: usize) -> Arc<Slot> {
        let key = self.key(index);
        let is_fresh = |slot: &Slot| !slot.is_outdated(&self.cache.imports);
        let slot = match self.cache.slots.get(&key).filter(|slot| is_fresh(slot)) {
            Some(known) if known.shares == self.shares => return known,
            predecessor => self.make(index, predecessor.as_deref()),
        };
        let valid = |other: &Slot| other.shares == self.shares && is_fresh(other);
        self.cache.slots.share(key, slot, valid)
    }

    fn key(&self, index: usize) -> SlotKey {
        let (document, item) = (self.document, &self.document.items[index]);
        // A generator's name can stand for a number in the field of any block.
        let has_generator = !item.is_block() && item.mentions_of(Role::Generator).next().is_some();
        let fields = if has_generator { &self.fields[..] } else { &[] };
        let identify = |&used: &usize| {
            let name = document.name(used).unwrap_or_default();
            Some((name.into(), self.slots[used].as_ref()?.id))
        };
        let operands = document.uses(index).iter().chain(fields);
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

    /// A block is lowered at once. Other items take time, and wait for their turn.
    fn first_contents(&self, index: usize) -> Contents {
        let item = &self.document.items[index];
        let lowered = lower(self.document, index);
        let mut severities = lowered.diagnostics.iter().map(|found| found.severity);
        let has_error = item.broken || severities.any(|severity| severity == Severity::Error);
        let loader = self.cache.imports.loader(self.home);
        let standing = match lowered.automaton.map(Arc::new) {
            Some(automaton) => {
                // A custom base that is not found matters only once a number is asked for.
                let budget = Budget::new(CUSTOM_BASE_TIME);
                let defined = define_systems(automaton.clone(), &loader, &budget);
                Standing::Series(Studied::new(
                    defined.unwrap_or(automaton),
                    &self.cache.studies,
                ))
            }
            None if has_error || item.is_block() => Standing::Failed,
            None => Standing::Pending,
        };
        let diagnostics = lowered.diagnostics.into_iter();
        Contents {
            standing,
            diagnostics: diagnostics
                .map(|found| relative(found, item.span))
                .collect(),
            imports: loader.into_imports(),
            ..Contents::default()
        }
    }
}
