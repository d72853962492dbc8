//! A system modulo a prime, and the bases that come back from there.
//!
//! Modulo a prime p, the polynomial of a number field splits into factors. Each factor g is a
//! *place*, where the field reduces to F_p[x]/g. There a vector of n entries is taken as one of
//! n·deg g residues, so that all elimination is over F_p. Q has one place, of degree 1.

use super::LinearSystem;
use super::floats::Floats;
use super::sums::{ResidueRow, Sums};
use crate::algebra::{Field, Polynomial, PrimeField, Scalar, SparseMatrix, SparseVec};

/// A `LinearSystem` at one place, with what the floating-point kernels need.
pub struct ReducedSystem {
    pub floats: Floats,
    pub dimension: usize,
    pub starts: Vec<SparseVec<u64>>,
    pub matrices: Vec<SparseMatrix<u64>>,
}

impl ReducedSystem {
    /// The number of non-zero entries in the matrices.
    pub fn entries(&self) -> usize {
        self.matrices.iter().map(SparseMatrix::nonzeros).sum()
    }
}

/// A reduced echelon basis modulo a prime.
#[derive(Debug, Default, PartialEq, Eq)]
pub struct ModularBasis {
    /// Rising.
    pub pivots: Vec<usize>,
    /// For each pivot, the other entries of its row, by rising column.
    pub rows: Vec<ResidueRow>,
}

impl ModularBasis {
    /// The basis over a place's own field, whose entries take `degree` columns each. `None` if the
    /// pivots show that this is no subspace over that field.
    fn over_place(self, degree: usize) -> Option<Self> {
        let fills_an_entry = |group: &[usize]| {
            group[0].is_multiple_of(degree) && group.last() == Some(&(group[0] + degree - 1))
        };
        let is_subspace = self.pivots.len().is_multiple_of(degree)
            && self.pivots.chunks(degree).all(fills_an_entry);
        is_subspace.then(|| Self {
            pivots: (self.pivots.iter().step_by(degree))
                .map(|pivot| pivot / degree)
                .collect(),
            rows: self.rows.into_iter().step_by(degree).collect(),
        })
    }
}

/// A prime, and the places of the weights' field above it.
pub struct SplitPrime {
    pub field: PrimeField,
    /// The field's polynomial modulo the prime.
    pub polynomial: Polynomial<u64>,
    /// Its irreducible factors, by rising degree. They are distinct, and the first is linear.
    pub places: Vec<Polynomial<u64>>,
}

impl SplitPrime {
    /// The system at one place, or `None` if the prime divides a denominator.
    pub fn reduce(&self, system: LinearSystem, place: usize) -> Option<ReducedSystem> {
        let reduction = Reduction::new(self, &self.places[place]);
        let dimension = system.dimension * reduction.degree;
        let mut starts = Vec::new();
        for start in system.starts {
            reduction.push_multiples(start.entries(), &mut starts)?;
        }
        let mut matrices = Vec::with_capacity(system.matrices.len());
        for matrix in system.matrices {
            let mut rows = Vec::with_capacity(dimension);
            for row in 0..system.dimension {
                reduction.push_multiples(matrix.row_entries(row), &mut rows)?;
            }
            matrices.push(SparseMatrix::from_rows(dimension, rows));
        }
        Some(ReducedSystem {
            floats: Floats::new(self.field),
            dimension,
            starts,
            matrices,
        })
    }

    /// Joins a basis from each place by Chinese remaindering of polynomials. In the result's rows,
    /// an entry takes a column for each power of the generator. `None` if the places disagree.
    pub fn join(&self, mut bases: Vec<ModularBasis>, dimension: usize) -> Option<ModularBasis> {
        let degree = self.polynomial.degree();
        if degree == 1 {
            return bases.pop();
        }
        let bases = bases.into_iter().zip(&self.places);
        let bases = bases.map(|(basis, place)| basis.over_place(place.degree()));
        let bases: Vec<_> = bases.collect::<Option<_>>()?;
        let pivots = bases[0].pivots.clone();
        if bases.iter().any(|basis| basis.pivots != pivots) {
            return None;
        }
        let units: Vec<_> = self.places.iter().map(|g| self.units(g)).collect();
        let mut sums = Sums::new(self.field, dimension * degree);
        let joined_row = |row: usize| {
            for (basis, units) in bases.iter().zip(&units) {
                for (column, x) in &basis.rows[row] {
                    let column = *column as usize;
                    let first = (column / units.len() * degree) as u32;
                    for (at, y) in (first..).zip(units[column % units.len()].coefficients()) {
                        sums.add(at, *x, *y as u32);
                    }
                }
            }
            let mut joined = sums.take();
            joined.sort_unstable();
            joined
        };
        let rows = (0..pivots.len()).map(joined_row).collect();
        Some(ModularBasis { pivots, rows })
    }

    /// The polynomials that are 1, x, x², … at this place, and zero at the others.
    fn units(&self, place: &Polynomial<u64>) -> Vec<Polynomial<u64>> {
        let others = self.polynomial.div_rem(self.field, place).0;
        let inverse = others.inverse_mod(self.field, place);
        let one = others.mul_mod(self.field, &inverse, &self.polynomial);
        let shifted = |power| {
            let monomial = Polynomial::monomial(self.field, power);
            one.mul_mod(self.field, &monomial, &self.polynomial)
        };
        (0..place.degree()).map(shifted).collect()
    }
}

/// The ring homomorphism onto one place.
struct Reduction {
    field: PrimeField,
    degree: usize,
    /// The powers of the generator at the place.
    powers: Vec<Polynomial<u64>>,
}

impl Reduction {
    fn new(prime: &SplitPrime, place: &Polynomial<u64>) -> Self {
        let (field, degree) = (prime.field, place.degree());
        let power = |k| Polynomial::monomial(field, k).div_rem(field, place).1;
        Self {
            field,
            degree,
            powers: (0..prime.polynomial.degree() + degree).map(power).collect(),
        }
    }

    /// Appends the images of a row times 1, x, x², …, which span its multiples at the place.
    fn push_multiples(&self, row: &[(u32, Scalar)], rows: &mut Vec<SparseVec<u64>>) -> Option<()> {
        for shift in 0..self.degree {
            let mut entries = Vec::with_capacity(row.len());
            for (column, x) in row {
                self.push_entry(column * self.degree as u32, x, shift, &mut entries)?;
            }
            entries.retain(|entry| entry.1 != 0);
            rows.push(SparseVec::from_sorted(entries));
        }
        Some(())
    }

    /// Appends the residues of `x` times the generator to the power `shift`, from column `first` on.
    fn push_entry(
        &self,
        first: u32,
        x: &Scalar,
        shift: usize,
        entries: &mut Vec<(u32, u64)>,
    ) -> Option<()> {
        let field = self.field;
        if let [rational] = x.coefficients() {
            entries.push((first + shift as u32, field.of_rational(rational)?));
            return Some(());
        }
        let start = entries.len();
        entries.extend((first..).take(self.degree).map(|column| (column, 0)));
        for (coefficient, power) in x.coefficients().iter().zip(&self.powers[shift..]) {
            let coefficient = field.of_rational(coefficient)?;
            for ((_, sum), y) in entries[start..].iter_mut().zip(power.coefficients()) {
                *sum = field.add(sum, &field.mul(&coefficient, y));
            }
        }
        Some(())
    }
}
