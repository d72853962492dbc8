//! Numeration systems: from numbers to words, and back.

use std::fmt;

use crate::program::{Letter, Word};

const DIGITS: [&str; 3] = ["0", "1", "2"];

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum System {
    Base(i64),
    NegativeTwo,
    Fibonacci,
    Tribonacci,
    Pell,
    /// A custom base: binary, from a file that refuses the empty word. It has an addition.
    Bits,
    /// A custom base whose numerals are 1ᵃ2ᵇ. Its file has the least significant digit first.
    Rising,
    /// A custom base in a file `msd_trib.txt`, with the place values 1, 2, 3, 4, 6, 9, ….
    OwnTribonacci,
}

impl System {
    pub fn name(self) -> String {
        match self {
            Self::Base(base) => base.to_string(),
            Self::NegativeTwo => "neg_2".into(),
            Self::Fibonacci => "fib".into(),
            Self::Tribonacci | Self::OwnTribonacci => "trib".into(),
            Self::Pell => "pell".into(),
            Self::Bits => "bits".into(),
            Self::Rising => "rising".into(),
        }
    }

    pub fn digits(self) -> &'static [&'static str] {
        match self {
            Self::Base(base) => &DIGITS[..base as usize],
            Self::Pell | Self::Rising => &DIGITS,
            _ => &DIGITS[..2],
        }
    }

    pub fn has_order(self) -> bool {
        self != Self::NegativeTwo
    }

    pub fn has_addition(self) -> bool {
        !matches!(self, Self::NegativeTwo | Self::Rising | Self::OwnTribonacci)
    }

    /// The place value that follows these.
    fn next_place(self, places: &[i64]) -> i64 {
        let back = |steps: usize| match places.len().checked_sub(steps) {
            Some(place) => places[place],
            None => 0,
        };
        match self {
            _ if places.is_empty() => 1,
            Self::Base(base) => base * back(1),
            Self::Bits => 2 * back(1),
            Self::NegativeTwo => -2 * back(1),
            Self::Fibonacci => back(1) + back(2).max(1),
            Self::Tribonacci if places.len() < 3 => 2 * back(1),
            Self::Tribonacci => back(1) + back(2) + back(3),
            Self::Pell => 2 * back(1) + back(2),
            Self::OwnTribonacci => back(1) + back(3).max(1),
            Self::Rising => unreachable!("its numerals are counted, and have no place values"),
        }
    }

    /// The digits of a number from the most significant one, which is not 0.
    fn significant_digits(self, mut number: i64) -> Option<Vec<i64>> {
        let mut digits = Vec::new();
        match self {
            Self::NegativeTwo => {
                while number != 0 {
                    digits.insert(0, number.rem_euclid(2));
                    number = (number - digits[0]) / -2;
                }
            }
            _ if number < 0 => return None,
            Self::Rising => {
                // There are ℓ + 1 numerals of length ℓ, in the order of their number of twos.
                while number > digits.len() as i64 {
                    digits.push(1);
                    number -= digits.len() as i64;
                }
                digits
                    .iter_mut()
                    .rev()
                    .take(number as usize)
                    .for_each(|digit| *digit = 2);
            }
            _ => {
                let mut places = Vec::new();
                while self.next_place(&places) <= number {
                    places.push(self.next_place(&places));
                }
                for place in places.into_iter().rev() {
                    digits.push(number / place);
                    number %= place;
                }
            }
        }
        Some(digits)
    }

    /// The number that these digits write after any leading zeros, most significant first.
    fn number(self, symbols: &[&str]) -> Option<i64> {
        let digit = |symbol| Some(self.digits().iter().position(|digit| digit == symbol)? as i64);
        let mut digits: Vec<i64> = symbols.iter().map(digit).collect::<Option<_>>()?;
        digits.drain(..digits.iter().take_while(|&&digit| digit == 0).count());
        let number = if self == Self::Rising {
            let twos = digits.iter().filter(|&&digit| digit == 2).count();
            (digits.len() * (digits.len() + 1) / 2 + twos) as i64
        } else {
            let mut places = Vec::new();
            while places.len() < digits.len() {
                places.push(self.next_place(&places));
            }
            let worth = digits.iter().rev().zip(places);
            worth.map(|(digit, place)| digit * place).sum()
        };
        (self.significant_digits(number)? == digits).then_some(number)
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Order {
    Msd,
    Lsd,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Numeration {
    pub order: Order,
    pub system: System,
}

impl Numeration {
    pub fn mirrored(self) -> Self {
        let order = match self.order {
            Order::Msd => Order::Lsd,
            Order::Lsd => Order::Msd,
        };
        Self { order, ..self }
    }

    /// The number that one track of a word writes, unless it is no numeral.
    pub fn number_on(self, word: &[Letter], track: usize) -> Option<i64> {
        let mut symbols: Vec<&str> = word.iter().map(|letter| letter[track]).collect();
        if self.order == Order::Lsd {
            symbols.reverse();
        }
        self.system.number(&symbols)
    }
}

impl fmt::Display for Numeration {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.order {
            Order::Msd => write!(f, "msd_{}", self.system.name()),
            Order::Lsd => write!(f, "lsd_{}", self.system.name()),
        }
    }
}

/// The word that is read for one number on each track, unless one of them has no numeral.
pub fn numeral(tracks: &[Numeration], numbers: &[i64]) -> Option<Word> {
    let mut rows = Vec::new();
    for (track, &number) in tracks.iter().zip(numbers) {
        rows.push(match (track.system, number) {
            (System::Bits, 0) => vec![0],
            (system, _) => system.significant_digits(number)?,
        });
    }
    let digit = |row: &Vec<i64>, place: usize| {
        let digit = row.iter().rev().nth(place).copied().unwrap_or(0);
        DIGITS[digit as usize]
    };
    let column = |place| rows.iter().map(|row| digit(row, place)).collect();
    let places = 0..rows.iter().map(Vec::len).max()?;
    Some(match tracks[0].order {
        Order::Msd => places.rev().map(column).collect(),
        Order::Lsd => places.map(column).collect(),
    })
}

/// The numbers that a word writes, unless one of its tracks is no numeral.
pub fn numbers(tracks: &[Numeration], word: &[Letter]) -> Option<Vec<i64>> {
    let number = |(track, system): (usize, &Numeration)| system.number_on(word, track);
    tracks.iter().enumerate().map(number).collect()
}
