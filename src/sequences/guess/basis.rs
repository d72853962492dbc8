//! Independent rows of terms, each no longer than the one before.

use crate::algebra::Field;
use crate::budget::{Budget, Stop};
use crate::sequences::linear::dot;

/// It keeps an adjugate in place of an inverse, so integer terms never give a fraction.
#[derive(Clone)]
pub struct RowBasis<E> {
    /// Each row, after the number of its state.
    rows: Vec<(usize, Vec<E>)>,
    /// As many columns, on which the rows form an invertible matrix.
    pivots: Vec<usize>,
    determinant: E,
    /// The columns of that matrix's adjugate.
    adjugate: Vec<Vec<E>>,
}

impl<E: Clone + Default + PartialEq> RowBasis<E> {
    pub fn new<F: Field<Element = E>>(field: F) -> Self {
        Self {
            rows: Vec::new(),
            pivots: Vec::new(),
            determinant: field.one(),
            adjugate: Vec::new(),
        }
    }

    pub fn len(&self) -> usize {
        self.rows.len()
    }

    pub fn last_pivot(&self) -> usize {
        self.pivots.iter().copied().max().unwrap_or(0)
    }

    /// The combination that gives every term of a row, which must reach past the pivots. If there
    /// is none, the row joins the basis as `state`.
    pub fn express_or_add<F: Field<Element = E>>(
        &mut self,
        field: F,
        row: Vec<E>,
        state: usize,
        budget: &Budget,
    ) -> Result<Option<Vec<(usize, E)>>, Stop> {
        // The only possible coefficients, times the determinant.
        let at_pivots: Vec<_> = self.pivots.iter().map(|&at| row[at].clone()).collect();
        let mut factors = Vec::new();
        for column in &self.adjugate {
            budget.check()?;
            factors.push(dot(field, &at_pivots, column.iter()));
        }
        for (at, term) in row.iter().enumerate() {
            if at % 16 == 0 {
                budget.check()?;
            }
            let expected = dot(field, &factors, self.rows.iter().map(|old| &old.1[at]));
            let actual = field.mul(term, &self.determinant);
            if expected != actual {
                let residual = field.add(&actual, &field.neg(&expected));
                self.border(field, at, &factors, residual, budget)?;
                self.rows.push((state, row));
                return Ok(None);
            }
        }
        let states = self.rows.iter().map(|old| old.0);
        let coefficients = factors.iter().map(|x| field.div(x, &self.determinant));
        Ok(Some(states.zip(coefficients).collect()))
    }

    /// Extends the adjugate by a row and a pivot, in quadratic time. The new determinant is
    /// `residual`, the difference at that pivot between the row and the combination `factors`. As
    /// in Bareiss's method, each division is exact.
    fn border<F: Field<Element = E>>(
        &mut self,
        field: F,
        pivot: usize,
        factors: &[E],
        residual: E,
        budget: &Budget,
    ) -> Result<(), Stop> {
        let column: Vec<_> = self.rows.iter().map(|old| old.1[pivot].clone()).collect();
        let solve = |at: usize| dot(field, &column, self.adjugate.iter().map(|x| &x[at]));
        let solved: Vec<_> = (0..column.len()).map(solve).collect();
        for (old, factor) in self.adjugate.iter_mut().zip(factors) {
            budget.check()?;
            for (entry, x) in old.iter_mut().zip(&solved) {
                let sum = field.add(&field.mul(entry, &residual), &field.mul(factor, x));
                *entry = field.div(&sum, &self.determinant);
            }
            old.push(field.neg(factor));
        }
        let mut last: Vec<_> = solved.iter().map(|x| field.neg(x)).collect();
        last.push(std::mem::replace(&mut self.determinant, residual));
        self.adjugate.push(last);
        self.pivots.push(pivot);
        Ok(())
    }
}
