//! Restricting a series to the words whose tracks hold numerals.

use std::borrow::Cow;

use super::{OperationResult, product};
use crate::algebra::Scalar;
use crate::automata::{NumeralReader, Numerals, Representation, Wa, digit};
use crate::budget::Budget;

/// The series that is 0 unless each of `tracks`, numbered from 1, holds a numeral with any padding.
///
/// A track with no known system may hold anything. An automaton that has no path on other words
/// comes back as it is, after a search in time linear in its size.
pub fn on_numerals<'a>(
    wa: &'a Wa,
    tracks: &[usize],
    budget: &Budget,
) -> OperationResult<Cow<'a, Wa>> {
    let mut result = Cow::Borrowed(wa);
    for &track in tracks {
        let Some(Some(numeration)) = wa.signature.numeration.get(track - 1) else {
            continue;
        };
        let Ok(numerals) = Numerals::new(&numeration.system) else {
            continue;
        };
        let reader = numerals.reader(numeration.order, budget)?;
        let letters = wa.signature.alphabet.iter();
        let digits: Vec<_> = letters
            .map(|letter| digit(letter.tracks().get(track - 1)?))
            .collect();
        let is_valid = |source: &_| reads_only_numerals(source, &digits, &reader);
        budget.check()?;
        if !is_valid(&result.representation) && !is_valid(&result.representation.trim().0) {
            result = Cow::Owned(restricted(&result, &digits, &reader, budget)?);
        }
    }
    Ok(result)
}

/// Whether every path from an initial state reads the start of a numeral, and a whole one if it ends.
fn reads_only_numerals(
    source: &Representation,
    digits: &[Option<usize>],
    reader: &NumeralReader,
) -> bool {
    let mut edges = vec![Vec::new(); source.dimension];
    for (letter, matrix) in (0u32..).zip(&source.matrices) {
        for (state, target, _) in matrix.entries() {
            edges[state].push((letter, target as u32));
        }
    }
    let mut seen = vec![vec![false; source.dimension]; reader.states()];
    let mut stack: Vec<_> = source.initial.iter().map(|entry| (entry.0, 0)).collect();
    while let Some((state, read)) = stack.pop() {
        if std::mem::replace(&mut seen[read][state], true) {
            continue;
        }
        if source.terminal.get(state).is_some() && !reader.accepts(read) {
            return false;
        }
        for &(letter, target) in &edges[state] {
            let (letter, target) = (letter as usize, target as usize);
            match digits[letter].and_then(|digit| reader.step(read, digit)) {
                Some(next) if seen[next][target] => {}
                Some(next) => stack.push((target, next)),
                None => return false,
            }
        }
    }
    true
}

fn restricted(
    wa: &Wa,
    digits: &[Option<usize>],
    reader: &NumeralReader,
    budget: &Budget,
) -> OperationResult {
    let dimension = reader.states();
    let edges = digits.iter().map(|digit| {
        let edge = |state| Some((state, reader.step(state, (*digit)?)?, Scalar::ONE));
        (0..dimension).filter_map(edge)
    });
    let ends = (0..dimension).map(|state| (state, i64::from(reader.accepts(state)).into()));
    let numerals = Representation::from_entries(dimension, [(0, Scalar::ONE)], edges, ends);
    let matrices = wa.representation.matrices.iter().zip(&numerals.matrices);
    let steps: Vec<_> = (0..).zip(matrices).map(|(a, (x, y))| (a, x, y)).collect();
    let operands = [&wa.representation, &numerals];
    product(wa.signature.clone(), operands, &steps, budget)
}
