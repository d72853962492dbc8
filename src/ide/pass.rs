//! The three passes over a piece of work, and the record of those that it has had.

use std::sync::Mutex;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use super::lock::lock;
use crate::budget::Budget;

/// Short enough to seem instant, and enough for nearly every automaton that one types.
const FIRST_PASS_TIME: Duration = Duration::from_millis(40);

/// The time for a request that a preview sends by itself, at every keystroke.
pub const LIVE_TIME: Duration = Duration::from_secs(3);

/// Work gets each pass in turn, until it ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Pass {
    /// The shortest, straight after the keystroke.
    First,
    /// Up to the typing budget.
    Typing,
    /// Only for what is saved. The analysis goes beyond what the hint shows.
    Save,
}

impl Pass {
    pub const ALL: [Self; 3] = [Self::First, Self::Typing, Self::Save];
}

/// When the user wants work done, and what it may take.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Policy {
    /// Otherwise only what is saved gets any pass.
    pub on_typing: bool,
    pub typing_time: Duration,
    pub save_time: Duration,
    /// In bytes. `None` stands for the default limits.
    pub memory: Option<usize>,
}

impl Default for Policy {
    fn default() -> Self {
        Self {
            on_typing: true,
            typing_time: Duration::from_secs(1),
            save_time: Duration::from_secs(10),
            memory: None,
        }
    }
}

impl Policy {
    pub fn allowance(&self, pass: Pass) -> Allowance {
        self.allowing(match pass {
            Pass::First => FIRST_PASS_TIME.min(self.typing_time),
            Pass::Typing => self.typing_time,
            Pass::Save => self.save_time,
        })
    }

    /// That much time, with the user's limit on memory.
    pub fn allowing(&self, time: Duration) -> Allowance {
        let memory = self.memory;
        Allowance { time, memory }
    }
}

/// What one piece of work may take.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Allowance {
    pub time: Duration,
    pub memory: Option<usize>,
}

impl Allowance {
    /// A part of `whole` that starts now.
    pub fn within(self, whole: &Budget) -> Budget {
        let budget = whole.at_most(self.time);
        match self.memory {
            Some(bytes) => budget.with_memory(bytes),
            None => budget,
        }
    }

    /// The same with endless time. It is recorded for work that more time would not help.
    pub(super) fn for_ever(self) -> Self {
        let time = Duration::MAX;
        Self { time, ..self }
    }
}

/// What has happened to one piece of work, in whichever version of whichever document.
#[derive(Default)]
pub(super) struct PassHistory {
    saved: AtomicBool,
    /// For each pass, the largest allowance that the work has run with.
    had: Mutex<[Option<Allowance>; 3]>,
}

impl PassHistory {
    pub fn mark_saved(&self) {
        self.saved.store(true, Ordering::Relaxed);
    }

    pub fn is_saved(&self) -> bool {
        self.saved.load(Ordering::Relaxed)
    }

    /// Records `pass`, and with it all the earlier passes.
    pub fn record(&self, pass: Pass, allowance: Allowance) {
        for had in &mut lock(&self.had)[..=pass as usize] {
            if !covers(*had, allowance) {
                *had = Some(allowance);
            }
        }
    }

    pub fn was_tried(&self, pass: Pass) -> bool {
        lock(&self.had)[pass as usize].is_some()
    }

    pub fn has_had(&self, pass: Pass, allowance: Allowance) -> bool {
        covers(lock(&self.had)[pass as usize], allowance)
    }
}

fn covers(had: Option<Allowance>, wanted: Allowance) -> bool {
    had.is_some_and(|had| had.time >= wanted.time && had.memory == wanted.memory)
}
