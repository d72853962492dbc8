//! Guessing a sequence from its terms. The result is a conjecture.

mod basis;
mod early;
mod prefixes;
mod suspect;

use num_bigint::BigInt;

use super::error::{Answer, Error, check, too_large};
use super::limits::{GUESS_BASE, GUESS_FIRST_INDEX};
use super::numbers::{self, in_order};
use super::words::digit_signature;
use crate::algebra::{Exact, PrimeField, Scalar};
use crate::automata::{Numerals, Numeration, Signature, System, Wa};
use crate::budget::Budget;
use prefixes::{KnownTerms, Prefixes};
pub use suspect::{Suspect, suspect};

/// A guess must predict at least so many terms, and half as many as it was fitted to.
const MIN_PREDICTED: usize = 10;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Guess {
    /// A minimal automaton that ignores leading zeros and gives every term. Its weights follow
    /// from `fitted` of the terms, and it `predicted` the others.
    Found {
        wa: Wa,
        fitted: usize,
        predicted: usize,
        states: usize,
    },
    TooFew {
        reason: String,
        states: usize,
    },
}

impl Guess {
    /// The states of the fit to all terms modulo a prime, or `usize::MAX` if there is none.
    pub fn states(&self) -> usize {
        match self {
            Self::Found { states, .. } | Self::TooFew { states, .. } => *states,
        }
    }
}

/// Guesses from the terms at `first`, `first + 1`, and so on. With N terms and the rank d, it
/// takes O(N·d + d³) operations, first modulo a prime, so that a refusal is quick.
pub fn guess(
    numeration: &Numeration,
    first: u64,
    terms: &[Scalar],
    budget: &Budget,
) -> Answer<Guess> {
    if matches!(numeration.system, System::Negative(_)) {
        return Err(Error::Unordered(numeration.system.clone()));
    }
    let mut numerals = Numerals::new(&numeration.system)?;
    if numerals.radix() > GUESS_BASE || first > GUESS_FIRST_INDEX {
        return Err(too_large(format!(
            "guessing takes a base up to {GUESS_BASE}, and a first index up to {GUESS_FIRST_INDEX}"
        )));
    }
    let known = KnownTerms::new(&mut numerals, first as usize, terms.len(), budget)?;
    let modular = modular_states(&known, terms, budget)?;
    let states = modular.unwrap_or(usize::MAX);
    let too_few = |rank: usize| {
        let cause = match rank {
            0 | 1 => "they".into(),
            _ => format!("they need a dimension of at least {rank}, and"),
        };
        let reason = format!(
            "{} terms are too few for a guess in {numeration}: {cause} leave part of the \
             automaton untested",
            terms.len()
        );
        Guess::TooFew { reason, states }
    };
    if let Err(rank) = modular {
        return Ok(too_few(rank));
    }
    let prefixes = match Prefixes::fit(Exact, &known, terms, budget)? {
        Ok(prefixes) => prefixes,
        Err(rank) => return Ok(too_few(rank)),
    };
    let (fitted, predicted) = (terms.len() - prefixes.predicted, prefixes.predicted);
    let needed = MIN_PREDICTED.max(fitted.div_ceil(2));
    if predicted < needed {
        let reason = format!(
            "{} terms are too few for a guess in {numeration}: an automaton that is fitted to \
             {fitted} of them predicts only {predicted}, and should predict {needed}",
            terms.len()
        );
        return Ok(Guess::TooFew { reason, states });
    }

    let wa = automaton(numeration, &prefixes, numerals.radix(), terms, budget)?;
    // Each term was checked exactly against a relation. The first ones show that the automaton is
    // put together rightly: all of them would take far longer, as its weights may be long fractions.
    let evaluated = (first as usize + wa.states.len() + 1) * numerals.radix();
    check_terms(&wa, first, &terms[..evaluated.min(terms.len())], budget)?;
    Ok(Guess::Found {
        wa: in_order(&wa, numeration.order),
        fitted,
        predicted,
        states,
    })
}

/// The number of states of a fit modulo a prime, which is at most that of an exact fit. If the
/// terms are too few, the inner error is a lower bound on the rank. It is `Ok(0)` if the prime
/// divides a denominator.
fn modular_states(
    known: &KnownTerms,
    terms: &[Scalar],
    budget: &Budget,
) -> Answer<Result<usize, usize>> {
    let prime = PrimeField::descending(PrimeField::LARGE).next();
    let prime = prime.expect("there are primes");
    let residues: Option<Vec<_>> = terms.iter().map(|x| prime.of_rational(x)).collect();
    Ok(match residues {
        Some(residues) => Prefixes::fit(prime, known, &residues, budget)?.map(|fit| fit.states),
        None => Ok(0),
    })
}

/// The minimal automaton of a fit to `terms`, which reads the most significant digit first.
fn automaton(
    numeration: &Numeration,
    prefixes: &Prefixes<Scalar>,
    radix: usize,
    terms: &[Scalar],
    budget: &Budget,
) -> Answer<Wa> {
    let signature = Signature {
        field: terms.iter().find_map(Scalar::field).cloned(),
        ..digit_signature(&[numeration])?
    };
    let fit = early::representation(prefixes, radix, budget)?;
    Ok(Wa::numbered(
        signature,
        fit.minimize(budget)?.representation,
    ))
}

/// Refuses an automaton that does not give the terms that it was built from.
pub(super) fn check_terms(wa: &Wa, first: u64, terms: &[Scalar], budget: &Budget) -> Answer<()> {
    let mut values = numbers::terms(wa)?;
    for (n, term) in (first..).zip(terms) {
        let agrees = values.at(&[BigInt::from(n)], budget)? == *term;
        check(agrees, "an automaton differs from the terms that define it")?;
    }
    Ok(())
}
