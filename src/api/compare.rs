//! Comparing two series, on words or by number.

use std::fmt;

use num_bigint::BigInt;

use super::error::OrError;
use super::{Error, Number, Series};
use crate::automata::{self, Letter};
use crate::budget::Budget;
use crate::meaning::{mismatch, sequences_agree};
use crate::sequences;

/// The result of a comparison.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Comparison {
    /// `None` if the two are proved equal.
    pub difference: Option<Difference>,
    /// Whether they differ as series, and are proved to agree at every number all the same.
    pub only_as_words: bool,
    /// Why the answer may not be to the question that was meant.
    pub warnings: Vec<String>,
}

/// The first place where two series differ, with both values.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Difference {
    /// A shortest word, or the least index.
    pub place: Place,
    /// The first series' value there.
    pub left: Number,
    /// The second's.
    pub right: Number,
}

/// A word or an index. It displays as `abba`, or as `n = 2`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Place {
    /// The letters, and the word as text.
    Word(Vec<Letter>, String),
    /// A number for each track.
    Index(Vec<BigInt>),
}

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Word(_, shown) => f.write_str(shown),
            Self::Index(numbers) if numbers.len() == 1 => write!(f, "n = {}", numbers[0]),
            Self::Index(numbers) => {
                let numbers: Vec<_> = numbers.iter().map(ToString::to_string).collect();
                write!(f, "n = ({})", numbers.join(", "))
            }
        }
    }
}

impl Series {
    /// A shortest word on which two series differ, or `None` if they are equal.
    ///
    /// ```
    /// # use std::time::Duration;
    /// let read = |text: &str| wa::Series::read(text.as_bytes(), None, None, Duration::MAX);
    /// let (all, few) = (read("let f = 'a'^*")?, read("let g = 1 + 'a'")?);
    /// assert_eq!(all.first_difference(&few, Duration::MAX)?.as_deref(), Some("aa"));
    /// # Ok::<(), wa::Error>(())
    /// ```
    pub fn first_difference(
        &self,
        other: &Self,
        limit: impl Into<Budget>,
    ) -> Result<Option<String>, Error> {
        let difference = self.compare(other, limit)?.difference;
        Ok(difference.map(|difference| difference.place.to_string()))
    }

    /// Compares on all words, at the cost of minimizing the difference. A word with a letter that
    /// a series lacks is worth 0 there.
    pub fn compare(&self, other: &Self, limit: impl Into<Budget>) -> Result<Comparison, Error> {
        let budget = limit.into();
        let (left, right) = (self.automaton.to_wa(), other.automaton.to_wa());
        let mut warnings = Vec::from_iter(mismatch(&left.signature, &right.signature));
        let Some(found) = automata::compare(&left, &right, &budget).or_error()? else {
            return Ok(Comparison {
                difference: None,
                only_as_words: false,
                warnings,
            });
        };
        let lacks_a_letter = |series: &Self| {
            found
                .word
                .iter()
                .any(|letter| !series.alphabet().contains(letter))
        };
        if lacks_a_letter(self) || lacks_a_letter(other) {
            warnings.push("the alphabets differ, and a word with a letter that an automaton lacks is worth 0 in it".into());
        }
        let place = Place::Word(found.word, found.shown);
        Ok(Comparison {
            difference: Some(Difference {
                place,
                left: Number(found.left),
                right: Number(found.right),
            }),
            only_as_words: sequences_agree(&left, &right, &budget),
            warnings,
        })
    }

    /// Compares `f[n]` with `g[n]` for all n, whatever the digit orders.
    pub fn compare_sequences(
        &self,
        other: &Self,
        limit: impl Into<Budget>,
    ) -> Result<Comparison, Error> {
        let found = sequences::compare(&*self.numbered()?, &*other.numbered()?, &limit.into())
            .or_error()?;
        let difference = found.map(|found| Difference {
            place: Place::Index(found.numbers),
            left: Number(found.left),
            right: Number(found.right),
        });
        Ok(Comparison {
            difference,
            only_as_words: false,
            warnings: Vec::new(),
        })
    }
}
