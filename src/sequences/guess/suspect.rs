//! Looks for the term that spoils a guess.
//!
//! Automata are fitted to parts of the terms: to the first ones, and to all but those whose
//! numerals start in some way. A fit to a part without the faulty term predicts all the other
//! terms.

use num_bigint::BigInt;

use super::prefixes::{KnownTerms, Prefixes};
use super::{Guess, automaton, guess, modular_states};
use crate::algebra::{Exact, Scalar};
use crate::automata::{Numerals, Numeration};
use crate::budget::Budget;
use crate::sequences::error::Answer;
use crate::sequences::numbers;

/// Each trial is fitted to at most so many terms, so that a refusal stays quick.
const TRIAL_TERMS: usize = 2048;
/// The numbers from 1 whose numerals are left out in turn, each with all that extend it.
const DOUBTED_NUMBERS: usize = 15;

/// A term that an automaton does not give, though it gives all before it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Suspect {
    pub index: u64,
    pub expected: Scalar,
    pub dimension: usize,
    /// Whether it gives all later terms too.
    pub alone: bool,
}

/// The one term that keeps an automaton of dimension at most `most` from fitting, with the smallest
/// automaton preferred. If there is none, the latest term at which an automaton fitted to the first
/// terms goes wrong.
///
/// `states` is [`Guess::states`] of the guess from all terms.
pub fn suspect(
    numeration: &Numeration,
    first: u64,
    terms: &[Scalar],
    mut most: usize,
    mut states: usize,
    budget: &Budget,
) -> Answer<Option<Suspect>> {
    let mut numerals = Numerals::new(&numeration.system)?;
    let all = terms.len().min(TRIAL_TERMS);
    let shorter = std::iter::successors(Some(all), |length| Some(length * 2 / 3));
    let starts = shorter
        .take_while(|&length| length > super::MIN_PREDICTED)
        .map(|length| (length, None));
    let doubts = (1..=DOUBTED_NUMBERS).map(|number| (all, Some(number)));
    let mut best: Option<Suspect> = None;
    for (length, doubted) in starts.chain(doubts) {
        let known =
            KnownTerms::new(&mut numerals, first as usize, length, budget)?.doubting(doubted);
        let part = &terms[..length];
        // Exact work is spent only on a part that needs fewer states than the whole.
        if !modular_states(&known, part, budget)?.is_ok_and(|found| found < states) {
            continue;
        }
        let Ok(prefixes) = Prefixes::fit(Exact, &known, part, budget)? else {
            continue;
        };
        let wa = automaton(numeration, &prefixes, numerals.radix(), part, budget)?;
        let dimension = wa.states.len();
        if dimension > most {
            continue;
        }
        let (mut values, mut misses) = (numbers::terms(&wa)?, Vec::new());
        for (at, term) in terms.iter().enumerate() {
            let value = values.at(&[BigInt::from(first + at as u64)], budget)?;
            if value != *term {
                misses.push((at, value));
            }
            if misses.len() == 2 {
                break;
            }
        }
        let alone = misses.len() == 1;
        let Some((at, expected)) = misses.into_iter().next() else {
            continue;
        };
        let index = first + at as u64;
        if !alone
            && (doubted.is_some()
                || best
                    .as_ref()
                    .is_some_and(|best| best.alone || best.index >= index))
        {
            continue;
        }
        // A term is blamed only if the terms, once it is corrected, are enough for a guess.
        let mut witnesses = terms[..if alone { all } else { at.min(all) }].to_vec();
        if let Some(term) = witnesses.get_mut(at) {
            term.clone_from(&expected);
        }
        if let Guess::Found { .. } = guess(numeration, first, &witnesses, budget)? {
            best = Some(Suspect {
                index,
                expected,
                dimension,
                alone,
            });
            // A larger automaton can fit the faulty term, and then blame a correct one.
            if alone {
                (most, states) = (dimension.saturating_sub(1), prefixes.states);
            }
        }
    }
    Ok(best)
}
