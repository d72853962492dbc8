//! Numbers as words, in the numeration systems that Walnut's users count in.

use std::fmt;
use std::str::FromStr;

use num_bigint::BigUint;
use num_integer::Integer;
use num_traits::ToPrimitive;

/// A numeration system, named as in Walnut: `2`, `lsd_10`, `msd_fib`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Numeration {
    pub system: System,
    /// Whether the least significant digit comes first, if the name says.
    pub lsd: Option<bool>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum System {
    Base(u32),
    Fibonacci,
    Tribonacci,
    Pell,
}

impl FromStr for Numeration {
    type Err = &'static str;

    fn from_str(name: &str) -> Result<Self, Self::Err> {
        let (lsd, system) = match name.split_once('_') {
            Some((order @ ("msd" | "lsd"), system)) => (Some(order == "lsd"), system),
            _ => (None, name),
        };
        let system = match (system, system.parse()) {
            ("fib", _) => System::Fibonacci,
            ("trib" | "tri", _) => System::Tribonacci,
            ("pell", _) => System::Pell,
            (_, Ok(base @ 2..)) => System::Base(base),
            _ => {
                return Err(
                    "expected a base from 2, or fib, trib or pell, with an optional msd_ or lsd_ before it",
                );
            }
        };
        Ok(Self { system, lsd })
    }
}

impl System {
    /// The greedy digits of `number`, least significant first. Zero has none.
    pub fn digits(self, number: &BigUint) -> Vec<u32> {
        // Each place value is a combination of the earlier ones. `before` ends with the first, 1.
        let (recurrence, before): (&[u32], [u32; 3]) = match self {
            Self::Base(base) => (&[base], [0, 0, 1]),
            Self::Fibonacci => (&[1, 1], [0, 1, 1]),
            Self::Tribonacci => (&[1, 1, 1], [0, 1, 1]),
            Self::Pell => (&[2, 1], [0, 0, 1]),
        };
        let mut places = Vec::from(before.map(BigUint::from));
        while places.last().is_some_and(|place| place <= number) {
            places.push(
                places
                    .iter()
                    .rev()
                    .zip(recurrence)
                    .map(|(place, factor)| place * factor)
                    .sum(),
            );
        }
        let mut rest = number.clone();
        let mut digits = Vec::new();
        for place in places[2..places.len() - 1].iter().rev() {
            let (digit, remainder) = rest.div_rem(place);
            digits.extend(digit.to_u32());
            rest = remainder;
        }
        digits.reverse();
        digits
    }
}

impl fmt::Display for System {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Base(base) => write!(f, "base {base}"),
            Self::Fibonacci => f.write_str("the Fibonacci system"),
            Self::Tribonacci => f.write_str("the Tribonacci system"),
            Self::Pell => f.write_str("the Pell system"),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn digits_are_greedy() {
        let digits = |name: &str, number: u32| {
            name.parse::<Numeration>()
                .unwrap()
                .system
                .digits(&number.into())
        };
        assert_eq!(digits("lsd_10", 120), [0, 2, 1]);
        assert_eq!(digits("2", 0), [0; 0]);
        assert_eq!(digits("fib", 1 + 3 + 8), [1, 0, 1, 0, 1]);
        assert_eq!(digits("msd_trib", 2 + 7 + 13), [0, 1, 0, 1, 1]);
        assert_eq!(digits("pell", 1 + 2 * 5 + 12), [1, 0, 2, 1]);
    }
}
