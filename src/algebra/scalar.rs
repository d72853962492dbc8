//! Exact numbers: rationals and elements of a number field.

use std::borrow::Cow;
use std::fmt;
use std::ops::{Add, AddAssign, Mul, Neg, Sub};
use std::sync::Arc;

use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{One, Signed, ToPrimitive, Zero};

use super::gcd::gcd;
use super::number_field::{Algebraic, NumberField};

/// An exact number. Each value has one representation, so equality and hashing are structural.
///
/// Rationals mix with the elements of any number field. Elements of two different fields must not meet.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Scalar(Repr);

#[derive(Clone, PartialEq, Eq, Hash)]
enum Repr {
    /// A denominator and a numerator in lowest terms. The numerator is never `i64::MIN`.
    Small(u32, i64),
    Integer(Arc<BigInt>),
    /// A numerator and a denominator. `BigRational` would compare and hash by recursing down a continued fraction.
    Fraction(Arc<(BigInt, BigInt)>),
    Algebraic(Arc<Algebraic>),
}

impl Scalar {
    pub const ZERO: Self = Self(Repr::Small(1, 0));
    pub const ONE: Self = Self(Repr::Small(1, 1));

    #[inline]
    pub fn is_zero(&self) -> bool {
        matches!(self.0, Repr::Small(_, 0))
    }

    #[inline]
    pub fn is_one(&self) -> bool {
        matches!(self.0, Repr::Small(1, 1))
    }

    pub fn is_integer(&self) -> bool {
        matches!(self.0, Repr::Small(1, _) | Repr::Integer(_))
    }

    /// Whether the number is written with a leading minus sign.
    pub fn is_negative(&self) -> bool {
        match &self.0 {
            Repr::Small(_, n) => *n < 0,
            Repr::Integer(n) => n.is_negative(),
            Repr::Fraction(x) => x.0.is_negative(),
            Repr::Algebraic(x) => x.coefficients().last().is_some_and(Self::is_negative),
        }
    }

    #[inline]
    pub fn to_i64(&self) -> Option<i64> {
        match self.0 {
            Repr::Small(1, n) => Some(n),
            _ => None,
        }
    }

    pub fn to_rational(&self) -> Option<BigRational> {
        self.parts()
            .map(|(n, d)| BigRational::new_raw(n.into_owned(), d.into_owned()))
    }

    /// The number field of an irrational number.
    pub fn field(&self) -> Option<&Arc<NumberField>> {
        match &self.0 {
            Repr::Algebraic(x) => Some(x.field()),
            _ => None,
        }
    }

    /// The rational coefficients of 1, r, r², … for the field's generator r.
    pub fn coefficients(&self) -> &[Scalar] {
        match &self.0 {
            Repr::Algebraic(x) => x.coefficients(),
            _ => std::slice::from_ref(self),
        }
    }

    /// The non-zero terms, as a rational coefficient and a power of the generator, highest power first.
    pub fn terms(&self) -> impl Iterator<Item = (&Scalar, usize)> {
        self.coefficients()
            .iter()
            .enumerate()
            .rev()
            .filter(|(_, c)| !c.is_zero())
            .map(|(power, c)| (c, power))
    }

    /// The size of the numerators and denominators together.
    pub fn bits(&self) -> u64 {
        match &self.0 {
            Repr::Small(d, n) => u64::from(64 - n.unsigned_abs().leading_zeros() + d.ilog2()),
            Repr::Integer(n) => n.bits(),
            Repr::Fraction(x) => x.0.bits() + x.1.bits(),
            Repr::Algebraic(x) => x.coefficients().iter().map(Self::bits).sum(),
        }
    }

    /// Roughly the bytes held outside the value itself.
    #[inline]
    pub fn heap_size(&self) -> usize {
        match self.0 {
            Repr::Small(..) => 0,
            _ => 64 + self.bits() as usize / 8 + 16 * self.coefficients().len(),
        }
    }

    pub fn inverse(&self) -> Option<Self> {
        Some(match &self.0 {
            Repr::Small(_, 0) => return None,
            Repr::Small(d, n) => {
                Self::from_coprime_words(i128::from(*d) * i128::from(n.signum()), n.unsigned_abs())
            }
            Repr::Algebraic(x) => x.inverse(),
            _ => {
                let (n, d) = self.parts()?;
                Self::from_coprime(&*d * n.signum(), n.abs())
            }
        })
    }

    pub fn pow(&self, exponent: u32) -> Self {
        if let Some((n, d)) = self.parts() {
            return Self::from_coprime(n.pow(exponent), d.pow(exponent));
        }
        super::power(Self::ONE, self, u64::from(exponent), |x, y| x * y)
    }

    /// The largest non-negative rational of which all coefficients of both numbers are integer multiples.
    pub fn gcd(&self, other: &Self) -> Self {
        if let (Repr::Small(b, a), Repr::Small(d, c)) = (&self.0, &other.0) {
            return Self::from_coprime_words(a.gcd(c).into(), u64::from(*b).lcm(&u64::from(*d)));
        }
        match (&self.0, &other.0) {
            (Repr::Integer(a), Repr::Integer(b)) => return gcd(a, b).into(),
            (Repr::Integer(a), Repr::Small(1, b)) | (Repr::Small(1, b), Repr::Integer(a))
                if *b != 0 =>
            {
                return Self::from(&**a % b).gcd(&(*b).into());
            }
            _ => {}
        }
        match (self.parts(), other.parts()) {
            (Some((a, b)), Some((c, d))) => {
                Self::from_coprime(gcd(&a, &c), &*b / gcd(&b, &d) * &*d)
            }
            _ => self
                .coefficients()
                .iter()
                .chain(other.coefficients())
                .fold(Self::ZERO, |all, c| all.gcd(c)),
        }
    }

    /// A nearest integer to a rational.
    pub fn rounded(&self) -> Option<Self> {
        match self.0 {
            Repr::Small(d, n) => Some(Self::from_coprime_words(
                (i128::from(n) + i128::from(d / 2)).div_euclid(d.into()),
                1,
            )),
            _ => self
                .parts()
                .map(|(n, d)| (&*n + (&*d >> 1u8)).div_floor(&d).into()),
        }
    }

    /// Divides by a number that is not zero.
    pub fn over(&self, divisor: &Self) -> Self {
        match (&self.0, &divisor.0) {
            (_, Repr::Small(1, 1)) => return self.clone(),
            (Repr::Small(1, a), Repr::Small(1, b)) if a % b == 0 => {
                return Self(Repr::Small(1, a / b));
            }
            (Repr::Small(1, a), Repr::Small(1, b)) => {
                let numerator = i128::from(*a) * i128::from(b.signum());
                return Self::from_words(numerator, b.unsigned_abs());
            }
            (Repr::Integer(a), Repr::Small(1, b)) if (&**a % b).is_zero() => {
                return (&**a / b).into();
            }
            (Repr::Integer(a), Repr::Integer(b)) => {
                let (quotient, remainder) = a.div_rem(b);
                if remainder == BigInt::ZERO {
                    return quotient.into();
                }
            }
            _ => {}
        }
        self * &divisor.inverse().expect("a non-zero divisor")
    }

    /// Adds x·y. A long integer that nothing else holds is changed in place.
    #[inline]
    pub(super) fn add_product(&mut self, x: &Self, y: &Self) {
        if x.is_zero() || y.is_zero() {
            return;
        }
        let product = match (&x.0, &y.0) {
            (Repr::Integer(x), Repr::Integer(y)) => &**x * &**y,
            (Repr::Integer(x), Repr::Small(1, y)) | (Repr::Small(1, y), Repr::Integer(x)) => {
                &**x * y
            }
            (Repr::Small(1, x), Repr::Small(1, y)) if matches!(self.0, Repr::Integer(_)) => {
                BigInt::from(i128::from(*x) * i128::from(*y))
            }
            _ => return *self += &(x * y),
        };
        match &mut self.0 {
            Repr::Small(1, sum) => *self = (product + *sum).into(),
            Repr::Integer(sum) => {
                *Arc::make_mut(sum) += product;
                if let Some(small) = sum.to_i64() {
                    *self = small.into();
                }
            }
            _ => *self += &product.into(),
        }
    }

    /// The numerator and the denominator, when both are small.
    #[inline]
    pub(super) fn small_parts(&self) -> Option<(i64, u32)> {
        match self.0 {
            Repr::Small(d, n) => Some((n, d)),
            _ => None,
        }
    }

    /// The numerator and the denominator of a rational.
    pub(super) fn parts(&self) -> Option<(Cow<'_, BigInt>, Cow<'_, BigInt>)> {
        static ONE: std::sync::LazyLock<BigInt> = std::sync::LazyLock::new(BigInt::one);
        match &self.0 {
            Repr::Small(1, n) => Some((Cow::Owned((*n).into()), Cow::Borrowed(&ONE))),
            Repr::Small(d, n) => Some((Cow::Owned((*n).into()), Cow::Owned((*d).into()))),
            Repr::Integer(n) => Some((Cow::Borrowed(n), Cow::Borrowed(&ONE))),
            Repr::Fraction(x) => Some((Cow::Borrowed(&x.0), Cow::Borrowed(&x.1))),
            Repr::Algebraic(_) => None,
        }
    }

    pub(super) fn from_algebraic(value: Algebraic) -> Self {
        Self(Repr::Algebraic(Arc::new(value)))
    }

    fn from_coprime(numerator: BigInt, denominator: BigInt) -> Self {
        Self(match (numerator.to_i64(), denominator.to_u32()) {
            (Some(0), _) => Repr::Small(1, 0),
            (Some(n), Some(d)) if n != i64::MIN => Repr::Small(d, n),
            (_, Some(1)) => Repr::Integer(Arc::new(numerator)),
            _ => Repr::Fraction(Arc::new((numerator, denominator))),
        })
    }

    #[inline]
    fn from_coprime_words(numerator: i128, denominator: u64) -> Self {
        match (i64::try_from(numerator), u32::try_from(denominator)) {
            (Ok(n), Ok(d)) if n != i64::MIN => Self(Repr::Small(d, n)),
            _ => Self::from_coprime(numerator.into(), denominator.into()),
        }
    }

    #[inline]
    fn from_words(numerator: i128, denominator: u64) -> Self {
        if denominator == 1 {
            return Self::from_coprime_words(numerator, 1);
        }
        if let Ok(small) = i64::try_from(numerator)
            && let Ok(common) = i64::try_from(small.unsigned_abs().gcd(&denominator))
        {
            return Self::from_coprime_words((small / common).into(), denominator / common as u64);
        }
        let common =
            ((numerator.unsigned_abs() % u128::from(denominator)) as u64).gcd(&denominator);
        Self::from_coprime_words(numerator / i128::from(common), denominator / common)
    }

    fn add_large(&self, other: &Self) -> Self {
        let (Some((a, b)), Some((c, d))) = (self.parts(), other.parts()) else {
            return Algebraic::sum(self, other);
        };
        if b.is_one() && d.is_one() {
            return (&*a + &*c).into();
        }
        let shared = gcd(&b, &d);
        let numerator = &*a * (&*d / &shared) + &*c * (&*b / &shared);
        let common = gcd(&numerator, &shared);
        Self::from_coprime(numerator / &common, &*b / shared * (&*d / common))
    }

    fn mul_large(&self, other: &Self) -> Self {
        if self.is_one() || other.is_zero() {
            return other.clone();
        } else if other.is_one() || self.is_zero() {
            return self.clone();
        }
        let (Some((a, b)), Some((c, d))) = (self.parts(), other.parts()) else {
            return Algebraic::product(self, other);
        };
        if b.is_one() && d.is_one() {
            return (&*a * &*c).into();
        }
        let (left, right) = (gcd(&a, &d), gcd(&c, &b));
        Self::from_coprime(&*a / &left * (&*c / &right), &*b / right * (&*d / left))
    }
}

impl Default for Scalar {
    fn default() -> Self {
        Self::ZERO
    }
}

impl From<i64> for Scalar {
    #[inline]
    fn from(n: i64) -> Self {
        Self::from_coprime_words(n.into(), 1)
    }
}

impl From<BigInt> for Scalar {
    fn from(n: BigInt) -> Self {
        match n.to_i64() {
            Some(small) if small != i64::MIN => Self(Repr::Small(1, small)),
            _ => Self(Repr::Integer(Arc::new(n))),
        }
    }
}

impl From<BigRational> for Scalar {
    fn from(x: BigRational) -> Self {
        let (numerator, denominator) = x.into_raw();
        Self::from_coprime(numerator, denominator)
    }
}

impl Add for &Scalar {
    type Output = Scalar;

    #[inline]
    fn add(self, other: Self) -> Scalar {
        match (&self.0, &other.0) {
            (&Repr::Small(b, a), &Repr::Small(d, c)) => Scalar::from_words(
                i128::from(a) * i128::from(d) + i128::from(c) * i128::from(b),
                u64::from(b) * u64::from(d),
            ),
            _ => self.add_large(other),
        }
    }
}

impl AddAssign<&Scalar> for Scalar {
    #[inline]
    fn add_assign(&mut self, other: &Scalar) {
        *self = if self.is_zero() {
            other.clone()
        } else {
            &*self + other
        };
    }
}

impl Sub for &Scalar {
    type Output = Scalar;

    #[inline]
    fn sub(self, other: Self) -> Scalar {
        self + &-other
    }
}

impl Mul for &Scalar {
    type Output = Scalar;

    #[inline]
    fn mul(self, other: Self) -> Scalar {
        match (&self.0, &other.0) {
            (&Repr::Small(b, a), &Repr::Small(d, c)) => {
                Scalar::from_words(i128::from(a) * i128::from(c), u64::from(b) * u64::from(d))
            }
            _ => self.mul_large(other),
        }
    }
}

impl Neg for &Scalar {
    type Output = Scalar;

    #[inline]
    fn neg(self) -> Scalar {
        match &self.0 {
            Repr::Small(d, n) => Scalar(Repr::Small(*d, -n)),
            Repr::Integer(n) => Scalar(Repr::Integer(Arc::new(-&**n))),
            Repr::Fraction(x) => Scalar(Repr::Fraction(Arc::new((-&x.0, x.1.clone())))),
            Repr::Algebraic(_) => self * &Scalar::from(-1),
        }
    }
}

impl Neg for Scalar {
    type Output = Scalar;

    fn neg(self) -> Scalar {
        -&self
    }
}

/// Writes the number as a `.wa` expression, such as `-1/2` or `2*r - 1`.
impl fmt::Display for Scalar {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.0 {
            Repr::Small(1, n) => n.fmt(f),
            Repr::Small(d, n) => f.pad(&format!("{n}/{d}")),
            Repr::Integer(n) => n.fmt(f),
            Repr::Fraction(x) => f.pad(&format!("{}/{}", x.0, x.1)),
            Repr::Algebraic(x) => f.pad(&x.to_string()),
        }
    }
}

impl fmt::Debug for Scalar {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
