//! Values that depend on index variables, such as `f[n + 1] - n^2`, and the sequences that they define.

use std::sync::Arc;

use super::series::{ItemEvaluator, Value, invalid};
use super::stopped;
use crate::automata::{Automaton, Numeration, Wa};
use crate::meaning::arithmetic::Computed;
use crate::sequences::{
    self, Error, Expression, ExpressionKind, Index, IndexVariable, SpannedError,
};
use crate::syntax::tree::{Binary, Expr, Run};
use crate::syntax::{Code, Diagnostic, Span, limits};

/// The diagnostic of an error from `sequences`. It points to `whole` if the error has no span.
pub(super) fn failed(fault: impl Into<SpannedError>, whole: Span) -> Diagnostic {
    let SpannedError { span, error } = fault.into();
    let span = span.unwrap_or(whole);
    let code = match error {
        Error::Stopped(stop) => return stopped(stop, span),
        Error::NoSystem => {
            let message = "a number needs a numeration system here: state one with `as msd_2`, or with `numeration msd_2` in a block";
            return Diagnostic::new(Code::InvalidNumeration, span, message);
        }
        Error::Undecided(_) | Error::PerhapsOpen { .. } => Code::Unsettled,
        Error::Open(_) | Error::Contradiction(_) => Code::InvalidRules,
        Error::Numerals(_) | Error::Systems(_) | Error::MixedOrders => Code::InvalidNumeration,
        Error::LargeMultiple => Code::Limit,
        _ => Code::InvalidOperation,
    };
    Diagnostic::new(code, span, error.to_string())
}

impl Value {
    pub(super) fn indexed(kind: ExpressionKind, span: Span) -> Computed<Self> {
        let expression = Expression::new(kind, span);
        if expression.depth() > limits::INDEXED_DEPTH {
            let message = format!(
                "an expression with indices may be nested at most {} deep",
                limits::INDEXED_DEPTH
            );
            return Err(Diagnostic::new(Code::Limit, span, message));
        }
        Ok(Self::Indexed(expression))
    }

    /// The value as an operand among indexed ones.
    pub(super) fn into_expression(self, span: Span) -> Computed<Expression> {
        match self {
            Self::Indexed(expression) => Ok(expression),
            Self::Number(number) => Ok(Expression::new(ExpressionKind::Constant(number), span)),
            Self::Series(_) | Self::Own => Err(invalid(
                span,
                "among indexed values every series needs an index, as in `f[n]`",
            )),
        }
    }

    pub(super) fn into_index(self, span: Span) -> Computed<Index> {
        Index::of(&self.into_expression(span)?).map_err(|fault| failed(fault, span))
    }

    pub(super) fn pointwise(binary: Binary, left: Self, right: Self, span: Span) -> Computed<Self> {
        let (left, right) = (left.into_expression(span)?, right.into_expression(span)?);
        Self::indexed(
            ExpressionKind::Binary(binary, left.into(), right.into()),
            span,
        )
    }
}

/// `let f[m, n] = value`.
pub(super) fn define(
    evaluator: &mut ItemEvaluator,
    parameters: Run,
    value: Expr,
) -> Computed<Arc<Automaton>> {
    let variables = evaluator.variables(parameters.range());
    // An `as` around the whole gives the system even where no operand and no variable is used.
    let (inner, system) = evaluator.under_as(value)?;
    let expression = inner.into_expression(value.span)?;
    let wa = evaluator.sequence(&variables, &expression, system.as_ref())?;
    Ok(Arc::new(Automaton::Wa(wa)))
}

/// The series of an expression, or the sequence of one with indices.
pub(super) fn series_or_sequence(
    evaluator: &mut ItemEvaluator,
    expr: Expr,
) -> Computed<Arc<Automaton>> {
    match evaluator.value(expr)? {
        Value::Indexed(expression) => {
            let variables = Expression::free_variables([&expression]);
            let wa = evaluator.sequence(&variables, &expression, None)?;
            Ok(Arc::new(Automaton::Wa(wa)))
        }
        value => evaluator.promote(value, expr.span),
    }
}

impl ItemEvaluator<'_> {
    pub(super) fn sequence(
        &self,
        variables: &[IndexVariable],
        expression: &Expression,
        system: Option<&Numeration>,
    ) -> Computed<Wa> {
        sequences::define(variables, expression, system, self.budget)
            .map_err(|fault| failed(fault, expression.span))
    }
}
