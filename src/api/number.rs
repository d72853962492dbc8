//! Exact numbers, and the fields that they lie in.

use std::fmt;
use std::str::FromStr;
use std::sync::Arc;

use num_bigint::BigInt;
use num_rational::BigRational;

use super::Error;
use super::limits;
use super::without_limit;
use crate::algebra::{NumberField, Scalar};
use crate::meaning::{parse_field, parse_weight};
use crate::syntax::quote;

/// A rational, or an element of a number field. It displays and parses as a `.wa` weight.
///
/// ```
/// let half: wa::Number = "0.5".parse()?;
/// assert_eq!(half.to_string(), "1/2");
/// assert_eq!(half.to_rational(), Some(wa::BigRational::new(1.into(), 2.into())));
/// # Ok::<(), wa::Error>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Number(pub(crate) Scalar);

impl Number {
    /// The number, if it is rational.
    pub fn to_rational(&self) -> Option<BigRational> {
        self.0.to_rational()
    }

    /// Its field, unless it is rational.
    pub fn field(&self) -> Option<Field> {
        self.0.field().cloned().map(Field)
    }

    /// Its coefficients on the powers of the field's generator, from the constant up.
    pub fn coefficients(&self) -> Vec<BigRational> {
        rationals(self.0.coefficients())
    }
}

fn rationals(scalars: &[Scalar]) -> Vec<BigRational> {
    scalars.iter().filter_map(Scalar::to_rational).collect()
}

pub(super) fn numbers(scalars: impl IntoIterator<Item = Scalar>) -> Vec<Number> {
    scalars.into_iter().map(Number).collect()
}

impl From<i64> for Number {
    fn from(number: i64) -> Self {
        Self(number.into())
    }
}

impl From<BigInt> for Number {
    fn from(number: BigInt) -> Self {
        Self(number.into())
    }
}

impl From<BigRational> for Number {
    fn from(number: BigRational) -> Self {
        Self(number.into())
    }
}

/// Reads a rational expression such as `-1/2` or `2^70`.
impl FromStr for Number {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        parse_weight(text, None, &without_limit())
            .map(Self)
            .map_err(Error::Invalid)
    }
}

impl fmt::Display for Number {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

/// A number field. It displays and parses as `Q(r) where r^2 = 2`.
///
/// ```
/// let field: wa::Field = "Q(r) where r^2 = 2".parse()?;
/// assert_eq!(field.number("(1 + r)^2")?.to_string(), "2*r + 3");
/// # Ok::<(), wa::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Field(pub(super) Arc<NumberField>);

impl Field {
    /// The name of the generator.
    pub fn generator(&self) -> &str {
        self.0.name()
    }

    /// The generator's monic minimal polynomial, from the constant up.
    pub fn polynomial(&self) -> Vec<BigRational> {
        rationals(self.0.polynomial().coefficients())
    }

    /// Reads an expression in the generator, such as `2*r - 1`.
    pub fn number(&self, text: &str) -> Result<Number, Error> {
        parse_weight(text, Some(&self.0), &without_limit())
            .map(Number)
            .map_err(Error::Invalid)
    }
}

impl FromStr for Field {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let field = parse_field(text, &without_limit())
            .map_err(Error::Invalid)?
            .map(Self);
        field.ok_or_else(|| Error::Invalid("Q is the default, and needs no field".into()))
    }
}

impl fmt::Display for Field {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

/// An index as a user types it, such as `12` or `2^10-1`.
#[cfg_attr(not(any(feature = "cli", feature = "web")), expect(dead_code))]
pub(crate) fn whole_number(text: &str) -> Result<BigInt, String> {
    let number = text
        .parse::<Number>()
        .ok()
        .and_then(|number| number.to_rational());
    let integer = number
        .filter(|number| number.is_integer())
        .map(|number| number.to_integer());
    match integer {
        Some(integer) if integer.bits() <= limits::INDEX_BITS => Ok(integer),
        Some(_) => Err(format!("{} is past the limit of 5000 digits", quote(text))),
        None => Err(format!(
            "{} is not a whole number such as 12 or 2^10-1",
            quote(text)
        )),
    }
}
