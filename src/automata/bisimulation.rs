//! Merging states that have the same future for a plain reason. It is far cheaper than linear algebra.

use rustc_hash::FxHashMap;

use super::Representation;
use crate::algebra::{Scalar, add_up};
use crate::budget::{Budget, Stop};

/// Refinement can take a round for each state. Merging is only a shortcut, so it is dropped after this many.
const MAX_ROUNDS: usize = 48;

/// Merges the states that have equal final weights and equal total weights into each class, for each letter.
/// Returns the quotient and the first state of each class, or `None` if nothing is merged.
pub fn merge(
    source: &Representation,
    budget: &Budget,
) -> Result<Option<(Representation, Vec<usize>)>, Stop> {
    let (mut classes, mut kept) = classify(source.terminal.to_dense(source.dimension).into_iter());
    for _ in 0..MAX_ROUNDS {
        budget.check()?;
        if kept.len() == source.dimension {
            break;
        }
        let future = |state: usize| (classes[state], totals(source, state, &classes));
        let (finer, firsts) = classify((0..source.dimension).map(future));
        if firsts.len() == kept.len() {
            let place: Vec<_> = classes
                .into_iter()
                .map(|class| Some(class as usize))
                .collect();
            return Ok(Some((source.folded(&kept, &place), kept)));
        }
        (classes, kept) = (finer, firsts);
    }
    Ok(None)
}

/// The non-zero total weight from a state, for each letter and class.
fn totals(source: &Representation, state: usize, classes: &[u32]) -> Vec<((u32, u32), Scalar)> {
    let mut totals = Vec::new();
    for (letter, matrix) in (0..).zip(&source.matrices) {
        totals.extend(
            matrix
                .row(state)
                .map(|(target, x)| ((letter, classes[target]), x.clone())),
        );
    }
    add_up(&mut totals);
    totals
}

/// Numbers the distinct keys in order of appearance. Returns each key's number, and where each number first stands.
fn classify<K: Eq + std::hash::Hash>(keys: impl Iterator<Item = K>) -> (Vec<u32>, Vec<usize>) {
    let (mut numbers, mut firsts) = (FxHashMap::default(), Vec::new());
    let number = |(state, key)| {
        *numbers.entry(key).or_insert_with(|| {
            firsts.push(state);
            firsts.len() as u32 - 1
        })
    };
    (keys.enumerate().map(number).collect(), firsts)
}
