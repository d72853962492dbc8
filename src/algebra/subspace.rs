//! Vector subspaces in a canonical form.

use super::{Field, Scalar, SparseMatrix, SparseVec};

/// A subspace, as its reduced echelon basis with each row normalized by the field.
///
/// Equal subspaces are equal values, so they can be hashed. The default is the zero subspace.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Subspace<E = Scalar> {
    /// By rising pivot. A row's pivot is its first entry, and the other rows are zero there.
    rows: Vec<SparseVec<E>>,
}

fn pivot<E>(row: &SparseVec<E>) -> usize {
    row.entries()[0].0 as usize
}

fn width<E>(row: &SparseVec<E>) -> usize {
    row.entries().last().map_or(0, |entry| entry.0 as usize + 1)
}

/// Puts late first columns first. A vector that starts before all the pivots changes no row.
pub fn sort_for_insertion<E>(vectors: &mut [SparseVec<E>]) {
    vectors.sort_by_key(|vector| {
        let first = vector.entries().first().map(|entry| entry.0);
        (std::cmp::Reverse(first), vector.entries().len())
    });
}

impl<E: Clone + Default> Subspace<E> {
    pub fn span<F: Field<Element = E>>(
        field: F,
        vectors: impl IntoIterator<Item = SparseVec<E>>,
    ) -> Self {
        let vectors = vectors.into_iter();
        let mut space = Self {
            rows: Vec::with_capacity(vectors.size_hint().0.min(4)),
        };
        for vector in vectors {
            space.insert(field, vector);
        }
        space
    }

    /// The rows must be in reduced echelon form, up to scaling.
    pub fn from_echelon<F: Field<Element = E>>(
        field: F,
        rows: impl IntoIterator<Item = SparseVec<E>>,
    ) -> Self {
        Self {
            rows: rows.into_iter().map(|row| row.normalized(field)).collect(),
        }
    }

    pub fn whole<F: Field<Element = E>>(field: F, dimension: usize) -> Self {
        Self {
            rows: (0..dimension as u32)
                .map(|i| SparseVec::from_sorted(vec![(i, field.one())]))
                .collect(),
        }
    }

    pub fn dimension(&self) -> usize {
        self.rows.len()
    }

    pub fn basis(&self) -> &[SparseVec<E>] {
        &self.rows
    }

    pub fn pivots(&self) -> impl Iterator<Item = usize> {
        self.rows.iter().map(pivot)
    }

    /// The coefficients on the basis that match `vector` at the pivots: its coordinates, if it lies in the subspace.
    pub(super) fn coordinates<F: Field<Element = E>>(
        &self,
        field: F,
        vector: &SparseVec<E>,
    ) -> SparseVec<E> {
        let coordinate =
            |index: usize, x: &E| (index as u32, field.div(x, &self.rows[index].entries()[0].1));
        SparseVec::from_sorted(if self.rows.len() < vector.entries().len() {
            self.pivots()
                .enumerate()
                .filter_map(|(index, at)| Some(coordinate(index, vector.get(at)?)))
                .collect()
        } else {
            let row_at = |column| self.rows.binary_search_by_key(&column, pivot).ok();
            vector
                .iter()
                .filter_map(|(column, x)| Some(coordinate(row_at(column)?, x)))
                .collect()
        })
    }

    /// A multiple of what is left of `vector` once it is cleared at the pivots, or `None` if it is clear already.
    fn remainder<F: Field<Element = E>>(
        &self,
        field: F,
        vector: &SparseVec<E>,
        coordinates: &SparseVec<E>,
    ) -> Option<SparseVec<E>> {
        if coordinates.is_zero() {
            return None;
        }
        let negated = coordinates
            .iter()
            .map(|(index, x)| (index as u32 + 1, field.neg(x)));
        let mut factors: Vec<_> = std::iter::once((0, field.one())).chain(negated).collect();
        field.normalize(&mut factors);
        let row = |index: u32| {
            index
                .checked_sub(1)
                .map_or(vector, |index| &self.rows[index as usize])
        };
        let columns = factors
            .iter()
            .map(|(index, _)| width(row(*index)))
            .max()
            .unwrap_or(0);
        Some(field.combine(
            columns,
            factors.iter().map(|(index, x)| (x, row(*index).entries())),
        ))
    }

    /// The coordinates of a vector in the basis, or `None` if it lies outside.
    pub fn express<F: Field<Element = E>>(
        &self,
        field: F,
        vector: &SparseVec<E>,
    ) -> Option<SparseVec<E>> {
        let coordinates = self.coordinates(field, vector);
        self.remainder(field, vector, &coordinates)
            .as_ref()
            .unwrap_or(vector)
            .is_zero()
            .then_some(coordinates)
    }

    pub fn contains<F: Field<Element = E>>(&self, field: F, vector: &SparseVec<E>) -> bool {
        self.express(field, vector).is_some()
    }

    pub fn includes<F: Field<Element = E>>(&self, field: F, other: &Self) -> bool {
        other.dimension() <= self.dimension()
            && other.rows.iter().all(|row| self.contains(field, row))
    }

    /// Adds a vector. If the subspace grows, returns the new basis row.
    pub fn insert<F: Field<Element = E>>(
        &mut self,
        field: F,
        vector: SparseVec<E>,
    ) -> Option<&SparseVec<E>> {
        let new = self
            .remainder(field, &vector, &self.coordinates(field, &vector))
            .unwrap_or(vector)
            .normalized(field);
        let (column, lead) = new.entries().first()?;
        let position = self
            .rows
            .partition_point(|row| pivot(row) < *column as usize);
        for row in &mut self.rows[..position] {
            if let Some(x) = row.get(*column as usize) {
                let terms = [(lead, row.entries()), (&field.neg(x), new.entries())];
                *row = field
                    .combine(width(row).max(width(&new)), terms.into_iter())
                    .normalized(field);
            }
        }
        self.rows.insert(position, new);
        Some(&self.rows[position])
    }

    pub fn sum<F: Field<Element = E>>(&self, field: F, other: &Self) -> Self {
        let mut sum = self.clone();
        for row in &other.rows {
            sum.insert(field, row.clone());
        }
        sum
    }

    pub fn image<F: Field<Element = E>>(&self, field: F, matrix: &SparseMatrix<E>) -> Self {
        let mut images: Vec<_> = self
            .rows
            .iter()
            .map(|row| row.times(field, matrix))
            .collect();
        sort_for_insertion(&mut images);
        Self::span(field, images)
    }

    /// A basis of the linear forms on `columns` coordinates that vanish on the subspace: one for each
    /// column that is no pivot, with that column last.
    pub fn equations<F: Field<Element = E>>(&self, field: F, columns: usize) -> Vec<SparseVec<E>> {
        let mut forms: Vec<Option<Vec<_>>> = vec![Some(Vec::new()); columns];
        self.pivots().for_each(|column| forms[column] = None);
        for row in &self.rows {
            let (at, lead) = &row.entries()[0];
            for (column, x) in row.iter() {
                if let Some(form) = &mut forms[column] {
                    form.push((*at, field.neg(&field.div(x, lead))));
                }
            }
        }
        let finish = |(column, form): (u32, Option<Vec<_>>)| {
            let mut form = form?;
            form.push((column, field.one()));
            Some(SparseVec::from_sorted(form))
        };
        (0..).zip(forms).filter_map(finish).collect()
    }

    /// The number of non-zero entries in the basis.
    pub fn nonzeros(&self) -> usize {
        self.rows.iter().map(|row| row.entries().len()).sum()
    }
}

impl Subspace {
    /// Roughly the bytes that the subspace holds.
    pub fn heap_size(&self) -> usize {
        16 + self.rows.capacity() * size_of::<SparseVec>()
            + self.rows.iter().map(SparseVec::heap_size).sum::<usize>()
    }
}
