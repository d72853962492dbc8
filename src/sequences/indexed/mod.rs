//! Definitions and claims by index.
//!
//! One construction gives every form. A subexpression is a table with a track for each variable,
//! a relation is a table of zeros and ones, and f[2n + 1] is the sum over m of [m = 2n + 1]·f[m].

mod claim;
mod custom;
mod direct;
mod evaluate;
mod relations;
mod table;

use num_bigint::BigInt;

pub use claim::{IndexedClaim, Verdict, decide};
pub(super) use evaluate::common_field;
pub(super) use table::{Table, Tables};

use super::error::{Error, SpannedError, check, invalid};
use super::expression::{Expression, ExpressionKind, IndexVariable};
use super::numbers::{systems, terms};
use crate::algebra::Scalar;
use crate::automata::{Numeration, Wa};
use crate::budget::Budget;
use direct::DirectEvaluator;
use evaluate::{Tabulator, common_system};

/// How many of a new sequence's first terms are computed again from its definition.
const CHECKED_TERMS: usize = 12;

/// The sequence of an expression, with a track for each variable. It ignores leading zeros, and is
/// 0 on other words than numerals. Its system is the one given, or else that of its first operand.
pub fn define(
    variables: &[IndexVariable],
    expression: &Expression,
    system: Option<&Numeration>,
    budget: &Budget,
) -> Result<Wa, SpannedError> {
    let first_operand = || {
        expression.parts().find_map(|part| match &part.kind {
            ExpressionKind::Term(wa, _) => Some(systems(wa).ok()?[0].clone()),
            _ => None,
        })
    };
    let Some(system) = common_system(&[expression], system)?.or_else(first_operand) else {
        return Err(Error::NoSystem.into());
    };
    if variables.is_empty() {
        return Err(invalid("a sequence needs a variable").into());
    }
    let mut tabulator = Tabulator::new(&[expression], Some(&system), budget)?;
    let tracks = tabulator.bind(variables);
    let table = tabulator.table(expression)?;
    let wa = tabulator.series(table, &tracks)?;

    let (mut direct, mut values) = (DirectEvaluator::new(budget), terms(&wa)?);
    for n in 0..CHECKED_TERMS {
        let numbers: Vec<BigInt> = (1..=tracks.len()).map(|i| (n / i).into()).collect();
        let value = values.at(&numbers, budget)?;
        let agrees = direct.confirms(expression, variables, &numbers, &value);
        check(agrees, "a sequence differs from its definition")?;
    }
    Ok(wa)
}

/// The value of an expression with no free variable.
pub fn constant(expression: &Expression, budget: &Budget) -> Result<Scalar, SpannedError> {
    let table = Tabulator::new(&[expression], None, budget)?.table(expression)?;
    Ok(table.constant().expect("no variable is in scope"))
}
