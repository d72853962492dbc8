//! Polynomials modulo a prime and a monic polynomial. Every inner loop is a dot product, reduced once.

use super::{Field, PrimeField};

/// Elements are given by as many coefficients as the modulus has degrees, from the constant term up.
pub struct QuotientRing {
    field: PrimeField,
    /// The element equal to x^degree.
    wrap: Vec<u64>,
    /// The same, from the top coefficient down.
    wrap_reversed: Vec<u64>,
}

impl QuotientRing {
    /// The ring in which x^n is the element `wrap`, of n ≥ 1 coefficients.
    pub fn new(field: PrimeField, wrap: Vec<u64>) -> Self {
        Self {
            field,
            wrap_reversed: wrap.iter().rev().copied().collect(),
            wrap,
        }
    }

    pub fn degree(&self) -> usize {
        self.wrap.len()
    }

    /// The element equal to x^degree.
    pub fn wrap(&self) -> &[u64] {
        &self.wrap
    }

    pub fn one(&self) -> Vec<u64> {
        (0..self.degree())
            .map(|power| u64::from(power == 0))
            .collect()
    }

    /// Multiplies by x.
    pub fn shift(&self, element: &mut [u64]) {
        element.rotate_right(1);
        let top = std::mem::take(&mut element[0]);
        element
            .iter_mut()
            .zip(&self.wrap)
            .for_each(|(x, y)| *x = self.field.add(x, &self.field.mul(&top, y)));
    }

    /// Roughly the nanoseconds that `mul` takes.
    pub fn mul_work(&self) -> usize {
        60 + self.degree() * (self.degree() + 20)
    }

    pub fn mul(&self, left: &[u64], right: &[u64]) -> Vec<u64> {
        let (field, n) = (self.field, self.degree());
        let reversed: Vec<_> = right.iter().rev().copied().collect();
        // The coefficient of x^(n + i) in the product, plus what the higher ones wrap onto it.
        let mut quotient = vec![0; n - 1];
        for i in (0..n - 1).rev() {
            quotient[i] = field.add(
                &field.dot(&left[i + 1..], &reversed),
                &field.dot(&quotient[i + 1..], &self.wrap_reversed),
            );
        }
        let low = |i: usize| {
            field.add(
                &field.dot(left, &reversed[n - 1 - i..]),
                &field.dot(&quotient, &self.wrap_reversed[n - 1 - i..]),
            )
        };
        (0..n).map(low).collect()
    }
}
