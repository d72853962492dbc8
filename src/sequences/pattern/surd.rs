//! Sums of square roots of integers, with coefficients.

use std::collections::BTreeMap;
use std::fmt;

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Signed, Zero};

use crate::algebra::{Exact, Scalar, SparseVec, Subspace, show_sum, try_power};
use crate::automata::Explorer;
use crate::budget::Budget;
use crate::sequences::error::{Answer, Error, invalid, too_large};
use crate::sequences::limits::{PRODUCT_BITS, PRODUCT_ROOTS, ROOTS};

/// Squares of numbers up to this are taken out of a root.
const TRIAL_DIVISORS: u32 = 1 << 14;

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

/// The least positive integer that clears the denominators of these numbers.
pub fn common_denominator<'a>(numbers: impl Iterator<Item = &'a Scalar>) -> Scalar {
    Scalar::ONE.over(&numbers.fold(Scalar::ONE, |all, x| all.gcd(x)))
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
        for divisor in 2..TRIAL_DIVISORS {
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

    /// A product of n sums of two roots has 2ⁿ terms, so it has a limit.
    pub fn times(&self, other: &Self, budget: &Budget) -> Answer<Self> {
        let (mut product, mut bits) = (BTreeMap::<_, Scalar>::new(), 0);
        for (a, x) in self.terms() {
            for (b, y) in other.terms() {
                budget.check()?;
                let (radicand, factor) = root_product(a, b);
                let term = &(x * y) * &factor;
                if !product.contains_key(&radicand) {
                    bits += radicand.bits() + term.bits();
                }
                *product.entry(radicand).or_default() += &term;
                if product.len() > PRODUCT_ROOTS || bits > PRODUCT_BITS {
                    return Err(too_large(format!(
                        "a product is past the limit of {PRODUCT_ROOTS} different square roots, or of \
                         {PRODUCT_BITS} bits"
                    )));
                }
            }
        }
        Ok(product.into_iter().collect())
    }

    pub fn pow(&self, exponent: u64, budget: &Budget) -> Answer<Self> {
        try_power(Scalar::ONE.into(), self, exponent, |x, y| {
            x.times(y, budget)
        })
    }

    /// The matrix of multiplication by this number. It returns the radicands that occur in `start`
    /// times its powers, and a row for the root of each.
    pub fn action(&self, start: &Self, budget: &Budget) -> Answer<(Vec<BigInt>, Vec<SparseVec>)> {
        let mut radicands = Explorer::new(start.0.keys().cloned());
        let mut rows = Vec::new();
        while let Some(next) = radicands.visit(budget)? {
            if radicands.found() > ROOTS {
                return Err(too_large(format!(
                    "a side or a divisor is past the limit of {ROOTS} different square roots"
                )));
            }
            let root = Self::from_iter([(radicands[next].clone(), Scalar::ONE)]);
            let terms = self.times(&root, budget)?.0.into_iter();
            let entries = terms.map(|(radicand, x)| (radicands.number(radicand), x));
            rows.push(SparseVec::from_entries(entries));
        }
        Ok((radicands.states().cloned().collect(), rows))
    }

    /// Solves x·self = 1 as a linear system.
    pub fn inverse(&self, budget: &Budget) -> Answer<Self> {
        if self.is_zero() {
            return Err(invalid("division by zero"));
        }
        let (radicands, rows) = self.action(&Scalar::ONE.into(), budget)?;
        let (size, mut echelon) = (radicands.len(), Subspace::default());
        for (at, row) in rows.iter().enumerate() {
            budget.check()?;
            let entries = row.iter().map(|(column, x)| (column, x.clone()));
            let marked = entries.chain([(size + at, Scalar::ONE)]);
            echelon.insert(Exact, SparseVec::from_entries(marked));
        }
        if !echelon.pivots().eq(0..size) {
            let reason = "the square roots of a divisor depend on each other or on the field";
            return Err(Error::Undecided(reason.into()));
        }
        let solution = echelon.basis()[0].entries();
        let lead = &solution[0].1;
        let term = |(at, x): &(u32, Scalar)| (radicands[*at as usize - size].clone(), x.over(lead));
        Ok(solution[1..].iter().map(term).collect())
    }

    /// The least positive integer that clears the denominators.
    pub fn denominator(&self) -> Scalar {
        common_denominator(self.0.values())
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
