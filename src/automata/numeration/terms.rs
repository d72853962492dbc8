//! The values of a series at numbers.

use std::borrow::Cow;

use num_bigint::BigInt;
use rustc_hash::FxHashMap;

use super::{NumeralError, Numerals, Order, digit};
use crate::algebra::{Exact, Scalar, SparseVec};
use crate::automata::vectors::check_values;
use crate::automata::{Letter, Representation, Wa, image};
use crate::budget::{Budget, Stop};

/// The vectors after a numeral's last so many digits are kept, for the next number to start from.
const CACHED_POSITIONS: usize = 64;

impl Letter {
    /// The digit on each track, if all are digits.
    pub(crate) fn digits(&self) -> Option<Vec<usize>> {
        self.tracks().iter().map(|name| digit(name)).collect()
    }

    pub(crate) fn from_digits(digits: &[usize]) -> Self {
        Self::from_tracks(digits.iter().map(usize::to_string).collect())
    }
}

/// Evaluates a series at numbers. Each numeral reuses the work on the digits that it shares with
/// the last, so consecutive numbers take a constant number of products each, on average.
pub struct TermEvaluator<'a> {
    /// It reads the most significant digit first.
    representation: Cow<'a, Representation>,
    tracks: Vec<Numerals>,
    letters: FxHashMap<Vec<usize>, usize>,
    /// For each letter that has ended a word, its matrix times the final vector.
    endings: FxHashMap<usize, SparseVec>,
    /// The word of the previous call: the digits of all tracks at one position, then at the next.
    last: Vec<usize>,
    /// Lengths of prefixes of the last word, and the vectors after them.
    vectors: Vec<(usize, SparseVec)>,
}

impl<'a> TermEvaluator<'a> {
    /// There is at least one track.
    pub fn new(wa: &'a Wa, order: Order, tracks: Vec<Numerals>) -> Self {
        let representation = match order {
            Order::Msd => Cow::Borrowed(&wa.representation),
            Order::Lsd => Cow::Owned(wa.representation.transpose()),
        };
        let letters = wa.signature.alphabet.iter().zip(0..);
        Self {
            vectors: vec![(0, representation.initial.clone())],
            representation,
            tracks,
            letters: letters
                .filter_map(|(letter, number)| Some((letter.digits()?, number)))
                .collect(),
            endings: FxHashMap::default(),
            last: Vec::new(),
        }
    }

    pub fn tracks(&self) -> usize {
        self.tracks.len()
    }

    /// The digits of one number for each track, padded to one length. They are listed position by
    /// position, from the most significant. `None` if a number has no numeral.
    pub fn digits(
        &mut self,
        numbers: &[BigInt],
        budget: &Budget,
    ) -> Result<Option<Vec<usize>>, Stop> {
        let width = self.tracks.len();
        let mut numerals = Vec::with_capacity(width);
        for (track, number) in self.tracks.iter_mut().zip(numbers) {
            match track.digits(number, budget)? {
                Some(digits) => numerals.push(digits),
                None => return Ok(None),
            }
        }
        let length = numerals.iter().map(Vec::len).max().unwrap_or(0);
        let mut word = vec![0; length * width];
        for (track, digits) in numerals.iter().enumerate() {
            for (position, &digit) in (length - digits.len()..).zip(digits) {
                word[position * width + track] = digit;
            }
        }
        Ok(Some(word))
    }

    /// The value at one number for each track. It is 0 at a number that has no numeral.
    pub fn at(&mut self, numbers: &[BigInt], budget: &Budget) -> Result<Scalar, NumeralError> {
        let Some(word) = self.digits(numbers, budget)? else {
            return Ok(Scalar::ZERO);
        };
        let width = self.tracks.len();
        let length = word.len() / width;
        let shared = word.iter().zip(&self.last).take_while(|(a, b)| a == b);
        let shared = shared.count() / width;
        self.vectors.retain(|known| known.0 <= shared);
        self.last = word;

        let (start, mut vector) = self.vectors[self.vectors.len() - 1].clone();
        for (position, digits) in self.last.chunks(width).enumerate().skip(start) {
            let Some(&letter) = self.letters.get(digits) else {
                return Ok(Scalar::ZERO);
            };
            let matrix = &self.representation.matrices[letter];
            if position + 1 == length {
                let terminal = &self.representation.terminal;
                let ending = || terminal.times(Exact, &matrix.transpose());
                return Ok(vector.dot(self.endings.entry(letter).or_insert_with(ending)));
            }
            vector = image(&vector, matrix, budget)?;
            check_values(vector.iter().map(|entry| entry.1))?;
            if length - position <= CACHED_POSITIONS {
                self.vectors.push((position + 1, vector.clone()));
            }
        }
        Ok(vector.dot(&self.representation.terminal))
    }
}
