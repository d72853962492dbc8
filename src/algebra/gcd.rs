//! Greatest common divisors. Lehmer's algorithm replaces the bit-by-bit one of `num-bigint`.

use num_bigint::{BigInt, BigUint};
use num_integer::Integer;
use num_traits::{ToPrimitive, Zero};

/// The non-negative greatest common divisor.
pub fn gcd(a: &BigInt, b: &BigInt) -> BigInt {
    let (mut large, mut small) = (a.magnitude().clone(), b.magnitude().clone());
    if large < small {
        std::mem::swap(&mut large, &mut small);
    }
    while small.bits() > 128 {
        (large, small) =
            lehmer_step(&large, &small).unwrap_or_else(|| (small.clone(), &large % &small));
    }
    if small.is_zero() {
        return large.into();
    }
    let word = |x: &BigUint| x.to_u128().expect("at most 128 bits");
    word(&small).gcd(&word(&(large % &small))).into()
}

/// Does at once the steps of Euclid's algorithm that the leading bits determine, if there are any.
fn lehmer_step(large: &BigUint, small: &BigUint) -> Option<(BigUint, BigUint)> {
    let shift = large.bits() - 62;
    let (mut x, mut y) = ((large >> shift).to_i64()?, (small >> shift).to_i64()?);
    let (mut a, mut b, mut c, mut d) = (1i64, 0i64, 0i64, 1i64);
    while y + c != 0 && y + d != 0 {
        let quotient = (x + a) / (y + c);
        if quotient != (x + b) / (y + d) {
            break;
        }
        (a, b, c, d) = (c, d, a - quotient * c, b - quotient * d);
        (x, y) = (y, x - quotient * y);
    }
    // The two cofactors of a row have opposite signs, and the combination is non-negative.
    let combine = |s: i64, t: i64| {
        let (left, right) = (large * s.unsigned_abs(), small * t.unsigned_abs());
        if t <= 0 { left - right } else { right - left }
    };
    (b != 0).then(|| (combine(a, b), combine(c, d)))
}
