//! A command's time: its deadline, its progress on a terminal, and fair shares of it.

use std::io::Write;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressStyle};

use super::outcome::{Fallible, Outcome, is_interactive};
use crate::budget::{Budget, Stop};

const TICK: Duration = Duration::from_millis(100);

/// Quick commands show no progress.
const QUIET: Duration = Duration::from_millis(400);

/// Work that is out of time gets this long, and a tenth of its time, to say what it knows.
const GRACE: Duration = Duration::from_secs(2);

/// Runs `work` with a budget of `timeout`. If it overruns, as in a blocked read, the process ends.
pub fn timed(timeout: Duration, work: impl FnOnce(&Budget) -> Fallible<Outcome>) -> Outcome {
    let budget = &Budget::new(timeout);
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
                let outcome = Outcome::from(Stop::Timeout);
                let _ = std::io::stderr().write_all(outcome.stderr.as_bytes());
                std::process::exit(outcome.status.code().into());
            }
        });
        work(budget).unwrap_or_else(|outcome| outcome)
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

/// Gives every job a turn, and further turns to those that ran out of time while some is left.
///
/// The first turns are short, so that the quick jobs are out of the way and a job that must start
/// again has lost little.
pub fn in_turns<T>(jobs: &mut [T], budget: &Budget, mut turn: impl FnMut(&mut T, &Budget)) {
    let mut pending: Vec<&mut T> = jobs.iter_mut().collect();
    let mut thrift = if pending.len() > 1 { 8 } else { 1 };
    loop {
        let mut left = pending.len();
        pending.retain_mut(|job| {
            let share = budget.share(left * thrift);
            left -= 1;
            turn(job, &share);
            share.check().is_err()
        });
        if pending.is_empty() || budget.check().is_err() {
            return;
        }
        thrift = 1;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_job_has_a_turn_even_with_no_time() {
        let mut turns = [0; 3];
        in_turns(&mut turns, &Budget::new(Duration::ZERO), |turns, _| {
            *turns += 1
        });
        assert_eq!(turns, [1; 3]);
    }

    #[test]
    fn only_a_job_that_ran_out_of_time_has_another_turn() {
        let mut jobs = [(2, 0), (1, 0)];
        in_turns(&mut jobs, &Budget::unlimited(), |(needed, turns), share| {
            *turns += 1;
            if turns < needed {
                share.cancel();
            }
        });
        assert_eq!(jobs, [(2, 2), (1, 1)]);
    }
}
