//! Claims about all values of their variables.

use std::cmp::Ordering;

use num_bigint::BigInt;
use num_traits::Signed;

use super::direct::DirectEvaluator;
use super::evaluate::Tabulator;
use super::relations::AffineForm;
use super::table::Table;
use crate::algebra::Scalar;
use crate::automata::operations::sum;
use crate::automata::{Order, Representation, System, Wa};
use crate::budget::Budget;
use crate::sequences::error::{Answer, Error, SpannedError, check};
use crate::sequences::expression::{Expression, IndexVariable, Relation};
use crate::sequences::limits;
use crate::sequences::numbers::{Mismatch, compare, in_order, numbers_of, systems};
use crate::sequences::orbit::VectorOrbit;
use crate::sequences::words::{complement, minus};

#[derive(Clone, Debug)]
pub struct IndexedClaim {
    /// Each variable, and its least value.
    pub variables: Vec<(IndexVariable, BigInt)>,
    pub left: Expression,
    pub relation: Relation,
    pub right: Expression,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Verdict {
    /// For an equation with variables, both sides as series that are equal on every word.
    Holds(Option<Box<[Wa; 2]>>),
    /// The least counterexample, in the order of the variables.
    Fails(Mismatch),
}

/// An equation is always decided. Any other comparison is decided if the difference of its sides
/// takes finitely many values, or has no weight of the wrong sign, or fails early.
pub fn decide(claim: &IndexedClaim, budget: &Budget) -> Result<Verdict, SpannedError> {
    let (names, bounds): (Vec<_>, Vec<_>) = claim.variables.iter().cloned().unzip();
    let mut tabulator = Tabulator::new(&[&claim.left, &claim.right], None, budget)?;
    let variables = tabulator.bind(&names);
    let sides = [
        tabulator.table(&claim.left)?,
        tabulator.table(&claim.right)?,
    ];
    let verdict = if variables.is_empty() {
        let [left, right] = sides.map(|side| side.constant().unwrap_or_default());
        let numbers = Vec::new();
        match holds(claim.relation, &(&left - &right))? {
            true => Verdict::Holds(None),
            false => Verdict::Fails(Mismatch {
                numbers,
                left,
                right,
            }),
        }
    } else {
        let mut domain = tabulator.tables.constant(Scalar::ONE)?;
        for (&variable, bound) in variables.iter().zip(bounds).filter(|x| x.1.is_positive()) {
            let form = AffineForm {
                constant: -bound,
                ..AffineForm::variable(variable)
            };
            let above = tabulator.tables.condition(&form, Relation::AtLeast)?;
            domain = tabulator.tables.times(&domain, &above)?;
        }
        let within =
            |side: &Table| tabulator.series(tabulator.tables.times(&domain, side)?, &variables);
        let sides = [within(&sides[0])?, within(&sides[1])?];
        let mismatch = match claim.relation {
            Relation::Equal => compare(&sides[0], &sides[1], budget)?,
            relation => {
                tabulator.tables.require_order()?;
                let domain = tabulator.series(domain, &variables)?;
                violation(&sides, relation, &domain, budget)?
            }
        };
        let proof = (claim.relation == Relation::Equal).then(|| Box::new(sides));
        mismatch.map_or(Verdict::Holds(proof), Verdict::Fails)
    };
    if let Verdict::Fails(at) = &verdict {
        if at.numbers.iter().any(BigInt::is_negative) {
            tabulator.tables.require_order()?;
        }
        let mut direct = DirectEvaluator::new(budget);
        let confirmed = direct.confirms(&claim.left, &names, &at.numbers, &at.left)
            && direct.confirms(&claim.right, &names, &at.numbers, &at.right)
            && !holds(claim.relation, &(&at.left - &at.right))?;
        check(confirmed, "a counterexample is none")?;
    }
    Ok(verdict)
}

/// Whether `difference RELATION 0` holds.
fn holds(relation: Relation, difference: &Scalar) -> Answer<bool> {
    let by_order = !matches!(relation, Relation::Equal | Relation::NotEqual);
    if by_order && difference.field().is_some() {
        let reason = "the elements of a number field have no order";
        return Err(Error::Undecided(reason.into()));
    }
    Ok(relation.allows(match difference.is_negative() {
        true => Ordering::Less,
        false if difference.is_zero() => Ordering::Equal,
        false => Ordering::Greater,
    }))
}

/// The least numbers in the domain at which the relation fails. Both sides are 0 outside the
/// domain.
fn violation(
    [left, right]: &[Wa; 2],
    relation: Relation,
    domain: &Wa,
    budget: &Budget,
) -> Answer<Option<Mismatch>> {
    // The claim becomes `gap WANTED 0`. Where a 0 would fail that, the gap is set to 1 outside the
    // domain.
    let (larger, smaller, wanted) = match relation {
        Relation::Less => (right, left, Relation::Greater),
        Relation::AtMost => (right, left, Relation::AtLeast),
        other => (left, right, other),
    };
    let mut gap = minus(larger, smaller, budget)?;
    if wanted != Relation::AtLeast {
        gap = sum(&gap, &complement(domain, budget)?, budget)?;
    }
    let gap = in_order(&gap, Order::Msd).minimized(budget)?;
    if wanted == Relation::AtLeast && has_no_negative_weight(&gap.representation) {
        return Ok(None);
    }
    let mut orbit = VectorOrbit::new(&gap.representation);
    for next in 0..limits::INEQUALITY_VECTORS.get() {
        if !orbit.reach(next + 1, budget)? {
            return Ok(None);
        }
        if !holds(wanted, &orbit.value(next))? {
            let numbers = numbers_of(&gap, &orbit.word(next), budget)?;
            return Mismatch::at(numbers, left, right, budget).map(Some);
        }
    }
    let digits = orbit.word(limits::INEQUALITY_VECTORS.get() - 1).len() - 1;
    let system = systems(&gap)?[0].system.clone();
    let written = match system {
        System::Base(base) => format!("base {base}"),
        _ => format!("the system `{system}`"),
    };
    Err(Error::Undecided(format!(
        "it holds for all numbers of up to {digits} digits in {written}, but only an equation is always decided"
    )))
}

fn has_no_negative_weight(series: &Representation) -> bool {
    let mut weights = series.weights();
    weights.all(|weight| weight.field().is_none() && !weight.is_negative())
}
