//! Dot products of lists, and solutions of linear equations.

use std::borrow::Borrow;

use crate::algebra::{Field, SparseVec, Subspace};

pub fn dot<F: Field>(
    field: F,
    left: &[F::Element],
    right: impl Iterator<Item = impl Borrow<F::Element>>,
) -> F::Element {
    let pairs = left.iter().zip(right).filter(|pair| !field.is_zero(pair.0));
    let products = pairs.map(|(x, y)| field.mul(x, y.borrow()));
    products.fold(F::Element::default(), |sum, x| field.add(&sum, &x))
}

/// A solution whose free coordinates are 0. The constants stand in the column `unknowns`.
pub fn solution(equations: &Subspace, unknowns: usize) -> Option<SparseVec> {
    let entry = |form: &SparseVec| {
        let (pivot, lead) = form.iter().next().filter(|entry| entry.0 < unknowns)?;
        let constant = form.get(unknowns).cloned().unwrap_or_default();
        Some((pivot, -constant.over(lead)))
    };
    let entries: Option<Vec<_>> = equations.basis().iter().map(entry).collect();
    entries.map(SparseVec::from_entries)
}
