//! Factoring over Q, by Zassenhaus's method: factor modulo a prime, lift, and try the products of factors.

mod modular;

use num_bigint::BigInt;
use num_integer::{Integer, binomial};

use super::limits::FULLY_FACTORED_DEGREE;
use super::{Exact, Polynomial, PrimeField, Scalar};
use crate::budget::{Budget, Stop};
pub use modular::factors_modulo;

type Rational = Polynomial<Scalar>;

/// Above `FULLY_FACTORED_DEGREE`, only the factors up to this degree are sure to be split off.
const SMALL_DEGREE: usize = 2;
/// Products of more than two modular factors are tried while there are no more than this many of
/// one size. That covers every polynomial that may define a number field.
const PRODUCTS_TRIED: u128 = 3_000_000;

fn gcd(f: &Rational, g: &Rational, budget: &Budget) -> Result<Rational, Stop> {
    f.euclid(Exact, g, |_, _| budget.check())
}

/// The monic greatest common divisor with the derivative. Its degree modulo a prime is no smaller,
/// which mostly spares the long fractions of Euclid's algorithm.
fn repeated_part(f: &Rational, budget: &Budget) -> Result<Rational, Stop> {
    let slope = f.derivative(Exact);
    let modular_degree = PrimeField::descending(1 << 30).next().and_then(|field| {
        let (slope, f) = (field.of_polynomial(&slope)?, field.of_polynomial(f)?);
        Some(slope.gcd(field, &f).degree())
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
    let up_to = if f.degree() <= FULLY_FACTORED_DEGREE {
        f.degree()
    } else {
        SMALL_DEGREE
    };
    let (field, factors) = PrimeField::descending(1 << 30)
        .filter_map(|field| {
            Some((
                field,
                factors_modulo(field, &field.of_polynomial(f)?, up_to)?,
            ))
        })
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
    let few = |&size: &usize| size <= 2 || binomial(count as u128, size as u128) <= PRODUCTS_TRIED;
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
        .map(|g| reduced.div_rem(field, g).0.inverse_mod(field, g))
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
