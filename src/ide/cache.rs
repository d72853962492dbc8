//! Results kept by content, so that an edit costs only what it changes.

use std::collections::HashMap;
use std::hash::Hash;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use super::imports::{Import, ImportKey};
use super::meaning::{Meaning, Source};
use super::study::{Study, StudyKey};

/// How many entries of each kind outlive their last user. They make an undo free.
const MAX_IDLE: usize = 8;
/// Roughly how many scalars they may hold together. The latest is kept whatever its size.
const MAX_IDLE_WEIGHT: usize = 1 << 18;

#[derive(Default)]
pub struct Cache {
    pub(super) meanings: Memo<Source, Meaning>,
    pub(super) studies: Memo<StudyKey, Study>,
    pub(super) imports: Memo<ImportKey, Import>,
}

impl Cache {
    /// Meanings go first, since they hold the others.
    pub(super) fn sweep(&self) {
        self.meanings.sweep(|source, meaning| {
            source.text.len() / 16 + meaning.series().map_or(0, |series| series.study.weight())
        });
        self.studies.sweep(|_, study| study.weight());
        self.imports.sweep(|_, import| import.bytes() / 16);
    }
}

/// No update under these locks can be left half done, so a panic elsewhere need not spread.
pub fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

pub(super) struct Memo<K, V>(Mutex<HashMap<K, Entry<V>, rustc_hash::FxBuildHasher>>);

struct Entry<V> {
    value: Arc<V>,
    /// The number of sweeps since it was last in use.
    idle: usize,
}

impl<K, V> Default for Memo<K, V> {
    fn default() -> Self {
        Self(Mutex::default())
    }
}

impl<K: Hash + Eq, V> Memo<K, V> {
    pub fn get(&self, key: &K) -> Option<Arc<V>> {
        lock(&self.0).get(key).map(|entry| entry.value.clone())
    }

    /// Stores `value`, unless another thread was first with one that is `valid`.
    pub fn share(&self, key: K, value: V, valid: impl FnOnce(&V) -> bool) -> Arc<V> {
        let value = Arc::new(value);
        let fresh = || Entry {
            value: value.clone(),
            idle: 0,
        };
        let mut entries = lock(&self.0);
        let known = entries.entry(key).and_modify(|entry| {
            if !valid(&entry.value) {
                *entry = fresh();
            }
        });
        known.or_insert_with(fresh).value.clone()
    }

    fn sweep(&self, weight: impl Fn(&K, &V) -> usize) {
        let mut entries = lock(&self.0);
        for entry in entries.values_mut() {
            let in_use = Arc::strong_count(&entry.value) > 1;
            entry.idle = if in_use { 0 } else { entry.idle + 1 };
        }
        let idle = entries.iter().filter(|(_, entry)| entry.idle > 0);
        let mut idle: Vec<_> = idle
            .map(|(key, entry)| (entry.idle, weight(key, &entry.value)))
            .collect();
        idle.sort_unstable();
        let mut total = 0;
        let fitting = idle.iter().take(MAX_IDLE).take_while(|(_, weight)| {
            total += weight;
            total <= MAX_IDLE_WEIGHT
        });
        if let Some(&(too_old, _)) = idle.get(fitting.count().max(1)) {
            entries.retain(|_, entry| entry.idle < too_old);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn keeps_what_is_in_use_and_the_latest_of_the_rest() {
        assert_eq!(kept(1), [0, 93, 94, 95, 96, 97, 98, 99, 100]);
        assert_eq!(kept(MAX_IDLE_WEIGHT / 2), [0, 99, 100]);
        assert_eq!(kept(MAX_IDLE_WEIGHT * 2), [0, 100]);
    }

    fn kept(weight: usize) -> Vec<usize> {
        let memo = Memo::default();
        let _held = memo.share(0, (), |_| true);
        for key in 1..=100 {
            memo.share(key, (), |_| true);
            memo.sweep(|_, _| weight);
        }
        (0..=100).filter(|key| memo.get(key).is_some()).collect()
    }
}
