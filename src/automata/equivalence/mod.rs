//! Equality of series, with a shortest word on which they differ.

mod search;

use std::ops::ControlFlow::Break;

use super::{Letter, Representation, Wa, Word, show_word};
use crate::algebra::Scalar;
use crate::budget::{Budget, Failure, Stop};
use search::WitnessSearch;

/// The search extends at least so many words before the difference is minimized.
const EARLY_WORDS: usize = 12;
/// It also first does the work of so many passes over the automata, since minimizing costs more.
const EARLY_PASSES: u64 = 8;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct WordDifference {
    pub word: Vec<Letter>,
    /// The word as text.
    pub shown: String,
    pub left: Scalar,
    pub right: Scalar,
}

/// `None` if the series are equal. A word with a letter that an automaton lacks has the value 0 there.
pub fn compare(left: &Wa, right: &Wa, budget: &Budget) -> Result<Option<WordDifference>, Failure> {
    let signature = left.signature.union(&right.signature)?;
    let [left, right] = [left, right].map(|wa| wa.over(&signature).representation);
    let Some(word) = left.separating_word(&right, budget)? else {
        return Ok(None);
    };
    Ok(Some(WordDifference {
        shown: show_word(&signature.alphabet, &word),
        left: left.eval(&word, budget)?,
        right: right.eval(&word, budget)?,
        word: word
            .iter()
            .map(|letter| signature.alphabet[*letter].clone())
            .collect(),
    }))
}

impl Representation {
    /// A shortest word on which two representations over the same letters differ.
    pub fn separating_word(&self, other: &Self, budget: &Budget) -> Result<Option<Word>, Stop> {
        let difference = self.direct_sum(other, [-1, 1]);
        // Most differences show on a very short word, long before a minimization would end. And
        // while the vectors stay sparse, the search itself proves equality.
        let size = (difference.nonzeros() + difference.dimension) as u64;
        let mut search = WitnessSearch::new(&difference);
        while search.expanded() < EARLY_WORDS || search.work < EARLY_PASSES * size {
            if let Break(word) = search.step(budget)? {
                return Ok(word);
            }
        }
        drop(search);
        let minimal = difference.minimize(budget)?.representation;
        let mut search = WitnessSearch::new(&minimal);
        loop {
            if let Break(word) = search.step(budget)? {
                return Ok(word);
            }
        }
    }
}
