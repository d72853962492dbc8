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

    /// The reduced echelon form, which is equal for equal spaces.
    fn canonical(self, field: PrimeField) -> Self {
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
