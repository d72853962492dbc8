//! Powers by squaring and multiplying, for anything that has a product.

use std::convert::Infallible;

use num_bigint::BigUint;

/// A natural number, as an exponent.
pub trait Bits {
    /// Its binary digits, from the most significant.
    fn digits(self) -> impl Iterator<Item = bool>;
}

impl Bits for u64 {
    fn digits(self) -> impl Iterator<Item = bool> {
        let length = Self::BITS - self.leading_zeros();
        (0..length).rev().map(move |bit| self >> bit & 1 == 1)
    }
}

impl Bits for &BigUint {
    fn digits(self) -> impl Iterator<Item = bool> {
        (0..self.bits()).rev().map(|bit| self.bit(bit))
    }
}

/// For a product that can fail, as one under a budget does.
pub fn try_power<T, E>(
    one: T,
    base: &T,
    exponent: impl Bits,
    mut multiply: impl FnMut(&T, &T) -> Result<T, E>,
) -> Result<T, E> {
    exponent.digits().try_fold(one, |power, is_set| {
        let square = multiply(&power, &power)?;
        match is_set {
            true => multiply(&square, base),
            false => Ok(square),
        }
    })
}

pub fn power<T>(one: T, base: &T, exponent: impl Bits, multiply: impl Fn(&T, &T) -> T) -> T {
    let Ok(power) = try_power(one, base, exponent, |x, y| {
        Ok::<_, Infallible>(multiply(x, y))
    });
    power
}
