//! Decimals such as `-1.5e-3`, which `.wa` text and the outside formats write alike.

use num_bigint::BigInt;

use crate::limit::Limit;

/// The number `digits` × 10^`shift`.
pub struct Decimal {
    pub digits: BigInt,
    pub shift: i64,
}

pub enum DecimalError {
    Malformed,
    TooManyDigits,
    ExponentTooLarge,
}

impl Decimal {
    /// Reading digits takes quadratic time, and an exponent makes a short text a long number, so
    /// the caller limits both.
    pub fn read(
        text: &str,
        most_digits: Limit,
        most_exponent: Limit,
    ) -> Result<Self, DecimalError> {
        let (mantissa, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
        let exponent = super::plain_signs(exponent);
        let (whole, fraction) = unsigned(mantissa)
            .split_once('.')
            .unwrap_or((unsigned(mantissa), ""));
        let digits = [whole, fraction].concat();
        if !is_digits(&digits) || !is_digits(unsigned(&exponent)) {
            return Err(DecimalError::Malformed);
        }
        if digits.len() > most_digits {
            return Err(DecimalError::TooManyDigits);
        }
        let exponent = exponent.parse::<i64>().ok();
        let exponent = exponent.filter(|exponent| exponent.unsigned_abs() <= most_exponent);
        let shift = exponent.ok_or(DecimalError::ExponentTooLarge)? - fraction.len() as i64;
        let magnitude: BigInt = digits.parse().map_err(|_| DecimalError::Malformed)?;
        let digits = if mantissa.starts_with('-') {
            -magnitude
        } else {
            magnitude
        };
        Ok(Self { digits, shift })
    }
}

fn unsigned(text: &str) -> &str {
    text.strip_prefix(['-', '+']).unwrap_or(text)
}

fn is_digits(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}
