//! Deadlines, cancellation and progress for long computations.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, LazyLock, Mutex, PoisonError};
use std::time::{Duration, Instant};

use crate::limit::Limit;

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
    /// A result failed its own check. The text names the check.
    #[error("internal error: {0}. This is a fault of wa: please report it, with the input")]
    Internal(String),
}

/// Why a computation on a user's input gave no result: a fault `E` of the input, or a [`Stop`].
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Failure<E = String> {
    #[error("{0}")]
    Invalid(E),
    #[error(transparent)]
    Stopped(#[from] Stop),
}

/// The time since some fixed moment.
#[derive(Clone)]
struct Clock(Arc<dyn Fn() -> Duration + Send + Sync>);

impl Default for Clock {
    fn default() -> Self {
        static START: LazyLock<Instant> = LazyLock::new(Instant::now);
        if cfg!(all(target_family = "wasm", target_os = "unknown")) {
            return Self(Arc::new(|| Duration::ZERO));
        }
        Self(Arc::new(|| START.elapsed()))
    }
}

impl std::fmt::Debug for Clock {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str("Clock")
    }
}

/// The time and memory that a computation may take. Clones share one cancellation flag.
///
/// ```
/// use wa::{Budget, Error, Series};
/// let budget = Budget::unlimited();
/// let series = Series::open("examples/even_powers.wa", Some("even_powers"), &budget)?;
/// let remote = budget.clone();
/// std::thread::spawn(move || remote.cancel()).join().unwrap();
/// assert!(matches!(series.analyze(&budget), Err(Error::Unsettled(_))));
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Budget {
    clock: Clock,
    deadline: Option<Duration>,
    memory: Option<usize>,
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
    /// A budget that ends after `time`.
    pub fn new(time: Duration) -> Self {
        Self::unlimited().at_most(time)
    }

    /// A budget that ends only when it is cancelled.
    pub fn unlimited() -> Self {
        Self::default()
    }

    /// An unlimited budget that reads the caller's clock, which gives the time since any fixed
    /// moment. [`Budget::at_most`] then sets a deadline. On `wasm32-unknown-unknown` the default
    /// clock stands still, so a time limit needs this.
    pub fn with_clock(now: impl Fn() -> Duration + Send + Sync + 'static) -> Self {
        Self {
            clock: Clock(Arc::new(now)),
            ..Self::default()
        }
    }

    /// Lets a hull or a basis take `bytes`, in place of the default limits.
    #[must_use]
    pub fn with_memory(self, bytes: usize) -> Self {
        Self {
            memory: Some(bytes),
            ..self
        }
    }

    /// The bytes that the user allows, in place of this default.
    pub(crate) fn memory_or(&self, default: Limit) -> usize {
        self.memory.unwrap_or(default.get())
    }

    /// The bytes that the user allows, or `None` for the default limits.
    #[cfg(test)]
    pub(crate) fn memory(&self) -> Option<usize> {
        self.memory
    }

    /// The time on this budget's clock.
    pub(crate) fn now(&self) -> Duration {
        (self.clock.0)()
    }

    /// A part of this budget. Cancelling the whole cancels the part, and not the other way round.
    pub fn at_most(&self, time: Duration) -> Self {
        let own = self.now().checked_add(time);
        Self {
            clock: self.clock.clone(),
            memory: self.memory,
            deadline: own.into_iter().chain(self.deadline).min(),
            flag: Arc::new(Flag {
                cancelled: AtomicBool::new(false),
                parent: Some(self.flag.clone()),
            }),
            progress: self.progress.clone(),
        }
    }

    /// A part that has `time` even if the whole has less, after other work has overrun its own.
    pub(crate) fn overtime(&self, time: Duration) -> Self {
        Self {
            deadline: self.now().checked_add(time),
            ..self.at_most(time)
        }
    }

    /// One of `parts` equal shares of the time that is left.
    pub(crate) fn share(&self, parts: usize) -> Self {
        self.at_most(self.left() / u32::try_from(parts.max(1)).unwrap_or(u32::MAX))
    }

    /// Gives every job a turn, and further turns to those that ran out of time while some is left.
    ///
    /// The first turns are short, so that the quick jobs are out of the way and a job that must start
    /// again has lost little.
    pub(crate) fn in_turns<T>(&self, jobs: &mut [T], mut turn: impl FnMut(&mut T, &Budget)) {
        let mut pending: Vec<&mut T> = jobs.iter_mut().collect();
        let mut shortening = if pending.len() > 1 { 8 } else { 1 };
        loop {
            let mut left = pending.len();
            pending.retain_mut(|job| {
                let share = self.share(left * shortening);
                left -= 1;
                turn(job, &share);
                share.check().is_err()
            });
            if pending.is_empty() || self.check().is_err() {
                return;
            }
            shortening = 1;
        }
    }

    /// Most of the time that is left, keeping some back for using the result.
    pub(crate) fn most(&self) -> Self {
        self.at_most(self.left() / 8 * 7)
    }

    pub(crate) fn left(&self) -> Duration {
        self.deadline
            .map_or(Duration::MAX, |end| end.saturating_sub(self.now()))
    }

    /// Stops the work that runs on this budget, its clones and its parts, from any thread.
    pub fn cancel(&self) {
        self.flag.cancelled.store(true, Ordering::Relaxed);
    }

    pub(crate) fn check(&self) -> Result<(), Stop> {
        if self.flag.is_raised() {
            Err(Stop::Cancelled)
        } else if self.deadline.is_some_and(|end| self.now() >= end) {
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

    pub(crate) fn announce(&self, progress: String) {
        *self.progress.lock().unwrap_or_else(PoisonError::into_inner) = progress;
    }
}

impl From<Duration> for Budget {
    fn from(time: Duration) -> Self {
        Self::new(time)
    }
}

impl From<&Budget> for Budget {
    fn from(budget: &Budget) -> Self {
        budget.clone()
    }
}
