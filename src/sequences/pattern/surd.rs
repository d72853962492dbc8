//! Sums of square roots of integers, with coefficients.

use std::collections::BTreeMap;
use std::fmt;

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Signed, Zero};

use crate::algebra::{Exact, Scalar, SparseVec, Subspace, show_sum};

/// Squares of numbers up to this are taken out of a root.
const MAX_TRIAL_DIVISOR: u32 = 1 << 14;
/// The most roots in a number that is inverted: the products of six.
const MAX_INVERTED: usize = 64;

/// The coefficient of the root of each integer, none of them 0. The root of a negative integer
/// has a positive imaginary part.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Surd(BTreeMap<BigInt, Scalar>);

impl From<Scalar> for Surd {
    fn from(value: Scalar) -> Self {
        Self::from_iter([(BigInt::one(), value)])
    }
}

impl FromIterator<(BigInt, Scalar)> for Surd {
    fn from_iter<I: IntoIterator<Item = (BigInt, Scalar)>>(terms: I) -> Self {
        let mut sum = BTreeMap::<_, Scalar>::new();
        for (radicand, coefficient) in terms {
            *sum.entry(radicand).or_default() += &coefficient;
        }
        sum.retain(|_, coefficient| !coefficient.is_zero());
        Self(sum)
    }
}

pub fn is_square(number: &BigInt) -> bool {
    !number.is_negative() && number.sqrt().pow(2) == *number
}

/// The product of two roots, as a radicand and a coefficient.
pub fn root_product(left: &BigInt, right: &BigInt) -> (BigInt, Scalar) {
    let common = left.gcd(right);
    let radicand = left * right / common.pow(2);
    let both_negative = left.is_negative() && right.is_negative();
    (
        radicand,
        if both_negative { -common } else { common }.into(),
    )
}

impl Surd {
    /// The square root of a rational number.
    pub fn sqrt(value: &Scalar) -> Option<Self> {
        let (numerator, denominator) = value.to_rational()?.into_raw();
        if numerator.is_zero() {
            return Some(Self::default());
        }
        let mut rest = numerator.abs() * &denominator;
        let (mut outside, mut inside) = (BigInt::one(), numerator.signum());
        for divisor in 2..MAX_TRIAL_DIVISOR {
            if rest.is_one() {
                break;
            }
            while (&rest % divisor).is_zero() {
                rest /= divisor;
                if (&inside % divisor).is_zero() {
                    (inside, outside) = (inside / divisor, outside * divisor);
                } else {
                    inside *= divisor;
                }
            }
        }
        match is_square(&rest) {
            true => outside *= rest.sqrt(),
            false => inside *= rest,
        }
        let coefficient = Scalar::from(outside).over(&denominator.into());
        Some(Self::from_iter([(inside, coefficient)]))
    }

    pub fn terms(&self) -> impl Iterator<Item = (&BigInt, &Scalar)> {
        self.0.iter()
    }

    pub fn is_zero(&self) -> bool {
        self.0.is_empty()
    }

    /// The value, if it holds no root.
    pub fn plain(&self) -> Option<Scalar> {
        let is_plain = self.0.keys().all(BigInt::is_one);
        is_plain.then(|| self.0.values().next().cloned().unwrap_or_default())
    }

    pub fn bits(&self) -> u64 {
        self.terms().map(|(root, x)| root.bits() + x.bits()).sum()
    }

    pub fn plus(&self, other: &Self) -> Self {
        self.0.clone().into_iter().chain(other.0.clone()).collect()
    }

    pub fn scaled(&self, factor: &Scalar) -> Self {
        self.terms()
            .map(|(root, x)| (root.clone(), x * factor))
            .collect()
    }

    pub fn times(&self, other: &Self) -> Self {
        let pairs = self
            .terms()
            .flat_map(|a| other.terms().map(move |b| (a, b)));
        let product = |((a, x), (b, y)): ((_, &Scalar), (_, &Scalar))| {
            let (radicand, factor) = root_product(a, b);
            (radicand, &(x * y) * &factor)
        };
        pairs.map(product).collect()
    }

    pub fn pow(&self, exponent: u64) -> Self {
        let bits = (0..u64::BITS - exponent.leading_zeros()).rev();
        bits.fold(Scalar::ONE.into(), |power: Self, bit| {
            match exponent >> bit & 1 {
                0 => power.times(&power),
                _ => power.times(&power).times(self),
            }
        })
    }

    /// The radicands of `start` times each power of this number, and what this number makes of the
    /// root of each, in their terms. `None` if there are too many.
    pub fn action(&self, start: &Self) -> Option<(Vec<BigInt>, Vec<SparseVec>)> {
        let mut radicands: Vec<_> = start.0.keys().cloned().collect();
        let mut rows = Vec::new();
        while let Some(radicand) = radicands.get(rows.len()) {
            let image = self.times(&Self::from_iter([(radicand.clone(), Scalar::ONE)]));
            let mut entries = Vec::new();
            for (radicand, x) in image.0 {
                let known = radicands.iter().position(|other| *other == radicand);
                entries.push((known.unwrap_or(radicands.len()), x));
                radicands.extend(known.is_none().then_some(radicand));
            }
            rows.push(SparseVec::from_entries(entries));
            (radicands.len() <= MAX_INVERTED).then_some(())?;
        }
        Some((radicands, rows))
    }

    /// Solves x·self = 1 as a linear system.
    pub fn inverse(&self) -> Option<Self> {
        let (radicands, rows) = self.action(&Scalar::ONE.into())?;
        let size = radicands.len();
        let marked = rows.iter().enumerate().map(|(at, row)| {
            let entries = row.iter().map(|(column, x)| (column, x.clone()));
            SparseVec::from_entries(entries.chain([(size + at, Scalar::ONE)]))
        });
        let echelon = Subspace::span(Exact, marked);
        echelon.pivots().eq(0..size).then_some(())?;
        let mut entries = echelon.basis()[0].iter();
        let lead = entries.next()?.1;
        let term = |(at, x): (usize, &Scalar)| (radicands[at - size].clone(), x.over(lead));
        Some(entries.map(term).collect())
    }

    /// The least positive integer that clears the denominators.
    pub fn denominator(&self) -> Scalar {
        let content = self.0.values().fold(Scalar::ONE, |all, x| all.gcd(x));
        Scalar::ONE.over(&content)
    }

    /// The terms as they are written: the one with no root first.
    fn in_writing(&self) -> impl Iterator<Item = (&BigInt, &Scalar)> {
        let plain = self.terms().filter(|term| term.0.is_one());
        plain.chain(self.terms().filter(|term| !term.0.is_one()))
    }

    /// Whether it is written with a leading minus sign.
    pub fn is_negative(&self) -> bool {
        let first = self.in_writing().next();
        first.is_some_and(|term| term.1.is_negative())
    }

    /// Whether it is written as a sum.
    pub fn is_compound(&self) -> bool {
        self.0.len() > 1 || self.0.values().any(|x| x.terms().nth(1).is_some())
    }
}

/// As in `(1 + sqrt(5))/2`.
impl fmt::Display for Surd {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let denominator = self.denominator();
        let whole = self.scaled(&denominator);
        let root = |radicand: &BigInt| (!radicand.is_one()).then(|| format!("sqrt({radicand})"));
        let sum = show_sum(whole.in_writing().map(|(radicand, x)| (x, root(radicand))));
        match (denominator.is_one(), self.is_compound()) {
            (true, _) => f.write_str(&sum),
            (false, true) => write!(f, "({sum})/{denominator}"),
            (false, false) => write!(f, "{sum}/{denominator}"),
        }
    }
}
