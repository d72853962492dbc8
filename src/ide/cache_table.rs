//! A table of shared results. It keeps those in use, and a few that were in use lately.

use std::hash::Hash;
use std::sync::{Arc, Mutex};

use rustc_hash::FxHashMap;

use super::lock::lock;

/// How many entries are kept that no version uses, so that an undo need not compute them again.
const IDLE_ENTRIES: usize = 8;
/// Roughly how many scalars they may hold together: some megabytes.
pub(super) const IDLE_SCALARS: usize = 1 << 18;

/// Which of the entries that nobody uses a sweep keeps.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(not(feature = "lsp"), expect(dead_code))]
pub enum Keep {
    /// The recent small ones, and the latest whatever its size. For while the user types.
    Latest,
    /// The recent small ones.
    Small,
    Nothing,
}

pub(super) struct CacheTable<K, V>(Mutex<FxHashMap<K, CacheEntry<V>>>);

struct CacheEntry<V> {
    value: Arc<V>,
    /// The number of sweeps since it was last in use.
    idle: usize,
}

impl<K, V> Default for CacheTable<K, V> {
    fn default() -> Self {
        Self(Mutex::default())
    }
}

impl<K: Hash + Eq, V> CacheTable<K, V> {
    pub fn get(&self, key: &K) -> Option<Arc<V>> {
        lock(&self.0).get(key).map(|kept| kept.value.clone())
    }

    /// Stores `value`, unless another thread was first with one that is `valid`.
    pub fn share(&self, key: K, value: V, valid: impl FnOnce(&V) -> bool) -> Arc<V> {
        let value = Arc::new(value);
        let fresh = || CacheEntry {
            value: value.clone(),
            idle: 0,
        };
        let mut entries = lock(&self.0);
        let known = entries.entry(key).and_modify(|kept| {
            if !valid(&kept.value) {
                *kept = fresh();
            }
        });
        known.or_insert_with(fresh).value.clone()
    }

    /// Drops idle entries, the oldest first. It takes one pass over the table.
    pub fn sweep(&self, keep: Keep, scalars: impl Fn(&K, &V) -> usize) {
        let mut entries = lock(&self.0);
        let mut idle = Vec::new();
        for (key, kept) in entries.iter_mut() {
            if Arc::strong_count(&kept.value) > 1 {
                kept.idle = 0;
            } else {
                kept.idle += 1;
                idle.push((kept.idle, scalars(key, &kept.value)));
            }
        }
        idle.sort_unstable();
        let mut total = 0;
        let small = idle.iter().take(IDLE_ENTRIES).take_while(|(_, scalars)| {
            total += scalars;
            total <= IDLE_SCALARS
        });
        let spared = match keep {
            Keep::Latest => small.count().max(1),
            Keep::Small => small.count(),
            Keep::Nothing => 0,
        };
        if let Some(&(too_old, _)) = idle.get(spared) {
            entries.retain(|_, kept| kept.idle < too_old);
            if keep != Keep::Latest {
                entries.shrink_to_fit();
            }
        }
    }

    #[cfg(test)]
    pub fn len(&self) -> usize {
        lock(&self.0).len()
    }
}
