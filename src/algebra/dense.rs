//! Small subspaces modulo a word-sized prime, stored densely.

use super::{Field, PrimeField, SparseVec, Subspace};

/// A span of vectors of one width. Each row is 1 at its pivot, and zero at the pivots of the rows before it.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct DenseSpace {
    width: usize,
    pivots: Vec<u32>,
    values: Vec<u64>,
}

impl DenseSpace {
    pub fn zero(width: usize) -> Self {
        Self {
            width,
            pivots: Vec::new(),
            values: Vec::new(),
        }
    }

    pub fn dimension(&self) -> usize {
        self.pivots.len()
    }

    pub fn rows(&self) -> impl Iterator<Item = &[u64]> + Clone {
        self.values.chunks(self.width.max(1))
    }

    /// Clears `vector` at the pivots, and hands the multiple taken of each row to `taken`.
    pub fn reduce(&self, field: PrimeField, vector: &mut [u64], mut taken: impl FnMut(u64)) {
        const SHORT: usize = 16;
        let (mut short, mut long) = ([0u128; SHORT], Vec::new());
        let sums = if self.width <= SHORT {
            &mut short[..self.width]
        } else {
            long.resize(self.width, 0);
            &mut long[..]
        };
        sums.iter_mut()
            .zip(&*vector)
            .for_each(|(sum, x)| *sum = u128::from(*x));
        for (row, pivot) in self.rows().zip(&self.pivots) {
            let (pivot, factor) = (*pivot as usize, field.reduce(sums[*pivot as usize]));
            taken(factor);
            if factor != 0 {
                let negated = u128::from(field.neg(&factor));
                sums[pivot..]
                    .iter_mut()
                    .zip(&row[pivot..])
                    .for_each(|(sum, x)| *sum += negated * u128::from(*x));
            }
        }
        vector
            .iter_mut()
            .zip(sums)
            .for_each(|(x, sum)| *x = field.reduce(*sum));
    }

    pub fn contains(&self, field: PrimeField, vector: &[u64]) -> bool {
        let mut rest = vector.to_vec();
        self.reduce(field, &mut rest, |_| {});
        rest.iter().all(|x| *x == 0)
    }

    /// Appends a reduced vector, unless it is zero. Returns the factor that it was scaled by.
    pub fn push(&mut self, field: PrimeField, reduced: &[u64]) -> Option<u64> {
        let pivot = reduced.iter().position(|x| *x != 0)?;
        let inverse = field.inverse(reduced[pivot]);
        self.pivots.push(pivot as u32);
        self.values
            .extend(reduced.iter().map(|x| field.mul(x, &inverse)));
        Some(inverse)
    }

    /// Adds a vector, and says whether the space grew.
    pub fn insert(&mut self, field: PrimeField, mut vector: Vec<u64>) -> bool {
        self.reduce(field, &mut vector, |_| {});
        self.push(field, &vector).is_some()
    }

    /// The dimension of the sum with `other`, found without a division.
    pub fn sum_dimension(&self, field: PrimeField, other: &Self, scratch: &mut Vec<u64>) -> usize {
        scratch.clone_from(&other.values);
        scratch
            .chunks_mut(self.width.max(1))
            .for_each(|row| self.reduce(field, row, |_| {}));
        let (mut dimension, mut rest) = (self.dimension(), &mut scratch[..]);
        while !rest.is_empty() {
            let (row, below) = rest.split_at_mut(self.width);
            if let Some(pivot) = row.iter().position(|x| *x != 0) {
                dimension += 1;
                for other in below
                    .chunks_mut(self.width)
                    .filter(|other| other[pivot] != 0)
                {
                    let (lead, factor) =
                        (u128::from(row[pivot]), u128::from(field.neg(&other[pivot])));
                    let clear = |(x, y): (&mut u64, &u64)| {
                        *x = field.reduce(lead * u128::from(*x) + factor * u128::from(*y))
                    };
                    other.iter_mut().zip(&*row).for_each(clear);
                }
            }
            rest = below;
        }
        dimension
    }

    /// For a canonical space: a vector inside it, and a linear form that vanishes on it, both made from `random`.
    pub fn vector_and_form(&self, field: PrimeField, random: &[u64]) -> Vec<u64> {
        let mut both = vec![0; self.width];
        both.extend(random);
        let (vector, form) = both.split_at_mut(self.width);
        for (row, pivot) in self
            .rows()
            .zip(self.pivots.iter().map(|pivot| *pivot as usize))
        {
            form[pivot] = field.add(&form[pivot], &field.neg(&field.dot(row, random)));
            let factor = field.mul(&random[pivot], &random[pivot]);
            vector
                .iter_mut()
                .zip(row)
                .for_each(|(x, y)| *x = field.add(x, &field.mul(&factor, y)));
        }
        both
    }

    /// The reduced echelon form, which is equal for equal spaces.
    pub fn canonical(self, field: PrimeField) -> Self {
        let mut rows: Vec<_> = self.pivots.iter().copied().zip(self.rows()).collect();
        rows.sort_unstable_by_key(|row| std::cmp::Reverse(row.0));
        let mut result = Self::zero(self.width);
        let mut cleared = Vec::new();
        for (pivot, row) in rows {
            row.clone_into(&mut cleared);
            result.reduce(field, &mut cleared, |_| {});
            result.pivots.push(pivot);
            result.values.extend(&cleared);
        }
        result
    }

    /// The same space in the sparse, canonical form.
    pub fn into_subspace(self, field: PrimeField) -> Subspace<u64> {
        let canonical = self.canonical(field);
        let mut rows: Vec<_> = canonical.rows().map(SparseVec::from_residues).collect();
        rows.sort_by_key(|row| row.entries()[0].0);
        Subspace::from_echelon(field, rows)
    }
}

impl SparseVec<u64> {
    pub fn from_residues(dense: &[u64]) -> Self {
        let entries = (0..).zip(dense.iter().copied());
        Self::from_sorted(entries.filter(|entry| entry.1 != 0).collect())
    }
}
