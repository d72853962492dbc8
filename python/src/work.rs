//! Running the engine without the interpreter's lock, where Ctrl-C can stop it.

use std::sync::{LazyLock, mpsc};
use std::thread;
use std::time::Duration;

use pyo3::prelude::*;
use wa::{Budget, Error};

pyo3::import_exception!(wa._errors, ImpossibleError);
pyo3::import_exception!(wa._errors, InvalidError);
pyo3::import_exception!(wa._errors, UnsettledError);
pyo3::import_exception!(wa._errors, InternalError);

/// How often the waiting thread lets Python handle its signals.
const POLL: Duration = Duration::from_millis(50);
/// Work this short runs on the calling thread, since nobody notices a signal that waits so long.
const MOMENT: Duration = Duration::from_millis(5);
/// The worker's stack is as large as that of the command's main thread.
const STACK_BYTES: usize = 8 << 20;

static IMPORTED_IN: LazyLock<u32> = LazyLock::new(std::process::id);

pub fn note_process() {
    LazyLock::force(&IMPORTED_IN);
}

pub fn raise(error: Error) -> PyErr {
    match error {
        Error::Impossible(text) => ImpossibleError::new_err(text),
        Error::Invalid(text) => InvalidError::new_err(text),
        Error::Unsettled(text) => UnsettledError::new_err(text),
        other => InternalError::new_err(other.to_string()),
    }
}

/// Seconds, and bytes for a hull or a basis.
#[derive(Clone, Copy, FromPyObject)]
pub struct Limits(f64, Option<usize>);

impl Limits {
    fn budget(self) -> Budget {
        let budget = Budget::new(self.time());
        self.1.into_iter().fold(budget, Budget::with_memory)
    }

    fn time(self) -> Duration {
        Duration::try_from_secs_f64(self.0).unwrap_or(Duration::MAX)
    }

    /// A search takes all the time that it gets, so a quarter is kept back for any certificate.
    pub fn before_proof(self, certify: bool, budget: &Budget) -> Budget {
        budget.at_most(self.time() / 4 * if certify { 3 } else { 4 })
    }

    /// Runs `work` on another thread, since only this one can notice a signal. A signal cancels
    /// the work, and its exception is raised once that has ended.
    pub fn run<T: Send>(
        self,
        py: Python,
        work: impl FnOnce(&Budget) -> Result<T, Error> + Send,
    ) -> PyResult<T> {
        let budget = &self.budget();
        py.detach(|| {
            thread::scope(|scope| {
                let (working, ended) = mpsc::channel::<()>();
                let builder = thread::Builder::new().stack_size(STACK_BYTES);
                let worker = builder.spawn_scoped(scope, move || {
                    let _working = working;
                    with_threads(|| work(budget))
                })?;
                let mut signalled = Ok(());
                while signalled.is_ok()
                    && ended.recv_timeout(POLL) == Err(mpsc::RecvTimeoutError::Timeout)
                {
                    // At the interpreter's exit there is nothing left to attach to.
                    signalled = Python::try_attach(|py| py.check_signals()).unwrap_or(Ok(()));
                }
                budget.cancel();
                let result = worker
                    .join()
                    .unwrap_or_else(|panic| std::panic::resume_unwind(panic));
                signalled.and_then(|()| result.map_err(raise))
            })
        })
    }

    /// As `run`, for work that is nearly always quicker than starting a thread, and uses no other.
    pub fn run_quick<T: Send>(
        self,
        py: Python,
        work: impl Fn(&Budget) -> Result<T, Error> + Sync,
    ) -> PyResult<T> {
        match py.detach(|| work(&self.budget().at_most(MOMENT))) {
            Err(Error::Unsettled(_)) => self.run(py, &work),
            result => result.map_err(raise),
        }
    }
}

/// A forked process, as in Sage's `@parallel`, inherits rayon's pool without its threads. Work
/// that waited for them would never end, so there it gets a pool of its own.
fn with_threads<T: Send>(work: impl FnOnce() -> Result<T, Error> + Send) -> Result<T, Error> {
    if std::process::id() == *IMPORTED_IN {
        return work();
    }
    match rayon::ThreadPoolBuilder::new()
        .stack_size(STACK_BYTES)
        .build()
    {
        Ok(pool) => pool.install(work),
        Err(error) => Err(Error::Unsettled(format!("cannot start a thread: {error}"))),
    }
}
