//! A command's time: its deadline, and its progress on a terminal.

use std::io::Write;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressStyle};

use super::arguments::LimitArgs;
use super::outcome::{CommandResult, Fallible, is_interactive};
use crate::budget::{Budget, Stop};

const TICK: Duration = Duration::from_millis(100);

/// Quick commands show no progress.
const QUIET: Duration = Duration::from_millis(400);

/// Work that is out of time gets this long, and a tenth of its time, to say what it knows.
const GRACE: Duration = Duration::from_secs(2);

/// Runs `command` within `limits`. If it overruns, as in a blocked read, the process ends.
pub fn timed<A>(
    command: fn(&A, &Budget) -> Fallible<CommandResult>,
    arguments: &A,
    limits: &LimitArgs,
) -> CommandResult {
    let timeout = limits.timeout;
    let budget = &limits
        .memory
        .into_iter()
        .fold(Budget::new(timeout), Budget::with_memory);
    let last_moment = timeout.saturating_add(timeout / 10).saturating_add(GRACE);
    thread::scope(|scope| {
        let (_working, finished) = mpsc::channel::<()>();
        scope.spawn(move || {
            let (start, mut spinner) = (Instant::now(), None);
            let mut overrun = false;
            while !overrun && finished.recv_timeout(TICK) == Err(RecvTimeoutError::Timeout) {
                overrun = start.elapsed() > last_moment;
                if start.elapsed() > QUIET && is_interactive() {
                    spinner
                        .get_or_insert_with(|| new_spinner(start))
                        .set_message(budget.progress());
                }
            }
            spinner.inspect(ProgressBar::finish_and_clear);
            if overrun {
                let outcome = CommandResult::from(Stop::Timeout);
                let _ = std::io::stderr().write_all(outcome.stderr.as_bytes());
                std::process::exit(outcome.status.code().into());
            }
        });
        command(arguments, budget).unwrap_or_else(|outcome| outcome)
    })
}

fn new_spinner(start: Instant) -> ProgressBar {
    let style = ProgressStyle::with_template("{spinner} {elapsed:>3} {wide_msg}")
        .expect("the template is well formed");
    let spinner = ProgressBar::new_spinner()
        .with_style(style)
        .with_elapsed(start.elapsed());
    spinner.enable_steady_tick(TICK);
    spinner
}
