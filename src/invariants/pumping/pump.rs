//! One pump: from a subspace A inside the hull and a word with matrix M, the span T of A·M^(Nk)
//! over all k ≥ 1. `docs/internals/mathematics.md` proves that T lies in the hull too.
//!
//! All of it is modulo a prime, and gives a part of the exact T's reduction. Random choices can
//! only make that part smaller.

use num_bigint::BigUint;

use super::cyclic::{Exponent, Krylov, Powers, ROW_PASSES, combination};
use crate::algebra::{DenseSpace, PrimeField, Subspace};
use crate::budget::Stop;
use crate::invariants::effort::Effort;
use crate::invariants::family::Family;

pub struct Pump<'a> {
    pub family: &'a Family<PrimeField>,
    pub exponent: &'a Exponent,
    pub source: &'a Subspace<u64>,
    pub word: &'a [usize],
}

impl Pump<'_> {
    /// T and its period, or `None` if T seems to bring nothing that steps do not bring.
    pub fn run(
        &self,
        rng: &mut fastrand::Rng,
        effort: &mut Effort,
    ) -> Result<Option<(Subspace<u64>, BigUint)>, Stop> {
        let (field, width) = (self.family.modular.field(), self.family.modular.dimension);
        let whole = || Some((Subspace::whole(field, width), 1u8.into()));
        let krylov = self.random_krylov(rng, effort)?;
        if krylov.lasting_dimension() < 2 {
            return Ok(None);
        }
        // A divisor of N gives a larger span. For a short relation it rules out most words sooner,
        // which saves a third of the time on large families.
        let degree = krylov.relation.len();
        if 2 * degree < width {
            let divisor = Exponent::new(degree, &self.family.dynamics);
            if self.new_powers(&krylov, &divisor, rng, effort)?.is_none() {
                return Ok(None);
            }
        }
        let Some(powers) = self.new_powers(&krylov, self.exponent, rng, effort)? else {
            return Ok(None);
        };
        if powers.span.dimension() == width {
            return Ok(whole());
        }
        let span = self.span(krylov, &powers, rng, effort)?;
        if span.dimension() == width {
            return Ok(whole());
        }
        let period = powers.period(self.exponent, effort)?;
        Ok(Some((span.into_subspace(field), period)))
    }

    /// The powers for an exponent, unless they keep the vector on a line or within a member.
    fn new_powers(
        &self,
        krylov: &Krylov,
        exponent: &Exponent,
        rng: &mut fastrand::Rng,
        effort: &mut Effort,
    ) -> Result<Option<Powers>, Stop> {
        let field = self.family.modular.field();
        let powers = Powers::new(field, krylov.relation.clone(), exponent, effort)?;
        let dimension = powers.span.dimension();
        if dimension < 2 {
            return Ok(None);
        }
        let mix: Vec<_> = (0..dimension).map(|_| rng.u64(..field.prime())).collect();
        let probe = krylov.evaluate(field, &combination(field, &mix, powers.span.rows()));
        let is_held = self.family.seems_to_hold(&probe, dimension, effort)?;
        Ok((!is_held).then_some(powers))
    }

    fn random_krylov(&self, rng: &mut fastrand::Rng, effort: &mut Effort) -> Result<Krylov, Stop> {
        let modular = &self.family.modular;
        let vector = modular.random_combination(self.source.basis().iter(), rng);
        Krylov::new(modular, vector, self.word, effort)
    }

    /// Applies the powers to random vectors of A, until one brings nothing.
    fn span(
        &self,
        mut krylov: Krylov,
        powers: &Powers,
        rng: &mut fastrand::Rng,
        effort: &mut Effort,
    ) -> Result<DenseSpace, Stop> {
        let (field, width) = (self.family.modular.field(), self.family.modular.dimension);
        let mut span = DenseSpace::zero(width);
        loop {
            let before = span.dimension();
            for polynomial in powers.span.rows() {
                effort.spend((polynomial.len() + span.dimension() + ROW_PASSES) * width)?;
                span.insert(field, krylov.evaluate(field, polynomial));
            }
            if [before, width].contains(&span.dimension()) || self.source.dimension() == 1 {
                return Ok(span);
            }
            // Powers of x stand for powers of M only on a vector that obeys the same relation.
            krylov = self.random_krylov(rng, effort)?;
            if krylov.relation != powers.ring.wrap() {
                return Ok(span);
            }
        }
    }
}
