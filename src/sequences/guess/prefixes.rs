//! Linear relations between the prefixes of numerals.
//!
//! A prefix's row lists the known terms whose numerals start with it. Prefixes are taken by length
//! and then by digits. One whose row is a combination of earlier rows is not extended, and the
//! others are the states of the guess.

use num_traits::ToPrimitive;

use super::basis::RowBasis;
use crate::algebra::Field;
use crate::automata::{NumeralReader, Numerals};
use crate::budget::{Budget, Stop};

/// Which terms are known, and where the numerals with a prefix lie among them.
pub struct KnownTerms {
    reader: NumeralReader,
    /// For each length up to that of the last known numeral, the words from each state.
    counts: Vec<Vec<usize>>,
    first: usize,
    end: usize,
    /// This term counts as unknown, with all whose numerals start with its own.
    doubted: Option<usize>,
}

impl KnownTerms {
    pub fn new(
        numerals: &mut Numerals,
        first: usize,
        terms: usize,
        budget: &Budget,
    ) -> Result<Self, Stop> {
        let end = first + terms;
        let mut counts: Vec<Vec<usize>> = Vec::new();
        while counts.last().is_none_or(|row| row[0] <= end) {
            let row = numerals.counts(counts.len(), budget)?.iter();
            counts.push(row.map(|x| x.to_usize().unwrap_or(usize::MAX)).collect());
        }
        Ok(Self {
            reader: numerals.msd().clone(),
            counts,
            first,
            end,
            doubted: None,
        })
    }

    pub fn doubting(self, doubted: Option<usize>) -> Self {
        Self { doubted, ..self }
    }

    /// The numbers in a prefix's row, up to the first that is past the terms.
    fn row(&self, state: usize, starts: &[usize]) -> Vec<usize> {
        let runs = starts.iter().zip(&self.counts);
        let numbers = runs.flat_map(|(&start, counts)| start..start.saturating_add(counts[state]));
        numbers.take_while(|&n| n < self.end).collect()
    }
}

pub enum PrefixRole<E> {
    /// Its row starts before the first known term, or holds the doubted one.
    Incomplete,
    /// A state of the guess, with its number and its own term.
    Basis(usize, E),
    /// Numbers of states, and their coefficients.
    Combination(Vec<(usize, E)>),
}

pub struct Prefix<E> {
    /// The state that the prefix leads to in the automaton of numerals. Only rows of one class are
    /// compared.
    pub class: usize,
    pub role: PrefixRole<E>,
    /// Digits, and the prefixes that they lead to.
    pub longer: Vec<(usize, usize)>,
}

/// The empty prefix comes first, and the digit 0 leads from it to itself.
pub struct Prefixes<E> {
    pub list: Vec<Prefix<E>>,
    pub states: usize,
    /// The terms that no coefficient was computed from.
    pub predicted: usize,
}

impl<E: Clone + Default + PartialEq> Prefixes<E> {
    /// Fails if some combination is not determined by the terms, or is tested by none. It then
    /// gives the most independent rows of one class, which is a lower bound on the rank.
    pub fn fit<F: Field<Element = E>>(
        field: F,
        known: &KnownTerms,
        terms: &[E],
        budget: &Budget,
    ) -> Result<Result<Self, usize>, Stop> {
        let mut bases = vec![RowBasis::new(field); known.reader.states()];
        let rank = |bases: &[RowBasis<E>]| bases.iter().map(|x| x.len()).max().unwrap_or(0);
        // For each prefix, its class and the least number with that prefix and 0, 1, … more digits.
        let mut queue = vec![(0, vec![0; known.counts.len()])];
        let (mut list, mut states, mut tested) = (Vec::new(), 0, Vec::new());
        while let Some((class, starts)) = queue.get_mut(list.len()).map(std::mem::take) {
            budget.check()?;
            let (numbers, basis) = (known.row(class, &starts), &mut bases[class]);
            let doubt = known
                .doubted
                .and_then(|n| numbers.iter().position(|&m| m == n));
            let role = if doubt.is_some() || numbers.first().is_some_and(|&n| n < known.first) {
                PrefixRole::Incomplete
            } else if numbers.len() <= basis.last_pivot() {
                return Ok(Err(rank(&bases)));
            } else {
                let term = |n: &usize| terms[n - known.first].clone();
                let row: Vec<_> = numbers.iter().map(term).collect();
                let own = known.reader.accepts(class).then(|| row[0].clone());
                match basis.express_or_add(field, row, states, budget)? {
                    Some(combination) => PrefixRole::Combination(combination),
                    None => PrefixRole::Basis(states, own.unwrap_or_default()),
                }
            };
            states += usize::from(matches!(role, PrefixRole::Basis(..)));
            let mut longer = Vec::new();
            if let PrefixRole::Combination(_) = role {
                tested.push((class, numbers.len()));
            } else if doubt != Some(0) || !known.reader.accepts(class) {
                let mut starts = starts[1..].to_vec();
                for (digit, target) in known.reader.moves(class) {
                    if list.is_empty() && digit == 0 {
                        longer.push((0, 0));
                    } else {
                        longer.push((digit, queue.len()));
                        queue.push((target, starts.clone()));
                    }
                    for (start, counts) in starts.iter_mut().zip(&known.counts) {
                        *start = start.saturating_add(counts[target]);
                    }
                }
            }
            list.push(Prefix {
                class,
                role,
                longer,
            });
        }
        // A combination has a coefficient for each state of its class, also for those found later.
        let spare = |&(class, terms): &(usize, usize)| terms.saturating_sub(bases[class].len());
        if tested.iter().any(|row| spare(row) == 0) {
            return Ok(Err(rank(&bases)));
        }
        // Only the empty prefix has a number twice in its row. It is tested when all terms are 0.
        let predicted = tested.iter().map(spare).sum::<usize>().min(terms.len());
        Ok(Ok(Self {
            predicted,
            list,
            states,
        }))
    }
}
