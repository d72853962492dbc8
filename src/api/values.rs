//! The values of a series, on words and at numbers.

use std::borrow::Cow;

use num_bigint::BigInt;

use super::error::OrError;
use super::{Error, Number, Series};
use crate::automata::{Letter, Wa, all_words, show_word};
use crate::budget::Budget;
use crate::{sequences, syntax};

impl Series {
    /// The exact value of a word, as a `.wa` expression. The word is written as for `wa eval`.
    pub fn value(&self, word: &str, limit: impl Into<Budget>) -> Result<String, Error> {
        Ok(self.evaluate(word, limit)?.to_string())
    }

    /// The value of a word that is written as for `wa eval`, such as `abba` or `1 (1 0)^3`.
    /// It takes one product of a vector and a matrix for each letter.
    pub fn evaluate(&self, word: &str, limit: impl Into<Budget>) -> Result<Number, Error> {
        let word = syntax::parse_word(word, self.alphabet()).map_err(Error::Invalid)?;
        self.value_of(&word, &limit.into())
    }

    /// The value of a word that is given letter by letter.
    pub fn evaluate_letters(
        &self,
        word: &[Letter],
        limit: impl Into<Budget>,
    ) -> Result<Number, Error> {
        let number = |letter: &Letter| {
            let index = self.alphabet().iter().position(|known| known == letter);
            index.ok_or_else(|| Error::Invalid(format!("the series has no letter {letter}")))
        };
        let word = word.iter().map(number).collect::<Result<Vec<_>, _>>()?;
        self.value_of(&word, &limit.into())
    }

    /// The letters are given by their indices in the alphabet.
    fn value_of(&self, word: &[usize], budget: &Budget) -> Result<Number, Error> {
        self.automaton.eval(word, budget).map(Number).or_error()
    }

    /// Every word, as text, with its value: by length, and then in the order of the alphabet.
    pub fn words(
        &self,
        limit: impl Into<Budget>,
    ) -> impl Iterator<Item = Result<(String, Number), Error>> {
        let budget = limit.into();
        all_words(self.alphabet().len()).map(move |word| {
            let value = self.value_of(&word, &budget)?;
            Ok((show_word(self.alphabet(), &word), value))
        })
    }

    /// `f[n]`, with one number for each track. The series needs a numeration system.
    pub fn at(&self, numbers: &[BigInt], limit: impl Into<Budget>) -> Result<Number, Error> {
        sequences::value(&*self.numbered()?, numbers, &limit.into())
            .map(Number)
            .or_error()
    }

    /// The values at many indices. Consecutive numbers take about two products each.
    pub fn terms(
        &self,
        indices: impl IntoIterator<Item = Vec<BigInt>>,
        limit: impl Into<Budget>,
    ) -> Result<Vec<Number>, Error> {
        let mut values = Vec::new();
        self.for_each_term(indices, &limit.into(), |_, value| {
            values.push(value);
            Ok(())
        })?;
        Ok(values)
    }

    pub(crate) fn for_each_term(
        &self,
        indices: impl IntoIterator<Item = Vec<BigInt>>,
        budget: &Budget,
        mut take: impl FnMut(&[BigInt], Number) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let wa = self.numbered()?;
        let mut terms = sequences::terms(&wa).or_error()?;
        for numbers in indices {
            let (has, given) = (self.tracks(), numbers.len());
            if has != given {
                return Err(sequences::Error::Tracks { has, given }).or_error();
            }
            budget.check().or_error()?;
            let value = terms
                .at(&numbers, budget)
                .map_err(sequences::Error::from)
                .or_error()?;
            take(&numbers, Number(value))?;
        }
        Ok(())
    }

    /// A letter of the numeral of `numbers` that is not in the alphabet.
    #[cfg(feature = "cli")]
    pub(crate) fn lacking_letter(
        &self,
        numbers: &[BigInt],
        budget: &Budget,
    ) -> Result<Option<Letter>, Error> {
        let numeral = sequences::numeral(&*self.numbered()?, numbers, budget).or_error()?;
        Ok(numeral
            .into_iter()
            .flatten()
            .find(|letter| !self.alphabet().contains(letter)))
    }

    /// The WA, or an error unless it has a numeration system that is defined.
    pub(super) fn numbered(&self) -> Result<Cow<'_, Wa>, Error> {
        let numeration = &self.automaton.signature().numeration;
        if !self.has_system() {
            let name = syntax::quote(&self.name);
            return Err(Error::Invalid(format!(
                "{name} has no numeration system, so it has no value at a number: state one, as in `--numeration msd_2`, or `numeration msd_2` in a block"
            )));
        }
        match &self.undefined {
            Some(cause)
                if numeration
                    .iter()
                    .flatten()
                    .any(|track| track.system.is_undefined()) =>
            {
                Err(Error::Invalid(cause.clone()))
            }
            _ => Ok(self.automaton.to_wa()),
        }
    }
}
