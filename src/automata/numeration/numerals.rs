//! From a number to its numeral and back. Digits are listed from the most significant.

use num_bigint::{BigInt, BigUint};
use num_integer::Integer;
use num_traits::{Signed, ToPrimitive, Zero};

use super::{Dfa, Order, System};
use crate::automata::limits;
use crate::budget::{Budget, Stop};

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum NumeralError {
    #[error(
        "the numerals of the system `{0}` are not known: they need a file `msd_{0}.txt` in a \
         folder `Custom Bases`, beside the file, one level up or three"
    )]
    Undefined(String),
    #[error(transparent)]
    Stopped(#[from] Stop),
}

/// The integer that a track of a letter writes in the usual way, as `-1` does and `+1` or `01` do not.
pub fn plain_integer(name: &str) -> Option<i64> {
    let integer: i64 = name.parse().ok()?;
    (integer.to_string() == name).then_some(integer)
}

/// The digit that a track of a letter writes, if it is one.
pub fn digit(name: &str) -> Option<usize> {
    let plain = name == "0" || name.starts_with(|c| matches!(c, '1'..='9'));
    name.parse().ok().filter(|_| plain)
}

/// Accepts the numerals of a system in one digit order, with any padding. It starts in state 0.
#[derive(Clone, Debug)]
pub struct NumeralReader {
    radix: usize,
    /// `None` in a base k or −k, where every word of its digits is a numeral.
    dfa: Option<Dfa>,
}

impl NumeralReader {
    pub fn states(&self) -> usize {
        self.dfa.as_ref().map_or(1, Dfa::states)
    }

    /// `None` if no numeral goes on with this digit.
    pub fn step(&self, state: usize, digit: usize) -> Option<usize> {
        match &self.dfa {
            Some(dfa) => dfa.step(state, digit),
            None => (digit < self.radix).then_some(0),
        }
    }

    pub fn accepts(&self, state: usize) -> bool {
        self.dfa.as_ref().is_none_or(|dfa| dfa.accepts(state))
    }

    /// The digits that may follow, from the least, and the states after them.
    pub fn moves(&self, state: usize) -> impl Iterator<Item = (usize, usize)> {
        let (listed, all) = match &self.dfa {
            Some(dfa) => (dfa.edges(state), 0..0),
            None => (&[][..], 0..self.radix),
        };
        listed.iter().copied().chain(all.map(|digit| (digit, 0)))
    }

    /// Whether it accepts the same words as a minimal automaton.
    pub fn accepts_as(&self, dfa: &Dfa) -> bool {
        let is_alike = |state| {
            self.accepts(state) == dfa.accepts(state)
                && self.moves(state).eq(dfa.edges(state).iter().copied())
        };
        self.states() == dfa.states() && (0..self.states()).all(is_alike)
    }
}

/// The numerals of one system. Except in a base k or −k, the numeral of n is the nth accepted word,
/// by length and then by digits.
#[derive(Clone, Debug)]
pub struct Numerals {
    system: System,
    reader: NumeralReader,
    /// For each length so far and each state, how many words of that length are accepted from it.
    counts: Vec<Vec<BigUint>>,
    bytes: u64,
}

/// Accepts the binary words with at most `most` ones in a row. A state counts the ones just read.
fn short_runs(most: usize) -> Dfa {
    let edges = |run: usize| match run < most {
        true => vec![(0, 0), (1, run + 1)],
        false => vec![(0, 0)],
    };
    Dfa::new((0..=most).map(edges).collect(), vec![true; most + 1])
}

/// A 0 must follow each 2.
fn pell() -> Dfa {
    let edges = vec![vec![(0, 0), (1, 0), (2, 1)], vec![(0, 0)]];
    Dfa::new(edges, vec![true, false])
}

impl Numerals {
    pub fn new(system: &System) -> Result<Self, NumeralError> {
        let limited = |dfa: Dfa| {
            let digits = (0..dfa.states()).filter_map(|state| dfa.edges(state).last());
            NumeralReader {
                radix: digits.map(|edge| edge.0 + 1).max().unwrap_or(1),
                dfa: Some(dfa),
            }
        };
        let reader = match system {
            System::Base(base) | System::Negative(base) => NumeralReader {
                radix: *base as usize,
                dfa: None,
            },
            System::Fibonacci => limited(short_runs(1)),
            System::Tribonacci => limited(short_runs(2)),
            System::Pell => limited(pell()),
            System::Custom { name, definition } => match definition {
                Some(definition) => limited(definition.numerals.clone()),
                None => return Err(NumeralError::Undefined(name.clone())),
            },
        };
        let empty_word = (0..reader.states()).map(|state| u8::from(reader.accepts(state)).into());
        Ok(Self {
            system: system.clone(),
            counts: vec![empty_word.collect()],
            reader,
            bytes: 0,
        })
    }

    pub fn system(&self) -> &System {
        &self.system
    }

    /// The digits are the numbers below this.
    pub fn radix(&self) -> usize {
        self.reader.radix
    }

    /// The reader for the most significant digit first. Zeros leave it in state 0.
    pub fn msd(&self) -> &NumeralReader {
        &self.reader
    }

    pub fn reader(&self, order: Order, budget: &Budget) -> Result<NumeralReader, Stop> {
        let dfa = match (&self.reader.dfa, order) {
            (Some(dfa), Order::Lsd) => Some(dfa.reversed(budget)?),
            (dfa, _) => dfa.clone(),
        };
        let radix = self.radix();
        Ok(NumeralReader { radix, dfa })
    }

    /// For each state of `msd`, how many words of this length it accepts from there.
    pub fn counts(&mut self, length: usize, budget: &Budget) -> Result<&[BigUint], Stop> {
        while self.counts.len() <= length {
            budget.check()?;
            let shorter = &self.counts[self.counts.len() - 1];
            let count = |state| self.reader.moves(state).map(|edge| &shorter[edge.1]).sum();
            let row: Vec<BigUint> = (0..shorter.len()).map(count).collect();
            self.bytes += row.iter().map(|x| 64 + x.bits() / 8).sum::<u64>();
            if self.bytes > limits::NUMERAL_COUNT_BYTES {
                return Err(Stop::TooLarge(format!(
                    "the number is too large for the system `{}`",
                    self.system
                )));
            }
            self.counts.push(row);
        }
        Ok(&self.counts[length])
    }

    /// The numeral, which has no leading zero unless it is the 0 of a system that writes that. Only
    /// a negative base has one for a negative number.
    pub fn digits(&mut self, number: &BigInt, budget: &Budget) -> Result<Option<Vec<usize>>, Stop> {
        Ok(Some(match self.system {
            _ if number.is_zero() => vec![0; self.system.writes_zero().into()],
            System::Negative(base) => by_division(number, -i64::from(base), budget)?,
            _ if number.is_negative() => return Ok(None),
            System::Base(base @ ..=256) => {
                let digits = number.magnitude().to_radix_be(base);
                digits.into_iter().map(usize::from).collect()
            }
            System::Base(base) => by_division(number, base.into(), budget)?,
            _ => self.by_counting(number.magnitude(), budget)?,
        }))
    }

    /// Takes each digit by skipping the numerals that go on with a smaller one.
    fn by_counting(&mut self, number: &BigUint, budget: &Budget) -> Result<Vec<usize>, Stop> {
        let mut length = 0;
        while &self.counts(length, budget)?[0] <= number {
            length += 1;
        }
        let (mut rest, mut state) = (number.clone(), 0);
        let mut digits = Vec::with_capacity(length);
        for counts in self.counts[..length].iter().rev() {
            for (digit, target) in self.reader.moves(state) {
                if rest < counts[target] {
                    digits.push(digit);
                    state = target;
                    break;
                }
                rest -= &counts[target];
            }
        }
        Ok(digits)
    }

    /// The number that these digits write, unless they are no numeral. Leading zeros are allowed.
    pub fn number(&mut self, digits: &[usize], budget: &Budget) -> Result<Option<BigInt>, Stop> {
        let base = match self.system {
            System::Base(base) => Some(i64::from(base)),
            System::Negative(base) => Some(-i64::from(base)),
            _ => None,
        };
        let (mut number, mut state) = (BigInt::ZERO, 0);
        for (&digit, after) in digits.iter().zip((0..digits.len()).rev()) {
            let Some(next) = self.reader.step(state, digit) else {
                return Ok(None);
            };
            if let Some(base) = base {
                number = number * base + digit;
            } else {
                self.counts(after, budget)?;
                let smaller = self.reader.moves(state).filter(|edge| edge.0 < digit);
                let skipped: BigUint = smaller.map(|edge| &self.counts[after][edge.1]).sum();
                number += BigInt::from(skipped);
            }
            state = next;
        }
        Ok(self.reader.accepts(state).then_some(number))
    }
}

/// Repeated division, in time quadratic in the length.
fn by_division(number: &BigInt, base: i64, budget: &Budget) -> Result<Vec<usize>, Stop> {
    let (mut rest, mut digits, radix) = (number.clone(), Vec::new(), BigInt::from(base.abs()));
    while !rest.is_zero() {
        budget.check()?;
        let (quotient, digit) = rest.div_mod_floor(&radix);
        digits.extend(digit.to_usize());
        rest = quotient * base.signum();
    }
    digits.reverse();
    Ok(digits)
}
