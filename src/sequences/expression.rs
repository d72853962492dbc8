//! Expressions with indices. A variable stands for a number, and each operator acts on the values.

use std::fmt;
use std::sync::Arc;

use super::error::{Error, SpannedError, invalid};
use super::functions::IndexFunction;
use super::index::Index;
use super::pattern::Piece;
use crate::algebra::{NumberField, Scalar};
use crate::automata::Wa;
use crate::span::Span;

/// A variable, as the caller has resolved it. Two of one name differ by their `id`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct IndexVariable {
    pub id: usize,
    pub name: Arc<str>,
}

impl IndexVariable {
    /// A variable for an expression in which no other has this name.
    pub(super) fn named(name: &str) -> Self {
        let (id, name) = (0, name.into());
        Self { id, name }
    }
}

impl fmt::Display for IndexVariable {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.name)
    }
}

#[derive(Clone, Debug)]
pub struct Expression {
    /// Where it is written, for errors to point to.
    pub span: Span,
    pub kind: ExpressionKind,
    depth: usize,
}

#[derive(Clone, Debug)]
pub enum ExpressionKind {
    Constant(Scalar),
    Variable(IndexVariable),
    /// A series at one index for each track. A negative index gives 0.
    Term(Arc<Wa>, Vec<Index>),
    /// A term of the sequence that a block defines.
    Own(Index),
    /// A series along a pattern, whose groups are repeated as often as the variable says.
    Along(Arc<Wa>, Vec<Piece>, IndexVariable),
    /// A divisor is a constant, and an exponent a whole number. Along a pattern, a constant may also
    /// be raised to a·k + b, and such a power may divide.
    Binary(Binary, Box<Expression>, Box<Expression>),
    Call(IndexFunction, Vec<Expression>),
    /// Over the values from 0 of `variables` that lie in the range.
    Sum {
        variables: Vec<IndexVariable>,
        range: Option<Range>,
        body: Box<Expression>,
    },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Binary {
    Add,
    Subtract,
    Multiply,
    Divide,
    Power,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Relation {
    Equal,
    NotEqual,
    Less,
    AtMost,
    Greater,
    AtLeast,
}

#[derive(Clone, Debug)]
pub struct Range {
    pub left: Index,
    pub relation: Relation,
    pub right: Index,
}

impl Relation {
    /// Whether `left RELATION right` holds, given `left.cmp(right)`.
    pub fn allows(self, order: std::cmp::Ordering) -> bool {
        match self {
            Self::Equal => order.is_eq(),
            Self::NotEqual => order.is_ne(),
            Self::Less => order.is_lt(),
            Self::AtMost => order.is_le(),
            Self::Greater => order.is_gt(),
            Self::AtLeast => order.is_ge(),
        }
    }
}

impl Expression {
    pub fn new(kind: ExpressionKind, span: Span) -> Self {
        let depth = match &kind {
            ExpressionKind::Binary(_, left, right) => 1 + left.depth.max(right.depth),
            ExpressionKind::Call(_, arguments) => {
                1 + arguments.iter().map(Self::depth).max().unwrap_or(0)
            }
            ExpressionKind::Sum { body, .. } => 1 + body.depth,
            _ => 0,
        };
        Self { span, kind, depth }
    }

    /// Expressions are walked by recursion, so whoever builds one from a text must bound this.
    pub fn depth(&self) -> usize {
        self.depth
    }

    /// This expression and all inside it, from left to right.
    pub fn parts(&self) -> impl Iterator<Item = &Self> {
        let mut stack = vec![self];
        std::iter::from_fn(move || {
            let next = stack.pop()?;
            match &next.kind {
                ExpressionKind::Call(_, arguments) => stack.extend(arguments.iter().rev()),
                ExpressionKind::Sum { body, .. } => stack.push(body),
                ExpressionKind::Binary(_, left, right) => stack.extend([&**right, left]),
                _ => {}
            }
            Some(next)
        })
    }

    /// The number field of a constant or of a series, not looking inside operators.
    pub(super) fn field(&self) -> Option<&Arc<NumberField>> {
        match &self.kind {
            ExpressionKind::Constant(value) => value.field(),
            ExpressionKind::Term(wa, _) | ExpressionKind::Along(wa, ..) => {
                wa.signature.field.as_ref()
            }
            _ => None,
        }
    }

    pub fn has_own_term(&self) -> bool {
        self.parts()
            .any(|part| matches!(part.kind, ExpressionKind::Own(_)))
    }

    /// The variables that no sum in these expressions declares, from left to right.
    pub fn free_variables<'a>(all: impl IntoIterator<Item = &'a Self>) -> Vec<IndexVariable> {
        let (mut summed, mut free) = (Vec::new(), Vec::new());
        for part in all.into_iter().flat_map(Self::parts) {
            let used: Vec<&IndexVariable> = match &part.kind {
                ExpressionKind::Variable(variable) | ExpressionKind::Along(_, _, variable) => {
                    vec![variable]
                }
                ExpressionKind::Term(_, indices) => {
                    indices.iter().flat_map(Index::variables).collect()
                }
                ExpressionKind::Own(index) => index.variables().collect(),
                ExpressionKind::Sum {
                    variables, range, ..
                } => {
                    summed.extend(variables);
                    range.iter().flat_map(|x| x.right.variables()).collect()
                }
                ExpressionKind::Constant(_)
                | ExpressionKind::Binary(..)
                | ExpressionKind::Call(..) => Vec::new(),
            };
            for variable in used {
                if !summed.contains(&variable) && !free.contains(variable) {
                    free.push(variable.clone());
                }
            }
        }
        free
    }

    /// Its value as the exponent of an indexed expression.
    pub(super) fn exponent(&self) -> Result<u32, SpannedError> {
        let exponent = match &self.kind {
            ExpressionKind::Constant(number) => (number.to_i64().and_then(|x| x.try_into().ok()))
                .ok_or("a value takes only a whole power, from 0 to 2^32 - 1"),
            _ => Err(
                "an exponent cannot vary with an index; along a pattern it can, as in `assert f(1 0^k) == 2^k`",
            ),
        };
        exponent.map_err(|reason| invalid(reason).at(self.span))
    }

    /// Refuses the parts that only a claim along a pattern may hold.
    pub(super) fn require_indexed(&self) -> Result<(), SpannedError> {
        self.parts().try_for_each(|part| match &part.kind {
            ExpressionKind::Binary(Binary::Power, _, exponent) => exponent.exponent().map(drop),
            ExpressionKind::Call(function, _) if !function.needs_pattern() => Ok(()),
            ExpressionKind::Along(..) | ExpressionKind::Call(..) => {
                Err(only_along_a_pattern().at(part.span))
            }
            _ => Ok(()),
        })
    }

    pub(super) fn combined(self, operator: Binary, right: Self) -> Self {
        let span = self.span;
        Self::new(
            ExpressionKind::Binary(operator, Box::new(self), Box::new(right)),
            span,
        )
    }

    pub(super) fn scaled(self, factor: Scalar) -> Self {
        let factor = Self::new(ExpressionKind::Constant(factor), self.span);
        self.combined(Binary::Multiply, factor)
    }
}

pub(super) fn only_along_a_pattern() -> Error {
    invalid(
        "patterns and `sqrt` belong in a claim such as `assert f(1 0^k) == 2^k`, which has no index; a series with a root needs `field Q(r) where r^2 = 2`",
    )
}
