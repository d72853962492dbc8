use crate::budget::*;
use std::time::Duration;

#[test]
fn every_job_has_a_turn_even_with_no_time() {
    let mut turns = [0; 3];
    Budget::new(Duration::ZERO).in_turns(&mut turns, |turns, _| *turns += 1);
    assert_eq!(turns, [1; 3]);
}

#[test]
fn only_a_job_that_ran_out_of_time_has_another_turn() {
    let mut jobs = [(2, 0), (1, 0)];
    Budget::unlimited().in_turns(&mut jobs, |(needed, turns), share| {
        *turns += 1;
        if turns < needed {
            share.cancel();
        }
    });
    assert_eq!(jobs, [(2, 2), (1, 1)]);
}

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
fn overtime_outlasts_the_deadline_but_not_a_cancellation() {
    let spent = Budget::new(Duration::ZERO);
    let overtime = spent.overtime(Duration::MAX);
    assert_eq!(overtime.check(), Ok(()));
    spent.cancel();
    assert_eq!(overtime.check(), Err(Stop::Cancelled));
}

#[test]
fn a_part_ends_with_the_whole() {
    let spent = Budget::new(Duration::ZERO);
    assert_eq!(spent.at_most(Duration::MAX).check(), Err(Stop::Timeout));
}
