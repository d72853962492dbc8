//! The arguments of `wa eval` that are about numbers: `--at` and `--base`.

use std::str::FromStr;

use num_bigint::BigInt;

use crate::api::whole_number;
use crate::automata::{Numeration, Order, System};
use crate::syntax::quote;

/// A range for each track, such as `5`, `2^10-1`, `0..15` or `0..3,7`. Both ends are included.
#[derive(Clone)]
pub struct Indices(Vec<(BigInt, BigInt)>);

impl Indices {
    pub fn below(end: usize) -> Self {
        Self(vec![(BigInt::ZERO, BigInt::from(end) - 1)])
    }

    pub fn tracks(&self) -> usize {
        self.0.len()
    }

    /// The last track changes fastest.
    pub fn iter(&self) -> impl Iterator<Item = Vec<BigInt>> {
        let is_empty = self.0.iter().any(|(first, last)| first > last);
        let start = self.0.iter().map(|range| range.0.clone()).collect();
        std::iter::successors((!is_empty).then_some(start), |numbers: &Vec<BigInt>| {
            let track = (0..numbers.len()).rfind(|&track| numbers[track] < self.0[track].1)?;
            let restarted = self.0[track + 1..].iter().map(|range| range.0.clone());
            Some(
                numbers[..track]
                    .iter()
                    .cloned()
                    .chain([&numbers[track] + 1])
                    .chain(restarted)
                    .collect(),
            )
        })
    }
}

impl FromStr for Indices {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let enclosed = text
            .trim()
            .strip_prefix(['(', '['])
            .and_then(|rest| rest.strip_suffix([')', ']']));
        let list = enclosed
            .filter(|inside| inside.contains(','))
            .unwrap_or(text);
        let range = |part: &str| {
            let (first, last) = part.split_once("..").unwrap_or((part, part));
            let range = (whole_number(first)?, whole_number(last)?);
            match range.0 <= range.1 {
                true => Ok(range),
                false => Err(format!("the range {} is empty", quote(part))),
            }
        };
        list.split(',')
            .map(range)
            .collect::<Result<_, _>>()
            .map(Self)
    }
}

/// A system whose digit order may be left to the file: `2`, `fib`, `lsd_10`.
#[derive(Clone)]
pub struct Base(Option<Order>, System);

impl Base {
    pub fn or_order(&self, order: Order) -> Numeration {
        Numeration {
            order: self.0.unwrap_or(order),
            system: self.1.clone(),
        }
    }
}

impl FromStr for Base {
    type Err = &'static str;

    fn from_str(name: &str) -> Result<Self, Self::Err> {
        const EXPECTED: &str = "expected a base from 2, or fib, trib, pell or a custom base, with an optional msd_ or lsd_ before it";
        let (order, system) = match name.parse::<Numeration>() {
            Ok(Numeration { order, system }) => (Some(order), system),
            Err(_) => (None, name.parse().map_err(|_| EXPECTED)?),
        };
        match system {
            System::Custom { name, .. } if name == "tri" => Ok(Self(order, System::Tribonacci)),
            System::Custom { name, .. } if name.parse::<u64>().is_ok() => Err(EXPECTED),
            system => Ok(Self(order, system)),
        }
    }
}
