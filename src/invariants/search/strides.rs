//! How far above the refuted numbers of states to ask next.
//!
//! With many states, one more makes a refutation only a little longer, so refuting each number in
//! turn would repeat most of the work many times.

use rustc_hash::FxHashMap;

use super::partial::InvariantSize;

/// The stride doubles while a refutation takes less than `CHEAP` times the work of the one before,
/// and halves when it takes more than `DEAR` times that.
const CHEAP: u64 = 2;
const DEAR: u64 = 6;

/// By dimension: the stride, and the work of the last refutation.
#[derive(Default)]
pub struct Strides(FxHashMap<usize, (usize, u64)>);

impl Strides {
    pub fn get(&self, dimension: usize) -> usize {
        self.0.get(&dimension).map_or(1, |last| last.0)
    }

    pub fn note_refutation(&mut self, size: InvariantSize, work: u64) {
        let (stride, last_work) = self.0.entry(size.dimension).or_insert((1, 0));
        if work < CHEAP * *last_work {
            *stride = (2 * *stride).min(size.states.div_ceil(4));
        } else if work > DEAR * *last_work {
            *stride = stride.div_ceil(2);
        }
        *last_work = work;
    }
}
