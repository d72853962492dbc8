//! Results kept by content, so that an edit costs only what it changes.

use std::sync::Arc;

use super::imports::Imports;
use super::memo::{Keep, Memo};
use super::slot::{Slot, SlotKey};
use super::study::Studies;
use crate::formats::Files;

/// The size of a scalar, by which text is counted against the cache's limit.
const SCALAR_BYTES: usize = 16;

/// What all versions of all open documents share.
pub struct Cache {
    pub(super) slots: Memo<SlotKey, Slot>,
    pub(super) studies: Studies,
    pub(super) imports: Imports,
}

impl Cache {
    /// Imports are read from `files`.
    pub fn new(files: Arc<dyn Files>) -> Arc<Self> {
        Arc::new(Self {
            slots: Memo::default(),
            studies: Memo::default(),
            imports: Imports::new(files),
        })
    }

    /// Drops results that no version uses. Slots go first, since they hold the others.
    pub fn sweep(&self, keep: Keep) {
        self.slots.sweep(keep, |key, slot| {
            key.text.len() / SCALAR_BYTES + slot.study().map_or(0, |study| study.scalars())
        });
        self.studies.sweep(keep, |_, study| study.scalars());
        let imports = &self.imports.known;
        imports.sweep(keep, |_, import| import.bytes() / SCALAR_BYTES);
    }
}
