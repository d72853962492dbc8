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
        while search.expanded() < EARLY_WORDS || search.work() < EARLY_PASSES * size {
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

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algebra::{SparseMatrix, SparseVec};
    use crate::automata::samples::{disguised, random_representation, words};

    #[test]
    fn finds_a_shortest_difference_or_proves_equality() {
        let (mut rng, budget) = (fastrand::Rng::with_seed(8), Budget::unlimited());
        let mut differences = 0;
        for _ in 0..60 {
            let mut source = random_representation(&mut rng, 4, 2);
            source.initial = SparseVec::unit(0);
            assert_eq!(
                source.separating_word(&disguised(&source, &mut rng), &budget),
                Ok(None)
            );
            let mut changed = source.clone();
            let old = source.matrices[1]
                .entries()
                .map(|(p, q, x)| (p, q, x.clone()));
            changed.matrices[1] =
                SparseMatrix::from_entries(4, 4, old.chain([(3, 2, Scalar::ONE)]));
            let differs = |word: &Word| source.eval(word, &budget) != changed.eval(word, &budget);
            let found = source.separating_word(&changed, &budget).unwrap();
            assert_eq!(
                found.as_ref().map(Vec::len),
                words(2, 7).find(differs).map(|word| word.len())
            );
            differences += found.iter().filter(|word| differs(word)).count();
        }
        assert!(differences > 20);
    }

    #[test]
    fn minimizes_the_difference_when_its_vectors_are_dense() {
        let (mut rng, budget) = (fastrand::Rng::with_seed(17), Budget::unlimited());
        let source = random_representation(&mut rng, 20, 2);
        let copy = disguised(&source, &mut rng);
        assert_eq!(source.separating_word(&copy, &budget), Ok(None));
        let word: Word = (0..30).map(|_| rng.usize(..2)).collect();
        let matrix = |letter: usize| {
            let steps = (0..30).filter(|at| word[*at] == letter);
            SparseMatrix::from_entries(31, 31, steps.map(|at| (at, at + 1, Scalar::ONE)))
        };
        let one_word = Representation {
            dimension: 31,
            initial: SparseVec::unit(0),
            matrices: vec![matrix(0), matrix(1)],
            terminal: SparseVec::unit(30),
        };
        let found = source.separating_word(&copy.direct_sum(&one_word, [-1, 1]), &budget);
        assert_eq!(found, Ok(Some(word)));
    }

    #[test]
    fn finds_a_difference_far_down_a_chain() {
        let chain = SparseMatrix::from_entries(
            40,
            40,
            (1..40).map(|state| (state - 1, state, Scalar::ONE)),
        );
        let late = Representation {
            dimension: 40,
            initial: SparseVec::unit(0),
            matrices: vec![chain],
            terminal: SparseVec::unit(39),
        };
        let zero = Representation {
            terminal: SparseVec::default(),
            ..late.clone()
        };
        assert_eq!(
            late.separating_word(&zero, &Budget::unlimited()),
            Ok(Some(vec![0; 39]))
        );
    }
}
