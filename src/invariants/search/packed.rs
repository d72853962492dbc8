//! A subspace modulo a prime, in a form that is small both for a low and for a high dimension.

use crate::algebra::{Field, PrimeField};

/// The reduced echelon basis without its pivot columns, which form an identity matrix. For
/// dimension k in a space of dimension d, that leaves k·(d − k) entries. Equal subspaces are equal
/// values.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct PackedSpace {
    dimension: usize,
    /// The pivots, rising, and then the free columns, rising.
    columns: Box<[u32]>,
    /// Row after row, on the free columns.
    entries: Box<[u64]>,
}

impl PackedSpace {
    pub fn zero(width: usize) -> Self {
        Self {
            dimension: 0,
            columns: (0..width as u32).collect(),
            entries: Box::default(),
        }
    }

    pub fn dimension(&self) -> usize {
        self.dimension
    }

    /// The number of free columns.
    pub fn codimension(&self) -> usize {
        self.columns.len() - self.dimension
    }

    pub fn heap_size(&self) -> usize {
        size_of_val(&*self.columns) + size_of_val(&*self.entries)
    }

    fn row(&self, index: usize) -> &[u64] {
        &self.entries[index * self.codimension()..][..self.codimension()]
    }

    /// Writes the basis to `rows`, in full.
    pub fn unpack(&self, rows: &mut Vec<u64>) {
        let (pivots, free) = self.columns.split_at(self.dimension);
        rows.clear();
        rows.resize(self.dimension * self.columns.len(), 0);
        for (index, row) in rows.chunks_mut(self.columns.len()).enumerate() {
            row[pivots[index] as usize] = 1;
            for (column, x) in free.iter().zip(self.row(index)) {
                row[*column as usize] = *x;
            }
        }
    }

    /// Finds what full `rows` add to this subspace.
    pub fn extend(&self, field: PrimeField, rows: &[u64], extension: &mut Extension) {
        let (pivots, free) = self.columns.split_at(self.dimension);
        extension.clear();
        for row in rows.chunks(self.columns.len()) {
            let sums = &mut extension.sums;
            sums.clear();
            sums.extend(free.iter().map(|column| u128::from(row[*column as usize])));
            for (index, pivot) in pivots.iter().enumerate() {
                subtract(field, sums, row[*pivot as usize], self.row(index));
            }
            extension.insert_sums(field);
        }
    }

    /// The sum with the rows that `extend` was given.
    pub fn extended(&self, field: PrimeField, extension: &mut Extension) -> Self {
        extension.reduce(field);
        let Extension {
            rows,
            leads,
            sums,
            still_free,
            order,
        } = extension;
        let (pivots, free) = self.columns.split_at(self.dimension);
        still_free.clear();
        still_free.extend((0..free.len()).filter(|at| !leads.contains(at)));
        let new_row = |index: usize| &rows[index * free.len()..][..free.len()];

        let new_pivots = leads.iter().map(|lead| free[*lead]);
        order.clear();
        order.extend(pivots.iter().copied().chain(new_pivots).zip(0..));
        order.sort_unstable();
        let mut entries = Vec::with_capacity(order.len() * still_free.len());
        for &(_, index) in &*order {
            let is_old = index < self.dimension;
            let row = match is_old {
                true => self.row(index),
                false => new_row(index - self.dimension),
            };
            if !is_old || leads.iter().all(|lead| row[*lead] == 0) {
                entries.extend(still_free.iter().map(|at| row[*at]));
                continue;
            }
            sums.clear();
            sums.extend(row.iter().map(|x| u128::from(*x)));
            for (other, lead) in leads.iter().enumerate() {
                subtract(field, sums, row[*lead], new_row(other));
            }
            entries.extend(still_free.iter().map(|at| field.reduce(sums[*at])));
        }
        let pivots = order.iter().map(|row| row.0);
        Self {
            dimension: order.len(),
            columns: pivots
                .chain(still_free.iter().map(|at| free[*at]))
                .collect(),
            entries: entries.into(),
        }
    }
}

#[inline]
fn subtract(field: PrimeField, sums: &mut [u128], factor: u64, row: &[u64]) {
    if factor != 0 {
        let negated = u128::from(field.neg(&factor));
        for (sum, x) in sums.iter_mut().zip(row) {
            *sum += negated * u128::from(*x);
        }
    }
}

/// Independent vectors on the free columns of a subspace. Each is zero where an earlier one leads.
/// Finding them takes no division, since most sums are needed only for their dimension.
#[derive(Default)]
pub struct Extension {
    rows: Vec<u64>,
    /// For each row, its first non-zero column.
    leads: Vec<usize>,
    sums: Vec<u128>,
    /// The columns where no row leads.
    still_free: Vec<usize>,
    /// Each row of the sum: its pivot, and its number among the old rows and then the new ones.
    order: Vec<(u32, usize)>,
}

impl Extension {
    pub fn dimension(&self) -> usize {
        self.leads.len()
    }

    fn clear(&mut self) {
        self.rows.clear();
        self.leads.clear();
    }

    /// Adds the vector in `sums`, unless the rows span it.
    fn insert_sums(&mut self, field: PrimeField) {
        let (start, width) = (self.rows.len(), self.sums.len());
        let reduced = |sum: &u128| if *sum == 0 { 0 } else { field.reduce(*sum) };
        self.rows.extend(self.sums.iter().map(reduced));
        let (earlier, row) = self.rows.split_at_mut(start);
        for (index, lead) in self.leads.iter().enumerate() {
            clear_column(field, row, &earlier[index * width..][..width], *lead);
        }
        match row.iter().position(|x| *x != 0) {
            Some(lead) => self.leads.push(lead),
            None => self.rows.truncate(start),
        }
    }

    /// Makes each row 1 where it leads, and zero where another does.
    fn reduce(&mut self, field: PrimeField) {
        let width = self.sums.len();
        for (index, lead) in self.leads.iter().enumerate() {
            let (earlier, row) = self.rows.split_at_mut(index * width);
            for other in earlier.chunks_mut(width) {
                clear_column(field, other, &row[..width], *lead);
            }
        }
        // One inverse serves all rows: that of the product of their leading entries.
        let mut products = vec![1];
        for (index, lead) in self.leads.iter().enumerate() {
            products.push(field.mul(&products[index], &self.rows[index * width + lead]));
        }
        let mut inverse = field.inverse(products[self.leads.len()]);
        for (index, lead) in self.leads.iter().enumerate().rev() {
            let row = &mut self.rows[index * width..][..width];
            let factor = field.mul(&inverse, &products[index]);
            inverse = field.mul(&inverse, &row[*lead]);
            for x in row.iter_mut().filter(|x| **x != 0) {
                *x = field.mul(x, &factor);
            }
        }
    }
}

/// Replaces `row` by a combination with `other` that is zero in a column where `other` is not.
#[inline]
fn clear_column(field: PrimeField, row: &mut [u64], other: &[u64], column: usize) {
    if row[column] != 0 {
        let (scale, factor) = (
            u128::from(other[column]),
            u128::from(field.neg(&row[column])),
        );
        for (x, y) in row.iter_mut().zip(other) {
            *x = field.reduce(scale * u128::from(*x) + factor * u128::from(*y));
        }
    }
}
