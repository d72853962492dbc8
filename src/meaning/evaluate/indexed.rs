//! From a written term to the expressions that `sequences` computes with.

use std::sync::Arc;

use super::series::{Expressions, Value, invalid};
use super::stopped;
use super::term::{Kind, Term, needs_index};
use super::values::whole;
use crate::algebra::Scalar;
use crate::automata::{Automaton, Numeration, Wa};
use crate::budget::Budget;
use crate::meaning::arithmetic::Computed;
use crate::sequences::{
    self, Closed, ClosedKind, Comparison, Expression, Fault, Index, IndexVariable, Operator, Range,
    Verdict,
};
use crate::syntax::tree::{Binary, Expr, Extent, Run};
use crate::syntax::{Code, Diagnostic, Span};

pub(super) fn failed(error: sequences::Error, span: Span) -> Diagnostic {
    use sequences::Error;
    let code = match error {
        Error::Stopped(stop) => return stopped(stop, span),
        Error::NoSystem => {
            let message = "a number needs a numeration system here: state one with `as msd_2`, or with `numeration msd_2` in a block";
            return Diagnostic::new(Code::InvalidNumeration, span, message);
        }
        Error::Undecided(_) | Error::PerhapsOpen { .. } => Code::Unsettled,
        Error::Open(_) | Error::Contradiction(_) => Code::InvalidRules,
        Error::Numerals(_) | Error::Systems(_) | Error::MixedOrders => Code::InvalidNumeration,
        _ => Code::InvalidOperation,
    };
    Diagnostic::new(code, span, error.to_string())
}

/// `let f[m, n] = value`.
pub(super) fn define(
    expressions: &mut Expressions,
    parameters: Run,
    value: Expr,
) -> Computed<Arc<Automaton>> {
    let variables = expressions.variables(parameters.range());
    let term = Term::of(expressions.value(value)?, value.span)?;
    let wa = sequence(&variables, &term, expressions.budget)?;
    Ok(Arc::new(Automaton::Wa(wa)))
}

/// The series of an expression, or the sequence of one with indices.
pub(super) fn series_or_sequence(
    expressions: &mut Expressions,
    expr: Expr,
) -> Computed<Arc<Automaton>> {
    match expressions.value(expr)? {
        Value::Term(term) => {
            let wa = sequence(&Term::free_variables([&term]), &term, expressions.budget)?;
            Ok(Arc::new(Automaton::Wa(wa)))
        }
        value => expressions.promote(value, expr.span),
    }
}

fn sequence(variables: &[IndexVariable], term: &Term, budget: &Budget) -> Computed<Wa> {
    let (inner, system): (&Term, Option<&Numeration>) = match &term.kind {
        Kind::As(inner, system) => (inner, Some(system)),
        _ => (term, None),
    };
    let mut places = Places::new(budget);
    let expression = places.expression(inner)?;
    sequences::define(variables, &expression, system, budget)
        .map_err(|fault| places.locate(fault, term.span))
}

/// The value of a term with no free variable, which is how far it is from 0.
pub(super) fn constant(expressions: &Expressions, term: &Term) -> Computed<Scalar> {
    let mut places = Places::new(expressions.budget);
    let claim = sequences::Claim {
        variables: Vec::new(),
        left: places.expression(term)?,
        comparison: Comparison::Equal,
        right: Expression {
            place: places.add(term.span),
            kind: sequences::Kind::Constant(Scalar::ZERO),
        },
    };
    match sequences::decide(&claim, expressions.budget)
        .map_err(|fault| places.locate(fault, term.span))?
    {
        Verdict::Holds(_) => Ok(Scalar::ZERO),
        Verdict::Fails(mismatch) => Ok(mismatch.left),
    }
}

/// The spans of the expressions made so far, by which a fault finds its place.
pub(super) struct Places<'a> {
    spans: Vec<Span>,
    budget: &'a Budget,
}

impl<'a> Places<'a> {
    pub fn new(budget: &'a Budget) -> Self {
        Self {
            spans: Vec::new(),
            budget,
        }
    }

    pub fn add(&mut self, span: Span) -> usize {
        self.spans.push(span);
        self.spans.len() - 1
    }

    pub fn locate(&self, fault: Fault, whole: Span) -> Diagnostic {
        failed(
            fault.error,
            fault.place.map_or(whole, |place| self.spans[place]),
        )
    }

    pub fn expression(&mut self, term: &Term) -> Computed<Expression> {
        use sequences::Kind as To;
        let kind = match &term.kind {
            Kind::Number(number) => To::Constant(number.clone()),
            Kind::Variable(name) => To::Variable(name.clone()),
            Kind::At(wa, indices) => To::Term(
                wa.clone(),
                indices.iter().map(index).collect::<Computed<_>>()?,
            ),
            Kind::Own(_) => To::Own(own_index(term)?),
            Kind::Binary(binary, operands) => {
                let left = Box::new(self.expression(&operands[0])?);
                match operator(*binary) {
                    Some(operator) => {
                        To::Binary(operator, left, Box::new(self.expression(&operands[1])?))
                    }
                    None => To::Power(left, exponent(&operands[1])?),
                }
            }
            Kind::Sum {
                extent,
                variables,
                bound,
                body,
            } => To::Sum {
                variables: variables.clone(),
                range: bound
                    .as_deref()
                    .map(|bound| range(*extent, variables, bound))
                    .transpose()?,
                body: Box::new(self.expression(body)?),
            },
            Kind::As(inner, _) => {
                let variables = Term::free_variables([&**inner]);
                if variables.is_empty() {
                    return self.expression(inner);
                }
                let wa = sequence(&variables, term, self.budget)?;
                To::Term(Arc::new(wa), variables.chunks(1).map(sum_of).collect())
            }
            Kind::Along(..) | Kind::Sqrt(_) => {
                let message = "patterns and `sqrt` belong in a claim such as `assert f(1 0^k) == 2^k`, which has no index; a series with a root needs `field Q(r) where r^2 = 2`";
                return Err(invalid(term.span, message));
            }
        };
        Ok(Expression {
            place: self.add(term.span),
            kind,
        })
    }

    /// The term as a formula in its one variable.
    pub fn closed(&mut self, term: &Term) -> Computed<Closed> {
        let kind = match &term.kind {
            Kind::Number(number) => ClosedKind::Constant(number.clone()),
            Kind::Variable(_) => ClosedKind::K,
            Kind::Along(wa, pattern, _) => ClosedKind::Along(wa.clone(), pattern.clone()),
            Kind::Sqrt(operand) => ClosedKind::Sqrt(Box::new(self.closed(operand)?)),
            Kind::Binary(binary, operands) => {
                let (left, right) = (
                    self.closed(&operands[0])?.into(),
                    self.closed(&operands[1])?.into(),
                );
                match operator(*binary) {
                    Some(operator) => ClosedKind::Binary(operator, left, right),
                    None => ClosedKind::Power(left, right),
                }
            }
            _ => {
                return Err(invalid(
                    term.span,
                    "a claim along a pattern takes no index and no sum",
                ));
            }
        };
        Ok(Closed {
            place: self.add(term.span),
            kind,
        })
    }
}

fn operator(binary: Binary) -> Option<Operator> {
    match binary {
        Binary::Add => Some(Operator::Add),
        Binary::Subtract => Some(Operator::Subtract),
        Binary::Multiply => Some(Operator::Multiply),
        Binary::Divide => Some(Operator::Divide),
        Binary::Power => None,
    }
}

fn exponent(term: &Term) -> Computed<u32> {
    let Kind::Number(number) = &term.kind else {
        let message = "an exponent cannot vary with an index; along a pattern it can, as in `assert f(1 0^k) == 2^k`";
        return Err(invalid(term.span, message));
    };
    let exponent = number
        .to_i64()
        .and_then(|exponent| exponent.try_into().ok());
    exponent.ok_or_else(|| {
        invalid(
            term.span,
            "a value takes only a whole power, from 0 to 2^32 - 1",
        )
    })
}

fn sum_of(variables: &[IndexVariable]) -> Index {
    Index {
        terms: variables.iter().map(|name| (name.clone(), 1)).collect(),
        constant: 0.into(),
    }
}

fn range(extent: Extent, variables: &[IndexVariable], bound: &Term) -> Computed<Range> {
    let comparison = match extent {
        Extent::Below => Comparison::Less,
        Extent::UpTo => Comparison::AtMost,
        Extent::Pairs | Extent::All => Comparison::Equal,
    };
    Ok(Range {
        left: sum_of(variables),
        comparison,
        right: index(bound)?,
    })
}

pub(super) fn own_index(term: &Term) -> Computed<Index> {
    match &term.kind {
        Kind::Own(indices) if indices.len() == 1 => index(&indices[0]),
        Kind::Own(indices) if indices.is_empty() => Err(needs_index(term.span)),
        Kind::Own(_) => Err(invalid(term.span, "a `sequence` has one index")),
        _ => Err(invalid(
            term.span,
            "the left side of a rule is one term of the block's own sequence",
        )),
    }
}

pub(super) fn index(term: &Term) -> Computed<Index> {
    let refuse = || {
        let is_exponential = |kind: &Kind| matches!(kind, Kind::Binary(Binary::Power, operands) if matches!(operands[0].kind, Kind::Number(_)));
        let advice = match term.contains(is_exponential) {
            true => "; powers of the base are a pattern of digits, as in `f(1 0^k)`",
            false => "",
        };
        invalid(
            term.span,
            format!("an index is a sum of whole multiples of variables, plus a constant{advice}"),
        )
    };
    let mut parts = Vec::new();
    add_multiple(term, &Scalar::ONE, &mut parts).ok_or_else(refuse)?;
    let mut index = sum_of(&[]);
    for (variable, coefficient) in parts {
        let coefficient = whole(&coefficient).ok_or_else(refuse)?;
        match variable {
            None => index.constant = coefficient,
            Some(name) => {
                let too_large =
                    |_| Diagnostic::new(Code::Limit, term.span, "this multiple is too large");
                index
                    .terms
                    .push((name.clone(), coefficient.try_into().map_err(too_large)?));
            }
        }
    }
    Ok(index)
}

/// Adds `factor` times an affine term to the coefficient of each variable, and of none.
fn add_multiple<'a>(
    term: &'a Term,
    factor: &Scalar,
    parts: &mut Vec<(Option<&'a IndexVariable>, Scalar)>,
) -> Option<()> {
    let (variable, amount) = match &term.kind {
        Kind::Number(number) => (None, number.to_rational().map(|_| factor * number)?),
        Kind::Variable(name) => (Some(name), factor.clone()),
        Kind::Binary(Binary::Add, operands) => {
            return operands
                .iter()
                .try_for_each(|operand| add_multiple(operand, factor, parts));
        }
        Kind::Binary(Binary::Multiply, operands) => {
            let [left, right] = &**operands;
            let ((Kind::Number(number), _, other, _) | (_, Kind::Number(number), _, other)) =
                (&left.kind, &right.kind, right, left)
            else {
                return None;
            };
            return add_multiple(
                other,
                &number.to_rational().map(|_| factor * number)?,
                parts,
            );
        }
        _ => return None,
    };
    match parts.iter_mut().find(|part| part.0 == variable) {
        Some(part) => part.1 += &amount,
        None => parts.push((variable, amount)),
    }
    Some(())
}
