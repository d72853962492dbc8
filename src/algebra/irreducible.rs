//! Factoring over Q, by Zassenhaus's method: factor modulo a prime, lift, and try the products of factors.

use num_bigint::BigInt;
use num_integer::{Integer, binomial};

use super::{Exact, Polynomial, PrimeField, Scalar};
use crate::budget::{Budget, Stop};

type Rational = Polynomial<Scalar>;

/// Above this degree, only the factors up to `SMALL_DEGREE` are sure to be split off.
const MAX_FULL_DEGREE: usize = 64;
const SMALL_DEGREE: usize = 2;
/// Products of more than two modular factors are tried while there are no more than this many of
/// one size. That covers every polynomial that may define a number field.
const MAX_PRODUCTS: u128 = 3_000_000;

/// The monic greatest common divisor, by Euclid's algorithm.
fn gcd(f: &Rational, g: &Rational, budget: &Budget) -> Result<Rational, Stop> {
    let (mut last, mut next) = (f.monic(Exact), g.monic(Exact));
    while !next.is_zero() {
        budget.check()?;
        let remainder = last.div_rem(Exact, &next).1;
        (last, next) = (next, remainder.monic(Exact));
    }
    Ok(last)
}

/// The monic greatest common divisor with the derivative. Its degree modulo a prime is no smaller,
/// which mostly spares the long fractions of Euclid's algorithm.
fn repeated_part(f: &Rational, budget: &Budget) -> Result<Rational, Stop> {
    let terms = f.coefficients().iter().zip(0i64..).skip(1);
    let slope = Polynomial::new(terms.map(|(x, power)| x * &power.into()).collect());
    let modular_degree = PrimeField::descending(1 << 30).next().and_then(|field| {
        let (slope, f) = (field.of_polynomial(&slope)?, field.of_polynomial(f)?);
        Some(slope.extended_gcd(field, &f).0.degree())
    });
    match modular_degree {
        Some(0) => Ok(Polynomial::monomial(Exact, 0)),
        _ => gcd(f, &slope, budget),
    }
}

/// A proper monic factor of a monic rational polynomial, or `None` if it is irreducible.
pub fn proper_factor(f: &Rational, budget: &Budget) -> Result<Option<Rational>, Stop> {
    let repeated = repeated_part(f, budget)?;
    if repeated.degree() > 0 {
        return Ok(Some(repeated));
    }
    let factor = squarefree_factor(f, budget);
    budget.check().map(|()| factor)
}

/// Coprime monic factors of a monic polynomial that have no repeated root, and their exponents.
///
/// They are irreducible within the limits above. Irrational ones are not split further.
pub fn factors(f: &Rational, budget: &Budget) -> Result<Vec<(Rational, u32)>, Stop> {
    let (mut factors, mut exponent) = (Vec::new(), 0);
    // Musser's method: `roots` has each root that is repeated more than `exponent` times, once.
    let mut rest = repeated_part(f, budget)?;
    let mut roots = f.div_rem(Exact, &rest).0;
    while roots.degree() > 0 {
        let again = gcd(&roots, &rest, budget)?;
        let mut pending = vec![roots.div_rem(Exact, &again).0];
        (rest, roots, exponent) = (rest.div_rem(Exact, &again).0, again, exponent + 1);
        while let Some(part) = pending.pop().filter(|part| part.degree() > 0) {
            let is_rational = part.coefficients().iter().all(|x| x.field().is_none());
            let factor = is_rational.then(|| squarefree_factor(&part, budget));
            budget.check()?;
            match factor.flatten() {
                Some(factor) => pending.extend([part.div_rem(Exact, &factor).0, factor]),
                None => factors.push((part, exponent)),
            }
        }
    }
    Ok(factors)
}

/// A proper factor of a rational polynomial with no repeated root. It gives up with the budget.
fn squarefree_factor(f: &Rational, budget: &Budget) -> Option<Rational> {
    let content = f
        .coefficients()
        .iter()
        .fold(Scalar::ZERO, |content, x| content.gcd(x));
    let factor = integer_factor(&with_roots_scaled(f, &content.inverse()?), budget)?;
    Some(with_roots_scaled(&factor, &content))
}

/// The subsets of `0..count` with `size` elements, each rising.
fn subsets(count: usize, size: usize) -> impl Iterator<Item = Vec<usize>> {
    std::iter::successors(Some((0..size).collect()), move |last: &Vec<usize>| {
        let at = (0..size).rfind(|&at| last[at] + size - at < count)?;
        let moved = (last[at] + 1..).take(size - at);
        Some(last[..at].iter().copied().chain(moved).collect())
    })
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
fn integer_factor(f: &Rational, budget: &Budget) -> Option<Rational> {
    let up_to = match f.degree() {
        degree @ ..=MAX_FULL_DEGREE => degree,
        _ => SMALL_DEGREE,
    };
    let (field, factors) = PrimeField::descending(1 << 30)
        .filter_map(|field| Some((field, field.factors(&field.of_polynomial(f)?, up_to)?)))
        .take(5)
        .min_by_key(|(_, factors)| factors.len())?;
    // Mignotte: a factor's coefficients are at most 2^degree times the norm of f.
    let bits = f.coefficients().iter().map(Scalar::bits).max()? + 2 * f.degree() as u64 + 2;
    let (factors, modulus) = lift(f, field, &factors, bits, budget)?;
    let centred = |g: Rational| {
        let centre = |x: &Scalar| {
            let half: BigInt = &modulus >> 1u8;
            x.parts()
                .map(|(n, _)| Scalar::from((&*n + &half).mod_floor(&modulus) - half))
                .unwrap_or_default()
        };
        Polynomial::new(g.coefficients().iter().map(centre).collect())
    };
    let count = factors.len();
    let few = |&size: &usize| size <= 2 || binomial(count as u128, size as u128) <= MAX_PRODUCTS;
    (1..=count / 2)
        .take_while(few)
        .flat_map(|size| subsets(count, size))
        .take_while(|_| budget.check().is_ok())
        .find_map(|subset| {
            let chosen = subset.iter().map(|&index| &factors[index]);
            let product = chosen.fold(Polynomial::monomial(Exact, 0), |product, g| {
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
    budget: &Budget,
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
        budget.check().ok()?;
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
}
