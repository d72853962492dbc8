//! The truth of one claim. It passes only on a proof: bounds that leave both answers open settle nothing.

use std::sync::Arc;

use super::indexed::{failed, series_or_sequence};
use super::series::ItemEvaluator;
use super::{compare, stopped};
use crate::automata::{Automaton, Letter};
use crate::budget::Stop;
use crate::invariants::{Analysis, Class, Goal, Refusal, Report};
use crate::meaning::arithmetic::Computed;
use crate::sequences::{self, Boundedness};
use crate::syntax::tree::{Claim, Expr, LowerBound, Measure, Property, Referent, Relation};
use crate::syntax::{Code, Diagnostic, Span, quote};

/// The values of a bounded sequence that a message lists.
const LISTED: usize = 40;

/// Why a claim is false, if it is.
pub(super) type WhyFalse = Option<String>;

/// A fact about automata that a claim's verdict follows from.
#[derive(Clone, Debug)]
pub enum Evidence {
    Figures(Operand, Box<Analysis>),
    Equal([Operand; 2]),
    Different([Operand; 2], Vec<Letter>),
    Value(Operand, Vec<Letter>),
}

#[derive(Clone, Debug)]
pub struct Operand {
    /// As it is written.
    pub name: String,
    pub automaton: Arc<Automaton>,
    /// Whether it is anything but a block of the file.
    pub computed: bool,
}

impl ItemEvaluator<'_> {
    pub(super) fn keep(&mut self, evidence: impl FnOnce(&Self) -> Evidence) {
        if self.keeps_evidence {
            let evidence = evidence(self);
            self.notes.evidence.push(evidence);
        }
    }

    pub(super) fn operand(&self, written: Span, automaton: &Arc<Automaton>) -> Operand {
        let name = self.document.slice(written).trim_end();
        let mention = self.item.mention_at(written.start());
        let is_lone_name = mention.is_some_and(|mention| self.document.slice(mention.span) == name);
        let block = match self.item.referent_at(written) {
            Some(Referent::Series(index)) if is_lone_name => Some(index),
            _ => None,
        };
        let block = block.filter(|&index| self.document.items[index].is_block());
        let given = block.and_then(|index| self.operands.get(&index));
        Operand {
            name: name.to_owned(),
            computed: given.is_none_or(|given| given != automaton),
            automaton: automaton.clone(),
        }
    }
}

/// Succeeds only when the claim is proved.
pub(super) fn check(
    evaluator: &mut ItemEvaluator,
    claim: Claim,
    lower_bounds: &[LowerBound],
) -> Computed<()> {
    let (code, message) = match refute(evaluator, claim, lower_bounds) {
        Ok(None) => return Ok(()),
        Ok(Some(reason)) => {
            let warnings_if_false = &mut evaluator.warnings_if_false;
            evaluator.notes.diagnostics.append(warnings_if_false);
            (Code::FalseClaim, format!("this claim is false: {reason}"))
        }
        Err(Diagnostic {
            code: Code::Unsettled,
            message,
            ..
        }) => (
            Code::UnsettledClaim,
            format!("this claim is not settled: {message}"),
        ),
        Err(error) => return Err(error),
    };
    Err(Diagnostic::new(code, evaluator.item.span, message))
}

fn refute(
    evaluator: &mut ItemEvaluator,
    claim: Claim,
    lower_bounds: &[LowerBound],
) -> Computed<WhyFalse> {
    Ok(match claim {
        Claim::Compare {
            left,
            relation,
            right,
        } => compare::refute(evaluator, [left, right], relation, lower_bounds)?,
        Claim::Bound {
            measure,
            series,
            relation,
            bound,
        } => refute_bound(evaluator, measure, series, relation, bound)?,
        Claim::Is {
            series,
            property,
            negated,
        } => match property {
            Property::Sequential => {
                refute_property(evaluator, series, "sequential", |x| x.sequential, negated)?
            }
            Property::Unambiguous => {
                refute_property(evaluator, series, "unambiguous", |x| x.unambiguous, negated)?
            }
            Property::Bounded => refute_boundedness(evaluator, series, negated)?,
        },
    })
}

/// The automaton that ignores leading zeros and is 0 on invalid numerals.
fn as_sequence(
    evaluator: &mut ItemEvaluator,
    automaton: Arc<Automaton>,
    span: Span,
) -> Computed<Arc<Automaton>> {
    let wa = evaluator.for_indexing(automaton, span)?;
    let sequence = sequences::sequence(&wa, evaluator.budget);
    Ok(Arc::new(Automaton::Wa(
        sequence.map_err(|error| failed(error, span))?,
    )))
}

fn refute_boundedness(
    evaluator: &mut ItemEvaluator,
    series: Expr,
    negated: bool,
) -> Computed<WhyFalse> {
    let (automaton, span) = (series_or_sequence(evaluator, series)?, series.span);
    let wa = evaluator.for_indexing(automaton.clone(), span)?;
    let found = sequences::bounded(&wa, evaluator.budget).map_err(|error| failed(error, span))?;
    let name = quote(evaluator.document.slice(span));
    let list = |values: &[crate::algebra::Scalar]| {
        let shown: Vec<_> = values
            .iter()
            .take(LISTED)
            .map(ToString::to_string)
            .collect();
        shown.join(", ")
    };
    let remark = match &found {
        Boundedness::Bounded(values) if values.len() > LISTED => {
            let (count, last) = (values.len(), &values[values.len() - 1]);
            format!(
                "{name} is bounded: it takes the {count} values {}, …, {last}",
                list(values)
            )
        }
        Boundedness::Bounded(values) => {
            format!("{name} is bounded: it takes the values {}", list(values))
        }
        Boundedness::Unbounded { pattern, first } => {
            format!(
                "{name} is not bounded: along the digits {} it takes {}, …",
                quote(pattern),
                list(first)
            )
        }
    };
    evaluator.notes.remark = Some(remark.clone());
    if evaluator.keeps_evidence {
        let sequence = as_sequence(evaluator, automaton, span)?;
        let decided =
            |report: &Report| report.affine.registers.min > 0 || report.affine.registers.max == 0;
        report(
            evaluator,
            &sequence,
            span,
            Goal::Registers(Class::Affine),
            decided,
        )?;
    }
    Ok((matches!(found, Boundedness::Bounded(_)) == negated).then_some(remark))
}

/// Works on a series only until `decided` accepts its report, or the time is up.
fn report(
    evaluator: &mut ItemEvaluator,
    automaton: &Arc<Automaton>,
    span: Span,
    goal: Goal,
    decided: impl Fn(&Report) -> bool,
) -> Computed<Report> {
    let budget = evaluator.budget;
    let mut analysis =
        Analysis::of(automaton, &automaton.to_wa(), budget).map_err(|stop| stopped(stop, span))?;
    for goal in [Goal::Hint, goal] {
        if !decided(&analysis.report()) {
            analysis.settle(goal, budget);
        }
    }
    if let Some(fault @ Stop::Internal(_)) = analysis.stop() {
        return Err(stopped(fault.clone(), span));
    }
    let report = analysis.report();
    evaluator.keep(|evaluator| {
        Evidence::Figures(evaluator.operand(span, automaton), Box::new(analysis))
    });
    Ok(report)
}

/// Whether the relation holds for every number from `min` to `max`, or for none.
pub fn verdict(relation: Relation, bound: usize, (min, max): (usize, usize)) -> Option<bool> {
    let holds = |number: usize| relation.allows(number.cmp(&bound));
    (min..=max)
        .all(|number| holds(number) == holds(min))
        .then(|| holds(min))
}

/// A series with no additive CRA has no such number, so no comparison with it is true or false.
fn additive_registers(
    evaluator: &ItemEvaluator,
    automaton: &Automaton,
    span: Span,
) -> Computed<usize> {
    let budget = evaluator.budget;
    let mut analysis =
        Analysis::of(automaton, &automaton.to_wa(), budget).map_err(|stop| stopped(stop, span))?;
    analysis.additive_registers(budget).map_err(|refusal| {
        let code = match refusal {
            Refusal::Impossible(_) => Code::InvalidOperation,
            Refusal::Unsettled(_) => Code::Unsettled,
            Refusal::Internal(_) => Code::Internal,
        };
        Diagnostic::new(code, span, refusal.to_string())
    })
}

fn refute_bound(
    evaluator: &mut ItemEvaluator,
    measure: Measure,
    series: Expr,
    relation: Relation,
    bound: usize,
) -> Computed<WhyFalse> {
    let mut automaton = series_or_sequence(evaluator, series)?;
    if measure == Measure::Rank && automaton.signature().numeration.iter().any(Option::is_some) {
        automaton = as_sequence(evaluator, automaton, series.span)?;
    }
    let mut reported = |class, bounds: fn(&Report) -> (usize, usize)| {
        let decided = |report: &Report| verdict(relation, bound, bounds(report)).is_some();
        let goal = Goal::Registers(class);
        report(evaluator, &automaton, series.span, goal, decided).map(|report| bounds(&report))
    };
    let dimension = |report: &Report| (report.minimal_dimension, report.minimal_dimension);
    let (figure, (min, max)) = match measure {
        Measure::Dimension => ("minimal dimension", reported(Class::Linear, dimension)?),
        Measure::Rank => ("rank", reported(Class::Linear, dimension)?),
        Measure::Registers => {
            let bounds = |x: &Report| (x.linear.registers.min, x.linear.registers.max);
            (
                "least number of registers",
                reported(Class::Linear, bounds)?,
            )
        }
        Measure::AffineRegisters => {
            let bounds = |x: &Report| (x.affine.registers.min, x.affine.registers.max);
            (
                "least number of affine registers",
                reported(Class::Affine, bounds)?,
            )
        }
        Measure::AdditiveRegisters => {
            let count = additive_registers(evaluator, &automaton, series.span)?;
            ("least number of additive registers", (count, count))
        }
    };
    let value = if min == max {
        min.to_string()
    } else {
        format!("between {min} and {max}")
    };
    let known = format!(
        "the {figure} of {} is {value}",
        quote(evaluator.document.slice(series.span))
    );
    match verdict(relation, bound, (min, max)) {
        Some(holds) => Ok((!holds).then_some(known)),
        None => Err(Diagnostic::new(Code::Unsettled, series.span, known)),
    }
}

/// For a property that the analysis decides, and that `answer` reads from its report.
fn refute_property(
    evaluator: &mut ItemEvaluator,
    series: Expr,
    adjective: &str,
    answer: fn(&Report) -> Option<bool>,
    negated: bool,
) -> Computed<WhyFalse> {
    let automaton = series_or_sequence(evaluator, series)?;
    let decided = |report: &Report| answer(report).is_some();
    let report = report(evaluator, &automaton, series.span, Goal::Report, decided)?;
    let name = quote(evaluator.document.slice(series.span));
    match answer(&report) {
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
