//! Results kept by content, so that an edit costs only what it changes.

use std::sync::Arc;

use super::imports::{Home, Imports};
use super::memo::{Keep, Memo};
use super::slot::{Contents, Slot, SlotKey, Standing, relative};
use super::study::{Studied, Studies};
use crate::budget::Budget;
use crate::formats::Files;
use crate::meaning::Step;
use crate::syntax::{Document, limits};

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

    /// Takes the step for one item. `standing` tells of the items that it uses, and `others` is the
    /// memory of the file's other definitions.
    pub(super) fn evaluate(
        &self,
        document: &Document,
        home: &Home,
        item: usize,
        standing: impl Fn(usize) -> Standing,
        others: usize,
        budget: &Budget,
    ) -> Contents {
        let loader = self.imports.loader(home);
        let mut step = Step::new(document, &loader);
        step.bytes = others;
        let operand = |used| standing(used).map(|series| series.model.automaton);
        let outcome = step.take(item, operand, budget);
        // A block needs its custom base only once a number is asked for.
        if loader.has_refused() && !document.items[item].is_block() {
            return Contents {
                standing: Standing::Unreachable,
                ..Contents::default()
            };
        }
        let diagnostics = outcome.notes.diagnostics.into_iter();
        let span = document.items[item].span;
        Contents {
            bytes: if outcome.standing.is_open() {
                0
            } else {
                outcome.bytes
            },
            crowded_out: others > 0 && others + outcome.bytes > limits::SERIES_BYTES,
            standing: (outcome.standing).map(|automaton| Studied::new(automaton, &self.studies)),
            diagnostics: diagnostics.map(|found| relative(found, span)).collect(),
            remark: outcome.notes.remark,
            imports: loader.into_imports(),
        }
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
