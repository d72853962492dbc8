//! A line of a block, as a linear equation between its *own terms*: those of the sequence that the
//! block defines.

use std::sync::Arc;

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{Signed, Zero};

use super::SequenceLine;
use crate::algebra::{Scalar, show_sum};
use crate::automata::{Numeration, System, Wa};
use crate::budget::Budget;
use crate::sequences::error::{Answer, SpannedError, invalid, too_large};
use crate::sequences::expression::{Binary, Expression, ExpressionKind, IndexVariable, Relation};
use crate::sequences::index::Index;
use crate::sequences::indexed::{IndexedClaim, constant};
use crate::span::Span;

/// The indices `modulus`·n + `offset`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Progression {
    pub modulus: u64,
    pub offset: i64,
}

impl Progression {
    pub(in crate::sequences) fn at(self, n: i64) -> i64 {
        self.modulus as i64 * n + self.offset
    }

    /// As in `2*n + 1`.
    pub fn show(self, variable: &str) -> String {
        let [modulus, offset] = [self.modulus as i64, self.offset].map(Scalar::from);
        let terms = [(&modulus, Some(variable)), (&offset, None)].into_iter();
        show_sum(terms.filter(|term| !term.0.is_zero()))
    }
}

/// It says that `terms`, the own terms with their coefficients, and `rest` add up to 0.
#[derive(Clone)]
pub struct Equation {
    pub span: Span,
    pub variable: Option<IndexVariable>,
    /// The least value of the variable. The left side's index is not negative from there on.
    pub from: BigInt,
    /// The left side comes first. Each index is a modulus, which is not negative, and an offset.
    pub terms: Vec<(Scalar, (i64, BigInt))>,
    pub rest: Option<Expression>,
}

/// Own terms with their coefficients, and what else an expression adds.
#[derive(Default)]
struct Linear<'a> {
    terms: Vec<(Scalar, &'a Index)>,
    rest: Option<Expression>,
}

impl<'a> Linear<'a> {
    fn add(
        &mut self,
        factor: Scalar,
        part: &'a Expression,
        budget: &Budget,
    ) -> Result<(), SpannedError> {
        if !part.has_own_term() {
            let scaled = part.clone().scaled(factor);
            self.rest = Some(match self.rest.take() {
                Some(rest) => rest.combined(Binary::Add, scaled),
                None => scaled,
            });
            return Ok(());
        }
        let not_linear = || {
            let reason =
                "a line must be linear in the block's own terms, with constant coefficients";
            invalid(reason).at(part.span)
        };
        let coefficient = |other: &Expression| {
            let varies = |x: &Expression| match &x.kind {
                ExpressionKind::Term(_, indices) => indices.iter().any(Index::varies),
                kind => matches!(kind, ExpressionKind::Variable(_) | ExpressionKind::Own(_)),
            };
            match other.parts().any(varies) {
                true => Err(not_linear()),
                false => constant(other, budget),
            }
        };
        match &part.kind {
            ExpressionKind::Own(index) => self.terms.push((factor, index)),
            ExpressionKind::Binary(Binary::Power, base, power) if power.exponent()? == 1 => {
                self.add(factor, base, budget)?
            }
            ExpressionKind::Binary(operator @ (Binary::Add | Binary::Subtract), left, right) => {
                self.add(factor.clone(), left, budget)?;
                let adds = *operator == Binary::Add;
                self.add(if adds { factor } else { -factor }, right, budget)?;
            }
            ExpressionKind::Binary(Binary::Multiply, left, right) => {
                let (own, other) = if left.has_own_term() {
                    (left, right)
                } else {
                    (right, left)
                };
                self.add(&factor * &coefficient(other)?, own, budget)?;
            }
            ExpressionKind::Binary(Binary::Divide, left, right) => {
                let by_zero = || invalid("division by zero").at(part.span);
                let inverse = coefficient(right)?.inverse().ok_or_else(by_zero)?;
                self.add(&factor * &inverse, left, budget)?;
            }
            _ => return Err(not_linear()),
        }
        Ok(())
    }
}

/// The e with `base`^e = `number`, if there is one.
pub fn logarithm(number: u64, base: u32) -> Option<u32> {
    let exponent = number.checked_ilog(base.into())?;
    (u64::from(base).pow(exponent) == number).then_some(exponent)
}

fn progression(index: &Index, variable: Option<&IndexVariable>) -> Answer<(i64, BigInt)> {
    let mut modulus = 0i64;
    for (name, multiple) in &index.terms {
        if Some(name) != variable {
            return Err(invalid(format!(
                "a line has at most one variable, that of its left side, and `{name}` is not it"
            )));
        }
        let sum = modulus.checked_add(*multiple);
        modulus = sum.ok_or_else(|| too_large("an index is too large".into()))?;
    }
    if modulus < 0 {
        return Err(invalid(
            "the index of an own term cannot fall as the variable rises",
        ));
    }
    Ok((modulus, index.constant.clone()))
}

impl Equation {
    pub(super) fn new(
        line: &SequenceLine,
        numeration: &Numeration,
        budget: &Budget,
    ) -> Result<Self, SpannedError> {
        let variable = line.left.terms.first().map(|term| &term.0);
        let (modulus, offset) = progression(&line.left, variable)?;
        let mut from = line.from.clone().max(BigInt::ZERO);
        if variable.is_some() {
            let fits = match numeration.system {
                System::Base(base) => logarithm(modulus as u64, base).is_some(),
                _ => modulus > 0,
            };
            if !fits {
                return Err(SpannedError::from(invalid(format!(
                    "a rule's left side must be at a power of the base times its variable, plus a \
                     constant, and {modulus} is no such power in {numeration}"
                ))));
            }
            from = from.max((-&offset).div_ceil(&modulus.into()));
        } else if offset.is_negative() {
            return Err(invalid("a sequence has no term at a negative index").into());
        }
        let mut right = Linear::default();
        right.add(Scalar::ONE, &line.right, budget)?;
        let mut terms = vec![(Scalar::from(-1), (modulus, offset))];
        for (coefficient, index) in right.terms {
            terms.push((coefficient, progression(index, variable)?));
        }
        Ok(Self {
            span: line.span,
            variable: variable.cloned(),
            from,
            terms,
            rest: right.rest,
        })
    }

    /// The term at `index` is `value`.
    pub fn value(index: u64, value: Scalar) -> Self {
        let (span, kind) = (Span::default(), ExpressionKind::Constant(value));
        Self {
            span,
            variable: None,
            from: BigInt::ZERO,
            terms: vec![(Scalar::from(-1), (0, index.into()))],
            rest: Some(Expression::new(kind, span)),
        }
    }

    pub(super) fn left_index(&self, n: Option<&BigInt>) -> BigInt {
        let (modulus, offset) = &self.terms[0].1;
        n.map_or_else(BigInt::zero, |n| n * modulus) + offset
    }

    /// The claim that a sequence obeys this equation.
    pub(super) fn claim(&self, sequence: &Arc<Wa>) -> IndexedClaim {
        let span = self.span;
        let term = |(coefficient, (modulus, offset)): &(Scalar, (i64, BigInt))| {
            let index = Index {
                terms: self
                    .variable
                    .iter()
                    .map(|x| (x.clone(), *modulus))
                    .collect(),
                constant: offset.clone(),
            };
            let kind = ExpressionKind::Term(sequence.clone(), vec![index]);
            Expression::new(kind, span).scaled(coefficient.clone())
        };
        let terms = self.terms.iter().map(term).chain(self.rest.clone());
        let kind = ExpressionKind::Constant(Scalar::ZERO);
        let zero = Expression::new(kind, span);
        let from = |name: &IndexVariable| (name.clone(), self.from.clone());
        IndexedClaim {
            variables: self.variable.iter().map(from).collect(),
            left: terms.fold(zero.clone(), |sum, x| sum.combined(Binary::Add, x)),
            relation: Relation::Equal,
            right: zero,
        }
    }
}
