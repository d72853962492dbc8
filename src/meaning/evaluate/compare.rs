//! Claims that compare two sides: series on all words, numbers, or terms for all their variables.

use std::sync::Arc;

use super::claim::{Evidence, Operand, Refutation};
use super::indexed::failed;
use super::rules::starts;
use super::series::{Expressions, Value, invalid, located, same_field};
use crate::algebra::Scalar;
use crate::automata::{Automaton, Wa, compare};
use crate::budget::Budget;
use crate::meaning::arithmetic::Computed;
use crate::sequences::{self, AlongVerdict, Expression, IndexVariable, Kind, Verdict};
use crate::syntax::Span;
use crate::syntax::tree::{Expr, Floor, Relation};

/// The part of the time left that may go into explaining a difference that is already proved.
const EXPLANATION_SHARE: usize = 4;

pub(super) fn refute(
    expressions: &mut Expressions,
    sides: [Expr; 2],
    relation: Relation,
    floors: &[Floor],
) -> Computed<Refutation> {
    let spans = sides.map(|side| side.span);
    let span = spans[0].to(spans[1]);
    match (expressions.value(sides[0])?, expressions.value(sides[1])?) {
        (Value::Number(x), Value::Number(y)) if floors.is_empty() => {
            of_numbers(&x, relation, &y, span)
        }
        (f, g)
            if floors.is_empty()
                && !matches!((&f, &g), (Value::Indexed(_), _) | (_, Value::Indexed(_))) =>
        {
            let series = [expressions.promote(f, span)?, expressions.promote(g, span)?];
            of_series(expressions, series, relation, spans)
        }
        (f, g) => {
            let terms = [f.into_expression(spans[0])?, g.into_expression(spans[1])?];
            let variables = starts(expressions, terms.each_ref(), floors)?;
            let mut parts = terms.iter().flat_map(Expression::parts);
            match parts.any(|part| matches!(part.kind, Kind::Along(..))) {
                true => along_pattern(expressions, &terms, relation, &variables, spans),
                false => by_index(expressions, &terms, relation, &variables, spans),
            }
        }
    }
}

fn both_values(left: impl std::fmt::Display, right: impl std::fmt::Display) -> String {
    format!("the left side is {left} and the right side is {right}")
}

fn of_numbers(x: &Scalar, relation: Relation, y: &Scalar, span: Span) -> Computed<Refutation> {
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
    expressions: &mut Expressions,
    [f, g]: [Arc<Automaton>; 2],
    relation: Relation,
    spans: [Span; 2],
) -> Computed<Refutation> {
    let span = spans[0].to(spans[1]);
    if !matches!(relation, Relation::Equal | Relation::NotEqual) {
        return Err(invalid(
            span,
            "series are compared with `==` or `!=`; terms have an order, as in `f[n] <= g[n]`",
        ));
    }
    expressions.warn_of_mismatch(&f, &g, span);
    let (left, right) = (f.to_wa(), g.to_wa());
    let difference =
        compare(&left, &right, expressions.budget).map_err(|error| located(error, span))?;
    expressions.keep(|expressions| {
        let sides = [
            expressions.operand(spans[0], &f),
            expressions.operand(spans[1], &g),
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
    if sequences_agree(&left, &right, expressions.budget) {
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

fn keep_equal(expressions: &mut Expressions, automata: [Wa; 2], spans: [Span; 2]) {
    let document = expressions.document;
    let computed = |wa, span| Operand {
        name: document.slice(span).to_owned(),
        automaton: Arc::new(Automaton::Wa(wa)),
        computed: true,
    };
    let [left, right] = automata;
    expressions.keep(|_| Evidence::Equal([computed(left, spans[0]), computed(right, spans[1])]));
}

fn by_index(
    expressions: &mut Expressions,
    terms: &[Expression; 2],
    relation: Relation,
    variables: &[(IndexVariable, u64)],
    spans: [Span; 2],
) -> Computed<Refutation> {
    let claim = sequences::Claim {
        variables: variables
            .iter()
            .map(|(name, from)| (name.clone(), (*from).into()))
            .collect(),
        left: terms[0].clone(),
        relation,
        right: terms[1].clone(),
    };
    let verdict = sequences::decide(&claim, expressions.budget);
    match verdict.map_err(|fault| failed(fault, spans[0].to(spans[1])))? {
        Verdict::Holds(automata) => {
            if let Some(automata) = automata {
                keep_equal(expressions, *automata, spans);
            }
            Ok(None)
        }
        Verdict::Fails(mismatch) => {
            let values = variables.iter().zip(&mismatch.numbers);
            let values: Vec<_> = values
                .map(|((name, _), number)| format!("{name} = {number}"))
                .collect();
            let place = if values.is_empty() {
                String::new()
            } else {
                format!("at {}, ", values.join(", "))
            };
            Ok(Some(place + &both_values(mismatch.left, mismatch.right)))
        }
    }
}

fn along_pattern(
    expressions: &mut Expressions,
    terms: &[Expression; 2],
    relation: Relation,
    variables: &[(IndexVariable, u64)],
    spans: [Span; 2],
) -> Computed<Refutation> {
    let span = spans[0].to(spans[1]);
    let ([(name, from)], Relation::Equal) = (variables, relation) else {
        return Err(invalid(
            span,
            "a claim along a pattern has one variable, and compares with `==`",
        ));
    };
    let verdict = sequences::decide_along(&terms[0], &terms[1], *from, expressions.budget);
    match verdict.map_err(|fault| failed(fault, span))? {
        AlongVerdict::Holds(automata) => {
            keep_equal(expressions, *automata, spans);
            Ok(None)
        }
        AlongVerdict::Fails { k, left, right } => Ok(Some(format!(
            "at {name} = {k}, {}",
            both_values(left, right)
        ))),
    }
}
