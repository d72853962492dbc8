//! The order in which a closure takes its primes.

use std::hash::BuildHasher;

use rustc_hash::FxBuildHasher;

use super::reduction::SplitPrime;
use super::{FIRST_PRIME, LinearSystem};
use crate::algebra::factor::factors_modulo;
use crate::algebra::{Polynomial, PrimeField};

/// How many primes are taken in falling order, before the system's hash chooses where to go on.
const FIXED_PRIMES: usize = 8;

/// Factoring a polynomial of degree D modulo a prime takes as long as about this many times D³
/// entries take in a closure.
const FACTORING_COST: u64 = 64;

/// The odd primes below `FIRST_PRIME`, each once, from `first_prime` on. After a few, the order
/// depends on the system, so a weight cannot be chosen to make a long run of them unlucky.
pub fn sequence(system: LinearSystem<'_>, first_prime: u64) -> impl Iterator<Item = PrimeField> {
    let fixed = PrimeField::descending(first_prime).take(FIXED_PRIMES);
    let scattered = std::iter::once_with(move || {
        let fixed = PrimeField::descending(first_prime).take(FIXED_PRIMES);
        let taken = fixed.last().map_or(3, |field| field.prime())..=first_prime;
        let hash = FxBuildHasher.hash_one((system.starts, system.matrices));
        let start = FIRST_PRIME - hash % (FIRST_PRIME / 2);
        let above = PrimeField::descending(FIRST_PRIME).take_while(move |f| f.prime() > start);
        let all = PrimeField::descending(start).chain(above);
        all.filter(move |field| !taken.contains(&field.prime()))
    });
    fixed.chain(scattered.flatten())
}

/// Finds the places above a prime, and passes over the primes where they have large degrees.
///
/// A place of degree d costs up to d³ times as much as a linear one, so the best primes split the
/// field completely. But those can be as rare as 1 in D!, so the search for one goes on only until
/// it has cost as much as it could save.
pub struct Splitter<'a> {
    system: LinearSystem<'a>,
    /// The primes passed over since the last one that was taken.
    passed: u64,
}

impl<'a> Splitter<'a> {
    pub fn new(system: LinearSystem<'a>) -> Self {
        Self { system, passed: 0 }
    }

    pub fn split(&mut self, field: PrimeField) -> Option<SplitPrime> {
        let Some(numbers) = self.system.field else {
            let polynomial = Polynomial::monomial(field, 1);
            return Some(SplitPrime {
                field,
                places: vec![polynomial.clone()],
                polynomial,
            });
        };
        self.passed += 1;
        let polynomial = field.of_polynomial(numbers.polynomial())?;
        let mut places = factors_modulo(field, &polynomial, 1)?;
        if places[0].degree() > 1 {
            return None;
        }
        if let Some(rest) = places.pop_if(|last| last.degree() > 1) {
            places.extend(factors_modulo(field, &rest, rest.degree())?);
        }
        let cube = |degree: usize| (degree as u64).pow(3);
        let extra_cost: u64 = (places.iter())
            .map(|place| cube(place.degree()) - place.degree() as u64)
            .sum();
        let saving = extra_cost.saturating_mul((self.system.dimension as u64).pow(2));
        if saving > FACTORING_COST * cube(numbers.degree()) * self.passed {
            return None;
        }
        self.passed = 0;
        Some(SplitPrime {
            field,
            polynomial,
            places,
        })
    }
}
