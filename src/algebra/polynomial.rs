//! Polynomials in one variable over a field.

use std::convert::Infallible;

use num_bigint::BigUint;

use super::Field;

/// The coefficients from the constant term up, with no zero at the end.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Polynomial<E>(Vec<E>);

impl<E: Clone + Default + PartialEq> Polynomial<E> {
    pub fn new(mut coefficients: Vec<E>) -> Self {
        while coefficients.last() == Some(&E::default()) {
            coefficients.pop();
        }
        Self(coefficients)
    }

    pub fn monomial<F: Field<Element = E>>(field: F, degree: usize) -> Self {
        let mut coefficients = vec![E::default(); degree];
        coefficients.push(field.one());
        Self(coefficients)
    }

    pub fn coefficients(&self) -> &[E] {
        &self.0
    }

    pub fn into_coefficients(self) -> Vec<E> {
        self.0
    }

    pub fn is_zero(&self) -> bool {
        self.0.is_empty()
    }

    /// Zero for the zero polynomial too.
    pub fn degree(&self) -> usize {
        self.0.len().saturating_sub(1)
    }

    pub fn add<F: Field<Element = E>>(&self, field: F, other: &Self) -> Self {
        let (mut sum, short) = if self.0.len() < other.0.len() {
            (other.0.clone(), self)
        } else {
            (self.0.clone(), other)
        };
        sum.iter_mut()
            .zip(&short.0)
            .for_each(|(x, y)| *x = field.add(x, y));
        Self::new(sum)
    }

    pub fn sub<F: Field<Element = E>>(&self, field: F, other: &Self) -> Self {
        self.add(field, &Self(other.0.iter().map(|x| field.neg(x)).collect()))
    }

    pub fn mul<F: Field<Element = E>>(&self, field: F, other: &Self) -> Self {
        let mut product = vec![E::default(); self.0.len() + other.0.len()];
        for (i, x) in self.0.iter().enumerate() {
            product[i..]
                .iter_mut()
                .zip(&other.0)
                .for_each(|(sum, y)| *sum = field.add(sum, &field.mul(x, y)));
        }
        Self::new(product)
    }

    /// Divides each coefficient by a non-zero element.
    pub fn over<F: Field<Element = E>>(&self, field: F, divisor: &E) -> Self {
        let inverse = field.div(&field.one(), divisor);
        Self(self.0.iter().map(|x| field.mul(x, &inverse)).collect())
    }

    pub fn monic<F: Field<Element = E>>(&self, field: F) -> Self {
        self.0
            .last()
            .map_or_else(Self::default, |lead| self.over(field, lead))
    }

    /// The quotient and the remainder by a non-zero polynomial.
    pub fn div_rem<F: Field<Element = E>>(&self, field: F, divisor: &Self) -> (Self, Self) {
        let (lead, rest) = divisor.0.split_last().expect("a non-zero divisor");
        let inverse = field.div(&field.one(), lead);
        let mut remainder = self.0.clone();
        let mut quotient = vec![E::default(); remainder.len().saturating_sub(rest.len())];
        for (shift, digit) in quotient.iter_mut().enumerate().rev() {
            *digit = field.mul(&remainder.pop().unwrap_or_default(), &inverse);
            let factor = field.neg(digit);
            remainder[shift..]
                .iter_mut()
                .zip(rest)
                .for_each(|(x, y)| *x = field.add(x, &field.mul(&factor, y)));
        }
        (Self(quotient), Self::new(remainder))
    }

    pub fn mul_mod<F: Field<Element = E>>(&self, field: F, other: &Self, modulus: &Self) -> Self {
        self.mul(field, other).div_rem(field, modulus).1
    }

    pub fn pow_mod<F: Field<Element = E>>(
        &self,
        field: F,
        exponent: &BigUint,
        modulus: &Self,
    ) -> Self {
        let multiply = |x: &Self, y: &Self| x.mul_mod(field, y, modulus);
        super::power(Self::monomial(field, 0), self, exponent, multiply)
    }

    pub fn derivative<F: Field<Element = E>>(&self, field: F) -> Self {
        let exponents =
            std::iter::successors(Some(field.one()), |n| Some(field.add(n, &field.one())));
        let terms = self.0.iter().skip(1).zip(exponents);
        Self::new(terms.map(|(x, exponent)| field.mul(x, &exponent)).collect())
    }

    /// The monic greatest common divisor. At each division, `step` is given the divisor's leading
    /// coefficient and the quotient by the monic divisor, and may end the algorithm.
    pub(super) fn euclid<F: Field<Element = E>, X>(
        &self,
        field: F,
        other: &Self,
        mut step: impl FnMut(&E, &Self) -> Result<(), X>,
    ) -> Result<Self, X> {
        let (mut last, mut next) = (self.clone(), other.clone());
        while let Some(lead) = next.0.last() {
            let divisor = next.over(field, lead);
            let (quotient, remainder) = last.div_rem(field, &divisor);
            step(lead, &quotient)?;
            (last, next) = (divisor, remainder);
        }
        Ok(last.monic(field))
    }

    pub fn gcd<F: Field<Element = E>>(&self, field: F, other: &Self) -> Self {
        let Ok(gcd) = self.euclid(field, other, |_, _| Ok::<_, Infallible>(()));
        gcd
    }

    /// The s for which s·self is the monic greatest common divisor modulo `modulus`, which is not
    /// zero. For coprime polynomials that is the inverse.
    pub fn inverse_mod<F: Field<Element = E>>(&self, field: F, modulus: &Self) -> Self {
        let (mut last, mut next) = (Self::monomial(field, 0), Self::default());
        let Ok(_) = self.euclid(field, modulus, |lead, quotient| {
            let scaled = next.over(field, lead);
            next = last.sub(field, &quotient.mul(field, &scaled));
            last = scaled;
            Ok::<_, Infallible>(())
        });
        last
    }
}
