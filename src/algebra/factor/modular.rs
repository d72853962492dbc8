//! Factoring modulo a prime, by Cantor and Zassenhaus's algorithm.

use num_bigint::BigUint;

use crate::algebra::{Polynomial, PrimeField};

/// The irreducible factors of a monic polynomial, by rising degree, or `None` if one is repeated.
/// Those of a degree above `up_to` stay multiplied together.
pub fn factors_modulo(
    field: PrimeField,
    f: &Polynomial<u64>,
    up_to: usize,
) -> Option<Vec<Polynomial<u64>>> {
    if f.derivative(field).gcd(field, f).degree() > 0 {
        return None;
    }
    let (x, one) = (
        Polynomial::monomial(field, 1),
        Polynomial::monomial(field, 0),
    );
    let prime = BigUint::from(field.prime());
    let mut rng = fastrand::Rng::with_seed(field.prime());
    let (mut rest, mut frobenius, mut factors) = (f.clone(), x.clone(), Vec::new());
    for degree in 1..=up_to {
        if rest.degree() < 2 * degree {
            break;
        }
        frobenius = frobenius.pow_mod(field, &prime, &rest);
        let mut products = vec![frobenius.sub(field, &x).gcd(field, &rest)];
        rest = rest.div_rem(field, &products[0]).0;
        while let Some(product) = products.pop() {
            if product.degree() == degree {
                factors.push(product);
            } else if product.degree() > 0 {
                let coefficients = (0..product.degree()).map(|_| rng.u64(..field.prime()));
                let random = Polynomial::new(coefficients.collect());
                let sign = random.pow_mod(field, &(prime.pow(degree as u32) >> 1u8), &product);
                let part = sign.sub(field, &one).gcd(field, &product);
                products.extend([product.div_rem(field, &part).0, part]);
            }
        }
    }
    factors.extend((rest.degree() > 0).then_some(rest));
    Some(factors)
}
