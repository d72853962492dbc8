//! Arithmetic modulo a word-sized prime.

use std::cell::RefCell;

use num_bigint::BigInt;
use num_traits::Signed;

use super::field::{Accumulator, Terms};
use super::sparse::Entry;
use super::{Field, Polynomial, Scalar, SparseVec};

/// The integers modulo an odd prime below 2⁵², so that 2²⁴ products add up in 128 bits.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct PrimeField {
    prime: u64,
    /// Möller and Granlund's reciprocal of the prime, shifted to fill a word.
    reciprocal: u64,
}

thread_local! {
    static SUMS: RefCell<Accumulator<u128>> = RefCell::default();
}

impl PrimeField {
    /// Where the word-sized primes start. It is far from a power of two, near which inputs may be built to be unlucky.
    pub const LARGE: u64 = 4_321_987_654_321_987;

    fn modulo(prime: u64) -> Self {
        Self {
            prime,
            reciprocal: (u128::MAX / u128::from(prime << prime.leading_zeros())) as u64,
        }
    }

    /// The fields of the odd primes up to `start`, largest first.
    pub fn descending(start: u64) -> impl Iterator<Item = Self> {
        (3..=start)
            .rev()
            .filter(|n| n % 2 == 1)
            .map(Self::modulo)
            .filter(Self::is_prime)
    }

    /// Miller and Rabin's test, on bases that make it exact below 3·10¹⁸.
    fn is_prime(&self) -> bool {
        const BASES: [u64; 9] = [2, 3, 5, 7, 11, 13, 17, 19, 23];
        let (n, twos) = (self.prime, (self.prime - 1).trailing_zeros());
        if let Some(factor) = BASES.iter().find(|base| n % **base == 0) {
            return n == *factor;
        }
        BASES.iter().all(|base| {
            let odd_power = self.pow(*base, (n - 1) >> twos);
            let mut squares = std::iter::successors(Some(odd_power), |x| Some(self.mul(x, x)))
                .take(twos as usize);
            odd_power == 1 || squares.any(|x| x == n - 1)
        })
    }

    pub fn prime(&self) -> u64 {
        self.prime
    }

    #[inline]
    pub fn reduce(&self, mut x: u128) -> u64 {
        if (x >> 64) as u64 >= self.prime {
            x = u128::from((x >> 64) as u64 % self.prime) << 64 | u128::from(x as u64);
        }
        let shift = self.prime.leading_zeros();
        let (divisor, x) = (self.prime << shift, x << shift);
        let estimate = (u128::from(self.reciprocal) * (x >> 64)).wrapping_add(x);
        let quotient = ((estimate >> 64) as u64).wrapping_add(1);
        let mut remainder = (x as u64).wrapping_sub(quotient.wrapping_mul(divisor));
        if remainder > estimate as u64 {
            remainder = remainder.wrapping_add(divisor);
        }
        remainder.min(remainder.wrapping_sub(divisor)) >> shift
    }

    #[inline]
    pub fn dot(&self, left: &[u64], right: &[u64]) -> u64 {
        self.reduce(
            left.iter()
                .zip(right)
                .map(|(x, y)| u128::from(*x) * u128::from(*y))
                .sum(),
        )
    }

    fn pow(&self, base: u64, exponent: u64) -> u64 {
        super::power(1, &base, exponent, |x, y| self.mul(x, y))
    }

    /// The inverse of a non-zero element.
    pub fn inverse(&self, x: u64) -> u64 {
        let (mut last, mut next) = ((self.prime, 0i64), (x, 1i64));
        while next.0 > 1 {
            let quotient = last.0 / next.0;
            (last, next) = (
                next,
                (
                    last.0 - quotient * next.0,
                    last.1 - quotient as i64 * next.1,
                ),
            );
        }
        self.of_i64(next.1)
    }

    /// The fraction with this residue whose two parts are at most `bound` in size, if Euclid's
    /// algorithm finds one. The bound must be below the prime's square root.
    pub fn small_fraction(&self, residue: u64, bound: u64) -> Option<Scalar> {
        let (mut last, mut next) = ((self.prime as i64, 0), (residue as i64, 1i64));
        while next.0 > bound as i64 {
            let quotient = last.0 / next.0;
            (last, next) = (next, (last.0 % next.0, last.1 - quotient * next.1));
        }
        let is_small = next.1.unsigned_abs() <= bound;
        is_small.then(|| Scalar::from(next.0).over(&next.1.into()))
    }

    #[inline]
    fn of_i64(&self, n: i64) -> u64 {
        let magnitude = self.reduce(n.unsigned_abs().into());
        if n < 0 {
            self.neg(&magnitude)
        } else {
            magnitude
        }
    }

    pub fn of_integer(&self, n: &BigInt) -> u64 {
        let digits = n.iter_u64_digits().rev();
        let magnitude = digits.fold(0, |high, digit| {
            self.reduce(u128::from(high) << 64 | u128::from(digit))
        });
        if n.is_negative() {
            self.neg(&magnitude)
        } else {
            magnitude
        }
    }

    /// `None` if the number is irrational or the prime divides its denominator.
    #[inline]
    pub fn of_rational(&self, x: &Scalar) -> Option<u64> {
        let (numerator, denominator) = match x.small_parts() {
            Some((n, 1)) => return Some(self.of_i64(n)),
            Some((n, d)) => (self.of_i64(n), self.of_i64(d.into())),
            None if x.is_integer() => return x.parts().map(|(n, _)| self.of_integer(&n)),
            None => x
                .parts()
                .map(|(n, d)| (self.of_integer(&n), self.of_integer(&d)))?,
        };
        (denominator != 0).then(|| self.div(&numerator, &denominator))
    }

    pub fn of_polynomial(&self, f: &Polynomial<Scalar>) -> Option<Polynomial<u64>> {
        f.coefficients()
            .iter()
            .map(|x| self.of_rational(x))
            .collect::<Option<_>>()
            .map(Polynomial::new)
    }
}

impl Field for PrimeField {
    type Element = u64;

    fn one(&self) -> u64 {
        1
    }

    fn is_zero(&self, x: &u64) -> bool {
        *x == 0
    }

    #[inline]
    fn add(&self, x: &u64, y: &u64) -> u64 {
        (x + y).min((x + y).wrapping_sub(self.prime))
    }

    #[inline]
    fn neg(&self, x: &u64) -> u64 {
        if *x == 0 { 0 } else { self.prime - x }
    }

    #[inline]
    fn mul(&self, x: &u64, y: &u64) -> u64 {
        self.reduce(u128::from(*x) * u128::from(*y))
    }

    #[inline]
    fn div(&self, x: &u64, y: &u64) -> u64 {
        if *y == 1 {
            *x
        } else {
            self.mul(x, &self.inverse(*y))
        }
    }

    fn normalize(&self, entries: &mut [Entry<u64>]) {
        if let Some(inverse) = entries
            .first()
            .filter(|first| first.1 != 1)
            .map(|first| self.inverse(first.1))
        {
            entries
                .iter_mut()
                .for_each(|(_, x)| *x = self.mul(x, &inverse));
        }
    }

    fn combine<'a>(&self, width: usize, terms: impl Terms<'a, u64>) -> SparseVec<u64> {
        let step = |sum: &mut u128, x: &u64, y: &u64| *sum += u128::from(*x) * u128::from(*y);
        SUMS.with_borrow_mut(|row| {
            row.sum(width, terms, step, |sum| {
                Some(self.reduce(sum)).filter(|x| *x != 0)
            })
        })
    }
}
