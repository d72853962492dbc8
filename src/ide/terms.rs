//! The first terms of a sequence, and the first numerals of a system.

use num_bigint::BigInt;

use super::limits;
use crate::api::{Error, Series};
use crate::automata::Numerals;
use crate::automata::{Letter, Numeration, Order, show_word};
use crate::budget::Budget;

/// The values at `fixed` and then n, for n from 0. There are `count`, or as many as the budget
/// allows.
pub(super) fn first_terms(
    series: &Series,
    fixed: &[usize],
    count: usize,
    budget: &Budget,
) -> Result<Vec<String>, Error> {
    let index = |n| Vec::from_iter(fixed.iter().copied().chain([n]).map(BigInt::from));
    let mut terms = Vec::new();
    let listed = series.for_each_term((0..count).map(index), budget, |_, value| {
        let term = value.to_string();
        if term.len() > limits::TERM_CHARS {
            return Err(Error::Unsettled("the terms are too long to show".into()));
        }
        terms.push(term);
        Ok(())
    });
    match listed {
        Err(error) if terms.is_empty() => Err(error),
        _ => Ok(terms),
    }
}

/// The words that write 0 and the numbers after it.
pub(super) fn first_numerals(
    numeration: &Numeration,
    count: usize,
    budget: &Budget,
) -> Option<Vec<String>> {
    let mut numerals = Numerals::new(&numeration.system).ok()?;
    let numeral = |n: usize| {
        let mut digits = numerals.digits(&n.into(), budget).ok()??;
        if numeration.order == Order::Lsd {
            digits.reverse();
        }
        let letters: Vec<_> = digits.chunks(1).map(Letter::from_digits).collect();
        Some(show_word(&letters, &Vec::from_iter(0..letters.len())))
    };
    (0..count).map(numeral).collect()
}
