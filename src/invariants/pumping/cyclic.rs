//! The powers of one word's matrix M on one vector, modulo a prime, as the powers of x modulo the
//! vector's minimal polynomial.

use num_bigint::BigUint;

use crate::algebra::{
    Bits, DenseSpace, Field, Modular, PrimeField, QuotientRing, SparseVec, try_power,
};
use crate::budget::Stop;
use crate::invariants::dynamics::Dynamics;
use crate::invariants::effort::Effort;

/// Periods up to this one are found by trying each in turn.
const SHORT_PERIOD: usize = 32;

/// The work of an elimination step besides its products, which is mostly that of one inverse.
const ROW_WORK: usize = 300;

/// Copying and reducing a dense row costs as much as this many products for each entry.
pub const ROW_PASSES: usize = 8;

/// With fewer than one entry in this many, a vector is quicker to move in sparse form.
const SPARSE_BELOW: usize = 8;

/// The work of moving a sparse vector: in any case, and for each product.
const SPARSE_WORK: usize = 80;
const SPARSE_PRODUCT_WORK: usize = 8;

/// The exponent N: it exceeds the dimension, and the order of every root of unity that is a ratio
/// of two eigenvalues divides it.
pub struct Exponent {
    value: BigUint,
    /// Its prime factors, each with its multiplicity.
    factors: Vec<(usize, u32)>,
}

impl Exponent {
    /// For matrices of this positive size over the field of the dynamics.
    pub fn new(size: usize, dynamics: &Dynamics) -> Self {
        let degree = size * dynamics.field.as_ref().map_or(1, |field| field.degree());
        let is_prime = |n: &usize| (2..=n.isqrt()).all(|divisor| !n.is_multiple_of(divisor));
        // The largest e with φ(prime^e) at most the degree, or twice that for the prime 2.
        let multiplicity = |prime: usize| {
            let bound = if prime == 2 { 2 * degree } else { degree };
            1 + (bound / (prime - 1)).ilog(prime)
        };
        let primes = (2..=degree + 1).filter(is_prime);
        let factors: Vec<_> = primes.map(|prime| (prime, multiplicity(prime))).collect();
        Self {
            value: product(&factors),
            factors,
        }
    }
}

fn product(factors: &[(usize, u32)]) -> BigUint {
    factors.iter().map(|(prime, e)| prime.pow(*e)).product()
}

/// The independent vectors g, g·M, …, and the coefficients that give the next one from them.
pub struct Krylov {
    vectors: Vec<Vec<u64>>,
    pub relation: Vec<u64>,
}

impl Krylov {
    /// Gaussian elimination, in O(d·n²) for n vectors.
    pub fn new(
        modular: &Modular,
        mut vector: Vec<u64>,
        word: &[usize],
        effort: &mut Effort,
    ) -> Result<Self, Stop> {
        let (field, mut span) = (modular.field(), DenseSpace::zero(modular.dimension));
        let (mut vectors, mut steps) = (Vec::new(), Vec::new());
        let mut relation = loop {
            effort.spend(ROW_WORK + (span.dimension() + ROW_PASSES) * modular.dimension)?;
            let (mut rest, mut taken) = (vector.clone(), Vec::with_capacity(vectors.len()));
            span.reduce(field, &mut rest, |factor| taken.push(factor));
            let Some(scale) = span.push(field, &rest) else {
                break taken;
            };
            steps.push((taken, scale));
            let next = follow(modular, &vector, word, effort)?;
            vectors.push(std::mem::replace(&mut vector, next));
        };
        // Each row of the span is a multiple of its vector minus earlier rows: substitute from
        // the last.
        for (index, (taken, scale)) in steps.iter().enumerate().rev() {
            relation[index] = field.mul(&relation[index], scale);
            let factor = field.neg(&relation[index]);
            for (x, y) in relation.iter_mut().zip(taken) {
                *x = field.add(x, &field.mul(&factor, y));
            }
        }
        Ok(Self { vectors, relation })
    }

    /// The dimension of the part on which M is invertible.
    pub fn lasting_dimension(&self) -> usize {
        self.relation.iter().skip_while(|x| **x == 0).count()
    }

    /// The vector g·polynomial(M).
    pub fn evaluate(&self, field: PrimeField, polynomial: &[u64]) -> Vec<u64> {
        combination(field, polynomial, self.vectors.iter().map(Vec::as_slice))
    }
}

/// The image of a vector under a word. It is moved in sparse form for as long as it is sparse.
fn follow(
    modular: &Modular,
    vector: &[u64],
    mut word: &[usize],
    effort: &mut Effort,
) -> Result<Vec<u64>, Stop> {
    let mut sparse = SparseVec::from_residues(vector);
    while SPARSE_BELOW * sparse.entries().len() < modular.dimension
        && !sparse.is_zero()
        && let Some(letter) = word.split_off_first()
    {
        let matrix = &modular.matrices[*letter];
        effort.spend(SPARSE_WORK + SPARSE_PRODUCT_WORK * sparse.products_with(matrix))?;
        sparse = sparse.times(modular.field(), matrix);
    }
    let mut vector = sparse.to_dense(modular.dimension);
    for letter in word {
        if vector.iter().all(|x| *x == 0) {
            break;
        }
        effort.spend(modular.cost(*letter))?;
        vector = modular.apply(&vector, *letter);
    }
    Ok(vector)
}

pub fn combination<'a>(
    field: PrimeField,
    factors: &[u64],
    vectors: impl Iterator<Item = &'a [u64]>,
) -> Vec<u64> {
    let mut sums = Vec::new();
    for (factor, vector) in factors.iter().zip(vectors) {
        sums.resize(vector.len(), 0u128);
        for (sum, x) in sums.iter_mut().zip(vector) {
            *sum += u128::from(*factor) * u128::from(*x);
        }
    }
    sums.into_iter().map(|sum| field.reduce(sum)).collect()
}

/// The element y = x^N modulo a relation, and the span of its positive powers.
pub struct Powers {
    field: PrimeField,
    pub ring: QuotientRing,
    y: Vec<u64>,
    pub span: DenseSpace,
}

impl Powers {
    /// Repeated squaring, in O(d·n²) for a relation of n ≥ 1 terms.
    pub fn new(
        field: PrimeField,
        relation: Vec<u64>,
        exponent: &Exponent,
        effort: &mut Effort,
    ) -> Result<Self, Stop> {
        let ring = QuotientRing::new(field, relation);
        let mut y = ring.one();
        // Multiplying by x is only a shift, so this is not the general `try_power`.
        for is_set in exponent.value.digits() {
            y = multiply(&ring, &y, &y, effort)?;
            if is_set {
                ring.shift(&mut y);
            }
        }
        let mut powers = Self {
            field,
            span: DenseSpace::zero(ring.degree()),
            ring,
            y,
        };
        powers.span = powers.span_by(&powers.y, effort)?;
        Ok(powers)
    }

    /// The span of y, y·factor, y·factor², ….
    pub fn span_by(&self, factor: &[u64], effort: &mut Effort) -> Result<DenseSpace, Stop> {
        let (mut span, mut next) = (DenseSpace::zero(self.ring.degree()), self.y.clone());
        while span.insert(self.field, next.clone()) {
            effort.spend(ROW_WORK + span.dimension() * self.ring.degree())?;
            next = multiply(&self.ring, &next, factor, effort)?;
        }
        Ok(span)
    }

    /// The least n for which xⁿ keeps the span. Such n form a group that holds N.
    pub fn period(&self, exponent: &Exponent, effort: &mut Effort) -> Result<BigUint, Stop> {
        let mut element = self.y.clone();
        for period in 1..=SHORT_PERIOD {
            effort.spend(self.ring.degree() * (self.span.dimension() + ROW_PASSES))?;
            self.ring.shift(&mut element);
            if self.span.contains(self.field, &element) {
                return Ok(period.into());
            }
        }
        let mut x = self.ring.one();
        self.ring.shift(&mut x);
        self.order(x, &exponent.factors, effort)
    }

    /// The least power of an element that keeps the span, given that it divides the product of
    /// these factors. Halving the factors costs a logarithmic number of full powers.
    fn order(
        &self,
        mut element: Vec<u64>,
        factors: &[(usize, u32)],
        effort: &mut Effort,
    ) -> Result<BigUint, Stop> {
        let mut order = BigUint::from(1u8);
        if let [(prime, multiplicity)] = *factors {
            for _ in 0..multiplicity {
                if self.is_kept_by(&element, effort)? {
                    break;
                }
                element = self.power(&element, &prime.into(), effort)?;
                order *= prime;
            }
        } else if !self.is_kept_by(&element, effort)? {
            let (low, high) = factors.split_at(factors.len() / 2);
            for (kept, removed) in [(low, high), (high, low)] {
                let part = self.power(&element, &product(removed), effort)?;
                order *= self.order(part, kept, effort)?;
            }
        }
        Ok(order)
    }

    fn is_kept_by(&self, element: &[u64], effort: &mut Effort) -> Result<bool, Stop> {
        let moved = multiply(&self.ring, element, &self.y, effort)?;
        Ok(self.span.contains(self.field, &moved))
    }

    fn power(
        &self,
        base: &[u64],
        exponent: &BigUint,
        effort: &mut Effort,
    ) -> Result<Vec<u64>, Stop> {
        let product = |x: &Vec<u64>, y: &Vec<u64>| multiply(&self.ring, x, y, effort);
        try_power(self.ring.one(), &base.to_vec(), exponent, product)
    }
}

fn multiply(
    ring: &QuotientRing,
    left: &[u64],
    right: &[u64],
    effort: &mut Effort,
) -> Result<Vec<u64>, Stop> {
    effort.spend(ring.mul_work())?;
    Ok(ring.mul(left, right))
}
