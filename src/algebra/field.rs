//! The interface that polynomials, sparse vectors and subspaces are written over.

use std::cell::RefCell;
use std::fmt::Debug;
use std::hash::Hash;

use num_integer::Integer;

use super::number_field::add_unreduced;
use super::sparse::{Entry, SparseVec};
use super::{Polynomial, Scalar};

/// A field. Its value carries what its elements share, such as a prime.
pub trait Field: Copy + Send + Sync {
    /// The default element is zero.
    type Element: Clone + Default + Eq + Hash + Debug + Send + Sync;

    fn one(&self) -> Self::Element;
    fn is_zero(&self, x: &Self::Element) -> bool;
    fn add(&self, x: &Self::Element, y: &Self::Element) -> Self::Element;
    fn neg(&self, x: &Self::Element) -> Self::Element;
    fn mul(&self, x: &Self::Element, y: &Self::Element) -> Self::Element;
    /// Divides by an element that is not zero.
    fn div(&self, x: &Self::Element, y: &Self::Element) -> Self::Element;

    /// Rescales non-zero entries to the one multiple that stands for their direction.
    fn normalize(&self, entries: &mut [Entry<Self::Element>]);

    /// The sum of multiples of sparse rows that have `width` columns.
    fn combine<'a>(
        &self,
        width: usize,
        terms: impl Terms<'a, Self::Element>,
    ) -> SparseVec<Self::Element>
    where
        Self::Element: 'a;
}

/// Pairs of a coefficient and a sparse row.
pub trait Terms<'a, E: 'a>: Iterator<Item = (&'a E, &'a [Entry<E>])> + Clone {}

impl<'a, E: 'a, I: Iterator<Item = (&'a E, &'a [Entry<E>])> + Clone> Terms<'a, E> for I {}

/// A dense row that remembers which of its columns were written, so that reading it back is sparse.
#[derive(Default)]
pub(super) struct Accumulator<T> {
    values: Vec<T>,
    /// A bit for each column.
    written: Vec<u64>,
    /// The words of `written` that are not zero.
    words: Vec<usize>,
}

impl<T: Default + Clone> Accumulator<T> {
    /// Adds up `terms` by `step`, and converts the sums by `finish`, which drops zeros.
    #[inline]
    pub(super) fn sum<'a, E: 'a>(
        &mut self,
        width: usize,
        terms: impl Terms<'a, E>,
        mut step: impl FnMut(&mut T, &E, &E),
        finish: impl Fn(T) -> Option<E>,
    ) -> SparseVec<E> {
        if self.values.len() < width {
            self.values.resize(width, T::default());
            self.written.resize(width.div_ceil(64), 0);
        }
        for (coefficient, row) in terms {
            for (column, value) in row {
                let index = *column as usize / 64;
                if self.written[index] == 0 {
                    self.words.push(index);
                }
                self.written[index] |= 1 << (column % 64);
                step(&mut self.values[*column as usize], coefficient, value);
            }
        }
        self.words.sort_unstable();
        let count = |index: &usize| self.written[*index].count_ones() as usize;
        let mut entries = Vec::with_capacity(self.words.iter().map(count).sum());
        for index in self.words.drain(..) {
            let word = &mut self.written[index];
            while *word != 0 {
                let column = index * 64 + word.trailing_zeros() as usize;
                *word &= *word - 1;
                if let Some(value) = finish(std::mem::take(&mut self.values[column])) {
                    entries.push((column as u32, value));
                }
            }
        }
        SparseVec::from_sorted(entries)
    }
}

/// The rationals, or the number field that the elements name.
#[derive(Clone, Copy, Debug, Default)]
pub struct Exact;

thread_local! {
    static WORDS: RefCell<Accumulator<i64>> = RefCell::default();
    static SCALARS: RefCell<Accumulator<Scalar>> = RefCell::default();
    static POLYNOMIALS: RefCell<Accumulator<Vec<Scalar>>> = RefCell::default();
}

impl Field for Exact {
    type Element = Scalar;

    fn one(&self) -> Scalar {
        Scalar::ONE
    }

    fn is_zero(&self, x: &Scalar) -> bool {
        x.is_zero()
    }

    fn add(&self, x: &Scalar, y: &Scalar) -> Scalar {
        x + y
    }

    fn neg(&self, x: &Scalar) -> Scalar {
        -x
    }

    fn mul(&self, x: &Scalar, y: &Scalar) -> Scalar {
        x * y
    }

    fn div(&self, x: &Scalar, y: &Scalar) -> Scalar {
        x.over(y)
    }

    /// The first entry becomes a positive integer, and all coefficients coprime integers. So elimination
    /// stays in the integers, with one gcd for each row and none for each operation.
    fn normalize(&self, entries: &mut [Entry<Scalar>]) {
        let Some((_, first)) = entries.first() else {
            return;
        };
        if let Some(inverse) = first.field().and_then(|_| first.inverse()) {
            entries.iter_mut().for_each(|(_, x)| *x = &*x * &inverse);
        }
        let mut content = Scalar::ZERO;
        for (_, x) in entries.iter() {
            content = match (content.to_i64(), x.to_i64()) {
                (Some(1), _) if x.is_integer() => continue,
                (Some(a), Some(b)) => a.gcd(&b).into(),
                _ => content.gcd(x),
            };
        }
        if entries[0].1.is_negative() {
            content = -content;
        }
        if !content.is_one() {
            entries.iter_mut().for_each(|(_, x)| *x = x.over(&content));
        }
    }

    fn combine<'a>(&self, width: usize, terms: impl Terms<'a, Scalar>) -> SparseVec {
        let mut fits = terms
            .clone()
            .all(|(coefficient, _)| coefficient.to_i64().is_some());
        if fits {
            let step = |sum: &mut i64, x: &Scalar, y: &Scalar| match x
                .to_i64()
                .zip(y.to_i64())
                .and_then(|(x, y)| x.checked_mul(y)?.checked_add(*sum))
            {
                Some(next) => *sum = next,
                None => fits = false,
            };
            let finish = |sum: i64| (sum != 0).then(|| sum.into());
            let sum = WORDS.with_borrow_mut(|row| row.sum(width, terms.clone(), step, finish));
            if fits {
                return sum;
            }
        }
        let mut numbers = terms.clone().flat_map(|(coefficient, row)| {
            std::iter::once(coefficient).chain(row.iter().map(|entry| &entry.1))
        });
        if let Some(field) = numbers.find_map(Scalar::field) {
            let finish = |sum| Some(field.element(Polynomial::new(sum))).filter(|x| !x.is_zero());
            return POLYNOMIALS.with_borrow_mut(|row| row.sum(width, terms, add_unreduced, finish));
        }
        let step = Scalar::add_product;
        SCALARS.with_borrow_mut(|row| {
            row.sum(width, terms, step, |sum| (!sum.is_zero()).then_some(sum))
        })
    }
}
