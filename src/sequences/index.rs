//! What may stand between square brackets.

use num_bigint::BigInt;

use super::error::{Error, SpannedError, invalid};
use super::expression::{Binary, Expression, ExpressionKind, IndexVariable};
use crate::algebra::Scalar;

/// A sum of whole multiples of variables, plus a constant.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Index {
    pub terms: Vec<(IndexVariable, i64)>,
    pub constant: BigInt,
}

impl Index {
    pub fn sum_of(variables: &[IndexVariable]) -> Self {
        Self {
            terms: variables.iter().map(|x| (x.clone(), 1)).collect(),
            constant: BigInt::ZERO,
        }
    }

    /// Fractions may cancel on the way, as in `(2*n + 4)/2`.
    pub fn of(expression: &Expression) -> Result<Self, SpannedError> {
        let refuse = || {
            let is_exponential = |part: &Expression| matches!(&part.kind, ExpressionKind::Binary(Binary::Power, base, _) if matches!(base.kind, ExpressionKind::Constant(_)));
            let advice = match expression.parts().any(is_exponential) {
                true => "; powers of the base are a pattern of digits, as in `f(1 0^k)`",
                false => "",
            };
            let reason = format!(
                "an index is a sum of whole multiples of variables, plus a constant{advice}"
            );
            invalid(reason).at(expression.span)
        };
        let mut coefficients = Vec::new();
        add_multiple(expression, &Scalar::ONE, &mut coefficients).ok_or_else(refuse)?;
        let mut index = Self::default();
        for (variable, coefficient) in coefficients {
            let whole = coefficient.to_rational().filter(|x| x.is_integer());
            let whole = whole.ok_or_else(refuse)?.to_integer();
            let Some(variable) = variable else {
                index.constant = whole;
                continue;
            };
            let too_large = |_| Error::LargeMultiple.at(expression.span);
            index
                .terms
                .push((variable.clone(), whole.try_into().map_err(too_large)?));
        }
        Ok(index)
    }

    pub fn varies(&self) -> bool {
        !self.terms.is_empty()
    }

    pub fn variables(&self) -> impl Iterator<Item = &IndexVariable> {
        self.terms.iter().map(|term| &term.0)
    }
}

/// Adds `factor` times an affine expression to the coefficient of each variable, and of none.
fn add_multiple<'a>(
    expression: &'a Expression,
    factor: &Scalar,
    coefficients: &mut Vec<(Option<&'a IndexVariable>, Scalar)>,
) -> Option<()> {
    let times = |number: &Scalar| number.to_rational().map(|_| factor * number);
    let (variable, amount) = match &expression.kind {
        ExpressionKind::Constant(number) => (None, times(number)?),
        ExpressionKind::Variable(variable) => (Some(variable), factor.clone()),
        ExpressionKind::Binary(Binary::Add, left, right) => {
            add_multiple(left, factor, coefficients)?;
            return add_multiple(right, factor, coefficients);
        }
        ExpressionKind::Binary(Binary::Multiply, left, right) => {
            return match (&left.kind, &right.kind) {
                (ExpressionKind::Constant(number), _) => {
                    add_multiple(right, &times(number)?, coefficients)
                }
                (_, ExpressionKind::Constant(number)) => {
                    add_multiple(left, &times(number)?, coefficients)
                }
                _ => None,
            };
        }
        _ => return None,
    };
    match coefficients.iter_mut().find(|known| known.0 == variable) {
        Some(known) => known.1 += &amount,
        None => coefficients.push((variable, amount)),
    }
    Some(())
}
