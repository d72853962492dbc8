//! Sparse row vectors and matrices. No zero is ever stored.

use super::{Exact, Field, Scalar, Subspace};

/// A column and the value in it.
pub type Entry<E> = (u32, E);

/// Sorts entries by position, adds up those in one position, and drops zeros.
pub fn add_up<K: Copy + Ord>(entries: &mut Vec<(K, Scalar)>) {
    entries.sort_by_key(|entry| entry.0);
    entries.dedup_by(|next, kept| {
        let repeated = next.0 == kept.0;
        if repeated {
            kept.1 += &next.1;
        }
        repeated
    });
    entries.retain(|entry| !entry.1.is_zero());
}

/// A row vector, as its non-zero entries by rising column.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct SparseVec<E = Scalar>(pub(super) Vec<Entry<E>>);

impl<E> SparseVec<E> {
    /// The entries must be non-zero and sorted by column.
    pub fn from_sorted(entries: Vec<Entry<E>>) -> Self {
        debug_assert!(entries.is_sorted_by(|a, b| a.0 < b.0));
        Self(entries)
    }

    pub fn entries(&self) -> &[Entry<E>] {
        &self.0
    }

    pub fn iter(&self) -> impl Iterator<Item = (usize, &E)> + Clone {
        self.0
            .iter()
            .map(|(column, value)| (*column as usize, value))
    }

    pub fn is_zero(&self) -> bool {
        self.0.is_empty()
    }

    /// The entry in a column, unless it is zero.
    pub fn get(&self, column: usize) -> Option<&E> {
        self.0
            .binary_search_by_key(&column, |entry| entry.0 as usize)
            .ok()
            .map(|at| &self.0[at].1)
    }

    pub fn to_dense(&self, width: usize) -> Vec<E>
    where
        E: Clone + Default,
    {
        let mut dense = vec![E::default(); width];
        self.iter()
            .for_each(|(column, value)| dense[column] = value.clone());
        dense
    }

    pub fn times<F: Field<Element = E>>(&self, field: F, matrix: &SparseMatrix<E>) -> Self {
        field.combine(
            matrix.columns,
            self.iter()
                .map(|(row, value)| (value, matrix.row_entries(row))),
        )
    }

    /// The number of products that `times` takes.
    pub fn products_with(&self, matrix: &SparseMatrix<E>) -> usize {
        self.iter()
            .map(|(row, _)| matrix.row_entries(row).len())
            .sum()
    }

    /// The multiple that stands for this vector's direction.
    pub fn normalized<F: Field<Element = E>>(mut self, field: F) -> Self {
        field.normalize(&mut self.0);
        self
    }
}

impl SparseVec {
    /// Repeated columns add up.
    pub fn from_entries(entries: impl IntoIterator<Item = (usize, Scalar)>) -> Self {
        let mut entries: Vec<_> = entries
            .into_iter()
            .map(|(column, value)| (column as u32, value))
            .collect();
        add_up(&mut entries);
        Self(entries)
    }

    pub fn from_dense(values: impl IntoIterator<Item = Scalar>) -> Self {
        Self(
            (0..)
                .zip(values)
                .filter(|entry| !entry.1.is_zero())
                .collect(),
        )
    }

    pub fn unit(column: usize) -> Self {
        Self(vec![(column as u32, Scalar::ONE)])
    }

    pub fn dot(&self, other: &Self) -> Scalar {
        let (short, long) = if self.0.len() <= other.0.len() {
            (self, other)
        } else {
            (other, self)
        };
        let products = short
            .iter()
            .filter_map(|(column, x)| Some(x * long.get(column)?));
        products.fold(Scalar::ZERO, |sum, product| &sum + &product)
    }

    pub fn scaled(&self, factor: &Scalar) -> Self {
        Self(
            self.0
                .iter()
                .filter(|_| !factor.is_zero())
                .map(|(column, x)| (*column, x * factor))
                .collect(),
        )
    }

    /// Moves each entry to the column that `position` gives, or drops it. Entries that meet add up.
    pub fn renumbered(&self, position: impl Fn(usize) -> Option<usize>) -> Self {
        Self::from_entries(
            self.iter()
                .filter_map(|(column, x)| Some((position(column)?, x.clone()))),
        )
    }

    /// Roughly the bytes that the vector holds.
    pub fn heap_size(&self) -> usize {
        16 + self.0.capacity() * size_of::<Entry<Scalar>>()
            + self.0.iter().map(|x| x.1.heap_size()).sum::<usize>()
    }
}

/// A matrix in compressed rows.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct SparseMatrix<E = Scalar> {
    columns: usize,
    /// Where each row starts in `entries`, and then where the last one ends.
    starts: Vec<u32>,
    entries: Vec<Entry<E>>,
}

impl<E> SparseMatrix<E> {
    pub fn from_rows(columns: usize, rows: impl IntoIterator<Item = SparseVec<E>>) -> Self {
        let (mut starts, mut entries) = (vec![0], Vec::new());
        for row in rows {
            entries.extend(row.0);
            starts.push(entries.len() as u32);
        }
        entries.shrink_to_fit();
        Self {
            columns,
            starts,
            entries,
        }
    }

    pub fn rows(&self) -> usize {
        self.starts.len() - 1
    }

    pub fn columns(&self) -> usize {
        self.columns
    }

    /// The number of non-zero entries.
    pub fn nonzeros(&self) -> usize {
        self.entries.len()
    }

    #[inline]
    pub fn row_entries(&self, row: usize) -> &[Entry<E>] {
        &self.entries[self.starts[row] as usize..self.starts[row + 1] as usize]
    }

    pub fn row(&self, row: usize) -> impl Iterator<Item = (usize, &E)> + Clone {
        self.row_entries(row)
            .iter()
            .map(|(column, value)| (*column as usize, value))
    }

    pub fn row_vector(&self, row: usize) -> SparseVec<E>
    where
        E: Clone,
    {
        SparseVec(self.row_entries(row).to_vec())
    }

    /// Each non-zero entry as row, column and value, row by row.
    pub fn entries(&self) -> impl Iterator<Item = (usize, usize, &E)> + Clone {
        (0..self.rows()).flat_map(|row| {
            self.row(row)
                .map(move |(column, value)| (row, column, value))
        })
    }

    pub fn transpose(&self) -> Self
    where
        E: Clone + Default,
    {
        let mut starts = vec![0; self.columns + 1];
        self.entries
            .iter()
            .for_each(|entry| starts[entry.0 as usize + 1] += 1);
        (0..self.columns).for_each(|column| starts[column + 1] += starts[column]);
        let (mut next, mut entries) = (starts.clone(), vec![(0, E::default()); self.nonzeros()]);
        for (row, column, value) in self.entries() {
            entries[next[column] as usize] = (row as u32, value.clone());
            next[column] += 1;
        }
        Self {
            columns: self.rows(),
            starts,
            entries,
        }
    }
}

impl SparseMatrix {
    /// From rows, columns and values in any order. Repeated positions add up.
    pub fn from_entries(
        rows: usize,
        columns: usize,
        entries: impl IntoIterator<Item = (usize, usize, Scalar)>,
    ) -> Self {
        let mut entries: Vec<_> = entries
            .into_iter()
            .map(|(row, column, x)| (row as u32, column as u32, x))
            .collect();
        entries.sort_by_key(|entry| entry.0);
        debug_assert!(
            entries
                .iter()
                .all(|entry| (entry.0 as usize) < rows && (entry.1 as usize) < columns)
        );
        let mut entries = entries.into_iter().peekable();
        let rows = (0..rows as u32).map(|row| {
            let in_row = std::iter::from_fn(|| entries.next_if(|entry| entry.0 == row));
            SparseVec::from_entries(in_row.map(|(_, column, x)| (column as usize, x)))
        });
        Self::from_rows(columns, rows)
    }

    pub fn product(&self, other: &Self) -> Self {
        let row = |row| {
            Exact.combine(
                other.columns,
                self.row(row)
                    .map(|(middle, x)| (x, other.row_entries(middle))),
            )
        };
        Self::from_rows(other.columns, (0..self.rows()).map(row))
    }

    pub fn identity(size: usize) -> Self {
        Self::from_rows(size, (0..size).map(SparseVec::unit))
    }

    /// The inverse of an invertible matrix.
    pub fn inverse(&self) -> Self {
        let size = self.columns;
        let beside_identity = |row: usize| {
            SparseVec([self.row_entries(row), &[((size + row) as u32, Scalar::ONE)]].concat())
        };
        let echelon = Subspace::span(Exact, (0..size).map(beside_identity));
        let right_half = |row: &SparseVec| {
            row.renumbered(|column| column.checked_sub(size))
                .scaled(&Scalar::ONE.over(&row.0[0].1))
        };
        Self::from_rows(size, echelon.basis().iter().map(right_half))
    }

    /// A non-zero multiple with coprime integer coefficients. It maps each subspace as this matrix does.
    pub fn without_denominators(&self) -> Self {
        let content = self
            .entries
            .iter()
            .fold(Scalar::ZERO, |content, entry| content.gcd(&entry.1));
        let entries = self
            .entries
            .iter()
            .map(|(column, x)| (*column, x.over(&content)))
            .collect();
        Self {
            columns: self.columns,
            starts: self.starts.clone(),
            entries,
        }
    }
}
