//! The reduction of Q or of a number field to a prime field, and the choice of its prime.
//!
//! Reduction is a ring homomorphism on the numbers that it accepts, so a rank modulo a prime is at most the
//! exact rank. That is the only fact that a modular computation ever proves here.

use super::factor::factors_modulo;
use super::sparse::Entry;
use super::{Field, NumberField, PrimeField, Scalar, SparseMatrix, SparseVec};

/// A reduction of Q, or of a number field, to a prime field.
#[derive(Clone, Copy, Debug)]
pub struct Residues {
    pub field: PrimeField,
    /// The image of the number field's generator.
    root: u64,
}

impl Residues {
    /// The reductions at the primes up to `start`, largest first, skipping those where the generator has no image.
    pub fn descending(start: u64, numbers: Option<&NumberField>) -> impl Iterator<Item = Self> {
        PrimeField::descending(start).filter_map(move |field| {
            let Some(numbers) = numbers else {
                return Some(Self { field, root: 0 });
            };
            let factors = factors_modulo(field, &field.of_polynomial(numbers.polynomial())?, 1)?;
            let linear = factors.first().filter(|factor| factor.degree() == 1)?;
            Some(Self {
                field,
                root: field.neg(&linear.coefficients()[0]),
            })
        })
    }

    /// `None` if the prime divides a denominator. The same goes for vectors and matrices.
    #[inline]
    pub fn scalar(&self, x: &Scalar) -> Option<u64> {
        let field = self.field;
        match x.coefficients() {
            [rational] => field.of_rational(rational),
            all => all.iter().rev().try_fold(0, |high, c| {
                Some(field.add(&field.mul(&high, &self.root), &field.of_rational(c)?))
            }),
        }
    }

    fn row(&self, entries: &[Entry<Scalar>]) -> Option<SparseVec<u64>> {
        let mut row = Vec::with_capacity(entries.len());
        for (column, x) in entries {
            row.extend(Some((*column, self.scalar(x)?)).filter(|entry| entry.1 != 0));
        }
        Some(SparseVec::from_sorted(row))
    }

    pub fn vector(&self, vector: &SparseVec) -> Option<SparseVec<u64>> {
        self.row(vector.entries())
    }

    pub fn matrix(&self, matrix: &SparseMatrix) -> Option<SparseMatrix<u64>> {
        let rows = (0..matrix.rows()).map_while(|row| self.row(matrix.row_entries(row)));
        Some(SparseMatrix::from_rows(matrix.columns(), rows))
            .filter(|reduced| reduced.rows() == matrix.rows())
    }
}
