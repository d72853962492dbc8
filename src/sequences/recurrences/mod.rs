//! The rules of a sequence in a base k, as a paper would state them.

mod search;
mod window;

use std::sync::Arc;

use super::block::{Equation, Progression, solve_equations};
use super::error::{Answer, Error, check, invalid};
use super::expression::{Binary, Expression, ExpressionKind, IndexVariable};
use super::numbers::{compare, msd_sequence, systems};
use super::words::digit_signature;
use crate::algebra::{NumberField, Scalar};
use crate::automata::{Numeration, Signature, System, Wa};
use crate::budget::Budget;
use crate::span::Span;

/// Lines that determine a sequence.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Recurrences {
    pub field: Option<Arc<NumberField>>,
    pub numeration: Numeration,
    /// The terms that the rules do not give, each after its index.
    pub values: Vec<(u64, Scalar)>,
    pub rules: Vec<Rule>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Rule {
    pub left: Progression,
    /// A sum, with a coefficient for each part.
    pub right: Vec<(Scalar, Part)>,
    /// The least n from which it holds.
    pub from: u64,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Part {
    /// The sequence itself. A negative index gives 0.
    Term(Progression),
    /// The variable n.
    Variable,
    One,
}

impl Recurrences {
    fn equations(&self) -> Vec<Equation> {
        let n = IndexVariable::named("n");
        let leaf = |kind| Expression::new(kind, Span::default());
        let left = |modulus: u64, offset: i64| (Scalar::from(-1), (modulus as i64, offset.into()));
        let value = |(index, value): &(u64, Scalar)| Equation::value(*index, value.clone());
        let rule = |rule: &Rule| {
            let (mut terms, mut rest) = (vec![left(rule.left.modulus, rule.left.offset)], vec![]);
            for (x, part) in rule.right.iter().cloned() {
                match part {
                    Part::Term(term) => terms.push((x, left(term.modulus, term.offset).1)),
                    Part::Variable => {
                        rest.push(leaf(ExpressionKind::Variable(n.clone())).scaled(x))
                    }
                    Part::One => rest.push(leaf(ExpressionKind::Constant(x))),
                }
            }
            Equation {
                span: Span::default(),
                variable: Some(n.clone()),
                from: rule.from.into(),
                terms,
                rest: rest.into_iter().reduce(|x, y| x.combined(Binary::Add, y)),
            }
        };
        let values = self.values.iter().map(value);
        values.chain(self.rules.iter().map(rule)).collect()
    }
}

/// The shortest of several sets of rules, each with the smallest moduli that its parts allow.
/// They are solved again, and the solution is proved to be the sequence.
pub fn recurrences(wa: &Wa, budget: &Budget) -> Answer<Recurrences> {
    let [numeration] = systems(wa)?[..] else {
        return Err(invalid(
            "recurrences are written for a sequence of one index",
        ));
    };
    let System::Base(_) = numeration.system else {
        return Err(invalid(format!(
            "recurrences are written in a base such as msd_2, and this series is in {}",
            numeration.described()
        )));
    };
    let signature = Signature {
        field: wa.signature.field.clone(),
        ..digit_signature(&[numeration])?
    };
    let minimal = msd_sequence(wa, budget)?
        .minimized(budget)?
        .over(&signature);
    let (values, rules) = search::shortest(&minimal.representation, budget)?;
    let found = Recurrences {
        field: wa.signature.field.clone(),
        numeration: numeration.clone(),
        values,
        rules,
    };
    let is_solution = match solve_equations("f", numeration, &found.equations(), budget) {
        Ok(solution) => compare(&solution, &minimal, budget)?.is_none(),
        Err(fault) if matches!(fault.error, Error::Stopped(_)) => return Err(fault.error),
        Err(_) => false,
    };
    check(is_solution, "the recurrences do not give the sequence back")?;
    Ok(found)
}
