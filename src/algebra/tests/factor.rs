use crate::algebra::factor::*;
use crate::algebra::{Exact, Polynomial, Scalar};
use crate::budget::Budget;

fn polynomial(coefficients: &[i64]) -> Polynomial<Scalar> {
    Polynomial::new(coefficients.iter().map(|x| Scalar::from(*x)).collect()).monic(Exact)
}

#[test]
fn accepts_irreducible_polynomials_that_split_modulo_every_prime() {
    for f in [
        &[1, 0, 0, 0, 1][..],
        &[1, 0, -10, 0, 1],
        &[576, 0, -960, 0, 352, 0, -40, 0, 1],
        &[-1, 0, 3],
        &[5, 2],
    ] {
        assert_eq!(
            proper_factor(&polynomial(f), &Budget::unlimited()),
            Ok(None),
            "{f:?}"
        );
    }
}

#[test]
fn finds_a_factor_of_each_product() {
    let mut rng = fastrand::Rng::with_seed(5);
    for round in 0..40 {
        let size = 3i64 << round;
        let mut random = || {
            polynomial(
                &(0..rng.usize(2..6))
                    .map(|_| rng.i64(-size..size) | 1)
                    .collect::<Vec<_>>(),
            )
        };
        let f = random().mul(Exact, &random());
        let factor = proper_factor(&f, &Budget::unlimited()).unwrap().unwrap();
        assert!(
            (1..f.degree()).contains(&factor.degree()) && f.div_rem(Exact, &factor).1.is_zero()
        );
    }
}
