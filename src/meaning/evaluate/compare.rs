//! Claims that compare two sides: series on all words, numbers, or terms for all their variables.

use std::sync::Arc;

use super::claim::{Evidence, Operand, WhyFalse};
use super::indexed::failed;
use super::rules::starts;
use super::series::{ItemEvaluator, Value, invalid, located, same_field};
use crate::algebra::Scalar;
use crate::automata::{Automaton, Wa, compare};
use crate::budget::Budget;
use crate::meaning::arithmetic::Computed;
use crate::sequences::{self, AlongVerdict, Expression, ExpressionKind, IndexVariable, Verdict};
use crate::syntax::Span;
use crate::syntax::tree::{Expr, LowerBound, Relation};

/// The part of the time left that may go into explaining a difference that is already proved.
const EXPLANATION_SHARE: usize = 4;

pub(super) fn refute(
    evaluator: &mut ItemEvaluator,
    sides: [Expr; 2],
    relation: Relation,
    lower_bounds: &[LowerBound],
) -> Computed<WhyFalse> {
    let spans = sides.map(|side| side.span);
    let span = spans[0].to(spans[1]);
    match (evaluator.value(sides[0])?, evaluator.value(sides[1])?) {
        (Value::Number(x), Value::Number(y)) if lower_bounds.is_empty() => {
            of_numbers(&x, relation, &y, span)
        }
        (f, g)
            if lower_bounds.is_empty()
                && !matches!((&f, &g), (Value::Indexed(_), _) | (_, Value::Indexed(_))) =>
        {
            let series = [evaluator.promote(f, span)?, evaluator.promote(g, span)?];
            of_series(evaluator, series, relation, spans)
        }
        (f, g) => {
            let terms = [f.into_expression(spans[0])?, g.into_expression(spans[1])?];
            let variables = starts(evaluator, terms.each_ref(), lower_bounds)?;
            let mut parts = terms.iter().flat_map(Expression::parts);
            match parts.any(|part| matches!(part.kind, ExpressionKind::Along(..))) {
                true => along_pattern(evaluator, &terms, relation, &variables, spans),
                false => by_index(evaluator, &terms, relation, &variables, spans),
            }
        }
    }
}

fn both_values(left: impl std::fmt::Display, right: impl std::fmt::Display) -> String {
    format!("the left side is {left} and the right side is {right}")
}

fn of_numbers(x: &Scalar, relation: Relation, y: &Scalar, span: Span) -> Computed<WhyFalse> {
    same_field(x, y, span)?;
    let is_true = match (relation, x.to_rational().zip(y.to_rational())) {
        (Relation::Equal, _) => x == y,
        (Relation::NotEqual, _) => x != y,
        (_, Some((x, y))) => relation.allows(x.cmp(&y)),
        (_, None) => return Err(invalid(span, "only rational numbers have an order here")),
    };
    Ok((!is_true).then(|| both_values(x, y)))
}

fn of_series(
    evaluator: &mut ItemEvaluator,
    [f, g]: [Arc<Automaton>; 2],
    relation: Relation,
    spans: [Span; 2],
) -> Computed<WhyFalse> {
    let span = spans[0].to(spans[1]);
    if !matches!(relation, Relation::Equal | Relation::NotEqual) {
        return Err(invalid(
            span,
            "series are compared with `==` or `!=`; terms have an order, as in `f[n] <= g[n]`",
        ));
    }
    evaluator.warn_of_mismatch(&f, &g, span);
    let (left, right) = (f.to_wa(), g.to_wa());
    let difference =
        compare(&left, &right, evaluator.budget).map_err(|error| located(error, span))?;
    evaluator.keep(|evaluator| {
        let sides = [
            evaluator.operand(spans[0], &f),
            evaluator.operand(spans[1], &g),
        ];
        match &difference {
            None => Evidence::Equal(sides),
            Some(difference) => Evidence::Different(sides, difference.word.clone()),
        }
    });
    let Some(difference) = difference else {
        return Ok((relation == Relation::NotEqual).then(|| "the two sides are equal".into()));
    };
    if relation == Relation::NotEqual {
        return Ok(None);
    }
    let word = match difference.word.is_empty() {
        true => "the empty word".into(),
        false => format!("the word {}", difference.shown),
    };
    let mut reason = format!(
        "on {word}, {}",
        both_values(difference.left, difference.right)
    );
    if sequences_agree(&left, &right, evaluator.budget) {
        reason += ". The sequences are equal, though: compare them by index, as in `f[n] == g[n]`";
    }
    Ok(Some(reason))
}

/// Whether it is soon proved that two series, which differ on some word, agree at every number.
/// A series with no system is read in that of the other.
pub fn sequences_agree(left: &Wa, right: &Wa, budget: &Budget) -> bool {
    let borrowing = |own: &Wa, other: &Wa| {
        let mut own = own.clone();
        if own.signature.numeration.iter().all(Option::is_none) {
            own.signature.numeration = other.signature.numeration.clone();
        }
        own
    };
    let has_system = |wa: &Wa| wa.signature.numeration.iter().any(Option::is_some);
    (has_system(left) || has_system(right)) && {
        let budget = budget.share(EXPLANATION_SHARE);
        matches!(
            sequences::compare(&borrowing(left, right), &borrowing(right, left), &budget),
            Ok(None)
        )
    }
}

fn keep_equal(evaluator: &mut ItemEvaluator, automata: [Wa; 2], spans: [Span; 2]) {
    let document = evaluator.document;
    let computed = |wa, span| Operand {
        name: document.slice(span).to_owned(),
        automaton: Arc::new(Automaton::Wa(wa)),
        computed: true,
    };
    let [left, right] = automata;
    evaluator.keep(|_| Evidence::Equal([computed(left, spans[0]), computed(right, spans[1])]));
}

fn by_index(
    evaluator: &mut ItemEvaluator,
    terms: &[Expression; 2],
    relation: Relation,
    variables: &[(IndexVariable, u64)],
    spans: [Span; 2],
) -> Computed<WhyFalse> {
    let claim = sequences::IndexedClaim {
        variables: variables
            .iter()
            .map(|(name, from)| (name.clone(), (*from).into()))
            .collect(),
        left: terms[0].clone(),
        relation,
        right: terms[1].clone(),
    };
    let verdict = sequences::decide(&claim, evaluator.budget);
    match verdict.map_err(|fault| failed(fault, spans[0].to(spans[1])))? {
        Verdict::Holds(automata) => {
            if let Some(automata) = automata {
                keep_equal(evaluator, *automata, spans);
            }
            Ok(None)
        }
        Verdict::Fails(mismatch) => {
            let values = variables.iter().zip(&mismatch.numbers);
            let values: Vec<_> = values
                .map(|((name, _), number)| format!("{name} = {number}"))
                .collect();
            let prefix = if values.is_empty() {
                String::new()
            } else {
                format!("at {}, ", values.join(", "))
            };
            Ok(Some(prefix + &both_values(mismatch.left, mismatch.right)))
        }
    }
}

fn along_pattern(
    evaluator: &mut ItemEvaluator,
    terms: &[Expression; 2],
    relation: Relation,
    variables: &[(IndexVariable, u64)],
    spans: [Span; 2],
) -> Computed<WhyFalse> {
    let span = spans[0].to(spans[1]);
    let ([(name, from)], Relation::Equal) = (variables, relation) else {
        return Err(invalid(
            span,
            "a claim along a pattern has one variable, and compares with `==`",
        ));
    };
    let verdict = sequences::decide_along(&terms[0], &terms[1], *from, evaluator.budget);
    match verdict.map_err(|fault| failed(fault, span))? {
        AlongVerdict::Holds(automata) => {
            keep_equal(evaluator, *automata, spans);
            Ok(None)
        }
        AlongVerdict::Fails { k, left, right } => Ok(Some(format!(
            "at {name} = {k}, {}",
            both_values(left, right)
        ))),
    }
}
