//! Dimensions and ranks, from finite parts of the Hankel matrix.

use super::number::Number;
use super::{Plain, STEPS};
use crate::program::{Name, Word};

impl Plain<'_> {
    /// The rank of the matrix of the values on uv, for u and v among `words`. It is a lower bound
    /// on the dimension of the series, or with `as_sequence` on the rank of its sequence.
    pub fn hankel_rank(&self, name: Name, words: &[Word], as_sequence: bool) -> Option<usize> {
        let entry = |prefix: &Word, suffix: &Word| {
            self.steps_left.set(STEPS);
            let word = [&prefix[..], suffix].concat();
            if as_sequence {
                self.sequence_on(name, &word)
            } else {
                self.named_on(name, &word)
            }
        };
        let row = |prefix| words.iter().map(|suffix| entry(prefix, suffix)).collect();
        words.iter().map(row).collect::<Option<_>>().map(rank)
    }
}

/// Gaussian elimination, with no division.
fn rank(mut rows: Vec<Vec<Number>>) -> usize {
    let mut rank = 0;
    while let Some(pivot) = rows.pop() {
        let Some(column) = pivot.iter().position(|entry| !entry.is_zero()) else {
            continue;
        };
        rank += 1;
        for row in rows.iter_mut().filter(|row| !row[column].is_zero()) {
            let factor = row[column].clone();
            for (entry, above) in row.iter_mut().zip(&pivot) {
                *entry = &(&*entry * &pivot[column]) - &(above * &factor);
            }
        }
    }
    rank
}
