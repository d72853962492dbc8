//! Claims about all k. Both sides become automata on one letter, which are then compared.

use std::sync::Arc;

use num_bigint::BigInt;
use num_traits::One;

use super::along;
use super::surd::{Surd, is_square};
use super::value::{Parts, Recurrent, unary};
use crate::algebra::{NumberField, Scalar, SparseVec};
use crate::automata::limits::WEIGHT_BITS;
use crate::automata::operations::{cauchy, sum, word};
use crate::automata::{Letter, Wa, image, join_fields};
use crate::budget::Budget;
use crate::sequences::error::{Answer, Error, SpannedError, invalid, too_large};
use crate::sequences::expression::{Binary, Expression, ExpressionKind};

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum AlongVerdict {
    /// Both sides, as series that are equal. The word of j letters `k` stands for the jth value of
    /// k. One more letter, such as `sqrt(5)`, gives the coefficient of that root.
    Holds(Box<[Wa; 2]>),
    /// The least counterexample, and both values.
    Fails { k: u64, left: String, right: String },
}

/// `field` is the number field seen so far. A second one is refused before any arithmetic mixes
/// them.
fn evaluate(
    expression: &Expression,
    field: &mut Option<Arc<NumberField>>,
    budget: &Budget,
) -> Result<Recurrent, SpannedError> {
    let mut value = || -> Result<Recurrent, SpannedError> {
        budget.check()?;
        // A term at an index is refused below, whatever its field.
        if !matches!(expression.kind, ExpressionKind::Term(..)) {
            *field = join_fields(field.as_ref(), expression.field())?;
        }
        Ok(match &expression.kind {
            ExpressionKind::Constant(value) => Recurrent::constant(value.clone().into()),
            ExpressionKind::Variable(_) => Recurrent::Affine(Scalar::ONE, Scalar::ZERO),
            ExpressionKind::Along(wa, pattern, _) => {
                Recurrent::General(Parts::from([(BigInt::one(), along(wa, pattern, budget)?)]))
            }
            ExpressionKind::Call(function, arguments) => {
                let values = arguments.iter().map(|x| evaluate(x, field, budget));
                function.along_pattern(&values.collect::<Result<Vec<_>, _>>()?)?
            }
            ExpressionKind::Term(..) | ExpressionKind::Own(_) | ExpressionKind::Sum { .. } => {
                return Err(invalid("a claim along a pattern takes no index and no sum").into());
            }
            ExpressionKind::Binary(operator, left, right) => {
                let (left, right) = (
                    evaluate(left, field, budget)?,
                    evaluate(right, field, budget)?,
                );
                let minus_one = Recurrent::constant(Scalar::from(-1).into());
                match operator {
                    Binary::Add => left.plus(&right, budget)?,
                    Binary::Subtract => left.plus(&right.negated(budget)?, budget)?,
                    Binary::Multiply => left.times(&right, budget)?,
                    Binary::Divide => left.times(&right.power(&minus_one, budget)?, budget)?,
                    Binary::Power => left.power(&right, budget)?,
                }
            }
        })
    };
    value().map_err(|fault| fault.at(expression.span))
}

/// Drops the first `from` values of each part.
fn starting(mut parts: Parts, from: u64, budget: &Budget) -> Answer<Parts> {
    for part in parts.values_mut().map(|part| &mut part.representation) {
        for _ in 0..from {
            part.initial = image(&part.initial, &part.matrices[0], budget)?;
            if part
                .initial
                .iter()
                .any(|entry| entry.1.bits() > WEIGHT_BITS)
            {
                return Err(too_large(format!(
                    "a value has more than {WEIGHT_BITS} bits"
                )));
            }
        }
    }
    Ok(parts)
}

fn zero() -> Wa {
    unary(SparseVec::default(), vec![SparseVec::default()], 0)
}

/// One series for all parts.
fn joined(parts: &Parts, budget: &Budget) -> Answer<Wa> {
    let mut whole = parts.get(&BigInt::one()).cloned().unwrap_or_else(zero);
    for (radicand, part) in parts.iter().filter(|part| !part.0.is_one()) {
        let root = word(&[Letter::Name(format!("sqrt({radicand})"))], budget)?;
        whole = sum(&whole, &cauchy(part, &root, budget)?, budget)?;
    }
    Ok(whole)
}

/// Decides whether two expressions in one variable k are equal for all k from `from` on.
pub fn decide_along(
    left: &Expression,
    right: &Expression,
    from: u64,
    budget: &Budget,
) -> Result<AlongVerdict, SpannedError> {
    let mut field = None;
    let mut parts = |side| -> Result<Parts, SpannedError> {
        let parts = evaluate(side, &mut field, budget)?.parts(budget)?;
        Ok(starting(parts, from, budget)?)
    };
    let (left, right) = (parts(left)?, parts(right)?);
    let mut radicands: Vec<_> = left.keys().chain(right.keys()).collect();
    radicands.sort();
    radicands.dedup();
    let (zero, mut differences) = (zero(), Vec::new());
    for &radicand in &radicands {
        let [x, y] =
            [&left, &right].map(|side| &side.get(radicand).unwrap_or(&zero).representation);
        differences.extend(x.separating_word(y, budget)?);
    }
    let Some(word) = differences.into_iter().min_by_key(Vec::len) else {
        let sides = [joined(&left, budget)?, joined(&right, budget)?];
        return Ok(AlongVerdict::Holds(Box::new(sides)));
    };

    // The roots are independent over Q unless the product of two is rational.
    let related =
        |(at, x): (usize, &&BigInt)| radicands[..at].iter().any(|y| is_square(&(*x * *y)));
    let has_roots = radicands.iter().any(|radicand| !radicand.is_one());
    if radicands.iter().enumerate().any(related) || has_roots && field.is_some() {
        let reason = "the square roots may depend on each other or on the field";
        return Err(Error::Undecided(reason.into()).into());
    }
    let shown = |side: &Parts| -> Answer<String> {
        let term = |(root, part): (&BigInt, &Wa)| Ok((root.clone(), part.eval(&word, budget)?));
        Ok(side.iter().map(term).collect::<Answer<Surd>>()?.to_string())
    };
    Ok(AlongVerdict::Fails {
        k: from + word.len() as u64,
        left: shown(&left)?,
        right: shown(&right)?,
    })
}
