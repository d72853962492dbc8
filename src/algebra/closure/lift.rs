//! Guesses a rational echelon basis from its residues, by Chinese remaindering and rational reconstruction.
//! The guess is tried after 1, 2, 3, 4, 6, … primes, so the cost follows the size of the answer.

use std::cmp::Ordering;

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Signed};

use super::echelon::Echelon;
use crate::algebra::{Exact, PrimeField, Scalar, SparseVec, Subspace};
use crate::budget::{Budget, Stop};

/// The most residues kept over all primes, at eight bytes each.
const MAX_RESIDUES: usize = 1 << 26;

/// The non-zero entries of a basis modulo one prime, by row, without the pivots.
type Image = Vec<Vec<(u32, i32)>>;

#[derive(Default)]
pub struct Lift {
    /// Rising.
    pivots: Vec<usize>,
    images: Vec<(PrimeField, Image)>,
    residues: usize,
    next_try: usize,
}

impl Lift {
    /// Takes in the basis modulo one more prime, and may return a guess.
    pub fn add(&mut self, echelon: &Echelon, budget: &Budget) -> Result<Option<Subspace>, Stop> {
        let mut order: Vec<_> = (0..echelon.rank()).collect();
        order.sort_unstable_by_key(|row| echelon.pivots[*row]);
        let pivots: Vec<_> = order.iter().map(|row| echelon.pivots[*row]).collect();
        // An unlucky prime lowers the rank or moves a pivot to the right.
        match pivots
            .len()
            .cmp(&self.pivots.len())
            .then_with(|| self.pivots.cmp(&pivots))
        {
            Ordering::Less => return Ok(None),
            Ordering::Greater => {
                *self = Self {
                    pivots,
                    ..Self::default()
                }
            }
            Ordering::Equal => {}
        }
        let sparse = |row: &usize| {
            let entries = echelon
                .free
                .iter()
                .zip(echelon.rest.row(*row))
                .filter(|entry| *entry.1 != 0.0);
            entries
                .map(|(column, x)| (*column as u32, *x as i32))
                .collect()
        };
        let image: Image = order.iter().map(sparse).collect();
        self.residues += image.iter().map(Vec::len).sum::<usize>();
        if self.residues > MAX_RESIDUES {
            return Err(Stop::TooLarge(
                "the numbers of the minimal automaton need more than 512 MB".into(),
            ));
        }
        self.images.push((echelon.floats.field, image));
        if self.images.len() < self.next_try {
            return Ok(None);
        }
        self.next_try = self.images.len() + self.images.len().div_ceil(3);
        let remainders = Remainders::new(self.images.iter().map(|image| image.0));
        let mut rows = Vec::with_capacity(self.pivots.len());
        for index in 0..self.pivots.len() {
            budget.check()?;
            let Some(row) = self.row(index, &remainders) else {
                return Ok(None);
            };
            rows.push(row);
        }
        Ok(Some(Subspace::from_echelon(Exact, rows)))
    }

    /// One row, scaled by its common denominator, which stands at the pivot.
    fn row(&self, index: usize, remainders: &Remainders) -> Option<SparseVec> {
        let mut rests: Vec<_> = self
            .images
            .iter()
            .map(|image| image.1[index].iter().peekable())
            .collect();
        let (mut row, mut denominator) = (
            vec![(self.pivots[index] as u32, Scalar::ONE)],
            BigInt::one(),
        );
        while let Some(column) = rests
            .iter_mut()
            .filter_map(|rest| Some(rest.peek()?.0))
            .min()
        {
            let residues = rests.iter_mut().map(|rest| {
                rest.next_if(|entry| entry.0 == column)
                    .map_or(0, |entry| entry.1)
            });
            let value = remainders
                .units
                .iter()
                .zip(residues)
                .map(|(unit, x)| unit * x)
                .sum::<BigInt>();
            let (numerator, extra) = remainders.fraction(value * &denominator);
            if !extra.is_one() {
                denominator *= &extra;
                if denominator > remainders.bound {
                    return None;
                }
                let extra = Scalar::from(extra);
                row.iter_mut().for_each(|entry| entry.1 = &entry.1 * &extra);
            }
            row.push((column, numerator.into()));
        }
        row.retain(|entry| !entry.1.is_zero());
        Some(SparseVec::from_sorted(row))
    }
}

struct Remainders {
    modulus: BigInt,
    /// For each prime, the number that is 1 modulo it and 0 modulo the others.
    units: Vec<BigInt>,
    /// Fractions with both parts up to this bound have distinct residues.
    bound: BigInt,
}

impl Remainders {
    fn new(fields: impl Iterator<Item = PrimeField> + Clone) -> Self {
        let modulus: BigInt = fields.clone().map(|field| field.prime()).product();
        let unit = |field: PrimeField| {
            let others = &modulus / field.prime();
            field.inverse(field.of_integer(&others)) * others
        };
        Self {
            units: fields.map(unit).collect(),
            bound: (&modulus >> 1u8).sqrt(),
            modulus,
        }
    }

    /// The fraction with this residue, a numerator within the bound, and the least positive denominator.
    fn fraction(&self, residue: BigInt) -> (BigInt, BigInt) {
        let (mut last, mut next) = (
            (self.modulus.clone(), BigInt::ZERO),
            (residue.mod_floor(&self.modulus), BigInt::one()),
        );
        while next.0 > self.bound {
            let (quotient, remainder) = last.0.div_rem(&next.0);
            let cofactor = last.1 - quotient * &next.1;
            last = std::mem::replace(&mut next, (remainder, cofactor));
        }
        (next.0 * next.1.signum(), next.1.abs())
    }
}
