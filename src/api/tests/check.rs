use std::sync::atomic::{AtomicU64, Ordering};
use std::time::Duration;

use crate::api::Input;
use crate::budget::Budget;

#[test]
fn a_hard_claim_leaves_time_for_the_later_ones() {
    let looks = AtomicU64::new(0);
    let tick = move || looks.fetch_add(1, Ordering::Relaxed);
    let budget = Budget::with_clock(move || Duration::from_nanos(tick()));
    let text = "let f[n] = n as msd_2\nassert f[n]^2 + 9 >= 6*n\nassert f[2] == 3";
    let input = Input::from_bytes(text.as_bytes()).unwrap();
    let checked = input.check(budget.at_most(Duration::from_nanos(20_000)));
    let codes = checked
        .unwrap()
        .messages
        .into_iter()
        .map(|found| found.code);
    assert!(codes.eq([Some("unsettled-claim"), Some("false-claim")]));
}
