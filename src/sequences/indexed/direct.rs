//! An expression's value at given numbers, straight from its definition. It checks the tables,
//! with which it shares nothing but the values of the operands.

use std::sync::Arc;

use num_bigint::BigInt;
use num_traits::{Signed, ToPrimitive};

use crate::algebra::Scalar;
use crate::automata::{TermEvaluator, Wa};
use crate::budget::Budget;
use crate::sequences::expression::{Binary, Expression, ExpressionKind, IndexVariable, Range};
use crate::sequences::index::Index;
use crate::sequences::numbers::terms;

/// The most steps for one value. A sum that is longer is not checked.
const CHECKED_STEPS: usize = 2_000;
/// The largest power that is taken, in bits.
const CHECKED_POWER_BITS: u64 = 1 << 20;

pub struct DirectEvaluator<'a> {
    scope: Vec<(&'a IndexVariable, BigInt)>,
    series: Vec<(&'a Arc<Wa>, TermEvaluator<'a>)>,
    steps: usize,
    budget: &'a Budget,
}

impl<'a> DirectEvaluator<'a> {
    pub fn new(budget: &'a Budget) -> Self {
        Self {
            scope: Vec::new(),
            series: Vec::new(),
            steps: 0,
            budget,
        }
    }

    /// Whether the expression has this value, or else would take too long to tell.
    pub fn confirms(
        &mut self,
        expression: &'a Expression,
        variables: &'a [IndexVariable],
        numbers: &[BigInt],
        value: &Scalar,
    ) -> bool {
        (self.scope, self.steps) = (variables.iter().zip(numbers.iter().cloned()).collect(), 0);
        self.value(expression).is_none_or(|own| own == *value)
    }

    fn step(&mut self) -> Option<()> {
        self.steps += 1;
        (self.steps < CHECKED_STEPS).then_some(())
    }

    fn variable(&self, name: &IndexVariable) -> Option<&BigInt> {
        Some(&self.scope.iter().rfind(|entry| entry.0 == name)?.1)
    }

    fn index(&self, index: &Index) -> Option<BigInt> {
        let add =
            |sum: BigInt, (name, x): &(IndexVariable, i64)| Some(sum + self.variable(name)? * x);
        index.terms.iter().try_fold(index.constant.clone(), add)
    }

    fn value(&mut self, expression: &'a Expression) -> Option<Scalar> {
        self.step()?;
        match &expression.kind {
            ExpressionKind::Constant(value) => Some(value.clone()),
            ExpressionKind::Variable(name) => Some(self.variable(name)?.clone().into()),
            ExpressionKind::Term(wa, indices) => {
                let numbers: Option<Vec<_>> = indices.iter().map(|x| self.index(x)).collect();
                let known = self.series.iter().position(|x| Arc::ptr_eq(x.0, wa));
                let at = known.unwrap_or(self.series.len());
                if known.is_none() {
                    self.series.push((wa, terms(wa).ok()?));
                }
                self.series[at].1.at(&numbers?, self.budget).ok()
            }
            ExpressionKind::Own(_) | ExpressionKind::Along(..) => None,
            ExpressionKind::Call(function, arguments) => {
                let values = arguments.iter().map(|argument| self.value(argument));
                function.value(&values.collect::<Option<Vec<_>>>()?)
            }
            ExpressionKind::Binary(operator, left, right) => {
                let (left, right) = (self.value(left)?, self.value(right)?);
                Some(match operator {
                    Binary::Add => &left + &right,
                    Binary::Subtract => &left - &right,
                    Binary::Multiply => &left * &right,
                    Binary::Divide => &left * &right.inverse()?,
                    Binary::Power => {
                        let exponent = u32::try_from(right.to_i64()?).ok()?;
                        let is_small = left.bits() * u64::from(exponent) <= CHECKED_POWER_BITS;
                        is_small.then(|| left.pow(exponent))?
                    }
                })
            }
            ExpressionKind::Sum {
                variables,
                range,
                body,
            } => self.sum(variables, range.as_ref()?, body),
        }
    }

    /// Only for a range whose variables all stand on the left, with positive multiples.
    fn sum(
        &mut self,
        names: &'a [IndexVariable],
        range: &Range,
        body: &'a Expression,
    ) -> Option<Scalar> {
        let on_left = |name: &IndexVariable| range.left.terms.iter().any(|term| term.0 == *name);
        let is_simple = names.iter().all(on_left)
            && range.left.terms.iter().all(|term| term.1 > 0)
            && !range.right.terms.iter().any(|x| names.contains(&x.0))
            && !range.relation.allows(std::cmp::Ordering::Greater);
        is_simple.then_some(())?;
        let right = self.index(&range.right)?;
        let side = (&right - &range.left.constant).abs().to_usize()?;
        let side = side.checked_add(1)?;
        let (outer, mut sum) = (self.scope.len(), Scalar::ZERO);
        for mut point in 0..side.checked_pow(names.len() as u32)? {
            self.step()?;
            for name in names {
                self.scope.push((name, (point % side).into()));
                point /= side;
            }
            if range.relation.allows(self.index(&range.left)?.cmp(&right)) {
                sum += &self.value(body)?;
            }
            self.scope.truncate(outer);
        }
        Some(sum)
    }
}
