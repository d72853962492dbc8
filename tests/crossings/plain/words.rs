//! The operations on series, word by word.

use super::number::Number;
use super::numerals::Order;
use super::signature::of_words;
use super::{Plain, combinations};
use crate::program::{Letter, Word, WordOperator, Words};

impl Plain<'_> {
    pub(super) fn words(&self, series: &Words, word: &[Letter]) -> Option<Number> {
        self.spend(1)?;
        Some(match series {
            Words::Named(name) => self.named_on(name, word)?,
            Words::Word(own) => i64::from(own == word).into(),
            Words::Number(term) if word.is_empty() => self.term(term, &[])?,
            Words::Number(_) => 0.into(),
            Words::Scaled(factor, f) => &self.term(factor, &[])? * &self.words(f, word)?,
            Words::Divided(f, divisor) => &self.words(f, word)? * &Number::fraction(1, *divisor),
            Words::Negated(f) => -&self.words(f, word)?,
            Words::Binary(operator, f, g) => match operator {
                WordOperator::Add => &self.words(f, word)? + &self.words(g, word)?,
                WordOperator::Subtract => &self.words(f, word)? - &self.words(g, word)?,
                WordOperator::Cauchy => self.product(&[f, g], word)?,
                WordOperator::Hadamard | WordOperator::HadamardCall => {
                    &self.words(f, word)? * &self.words(g, word)?
                }
            },
            Words::Power(f, exponent) => self.product(&vec![&**f; *exponent as usize], word)?,
            Words::Star(_) if word.is_empty() => 1.into(),
            Words::Star(f) => {
                let split =
                    |at| Some(&self.words(f, &word[..at])? * &self.words(series, &word[at..])?);
                (1..=word.len()).map(split).sum::<Option<_>>()?
            }
            Words::Mirror(_, f) => self.words(f, &word.iter().rev().cloned().collect::<Word>())?,
            Words::Rename(f, pairs) => self.renamed(f, pairs, word)?,
            Words::Swap(f, one, other) => {
                let mut before = word.to_vec();
                (before.iter_mut()).for_each(|letter| letter.swap(*one, *other));
                self.words(f, &before)?
            }
            Words::Permute(f, tracks) => {
                let before = |letter: &Letter| {
                    let mut before = letter.clone();
                    (tracks.iter().zip(letter)).for_each(|(&old, symbol)| before[old] = symbol);
                    before
                };
                self.words(f, &word.iter().map(before).collect::<Word>())?
            }
            Words::Count(f, track) => self.counted(f, *track, word)?,
            Words::As(f, _) => self.words(f, word)?,
        })
    }

    /// The sum over all ways to cut the word into a part for each factor.
    fn product(&self, factors: &[&Words], word: &[Letter]) -> Option<Number> {
        match factors {
            [] => Some(i64::from(word.is_empty()).into()),
            [only] => self.words(only, word),
            [first, rest @ ..] => {
                let split =
                    |at| Some(&self.words(first, &word[..at])? * &self.product(rest, &word[at..])?);
                (0..=word.len()).map(split).sum()
            }
        }
    }

    /// All words with one of these letters at each place, if there are steps enough for them.
    fn choices(&self, letters: &[Vec<Letter>]) -> Option<Vec<Word>> {
        let mut sizes = letters.iter().map(Vec::len);
        self.spend(sizes.try_fold(letters.len(), usize::checked_mul)?)?;
        Some(combinations(letters))
    }

    fn renamed(&self, f: &Words, pairs: &[(Letter, Letter)], word: &[Letter]) -> Option<Number> {
        let sources = |letter: &Letter| {
            let stays = pairs.iter().all(|(old, _)| old != letter);
            let renamed = pairs.iter().filter(|(_, new)| new == letter);
            let all = renamed.map(|(old, _)| old).chain(stays.then_some(letter));
            all.cloned().collect()
        };
        let sources = self.choices(&word.iter().map(sources).collect::<Vec<_>>())?;
        sources.iter().map(|word| self.words(f, word)).sum()
    }

    /// One leading zero is enough for the series that are [countable](crate::program::Definition).
    fn counted(&self, f: &Words, track: usize, word: &[Letter]) -> Option<Number> {
        let signature = of_words(self.program, f);
        let with_rest = |rest: &Letter| {
            let letters = signature.alphabet.iter();
            let fits =
                |letter: &&Letter| [&letter[..track], &letter[track + 1..]].concat() == *rest;
            letters.filter(fits).cloned().collect::<Vec<_>>()
        };
        let mut letters: Vec<_> = word.iter().map(with_rest).collect();
        let zeros = with_rest(&vec!["0"; signature.tracks() - 1]);
        match signature.systems.iter().flatten().next() {
            _ if zeros.is_empty() => {}
            Some(numeration) if numeration.order == Order::Lsd => letters.push(zeros),
            _ => letters.insert(0, zeros),
        }
        let mut words = self.choices(&letters)?;
        if let Some(Some(numeration)) = signature.systems.get(track) {
            words.retain(|word| numeration.number_on(word, track).is_some());
        }
        words.iter().map(|word| self.words(f, word)).sum()
    }
}
