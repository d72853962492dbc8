//! One pump: from a subspace A inside the hull and a word with matrix M, a subspace T that lies inside the hull too.
//!
//! T is the span of A·M^(Nk) over all k ≥ 1, for an exponent N that depends only on the dimension and the field.
//! `docs/mathematics.md` proves that T lies in the hull. N is far too large for exact powers, so T is measured
//! modulo a prime, which bounds its dimension from below. Then a small divisor n of N gives a space that contains
//! T and is computed exactly. If the two dimensions agree, that space is T.

use num_bigint::BigUint;

use crate::algebra::closure::{PLAIN_UP_TO, System};
use crate::algebra::{DenseSpace, Exact, Field, QuotientRing, SparseMatrix, SparseVec, Subspace};
use crate::budget::{Budget, Stop};
use crate::invariants::dynamics::Dynamics;
use crate::invariants::effort::Effort;
use crate::invariants::family::Family;
use crate::invariants::modular::Modular;

/// The longest period that is looked for. The hull has at least as many components as the period.
const MAX_PERIOD: usize = 1 << 20;

/// The exponent N: it exceeds the dimension, and the order of every root of unity that is a ratio of two
/// eigenvalues divides it.
pub fn universal_exponent(dynamics: &Dynamics) -> BigUint {
    let degree = dynamics.dimension * dynamics.field.as_ref().map_or(1, |field| field.degree());
    let primes = (2..=degree + 1).filter(|n| (2..).take_while(|d| d * d <= *n).all(|d| n % d != 0));
    let largest_power = |prime: usize| {
        let bound = if prime == 2 { 2 * degree } else { degree };
        std::iter::successors(Some(prime), |power| {
            Some(power * prime).filter(|_| power * (prime - 1) <= bound)
        })
        .last()
    };
    primes.filter_map(largest_power).product()
}

pub struct Pump<'a> {
    pub family: &'a Family,
    pub exponent: &'a BigUint,
    pub source: &'a Subspace,
    pub word: &'a [usize],
}

impl Pump<'_> {
    /// T and the period n, or `None` if T seems to bring nothing new or the prime is unlucky.
    pub fn run(
        &self,
        rng: &mut fastrand::Rng,
        effort: &mut Effort,
    ) -> Result<Option<(Subspace, usize)>, Stop> {
        let (modular, field) = (&self.family.modular, self.family.modular.field());
        let (mut orbit, relation) = self.orbit(modular.random_vector(self.source, rng), effort)?;
        let delay = relation.iter().take_while(|x| **x == 0).count();
        if relation.len() < delay + 2 {
            return Ok(None);
        }
        let ring = QuotientRing::new(field, relation);
        let (power, algebra) = self.powers(&ring, effort)?;
        if algebra.dimension() < 2 {
            return Ok(None);
        }
        if algebra.dimension() == modular.dimension {
            return Ok(Some((Subspace::whole(Exact, modular.dimension), 1)));
        }
        let mix: Vec<_> = algebra.rows().map(|_| rng.u64(..field.prime())).collect();
        let probe = combination(
            modular,
            &combination(modular, &mix, algebra.rows()),
            orbit.iter().map(Vec::as_slice),
        );
        if self
            .family
            .seems_to_hold(&probe, algebra.dimension(), effort)?
        {
            return Ok(None);
        }
        let mut span = DenseSpace::zero(modular.dimension);
        loop {
            let before = span.dimension();
            for polynomial in algebra.rows() {
                effort.spend((orbit.len() + span.dimension() + 8) * modular.dimension)?;
                span.insert(
                    field,
                    combination(modular, polynomial, orbit.iter().map(Vec::as_slice)),
                );
            }
            if span.dimension() == modular.dimension {
                return Ok(Some((Subspace::whole(Exact, modular.dimension), 1)));
            } else if span.dimension() == before || self.source.dimension() == 1 {
                break;
            }
            // Powers of x stand for powers of M only on a vector that obeys the same relation.
            let (next, relation) = self.orbit(modular.random_vector(self.source, rng), effort)?;
            if relation != ring.wrap() {
                return Ok(None);
            }
            orbit = next;
        }
        let Some(period) = self.period(&ring, power, &algebra, effort)? else {
            return Ok(None);
        };
        let space = self.exact(period, delay.div_ceil(period), span.dimension(), effort)?;
        Ok((space.dimension() == span.dimension()).then_some((space, period)))
    }

    /// The independent vectors g, g·M, …, and the coefficients that give the next one from them.
    fn orbit(
        &self,
        mut vector: Vec<u64>,
        effort: &mut Effort,
    ) -> Result<(Vec<Vec<u64>>, Vec<u64>), Stop> {
        let (modular, field) = (&self.family.modular, self.family.modular.field());
        let (mut span, mut orbit, mut steps) =
            (DenseSpace::zero(modular.dimension), Vec::new(), Vec::new());
        let mut relation = loop {
            effort.spend(300 + (span.dimension() + 8) * modular.dimension)?;
            let (mut rest, mut taken) = (vector.clone(), Vec::with_capacity(orbit.len()));
            span.reduce(field, &mut rest, |factor| taken.push(factor));
            let Some(scale) = span.push(field, &rest) else {
                break taken;
            };
            steps.push((taken, scale));
            orbit.push(vector.clone());
            for letter in self.word {
                effort.spend(modular.cost(*letter))?;
                vector = modular.apply(&vector, *letter);
            }
        };
        // Each row of the span is a multiple of its orbit vector minus earlier rows: substitute from the last.
        for (index, (taken, scale)) in steps.iter().enumerate().rev() {
            relation[index] = field.mul(&relation[index], scale);
            let factor = field.neg(&relation[index]);
            relation
                .iter_mut()
                .zip(taken)
                .for_each(|(x, y)| *x = field.add(x, &field.mul(&factor, y)));
        }
        Ok((orbit, relation))
    }

    /// y = x^N, and the span of y, y², ….
    fn powers(
        &self,
        ring: &QuotientRing,
        effort: &mut Effort,
    ) -> Result<(Vec<u64>, DenseSpace), Stop> {
        let cost = 60 + ring.degree() * (ring.degree() + 20);
        let mut power = ring.one();
        for bit in (0..self.exponent.bits()).rev() {
            effort.spend(cost)?;
            power = ring.mul(&power, &power);
            if self.exponent.bit(bit) {
                ring.shift(&mut power);
            }
        }
        let (mut algebra, mut next) = (DenseSpace::zero(ring.degree()), power.clone());
        while algebra.insert(self.family.modular.field(), next.clone()) {
            effort.spend(2 * cost + 200)?;
            next = ring.mul(&next, &power);
        }
        Ok((power, algebra))
    }

    /// The least n for which xⁿ·y lies in the span of the powers of y, if it divides N.
    fn period(
        &self,
        ring: &QuotientRing,
        mut element: Vec<u64>,
        algebra: &DenseSpace,
        effort: &mut Effort,
    ) -> Result<Option<usize>, Stop> {
        // Over a prime that is not unlucky, all the classes of eigenvalues have been told apart long before this.
        let limit =
            usize::try_from(self.exponent).map_or(MAX_PERIOD, |exponent| exponent.min(MAX_PERIOD));
        for period in 1..=limit {
            effort.spend(ring.degree() * (algebra.dimension() + 10))?;
            ring.shift(&mut element);
            if algebra.contains(self.family.modular.field(), &element) {
                return Ok((self.exponent % period == BigUint::ZERO).then_some(period));
            }
        }
        Ok(None)
    }

    /// The span of A·M^(nk) over all k ≥ `first`, or a part of it that is larger than `expected`.
    fn exact(
        &self,
        period: usize,
        first: usize,
        expected: usize,
        effort: &mut Effort,
    ) -> Result<Subspace, Stop> {
        let dynamics = &self.family.dynamics;
        let mut advance = |mut vector: SparseVec, periods: usize| {
            for letter in std::iter::repeat_n(self.word, period * periods).flatten() {
                effort.spend(100 + vector.heap_size() * 4)?;
                vector = vector.times(Exact, &dynamics.matrices[*letter]);
            }
            Ok(vector.normalized(Exact))
        };
        let mut queue = self
            .source
            .basis()
            .iter()
            .map(|row| advance(row.clone(), first))
            .collect::<Result<Vec<_>, Stop>>()?;
        if expected > PLAIN_UP_TO && dynamics.field.is_none() {
            let matrices = &[self.matrix_power(period, effort.budget)?];
            return System {
                starts: &queue,
                matrices,
                ..dynamics.system()
            }
            .closure(effort.budget);
        }
        let mut space = Subspace::default();
        while let Some(vector) = queue.pop().filter(|_| space.dimension() <= expected) {
            if let Some(row) = space.insert(Exact, vector) {
                queue.push(advance(row.clone(), 1)?);
            }
        }
        Ok(space)
    }

    fn matrix_power(&self, period: usize, budget: &Budget) -> Result<SparseMatrix, Stop> {
        let product = |left: &SparseMatrix, right: &SparseMatrix| {
            let row = |row| {
                budget
                    .check()
                    .map(|()| left.row_vector(row).times(Exact, right))
            };
            Ok(SparseMatrix::from_rows(
                right.columns(),
                (0..left.rows())
                    .map(row)
                    .collect::<Result<Vec<_>, Stop>>()?,
            ))
        };
        let mut letters = self
            .word
            .iter()
            .map(|letter| &self.family.dynamics.matrices[*letter]);
        let first = letters.next().expect("a pumped word is not empty").clone();
        let base = letters.try_fold(first, |matrix, next| product(&matrix, next))?;
        (0..period.ilog2())
            .rev()
            .try_fold(base.clone(), |power, bit| {
                let square = product(&power, &power)?;
                if period >> bit & 1 == 1 {
                    product(&square, &base)
                } else {
                    Ok(square)
                }
            })
    }
}

fn combination<'a>(
    modular: &Modular,
    factors: &[u64],
    vectors: impl Iterator<Item = &'a [u64]>,
) -> Vec<u64> {
    let mut sums = Vec::new();
    for (factor, vector) in factors.iter().zip(vectors) {
        sums.resize(vector.len(), 0u128);
        sums.iter_mut()
            .zip(vector)
            .for_each(|(sum, x)| *sum += u128::from(*factor) * u128::from(*x));
    }
    sums.into_iter()
        .map(|sum| modular.field().reduce(sum))
        .collect()
}
