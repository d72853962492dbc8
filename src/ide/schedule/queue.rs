//! The work of one document in order of priority, and how far each pass has got through it.

use std::sync::Arc;

use super::task::{Task, Work};
use crate::ide::file::File;
use crate::ide::pass::{Pass, Policy};
use crate::syntax::{ItemKind, Span};

/// The most urgent comes first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Priority {
    /// A saved claim, or a definition that one uses.
    Claim,
    /// An item that the last edit touched, or a definition that one uses.
    Edited,
    Rest,
}

/// To evaluate an item, or to analyze its series.
#[derive(Clone, Copy)]
struct QueuedWork {
    priority: Priority,
    is_analysis: bool,
    item: usize,
}

pub(super) struct WorkQueue {
    pub file: Arc<File>,
    /// The part of the text that the last edit wrote.
    edited: Option<Span>,
    /// Each comes after those whose results it needs.
    entries: Vec<QueuedWork>,
    /// For each pass, the number of entries that it has gone through. No pass overtakes the one
    /// before.
    done: [usize; 3],
}

impl WorkQueue {
    /// It takes time linear in the text, and a sort of its items.
    pub fn new(file: Arc<File>, previous: Option<&Self>) -> Self {
        let edited = previous.and_then(|previous| {
            difference(&previous.file.document.text, &file.document.text).or(previous.edited)
        });
        Self {
            entries: entries(&file, edited),
            done: [0; 3],
            edited,
            file,
        }
    }

    pub fn rewind(&mut self) {
        self.done = [0; 3];
    }

    /// Moves each pass up to its next entry that is due, and tells whether any has moved.
    pub fn advance(&mut self, policy: &Policy) -> bool {
        let before = self.done;
        for pass in Pass::ALL {
            while let Some(entry) = self.head(pass)
                && self.due(entry, pass, policy).is_none()
            {
                self.done[pass as usize] += 1;
            }
        }
        self.done != before
    }

    /// The task that `pass` has reached.
    pub fn next(&self, pass: Pass, policy: &Policy) -> Option<(Priority, Task)> {
        let entry = self.head(pass)?;
        let task = Task {
            pass,
            allowance: policy.allowance(pass),
            work: self.work(entry)?,
            file: self.file.clone(),
            item: entry.item,
        };
        Some((entry.priority, task))
    }

    /// `None` if the work is of no use to this version.
    pub fn priority_of(&self, work: &Work) -> Option<Priority> {
        let is_it = |entry: &&QueuedWork| self.work(**entry).is_some_and(|own| own.is(work));
        self.entries.iter().find(is_it).map(|entry| entry.priority)
    }

    /// Whether a definition awaits its first pass, after which it may have the same series as
    /// before.
    pub fn has_unknown_series(&self, policy: &Policy) -> bool {
        let is_unknown = |entry: &QueuedWork| {
            !entry.is_analysis
                && self.file.document.items[entry.item].kind != ItemKind::Assert
                && self.due(*entry, Pass::First, policy).is_some()
        };
        self.entries[self.done[0]..].iter().any(is_unknown)
    }

    /// Whether a pass up to `last` could still change a hint in `span`.
    #[cfg(feature = "lsp")]
    pub fn is_behind(&self, span: Span, last: Pass, policy: &Policy) -> bool {
        let could_change = |entry: &QueuedWork, pass| match self.due(*entry, pass, policy) {
            Some(Work::Analysis(analysis)) => analysis.is_open(),
            work => work.is_some(),
        };
        Pass::ALL[..=last as usize].iter().any(|&pass| {
            let ahead = self.entries[self.done[pass as usize]..].iter();
            ahead
                .filter(|entry| self.file.document.items[entry.item].span.meets(span))
                .any(|entry| could_change(entry, pass))
        })
    }

    fn head(&self, pass: Pass) -> Option<QueuedWork> {
        let earlier = (pass as usize).checked_sub(1);
        let reached = earlier.map_or(self.entries.len(), |earlier| self.done[earlier]);
        self.entries[..reached]
            .get(self.done[pass as usize])
            .copied()
    }

    /// An item without a series has no analysis.
    fn work(&self, entry: QueuedWork) -> Option<Work> {
        let cached = &self.file.cached[entry.item];
        match entry.is_analysis {
            true => cached.analysis().map(Work::Analysis),
            false => Some(Work::Evaluation(cached.clone())),
        }
    }

    fn due(&self, entry: QueuedWork, pass: Pass, policy: &Policy) -> Option<Work> {
        let work = self.work(entry)?;
        let is_claim = self.file.document.items[entry.item].kind == ItemKind::Assert;
        let needs_save = is_claim || pass == Pass::Save || !policy.on_typing;
        let is_wanted = !needs_save || work.history().is_saved();
        let is_settled = matches!(&work, Work::Evaluation(cached) if !cached.is_open());
        let is_due =
            is_wanted && !is_settled && !work.history().has_had(pass, policy.allowance(pass));
        is_due.then_some(work)
    }
}

fn entries(file: &File, edited: Option<Span>) -> Vec<QueuedWork> {
    let items = &file.document.items;
    let own = |item: usize| match items[item].kind {
        ItemKind::Assert if file.cached[item].history.is_saved() => Priority::Claim,
        _ if edited.is_some_and(|edited| edited.meets(items[item].span)) => Priority::Edited,
        _ => Priority::Rest,
    };
    let mut inherited: Vec<Priority> = (0..items.len()).map(own).collect();
    for &item in file.definitions.iter().rev() {
        for &used in file.document.uses(item) {
            inherited[used] = inherited[used].min(inherited[item]);
        }
    }
    let evaluations = file.definitions.iter().map(|&item| QueuedWork {
        priority: inherited[item],
        is_analysis: false,
        item,
    });
    let analyses = (0..items.len()).map(|item| QueuedWork {
        priority: own(item),
        is_analysis: true,
        item,
    });
    let mut entries: Vec<QueuedWork> = evaluations.chain(analyses).collect();
    // The sort is stable, so a definition stays ahead of its users and of its own analysis.
    entries.sort_by_key(|entry| entry.priority);
    entries
}

/// The part of `new` between what it has in common with `old` at both ends.
fn difference(old: &str, new: &str) -> Option<Span> {
    /// Comparing slices is many times faster than comparing bytes one by one.
    const CHUNK: usize = 256;
    let (old, new) = (old.as_bytes(), new.as_bytes());
    let shorter = old.len().min(new.len());
    let mut start = 0;
    for step in [CHUNK, 1] {
        while start + step <= shorter && old[start..][..step] == new[start..][..step] {
            start += step;
        }
    }
    let (mut old, mut new) = (&old[start..], &new[start..]);
    for step in [CHUNK, 1] {
        while step <= old.len().min(new.len()) && old.ends_with(&new[new.len() - step..]) {
            (old, new) = (&old[..old.len() - step], &new[..new.len() - step]);
        }
    }
    (old != new).then(|| Span::new(start, start + new.len()))
}
