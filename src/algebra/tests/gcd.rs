use crate::algebra::gcd::*;
use num_bigint::BigInt;
use num_integer::Integer;

#[test]
fn agrees_with_the_binary_algorithm() {
    let mut rng = fastrand::Rng::with_seed(1);
    let mut number = || {
        let bytes: Vec<u8> = (0..rng.usize(0..70)).map(|_| rng.u8(..)).collect();
        BigInt::from_signed_bytes_le(&bytes)
    };
    for _ in 0..500 {
        let common = number();
        let (a, b) = (number() * &common, number() * &common);
        assert_eq!(gcd(&a, &b), a.gcd(&b));
    }
}
