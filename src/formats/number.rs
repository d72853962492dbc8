//! Exact numbers as outside formats write them.

use num_bigint::BigInt;
use num_rational::BigRational;

use crate::algebra::Scalar;
use crate::syntax::quote;

/// Reading digits takes quadratic time.
const MAX_DIGITS: usize = 100_000;
/// Above that of any floating-point number, and low enough that a short text stays a small number.
const MAX_EXPONENT: u32 = 400;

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
    let (mantissa, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
    let unsigned = mantissa.strip_prefix(['-', '+']).unwrap_or(mantissa);
    let (whole, fraction) = unsigned.split_once('.').unwrap_or((unsigned, ""));
    let digits = [whole, fraction].concat();
    let all_digits =
        |text: &str| !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit());
    if !all_digits(&digits) || !all_digits(exponent.strip_prefix(['-', '+']).unwrap_or(exponent)) {
        return Ok(None);
    }
    if digits.len() > MAX_DIGITS {
        return Err(format!(
            "this number is past the limit of {MAX_DIGITS} digits"
        ));
    }
    let exponent = exponent
        .parse::<i32>()
        .ok()
        .filter(|exponent| exponent.unsigned_abs() <= MAX_EXPONENT);
    let exponent =
        exponent.ok_or_else(|| format!("this exponent is past the limit of {MAX_EXPONENT}"))?;
    let shift = exponent - fraction.len() as i32;
    let power = BigInt::from(10).pow(shift.unsigned_abs());
    Ok(digits.parse::<BigInt>().ok().map(|magnitude| {
        let value = if mantissa.starts_with('-') {
            -magnitude
        } else {
            magnitude
        };
        if shift < 0 {
            BigRational::new(value, power).into()
        } else {
            (value * power).into()
        }
    }))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_are_exact() {
        let big = "-123456789012345678901234567890";
        for (text, value) in [
            ("+7", "7"),
            ("-2/4", "-1/2"),
            (".25", "1/4"),
            ("-1.5E-3", "-3/2000"),
            (big, big),
        ] {
            assert_eq!(rational(text).unwrap().to_string(), value);
        }
    }

    #[test]
    fn bad_numbers_are_refused() {
        for (text, cause) in [
            ("1/0", "zero"),
            ("1e99999999999", "limit"),
            ("1.2.3", "not an"),
            ("-", "not an"),
            ("Inf", "not an"),
        ] {
            assert!(rational(text).unwrap_err().contains(cause), "{text}");
        }
    }
}
