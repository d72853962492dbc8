//! Exact numbers as outside formats write them.

use num_bigint::BigInt;
use num_rational::BigRational;

use super::limits::{DIGITS, EXPONENT};
use crate::algebra::Scalar;
use crate::syntax::{Decimal, DecimalError, quote};

/// A digit of a numeration system.
pub(super) fn integer(text: &str) -> Option<i64> {
    text.parse().ok()
}

/// An integer, a fraction or a decimal such as `-1.5e-3`.
pub(super) fn rational(text: &str) -> Result<Scalar, String> {
    if let Some(small) = integer(text) {
        return Ok(small.into());
    }
    let invalid = || {
        format!(
            "{} is not an exact number such as 3, -1/2 or 0.25",
            quote(text)
        )
    };
    let Some((numerator, denominator)) = text.split_once('/') else {
        return decimal(text)?.ok_or_else(invalid);
    };
    let (numerator, denominator) = decimal(numerator)?
        .zip(decimal(denominator)?)
        .ok_or_else(invalid)?;
    Ok(&numerator * &denominator.inverse().ok_or("this divides by zero")?)
}

fn decimal(text: &str) -> Result<Option<Scalar>, String> {
    if let Some(small) = integer(text) {
        return Ok(Some(small.into()));
    }
    let Decimal { digits, shift } = match Decimal::read(text, DIGITS, EXPONENT) {
        Ok(decimal) => decimal,
        Err(DecimalError::Malformed) => return Ok(None),
        Err(DecimalError::TooManyDigits) => {
            return Err(format!("this number is past the limit of {DIGITS} digits"));
        }
        Err(DecimalError::ExponentTooLarge) => {
            return Err(format!("this exponent is past the limit of {EXPONENT}"));
        }
    };
    let power = BigInt::from(10).pow(shift.unsigned_abs() as u32);
    Ok(Some(if shift < 0 {
        BigRational::new(digits, power).into()
    } else {
        (digits * power).into()
    }))
}
