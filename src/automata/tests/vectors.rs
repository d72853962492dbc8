use std::sync::atomic::{AtomicU64, Ordering};
use std::time::Duration;

use crate::algebra::{Exact, Scalar, SparseMatrix, SparseVec};
use crate::automata::image;
use crate::budget::{Budget, Stop};

#[test]
fn a_step_with_long_numbers_is_exact_and_can_stop_between_products() {
    let long = Scalar::from(3).pow(30_000);
    let vector = SparseVec::from_dense([long.clone(), 5.into(), -long]);
    let entries = (0..9).map(|at| (at / 3, at % 3, Scalar::from(at as i64 + 1)));
    let matrix = SparseMatrix::from_entries(3, 3, entries);
    assert_eq!(
        image(&vector, &matrix, &Budget::unlimited()),
        Ok(vector.times(Exact, &matrix))
    );

    // This clock gains a second each time that it is read.
    let reads = AtomicU64::new(0);
    let clock = move || Duration::from_secs(reads.fetch_add(1, Ordering::Relaxed));
    let budget = Budget::with_clock(clock).at_most(Duration::from_secs(4));
    assert_eq!(image(&vector, &matrix, &budget), Err(Stop::Timeout));
}
