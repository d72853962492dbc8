use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};
use std::time::Duration;

use crate::MemoryFiles;
use crate::api::{Error, Input};
use crate::budget::Budget;

#[test]
fn files_and_the_clock_are_the_callers() {
    let files = Arc::new(MemoryFiles::default());
    files.insert("a/f.wa", "let f = 2 * import \"../g.wa\"");
    files.insert("g.wa", "let g = 'a'^*");
    let input = Input::open_in(files, "a/f.wa").unwrap();
    let seconds = Arc::new(AtomicU64::new(0));
    let hands = seconds.clone();
    let budget = Budget::with_clock(move || Duration::from_secs(hands.load(Ordering::Relaxed)));
    let budget = budget.at_most(Duration::from_secs(5));
    assert_eq!(
        input.series(&budget).unwrap().value("aa", &budget).unwrap(),
        "2"
    );
    seconds.store(5, Ordering::Relaxed);
    assert!(matches!(input.series(&budget), Err(Error::Unsettled(_))));
}
