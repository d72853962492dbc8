//! The one sequence that obeys the lines of a block.

mod equation;
mod rewrite;
mod unfold;

use std::sync::Arc;

use num_bigint::BigInt;

pub(super) use equation::Equation;
pub use equation::Progression;
pub(super) use rewrite::vector_at;

use super::error::{Error, SpannedError, check};
use super::expression::Expression;
use super::guess::{Guess, check_terms, guess};
use super::index::Index;
use super::indexed::{Verdict, common_field, decide};
use super::limits;
use super::numbers::in_order;
use super::words::digit_signature;
use crate::algebra::{NumberField, Scalar};
use crate::automata::{Numeration, Signature, Wa, join_fields};
use crate::budget::{Budget, Stop};
use crate::span::Span;
use unfold::Equations;

/// Rewriting proves the rules that it uses. Up to this many rules times states, each is proved
/// again as a claim, which takes about a millisecond.
const PROVED_TWICE_SIZE: usize = 200;
/// How many open terms are given values, to show that the lines have two solutions.
const TRIED_OPEN_TERMS: usize = 16;

#[derive(Clone, Debug)]
pub struct SequenceBlock {
    pub name: String,
    /// The field that the block states. Its other series may bring one too.
    pub field: Option<Arc<NumberField>>,
    pub numeration: Numeration,
    pub lines: Vec<SequenceLine>,
}

/// The own term at `left` is `right`, for each value from `from` of the variable, if there is one.
#[derive(Clone, Debug)]
pub struct SequenceLine {
    pub span: Span,
    pub left: Index,
    pub right: Expression,
    pub from: BigInt,
}

/// The sequence that obeys all lines, once it is proved that they determine each term.
pub fn solve(block: &SequenceBlock, budget: &Budget) -> Result<Wa, SpannedError> {
    let sides: Vec<_> = block.lines.iter().map(|line| &line.right).collect();
    sides.iter().try_for_each(|side| side.require_indexed())?;
    let field = join_fields(block.field.as_ref(), common_field(&sides)?.as_ref())?;
    let equation = |line: &SequenceLine| {
        Equation::new(line, &block.numeration, budget).map_err(|fault| fault.at(line.span))
    };
    let equations: Vec<_> = block.lines.iter().map(equation).collect::<Result<_, _>>()?;
    let solved = solve_equations(&block.name, &block.numeration, &equations, budget);
    if let Err(fault) = &solved
        && let Error::PerhapsOpen { index, .. } = fault.error
        && has_solution(block, &equations, (index, Scalar::ZERO), budget)?
        && has_solution(block, &equations, (index, Scalar::ONE), budget)?
    {
        return Err(Error::Open(format!("{}[{index}]", block.name)).into());
    }
    let mut wa = solved?;
    wa.signature.field = field;
    Ok(wa)
}

/// Whether a solution is found that has this value at this index. Other open terms are tried as 0.
fn has_solution(
    block: &SequenceBlock,
    equations: &[Equation],
    (mut index, mut value): (usize, Scalar),
    budget: &Budget,
) -> Result<bool, Stop> {
    let mut equations = equations.to_vec();
    for _ in 0..TRIED_OPEN_TERMS {
        equations.push(Equation::value(index as u64, std::mem::take(&mut value)));
        let solved = solve_equations(&block.name, &block.numeration, &equations, budget);
        match solved.map_err(|fault| fault.error) {
            Err(Error::PerhapsOpen { index: next, .. }) => index = next,
            solved => return budget.check().map(|()| solved.is_ok()),
        }
    }
    Ok(false)
}

pub(super) fn solve_equations(
    name: &str,
    numeration: &Numeration,
    equations: &[Equation],
    budget: &Budget,
) -> Result<Wa, SpannedError> {
    let signature = digit_signature(&[numeration])?;
    let lines = Equations::new(name, numeration, equations, budget)?;
    let first_failure =
        |wa: &Wa, equations: &[&Equation]| -> Result<Option<SpannedError>, SpannedError> {
            let wa = Arc::new(wa.clone());
            for equation in equations {
                if let Verdict::Fails(at) = decide(&equation.claim(&wa), budget)? {
                    let term = format!("{name}[{}]", equation.left_index(at.numbers.first()));
                    return Ok(Some(Error::Contradiction(term).at(equation.span)));
                }
            }
            Ok(None)
        };
    let rules: Vec<_> = lines.rules.iter().map(|rule| rule.equation).collect();
    let terms = lines.terms(lines.horizon, budget)?;

    let wa = if let Some(rewritten) = rewrite::representation(&lines, terms.clone(), budget)? {
        let signature = Signature {
            field: rewritten.field().cloned(),
            ..signature
        };
        let wa = Wa::numbered(signature, rewritten.minimize(budget)?.representation);
        if (lines.overlap || rules.len() * wa.states.len() <= PROVED_TWICE_SIZE)
            && let Some(fault) = first_failure(&wa, &rules)?
        {
            check(
                lines.overlap,
                "a sequence breaks a rule that it was built from",
            )?;
            return Err(fault);
        }
        check_terms(&wa, 0, &terms, budget)?;
        in_order(&wa, numeration.order)
    } else {
        let mut terms = terms;
        loop {
            if let Guess::Found { wa, .. } = guess(numeration, 0, &terms, budget)?
                && first_failure(&wa, &rules)?.is_none()
            {
                break wa;
            }
            let tried = terms.len();
            let none = Error::Undecided(format!(
                "the lines determine `{name}`, but its first {tried} terms fit no automaton in \
                 {numeration} that obeys them. It may have none"
            ));
            // The terms of a regular sequence grow like a polynomial, so long ones rule it out.
            if tried >= limits::SOLVED_FROM_TERMS
                || terms.iter().any(|x| x.bits() > limits::SOLVED_FROM_BITS)
            {
                return Err(none.into());
            }
            terms = match lines.terms(2 * tried, budget) {
                Err(fault) if matches!(fault.error, Error::Stopped(Stop::TooLarge(_))) => {
                    return Err(none.into());
                }
                terms => terms?,
            };
        }
    };
    first_failure(&wa, &lines.later)?.map_or(Ok(wa), Err)
}
