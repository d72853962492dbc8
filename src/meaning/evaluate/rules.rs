//! The one sequence that obeys the rules of a `sequence` block.

use std::sync::Arc;

use super::indexed::failed;
use super::series::{Expressions, invalid};
use crate::automata::{Automaton, Numeration};
use crate::meaning::arithmetic::Computed;
use crate::meaning::lower::read_field;
use crate::meaning::systems::read_systems;
use crate::sequences::{self, Block, Expression, IndexVariable, Kind, Line};
use crate::syntax::tree::{Floor, Shape};
use crate::syntax::{Code, Diagnostic, Span, quote, show_series};

pub(super) fn solve(expressions: &mut Expressions) -> Computed<Arc<Automaton>> {
    let item = expressions.item;
    let title = item.name.unwrap_or(item.header);
    let numeration = numeration(expressions, title)?;
    let field = read_field(expressions.document, item, expressions.budget)?;
    expressions.fields.extend(field.clone());
    let mut lines = Vec::new();
    for statement in &item.statements {
        let Shape::Rule(left, right, floors) = &statement.shape else {
            continue;
        };
        let left = expressions.value(*left)?.into_expression(left.span)?;
        let right = expressions.value(*right)?.into_expression(right.span)?;
        let variables = starts(expressions, [&left, &right], floors)?;
        if variables.len() > Expression::free_variables([&left]).len().min(1) {
            return Err(invalid(
                statement.span,
                "a rule has at most one variable, which stands on its left side",
            ));
        }
        let Kind::Own(index) = left.kind else {
            let message = "the left side of a rule is one term of the block's own sequence";
            return Err(invalid(left.span, message));
        };
        lines.push(Line {
            span: statement.span,
            left: index,
            right,
            from: variables.first().map_or(0, |variable| variable.1).into(),
        });
    }
    let name = show_series(&expressions.document.name_at(title)).into_owned();
    let solved = sequences::solve(
        &Block {
            name,
            field,
            numeration,
            lines,
        },
        expressions.budget,
    );
    let wa = solved.map_err(|fault| failed(fault, title))?;
    Ok(Arc::new(Automaton::Wa(wa)))
}

fn numeration(expressions: &Expressions, title: Span) -> Computed<Numeration> {
    let mut stated =
        expressions
            .item
            .statements
            .iter()
            .filter_map(|statement| match statement.shape {
                Shape::Numeration(systems) => Some((statement.span, systems)),
                _ => None,
            });
    let missing = |span| {
        Diagnostic::new(
            Code::InvalidNumeration,
            span,
            "a `sequence` needs one system, as in `numeration msd_2`",
        )
    };
    let (span, systems) = stated.next().ok_or_else(|| missing(title))?;
    if let Some((again, _)) = stated.next() {
        return Err(Diagnostic::new(
            Code::Duplicate,
            again,
            "a block has one `numeration`",
        ));
    }
    match &read_systems(expressions.written(systems))[..] {
        [Some(system)] => expressions.defined(system.clone(), span),
        _ => Err(missing(span)),
    }
}

/// The free variables of two sides, each with the least value that `floors` leaves it.
pub(super) fn starts(
    expressions: &Expressions,
    sides: [&Expression; 2],
    floors: &[Floor],
) -> Computed<Vec<(IndexVariable, u64)>> {
    let free = Expression::free_variables(sides).into_iter();
    let mut variables: Vec<_> = free.map(|variable| (variable, 0)).collect();
    for floor in floors {
        let bounded = expressions.variable(floor.variable);
        let Some(variable) = variables
            .iter_mut()
            .find(|free| Some(&free.0) == bounded.as_ref())
        else {
            let span = expressions.item.mentions[floor.variable].span;
            let name = quote(expressions.document.slice(span));
            let message = format!("neither side has a free variable {name}");
            return Err(Diagnostic::new(Code::UnknownName, span, message));
        };
        variable.1 = variable.1.max(floor.least);
    }
    Ok(variables)
}
