//! Deadlines, cancellation and progress for long computations.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::{Duration, Instant};

/// Why a computation ended without an answer.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Stop {
    #[error("the time limit was reached")]
    Timeout,
    #[error("the work was cancelled")]
    Cancelled,
    /// A size limit was reached. The text names it.
    #[error("{0}")]
    TooLarge(String),
}

/// The time that a computation may take. Clones share one cancellation flag.
#[derive(Clone, Debug, Default)]
pub struct Budget {
    deadline: Option<Instant>,
    flag: Arc<Flag>,
    progress: Arc<Mutex<String>>,
}

#[derive(Debug, Default)]
struct Flag {
    cancelled: AtomicBool,
    parent: Option<Arc<Flag>>,
}

impl Flag {
    fn is_raised(&self) -> bool {
        self.cancelled.load(Ordering::Relaxed)
            || self.parent.as_ref().is_some_and(|p| p.is_raised())
    }
}

impl Budget {
    pub fn new(time: Duration) -> Self {
        Self::unlimited().at_most(time)
    }

    pub fn unlimited() -> Self {
        Self::default()
    }

    /// A part of this budget. Cancelling the whole cancels the part, and not the other way round.
    pub fn at_most(&self, time: Duration) -> Self {
        let own = Instant::now().checked_add(time);
        Self {
            deadline: own.into_iter().chain(self.deadline).min(),
            flag: Arc::new(Flag {
                cancelled: AtomicBool::new(false),
                parent: Some(self.flag.clone()),
            }),
            progress: self.progress.clone(),
        }
    }

    /// One of `parts` equal shares of the time that is left.
    pub fn share(&self, parts: usize) -> Self {
        self.at_most(self.left() / u32::try_from(parts.max(1)).unwrap_or(u32::MAX))
    }

    /// Most of the time that is left, keeping some back for using the result.
    pub fn most(&self) -> Self {
        self.at_most(self.left() / 8 * 7)
    }

    fn left(&self) -> Duration {
        self.deadline.map_or(Duration::MAX, |end| {
            end.saturating_duration_since(Instant::now())
        })
    }

    pub fn cancel(&self) {
        self.flag.cancelled.store(true, Ordering::Relaxed);
    }

    pub fn check(&self) -> Result<(), Stop> {
        if self.flag.is_raised() {
            Err(Stop::Cancelled)
        } else if self.deadline.is_some_and(|end| Instant::now() >= end) {
            Err(Stop::Timeout)
        } else {
            Ok(())
        }
    }

    /// What the computation last said that it was doing.
    pub fn progress(&self) -> String {
        self.progress
            .lock()
            .unwrap_or_else(PoisonError::into_inner)
            .clone()
    }

    pub fn announce(&self, progress: String) {
        *self.progress.lock().unwrap_or_else(PoisonError::into_inner) = progress;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn cancellation_flows_down_and_not_up() {
        let whole = Budget::unlimited();
        let (first, second) = (whole.share(2), whole.share(2));
        first.cancel();
        assert_eq!(
            (first.check(), second.check(), whole.check()),
            (Err(Stop::Cancelled), Ok(()), Ok(()))
        );
        whole.cancel();
        assert_eq!(second.check(), Err(Stop::Cancelled));
    }

    #[test]
    fn a_part_ends_with_the_whole() {
        let spent = Budget::new(Duration::ZERO);
        assert_eq!(spent.at_most(Duration::MAX).check(), Err(Stop::Timeout));
    }
}
