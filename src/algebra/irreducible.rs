//! Irreducibility over Q, by Zassenhaus's method: factor modulo a prime, lift, and try the products of factors.

use num_bigint::BigInt;
use num_integer::Integer;

use super::{Exact, Polynomial, PrimeField, Scalar};

type Rational = Polynomial<Scalar>;

/// A proper monic factor of a monic rational polynomial, or `None` if it is irreducible.
pub fn proper_factor(f: &Rational) -> Option<Rational> {
    let slopes = f
        .coefficients()
        .iter()
        .zip(0i64..)
        .skip(1)
        .map(|(x, power)| x * &power.into());
    let repeated = Polynomial::new(slopes.collect()).extended_gcd(Exact, f).0;
    if repeated.degree() > 0 {
        return Some(repeated);
    }
    let content = f
        .coefficients()
        .iter()
        .fold(Scalar::ZERO, |content, x| content.gcd(x));
    let factor = integer_factor(&with_roots_scaled(f, &content.inverse()?))?;
    Some(with_roots_scaled(&factor, &content))
}

fn with_roots_scaled(f: &Rational, scale: &Scalar) -> Rational {
    Polynomial::new(
        f.coefficients()
            .iter()
            .enumerate()
            .map(|(i, x)| x * &scale.pow((f.degree() - i) as u32))
            .collect(),
    )
}

/// The same for a squarefree monic polynomial with integer coefficients.
fn integer_factor(f: &Rational) -> Option<Rational> {
    let (field, factors) = PrimeField::descending(1 << 30)
        .filter_map(|field| Some((field, field.factors(&field.of_polynomial(f)?, f.degree())?)))
        .take(5)
        .min_by_key(|(_, factors)| factors.len())?;
    // Mignotte: a factor's coefficients are at most 2^degree times the norm of f.
    let bits = f.coefficients().iter().map(Scalar::bits).max()? + 2 * f.degree() as u64 + 2;
    let (factors, modulus) = lift(f, field, &factors, bits)?;
    let centred = |g: Rational| {
        let centre = |x: &Scalar| {
            let half: BigInt = &modulus >> 1u8;
            x.parts()
                .map(|(n, _)| Scalar::from((&*n + &half).mod_floor(&modulus) - half))
                .unwrap_or_default()
        };
        Polynomial::new(g.coefficients().iter().map(centre).collect())
    };
    let subsets = |size: usize| {
        (0u32..1 << factors.len()).filter(move |subset| subset.count_ones() as usize == size)
    };
    (1..=factors.len() / 2)
        .flat_map(subsets)
        .find_map(|subset| {
            let chosen = factors
                .iter()
                .enumerate()
                .filter(|(index, _)| subset >> index & 1 == 1);
            let product = chosen.fold(Polynomial::monomial(Exact, 0), |product, (_, g)| {
                centred(product.mul(Exact, g))
            });
            let constant = &product.coefficients()[0];
            let plausible = constant.is_zero() || f.coefficients()[0].over(constant).is_integer();
            (plausible && f.div_rem(Exact, &product).1.is_zero()).then_some(product)
        })
}

/// Hensel's lemma: the factors modulo a power of the prime that has more than `bits` bits, and that power.
fn lift(
    f: &Rational,
    field: PrimeField,
    factors: &[Polynomial<u64>],
    bits: u64,
) -> Option<(Vec<Rational>, BigInt)> {
    let times = |g: &Polynomial<u64>, scale: &BigInt| {
        Polynomial::new(
            g.coefficients()
                .iter()
                .map(|x| Scalar::from(scale * x))
                .collect(),
        )
    };
    let reduced = field.of_polynomial(f)?;
    let inverses: Vec<_> = factors
        .iter()
        .map(|g| reduced.div_rem(field, g).0.extended_gcd(field, g).1)
        .collect();
    let mut lifted: Vec<_> = factors.iter().map(|g| times(g, &1.into())).collect();
    let mut modulus = BigInt::from(field.prime());
    while factors.len() > 1 && modulus.bits() <= bits {
        let product = lifted
            .iter()
            .fold(Polynomial::monomial(Exact, 0), |product, g| {
                product.mul(Exact, g)
            });
        let error =
            field.of_polynomial(&f.sub(Exact, &product).over(Exact, &modulus.clone().into()))?;
        for ((g, factor), inverse) in lifted.iter_mut().zip(factors).zip(&inverses) {
            *g = g.add(
                Exact,
                &times(&error.mul_mod(field, inverse, factor), &modulus),
            );
        }
        modulus *= field.prime();
    }
    Some((lifted, modulus))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn polynomial(coefficients: &[i64]) -> Rational {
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
            assert_eq!(proper_factor(&polynomial(f)), None, "{f:?}");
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
            let factor = proper_factor(&f).unwrap();
            assert!(
                (1..f.degree()).contains(&factor.degree()) && f.div_rem(Exact, &factor).1.is_zero()
            );
        }
    }
}
