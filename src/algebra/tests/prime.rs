use crate::algebra::Field;
use crate::algebra::prime::*;

#[test]
fn lists_the_primes() {
    let by_division: Vec<u64> = (3..3000)
        .rev()
        .filter(|n| (2..*n).all(|d| n % d != 0))
        .collect();
    assert_eq!(
        PrimeField::descending(3000)
            .map(|field| field.prime())
            .collect::<Vec<_>>(),
        by_division
    );
}

#[test]
fn reduces_and_inverts() {
    let mut rng = fastrand::Rng::with_seed(4);
    for field in [3, 1000, 1 << 22, PrimeField::LARGE]
        .map(|start| PrimeField::descending(start).next().unwrap())
    {
        for _ in 0..2000 {
            let x = rng.u128(..) >> rng.u32(..128);
            assert_eq!(u128::from(field.reduce(x)), x % u128::from(field.prime()));
            let unit = rng.u64(1..field.prime());
            assert_eq!(field.mul(&unit, &field.inverse(unit)), 1);
        }
    }
}
