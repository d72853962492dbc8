//! Guesses an exact echelon basis from its residues, by Chinese remaindering and rational reconstruction.
//! The guess is tried after 1, 2, 3, 4, 6, … primes, so the cost follows the size of the answer.

use std::cmp::Ordering;
use std::sync::Arc;

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Signed};

use super::check_memory;
use super::reduction::ModularBasis;
use super::sums::ResidueRow;
use crate::algebra::{
    Exact, Field, NumberField, Polynomial, PrimeField, Scalar, SparseVec, Subspace,
};
use crate::budget::{Budget, Stop};

pub struct Reconstruction {
    dimension: usize,
    /// With a number field, an entry has a column for each power of the generator.
    numbers: Option<Arc<NumberField>>,
    /// Rising.
    pivots: Vec<usize>,
    /// The rows modulo each prime that has given these pivots.
    images: Vec<(PrimeField, Vec<ResidueRow>)>,
    bytes: usize,
    next_try: usize,
}

impl Reconstruction {
    pub fn new(dimension: usize, numbers: Option<Arc<NumberField>>) -> Self {
        Self {
            dimension,
            numbers,
            pivots: Vec::new(),
            images: Vec::new(),
            bytes: 0,
            next_try: 0,
        }
    }

    /// Takes in the basis modulo one more prime, and may return a guess with as many rows.
    pub fn add(
        &mut self,
        field: PrimeField,
        basis: ModularBasis,
        budget: &Budget,
    ) -> Result<Option<Subspace>, Stop> {
        // An unlucky prime lowers the rank or moves a pivot to the right.
        let by_rank = basis.pivots.len().cmp(&self.pivots.len());
        match by_rank.then_with(|| self.pivots.cmp(&basis.pivots)) {
            Ordering::Less => return Ok(None),
            Ordering::Greater => {
                *self = Self::new(self.dimension, self.numbers.take());
                self.pivots = basis.pivots;
            }
            Ordering::Equal => {}
        }
        let bytes = |row: &ResidueRow| size_of::<ResidueRow>() + size_of_val(&row[..]);
        self.bytes += basis.rows.iter().map(bytes).sum::<usize>();
        // The exact numbers take as much again.
        check_memory(self.bytes.saturating_mul(2), self.dimension, budget)?;
        self.images.push((field, basis.rows));
        if self.images.len() < self.next_try {
            return Ok(None);
        }
        self.next_try = self.images.len() + self.images.len().div_ceil(3);
        let fields = self.images.iter().map(|image| image.0);
        let remainders = Remainders::new(fields.collect(), budget)?;
        let mut rows = Vec::with_capacity(self.pivots.len());
        for index in 0..self.pivots.len() {
            budget.check()?;
            let Some(row) = self.row(index, &remainders, budget)? else {
                return Ok(None);
            };
            rows.push(self.packed(row));
        }
        Ok(Some(Subspace::from_echelon(Exact, rows)))
    }

    fn degree(&self) -> u32 {
        (self.numbers.as_ref()).map_or(1, |numbers| numbers.degree() as u32)
    }

    /// One row, scaled by its common denominator, which stands at the pivot.
    fn row(
        &self,
        index: usize,
        remainders: &Remainders,
        budget: &Budget,
    ) -> Result<Option<Vec<(u32, Scalar)>>, Stop> {
        let images = self.images.iter();
        let mut rests: Vec<_> = images.map(|x| x.1[index].iter().peekable()).collect();
        let mut row = vec![(self.pivots[index] as u32 * self.degree(), Scalar::ONE)];
        let (mut denominator, mut residues) = (BigInt::one(), Vec::new());
        loop {
            let columns = rests.iter_mut().filter_map(|rest| Some(rest.peek()?.0));
            let Some(column) = columns.min() else {
                return Ok(Some(row));
            };
            let entries = rests.iter_mut().map(|x| x.next_if(|x| x.0 == column));
            residues.clear();
            residues.extend(entries.map(|entry| entry.map_or(0, |entry| u64::from(entry.1))));
            let value = remainders.value(&residues) * &denominator;
            let (numerator, extra) = remainders.fraction(value, budget)?;
            if !extra.is_one() {
                denominator *= &extra;
                if denominator > remainders.bound {
                    return Ok(None);
                }
                let extra = Scalar::from(extra);
                row.iter_mut().for_each(|entry| entry.1 = &entry.1 * &extra);
            }
            row.push((column, numerator.into()));
        }
    }

    /// Gathers the coefficients of each entry.
    fn packed(&self, mut row: Vec<(u32, Scalar)>) -> SparseVec {
        row.retain(|entry| !entry.1.is_zero());
        let Some(numbers) = &self.numbers else {
            return SparseVec::from_sorted(row);
        };
        let degree = self.degree();
        let entry = |terms: &[(u32, Scalar)]| {
            let mut coefficients = vec![Scalar::ZERO; degree as usize];
            for (column, x) in terms {
                coefficients[(column % degree) as usize] = x.clone();
            }
            let element = numbers.element(Polynomial::new(coefficients));
            (terms[0].0 / degree, element)
        };
        let entries = row.chunk_by(|a, b| a.0 / degree == b.0 / degree);
        SparseVec::from_sorted(entries.map(entry).collect())
    }
}

/// Chinese remaindering along a tree of products, whose size is nearly linear in that of the modulus.
struct Remainders {
    fields: Vec<PrimeField>,
    /// For each prime, the inverse of the product of the others.
    inverses: Vec<u64>,
    /// The products of the primes in runs of `RUN`, then of pairs of those, and so on up to the modulus.
    products: Vec<Vec<BigInt>>,
    /// For each prime, the product of the others in its run.
    cofactors: Vec<u128>,
    /// Fractions with both parts up to this bound have distinct residues.
    bound: BigInt,
}

/// So many primes below 2²² are joined within 128 bits.
const RUN: usize = 5;

/// Numbers of more bits than this make Euclid's algorithm slow enough to look at the budget.
const LONG_BITS: u64 = 1 << 10;

impl Remainders {
    fn new(fields: Vec<PrimeField>, budget: &Budget) -> Result<Self, Stop> {
        let mut inverses = Vec::with_capacity(fields.len());
        for field in &fields {
            budget.check()?;
            let others = fields.iter().filter(|other| *other != field);
            let product = others.fold(1, |product, other| field.mul(&product, &other.prime()));
            inverses.push(field.inverse(product));
        }
        let (mut level, mut cofactors) = (Vec::new(), Vec::new());
        for run in fields.chunks(RUN) {
            let primes = run.iter().map(|field| u128::from(field.prime()));
            let product: u128 = primes.clone().product();
            cofactors.extend(primes.map(|prime| product / prime));
            level.push(BigInt::from(product));
        }
        let mut products = Vec::new();
        while level.len() > 1 {
            let above = level.chunks(2).map(|pair| pair.iter().product()).collect();
            products.push(std::mem::replace(&mut level, above));
        }
        let bound = (&level[0] >> 1u8).sqrt();
        products.push(level);
        Ok(Self {
            fields,
            inverses,
            products,
            cofactors,
            bound,
        })
    }

    fn modulus(&self) -> &BigInt {
        &self.products[self.products.len() - 1][0]
    }

    /// A number with these residues.
    fn value(&self, residues: &[u64]) -> BigInt {
        self.sum(residues, self.products.len() - 1, 0)
    }

    /// Over the primes under one product of the tree, the sum of each one's share times the others.
    fn sum(&self, residues: &[u64], level: usize, index: usize) -> BigInt {
        let Some(below) = level.checked_sub(1) else {
            let term = |i: usize| {
                let share = self.fields[i].mul(&residues[i], &self.inverses[i]);
                u128::from(share) * self.cofactors[i]
            };
            let run = index * RUN..residues.len().min((index + 1) * RUN);
            return run.map(term).sum::<u128>().into();
        };
        let (left, right) = (2 * index, 2 * index + 1);
        let sum = |index| self.sum(residues, below, index);
        match self.products[below].get(right) {
            Some(product) => sum(left) * product + sum(right) * &self.products[below][left],
            None => sum(left),
        }
    }

    /// The fraction with this residue, a numerator within the bound, and the least positive denominator.
    fn fraction(&self, residue: BigInt, budget: &Budget) -> Result<(BigInt, BigInt), Stop> {
        let mut last = (self.modulus().clone(), BigInt::ZERO);
        let mut next = (residue.mod_floor(self.modulus()), BigInt::one());
        while next.0 > self.bound {
            if next.0.bits() > LONG_BITS {
                budget.check()?;
            }
            let (quotient, remainder) = last.0.div_rem(&next.0);
            let cofactor = last.1 - quotient * &next.1;
            last = std::mem::replace(&mut next, (remainder, cofactor));
        }
        Ok((next.0 * next.1.signum(), next.1.abs()))
    }
}
