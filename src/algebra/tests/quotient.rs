use crate::algebra::Polynomial;
use crate::algebra::PrimeField;
use crate::algebra::quotient::*;

#[test]
fn agrees_with_long_division() {
    let field = PrimeField::descending(PrimeField::LARGE).next().unwrap();
    let mut rng = fastrand::Rng::with_seed(9);
    for degree in 1..12 {
        let [wrap, left, right] = [(); 3].map(|()| {
            (0..degree)
                .map(|_| rng.u64(..field.prime()))
                .collect::<Vec<_>>()
        });
        let modulus =
            Polynomial::monomial(field, degree).sub(field, &Polynomial::new(wrap.clone()));
        let expected =
            Polynomial::new(left.clone()).mul_mod(field, &Polynomial::new(right.clone()), &modulus);
        assert_eq!(
            Polynomial::new(QuotientRing::new(field, wrap).mul(&left, &right)),
            expected
        );
    }
}
