//! The truth of one claim. It passes only on a proof: bounds that leave both answers open settle nothing.

use super::series::{Expressions, Value, located, same_field};
use super::stopped;
use crate::automata::{CompareError, Difference, compare};
use crate::invariants::{Analysis, Class, Goal, Report};
use crate::meaning::arithmetic::Computed;
use crate::syntax::tree::{Claim, Expr, Measure, Property, Relation};
use crate::syntax::{Code, Diagnostic, quote};

pub(super) fn check(expressions: &mut Expressions, claim: Claim) -> Computed<()> {
    let refutation = match claim {
        Claim::Equal {
            left,
            right,
            negated,
        } => match (difference(expressions, left, right)?, negated) {
            (None, true) => Some("the two sides are equal".into()),
            (Some(_), true) => None,
            (difference, false) => difference,
        },
        Claim::Bound {
            measure,
            series,
            relation,
            bound,
        } => refute_bound(expressions, measure, series, relation, bound)?,
        Claim::Is {
            series,
            property,
            negated,
        } => refute_property(expressions, series, property, negated)?,
    };
    match refutation {
        Some(reason) => Err(Diagnostic::new(
            Code::FalseClaim,
            expressions.item.span,
            format!("this claim is false: {reason}"),
        )),
        None => Ok(()),
    }
}

/// Where and how the two sides differ, if they do.
fn difference(expressions: &mut Expressions, left: Expr, right: Expr) -> Computed<Option<String>> {
    let span = left.span.to(right.span);
    let (f, g) = match (expressions.value(left)?, expressions.value(right)?) {
        (Value::Number(x), Value::Number(y)) => {
            same_field(&x, &y, span)?;
            return Ok((x != y).then(|| format!("the left side is {x} and the right side is {y}")));
        }
        (f, g) => (expressions.promote(f, span)?, expressions.promote(g, span)?),
    };
    let describe = |Difference {
                        word,
                        shown,
                        left,
                        right,
                    }| {
        let word = if word.is_empty() {
            "the empty word".into()
        } else {
            format!("the word {shown}")
        };
        format!("on {word}, the left side is {left} and the right side is {right}")
    };
    match compare(&f.to_wa(), &g.to_wa(), expressions.budget) {
        Ok(difference) => Ok(difference.map(describe)),
        Err(CompareError::Fields(mismatch)) => Err(located(mismatch.into(), span)),
        Err(CompareError::Stopped(stop)) => Err(stopped(stop, span)),
    }
}

/// Works on a series only until `decided` accepts its report, or the time is up.
fn report(
    expressions: &mut Expressions,
    series: Expr,
    goal: Goal,
    decided: impl Fn(&Report) -> bool,
) -> Computed<Report> {
    let (automaton, budget) = (expressions.automaton(series)?, expressions.budget);
    let mut analysis = Analysis::of(&automaton, &automaton.to_wa(), budget)
        .map_err(|stop| stopped(stop, series.span))?;
    for goal in [Goal::Hint, goal] {
        if !decided(&analysis.report()) {
            analysis.settle(goal, budget);
        }
    }
    Ok(analysis.report())
}

/// Whether the relation holds for every number from `min` to `max`, or for none.
fn verdict(relation: Relation, bound: usize, (min, max): (usize, usize)) -> Option<bool> {
    let holds = |number: usize| match relation {
        Relation::Equal => number == bound,
        Relation::NotEqual => number != bound,
        Relation::Less => number < bound,
        Relation::AtMost => number <= bound,
        Relation::Greater => number > bound,
        Relation::AtLeast => number >= bound,
    };
    (min..=max)
        .all(|number| holds(number) == holds(min))
        .then(|| holds(min))
}

fn refute_bound(
    expressions: &mut Expressions,
    measure: Measure,
    series: Expr,
    relation: Relation,
    bound: usize,
) -> Computed<Option<String>> {
    let (figure, class) = match measure {
        Measure::Dimension => ("minimal dimension", Class::Linear),
        Measure::Registers => ("least number of registers", Class::Linear),
        Measure::AffineRegisters => ("least number of affine registers", Class::Affine),
    };
    let bounds = |report: &Report| match measure {
        Measure::Dimension => (report.minimal_dimension, report.minimal_dimension),
        Measure::Registers => (report.linear.registers.min, report.linear.registers.max),
        Measure::AffineRegisters => (report.affine.registers.min, report.affine.registers.max),
    };
    let decided = |report: &Report| verdict(relation, bound, bounds(report)).is_some();
    let (min, max) = bounds(&report(
        expressions,
        series,
        Goal::Registers(class),
        decided,
    )?);
    let value = if min == max {
        min.to_string()
    } else {
        format!("between {min} and {max}")
    };
    let known = format!(
        "the {figure} of {} is {value}",
        quote(expressions.document.slice(series.span))
    );
    match verdict(relation, bound, (min, max)) {
        Some(holds) => Ok((!holds).then_some(known)),
        None => Err(Diagnostic::new(Code::Unsettled, series.span, known)),
    }
}

fn refute_property(
    expressions: &mut Expressions,
    series: Expr,
    property: Property,
    negated: bool,
) -> Computed<Option<String>> {
    let answer = |report: &Report| match property {
        Property::Sequential => (report.sequential, "sequential"),
        Property::Unambiguous => (report.unambiguous, "unambiguous"),
    };
    let (answer, adjective) = answer(&report(expressions, series, Goal::Report, |report| {
        answer(report).0.is_some()
    })?);
    let name = quote(expressions.document.slice(series.span));
    match answer {
        Some(holds) if holds != negated => Ok(None),
        Some(true) => Ok(Some(format!("{name} is {adjective}"))),
        Some(false) => Ok(Some(format!("no {adjective} automaton gives {name}"))),
        None => Err(Diagnostic::new(
            Code::Unsettled,
            series.span,
            format!("a limit was reached before it was known whether {name} is {adjective}"),
        )),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn bounds_decide_a_claim_only_when_every_value_agrees() {
        assert_eq!(verdict(Relation::AtMost, 5, (2, 5)), Some(true));
        assert_eq!(verdict(Relation::AtMost, 1, (2, 5)), Some(false));
        assert_eq!(verdict(Relation::AtMost, 4, (2, 5)), None);
        assert_eq!(verdict(Relation::NotEqual, 3, (2, 5)), None);
        assert_eq!(verdict(Relation::Equal, 6, (2, 5)), Some(false));
    }
}
