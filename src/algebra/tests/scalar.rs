use crate::algebra::scalar::*;
use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::One;

#[test]
fn hashes_and_compares_a_fraction_with_a_very_long_continued_fraction() {
    let x = Scalar::from(3)
        .pow(80_000)
        .over(&Scalar::from(7).pow(40_000));
    let nearby = &x + &Scalar::ONE.over(&Scalar::from(7).pow(80_000));
    assert_eq!(
        std::collections::HashSet::from([x.clone(), x, nearby]).len(),
        2
    );
}

#[test]
fn agrees_with_big_rationals_across_the_size_boundaries() {
    let mut rng = fastrand::Rng::with_seed(2);
    let mut integer = || -> BigInt {
        (BigInt::one() << [0u8, 2, 31, 32, 62, 63, 64, 140][rng.usize(..8)]) + rng.i32(-1..2)
    };
    for round in 0..3000 {
        let mut rational =
            |sign: i32| BigRational::new(integer() * sign, integer().max(BigInt::one()));
        let (x, y) = (
            rational(1 - 2 * (round % 2)),
            rational(1 - 2 * (round / 2 % 2)),
        );
        let (a, b) = (Scalar::from(x.clone()), Scalar::from(y.clone()));
        assert_eq!(&a + &b, (&x + &y).into());
        assert_eq!(&a - &b, (&x - &y).into());
        assert_eq!(&a * &b, (&x * &y).into());
        for (mut sum, old) in [(a.clone(), x.clone()), (-&(&a * &b), -&x * &y)] {
            sum.add_product(&a, &b);
            assert_eq!(sum, (old + &x * &y).into());
        }
        assert_eq!(a.pow(3), x.pow(3).into());
        assert_eq!(a.to_string(), x.to_string());
        if !b.is_zero() {
            assert_eq!(a.over(&b), (&x / &y).into());
            let common = a.gcd(&b);
            assert!(a.over(&common).gcd(&b.over(&common)).is_one());
        }
    }
}
