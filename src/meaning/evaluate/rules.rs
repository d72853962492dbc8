//! The one sequence that obeys the rules of a `sequence` block.

use std::sync::Arc;

use super::indexed::failed;
use super::series::{ItemEvaluator, invalid};
use crate::automata::{Automaton, Numeration};
use crate::meaning::arithmetic::Computed;
use crate::meaning::lower::{read_field, stated_numeration};
use crate::sequences::{
    self, Expression, ExpressionKind, IndexVariable, SequenceBlock, SequenceLine,
};
use crate::syntax::tree::{LowerBound, Shape};
use crate::syntax::{Code, Diagnostic, Sink, Span, quote, show_series};

pub(super) fn solve(evaluator: &mut ItemEvaluator) -> Computed<Arc<Automaton>> {
    let item = evaluator.item;
    let title = item.name.unwrap_or(item.header);
    let numeration = numeration(evaluator, title)?;
    let field = read_field(evaluator.document, item, evaluator.budget)?;
    evaluator.fields.extend(field.clone());
    let mut lines = Vec::new();
    for statement in &item.statements {
        let Shape::Rule(left, right, lower_bounds) = &statement.shape else {
            continue;
        };
        let left = evaluator.value(*left)?.into_expression(left.span)?;
        let right = evaluator.value(*right)?.into_expression(right.span)?;
        let variables = starts(evaluator, [&left, &right], lower_bounds)?;
        if variables.len() > Expression::free_variables([&left]).len().min(1) {
            return Err(invalid(
                statement.span,
                "a rule has at most one variable, which stands on its left side",
            ));
        }
        let ExpressionKind::Own(index) = left.kind else {
            let message = "the left side of a rule is one term of the block's own sequence";
            return Err(invalid(left.span, message));
        };
        lines.push(SequenceLine {
            span: statement.span,
            left: index,
            right,
            from: variables.first().map_or(0, |variable| variable.1).into(),
        });
    }
    let name = show_series(&evaluator.document.name_at(title)).into_owned();
    let solved = sequences::solve(
        &SequenceBlock {
            name,
            field,
            numeration,
            lines,
        },
        evaluator.budget,
    );
    let wa = solved.map_err(|fault| failed(fault, title))?;
    Ok(Arc::new(Automaton::Wa(wa)))
}

fn numeration(evaluator: &ItemEvaluator, title: Span) -> Computed<Numeration> {
    let mut repeats = Sink::default();
    let stated = stated_numeration(&evaluator.document.text, evaluator.item, &mut repeats);
    if let Some(repeat) = repeats.finish().into_iter().next() {
        return Err(repeat);
    }
    let missing = |span| {
        Diagnostic::new(
            Code::InvalidNumeration,
            span,
            "a `sequence` needs one system, as in `numeration msd_2`",
        )
    };
    let (span, systems) = stated.ok_or_else(|| missing(title))?;
    match &systems[..] {
        [Some(system)] => evaluator.defined(system.clone(), span),
        _ => Err(missing(span)),
    }
}

/// The free variables of two sides, each with the least value that `lower_bounds` leaves it.
pub(super) fn starts(
    evaluator: &ItemEvaluator,
    sides: [&Expression; 2],
    lower_bounds: &[LowerBound],
) -> Computed<Vec<(IndexVariable, u64)>> {
    let free = Expression::free_variables(sides).into_iter();
    let mut variables: Vec<_> = free.map(|variable| (variable, 0)).collect();
    for lower_bound in lower_bounds {
        let bounded = evaluator.variable(lower_bound.variable);
        let Some(variable) = variables
            .iter_mut()
            .find(|free| Some(&free.0) == bounded.as_ref())
        else {
            let span = evaluator.item.mentions[lower_bound.variable].span;
            let name = quote(evaluator.document.slice(span));
            let message = format!("neither side has a free variable {name}");
            return Err(Diagnostic::new(Code::UnknownName, span, message));
        };
        variable.1 = variable.1.max(lower_bound.least);
    }
    Ok(variables)
}
