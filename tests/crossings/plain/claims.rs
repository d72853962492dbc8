//! The search for counterexamples, among small numbers and short words.

use super::number::Number;
use super::scope::{free_variables, occurrences_in_sides};
use super::signature::{of_words, union};
use super::{Plain, Values, all_words, combinations};
use crate::program::{Comparison, Name, Relation, Word, Words};

/// How many words are tried.
const WORDS: usize = 40;

/// Whether two numbers compare so. An irrational difference has no sign, so no order holds of it.
pub fn holds(left: &Number, relation: Relation, right: &Number) -> bool {
    let sign = (left - right).sign();
    match relation {
        Relation::Equal => left == right,
        Relation::Unequal => left != right,
        Relation::Less => sign.is_some_and(|sign| sign.is_lt()),
        Relation::AtMost => sign.is_some_and(|sign| sign.is_le()),
        Relation::Greater => sign.is_some_and(|sign| sign.is_gt()),
        Relation::AtLeast => sign.is_some_and(|sign| sign.is_ge()),
    }
}

/// The variables of a claim, each with its least value.
pub fn domain(comparison: &Comparison) -> Vec<(Name, i64)> {
    let floors = &comparison.floors;
    let with_floor = |name| *floors.iter().find(|x| x.0 == name).unwrap_or(&(name, 0));
    let variables = free_variables(&occurrences_in_sides(comparison), floors);
    variables.into_iter().map(with_floor).collect()
}

impl Plain<'_> {
    pub fn sides(&self, comparison: &Comparison, values: &Values) -> Option<[Number; 2]> {
        let left = self.value(&comparison.left, values)?;
        Some([left, self.value(&comparison.right, values)?])
    }

    /// Values at which a claim fails. With one variable, they are the least.
    pub fn counterexample(&self, comparison: &Comparison) -> Option<Vec<(Name, i64)>> {
        let domain = domain(comparison);
        let tried = if domain.len() == 1 { 14 } else { 5 };
        let range = |&(name, least): &(Name, i64)| (0..tried).map(|x| (name, least + x)).collect();
        for values in combinations(&domain.iter().map(range).collect::<Vec<_>>()) {
            let [left, right] = self.sides(comparison, &values)?;
            if !holds(&left, comparison.relation, &right) {
                return Some(values);
            }
        }
        None
    }

    /// A shortest word on which two series differ.
    pub fn difference(&self, f: &Words, g: &Words) -> Option<Word> {
        let alphabet = union(of_words(self.program, f), of_words(self.program, g)).alphabet;
        let words = all_words(&alphabet).take(WORDS);
        for word in words.take_while(|word| word.len() <= 5) {
            if self.on(f, &word)? != self.on(g, &word)? {
                return Some(word);
            }
        }
        None
    }
}
