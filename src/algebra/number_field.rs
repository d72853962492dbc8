//! Finite extensions of Q, each given by a generator and its minimal polynomial.

use std::fmt;
use std::hash::{Hash, Hasher};
use std::sync::Arc;

use num_rational::BigRational;

use super::factor::proper_factor;
use super::limits::{FIELD_COEFFICIENT, FIELD_DEGREE};
use super::{Exact, Polynomial, Scalar, show_polynomial};
use crate::budget::{Budget, Stop};

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum FieldError {
    #[error("the equation does not depend on `{0}`")]
    Constant(String),
    #[error("the field has degree {0}, and the limit is {FIELD_DEGREE}")]
    Degree(usize),
    #[error("a coefficient of the field's polynomial has more than {FIELD_COEFFICIENT} bits")]
    Coefficient,
    #[error("the polynomial is reducible, so it defines no field: it is ({0})*({1})")]
    Reducible(String, String),
    #[error(transparent)]
    Stopped(#[from] Stop),
}

/// Q(r) for a root r of an irreducible polynomial.
#[derive(Debug, PartialEq, Eq, Hash)]
pub struct NumberField {
    name: String,
    /// Monic.
    polynomial: Polynomial<Scalar>,
}

impl NumberField {
    /// The coefficients start with the constant term.
    pub fn new(
        generator: &str,
        coefficients: &[BigRational],
        budget: &Budget,
    ) -> Result<Arc<Self>, FieldError> {
        let polynomial = Polynomial::new(coefficients.iter().cloned().map(Scalar::from).collect());
        match polynomial.degree() {
            0 => return Err(FieldError::Constant(generator.into())),
            degree if degree > FIELD_DEGREE => return Err(FieldError::Degree(degree)),
            _ => {}
        }
        let polynomial = polynomial.monic(Exact);
        if polynomial
            .coefficients()
            .iter()
            .any(|x| x.bits() > FIELD_COEFFICIENT)
        {
            return Err(FieldError::Coefficient);
        }
        if let Some(factor) = proper_factor(&polynomial, budget)? {
            let cofactor = polynomial.div_rem(Exact, &factor).0;
            return Err(FieldError::Reducible(
                show(&factor, generator),
                show(&cofactor, generator),
            ));
        }
        Ok(Arc::new(Self {
            name: generator.into(),
            polynomial,
        }))
    }

    /// The generator's name.
    pub fn name(&self) -> &str {
        &self.name
    }

    pub fn degree(&self) -> usize {
        self.polynomial.degree()
    }

    /// The generator's minimal polynomial, which is monic.
    pub fn polynomial(&self) -> &Polynomial<Scalar> {
        &self.polynomial
    }

    pub fn generator(self: &Arc<Self>) -> Scalar {
        self.element(Polynomial::monomial(Exact, 1))
    }

    /// The value of a polynomial at the generator.
    pub(super) fn element(self: &Arc<Self>, value: Polynomial<Scalar>) -> Scalar {
        let (mut coefficients, degree) = (value.into_coefficients(), self.degree());
        let lower = &self.polynomial.coefficients()[..degree];
        while coefficients.len() > degree {
            let top = -coefficients.pop().unwrap_or_default();
            let shift = coefficients.len() - degree;
            add_product(&mut coefficients, shift, &top, lower);
        }
        let value = Polynomial::new(coefficients);
        match value.coefficients() {
            [] => Scalar::ZERO,
            [rational] => rational.clone(),
            _ => Scalar::from_algebraic(Algebraic {
                field: self.clone(),
                value,
            }),
        }
    }
}

/// Writes what follows the keyword `field`, such as `Q(r) where r^2 = 2`.
impl fmt::Display for NumberField {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let lead = Polynomial::monomial(Exact, self.degree());
        let rest = lead.sub(Exact, &self.polynomial);
        let (left, right) = match rest.coefficients() {
            [_, _, ..] if rest.coefficients().last().is_some_and(Scalar::is_negative) => {
                (&self.polynomial, &Polynomial::default())
            }
            _ => (&lead, &rest),
        };
        write!(
            f,
            "Q({}) where {} = {}",
            self.name,
            show(left, &self.name),
            show(right, &self.name)
        )
    }
}

fn show(polynomial: &Polynomial<Scalar>, variable: &str) -> String {
    show_polynomial(polynomial.coefficients(), variable)
}

/// An irrational element of a number field, as a reduced polynomial in the generator.
#[derive(PartialEq, Eq)]
pub(super) struct Algebraic {
    field: Arc<NumberField>,
    value: Polynomial<Scalar>,
}

impl Algebraic {
    pub(super) fn field(&self) -> &Arc<NumberField> {
        &self.field
    }

    pub(super) fn coefficients(&self) -> &[Scalar] {
        self.value.coefficients()
    }

    pub(super) fn inverse(&self) -> Scalar {
        self.field
            .element(self.value.inverse_mod(Exact, &self.field.polynomial))
    }

    pub(super) fn sum(x: &Scalar, y: &Scalar) -> Scalar {
        let mut sum = x.coefficients().to_vec();
        add_product(&mut sum, 0, &Scalar::ONE, y.coefficients());
        Self::field_of(x, y).element(Polynomial::new(sum))
    }

    pub(super) fn product(x: &Scalar, y: &Scalar) -> Scalar {
        let mut product = Vec::new();
        add_unreduced(&mut product, x, y);
        Self::field_of(x, y).element(Polynomial::new(product))
    }

    fn field_of<'a>(x: &'a Scalar, y: &'a Scalar) -> &'a Arc<NumberField> {
        let field = x.field().or(y.field()).expect("one operand is irrational");
        debug_assert!(y.field().is_none_or(|other| other == field));
        field
    }
}

/// Adds the product of two numbers to a polynomial in the generator. A sum of such products needs
/// only one reduction, by `NumberField::element`.
pub(super) fn add_unreduced(sum: &mut Vec<Scalar>, x: &Scalar, y: &Scalar) {
    for (shift, factor) in x.coefficients().iter().enumerate().rev() {
        add_product(sum, shift, factor, y.coefficients());
    }
}

/// Adds a rational multiple of some coefficients, moved up by `shift` places.
fn add_product(sum: &mut Vec<Scalar>, shift: usize, factor: &Scalar, coefficients: &[Scalar]) {
    if sum.len() < shift + coefficients.len() {
        sum.resize(shift + coefficients.len(), Scalar::ZERO);
    }
    for (sum, coefficient) in sum[shift..].iter_mut().zip(coefficients) {
        sum.add_product(factor, coefficient);
    }
}

impl Hash for Algebraic {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.value.hash(state);
    }
}

impl fmt::Display for Algebraic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&show(&self.value, &self.field.name))
    }
}
