//! All the diagnostics of a saved text at once, for a caller that has no schedule.

use std::path::Path;
use std::sync::Arc;
use std::time::Duration;

use super::cache::Cache;
use super::file::File;
use super::findings::diagnostics;
use super::imports::Home;
use super::pass::{Pass, Policy};
use crate::budget::Budget;
use crate::ide::imports::Disk;
use crate::invariants::{Class, Goal};
use crate::syntax::Diagnostic;

pub struct Checked {
    pub diagnostics: Vec<Diagnostic>,
    /// Whether a definition or a claim ran out of time or size.
    pub unsettled: bool,
}

/// Every diagnostic that the editor shows once the text is saved at `path`.
pub fn check(text: &str, path: Option<&Path>, budget: &Budget) -> Checked {
    let file = File::new(text, Home::of(path), &Cache::new(Arc::new(Disk)));
    let policy = Policy::default();
    file.mark_saved();
    // Claims come first: a hard block must not use up their time.
    for &item in &file.definitions {
        file.evaluate(item, budget);
        let history = &file.slots[item].history;
        history.record(Pass::Save, policy.allowing(Duration::MAX));
    }
    advise(&file, policy.save_time, budget);
    Checked {
        diagnostics: diagnostics(&file),
        unsettled: file.slots.iter().any(|slot| slot.is_open()),
    }
}

/// Analyzes each block as far as the findings need, for at most `time`.
fn advise(file: &File, time: Duration, budget: &Budget) {
    let items = file.document.items.iter().zip(&file.slots);
    let blocks = items.filter(|(item, _)| item.is_block());
    let studies: Vec<_> = blocks.filter_map(|(_, slot)| slot.study()).collect();
    for (done, study) in studies.iter().enumerate() {
        let budget = budget.share(studies.len() - done).at_most(time);
        if let Ok(mut analysis) = study.start(&budget) {
            let half = budget.share(2);
            study.narrow(&mut analysis, Goal::Registers(Class::Linear), &half);
            study.narrow(&mut analysis, Goal::Registers(Class::Affine), &budget);
        }
    }
}
