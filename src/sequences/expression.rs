//! Expressions in which variables are numbers and all is pointwise.

use std::fmt;
use std::sync::Arc;

use num_bigint::BigInt;

use crate::algebra::Scalar;
use crate::automata::Wa;

/// A variable, as the caller has resolved it. Two of one name differ by their `id`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct IndexVariable {
    pub id: usize,
    pub name: Arc<str>,
}

impl IndexVariable {
    /// A variable that has no namesake.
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

/// A sum of whole multiples of variables, plus a constant.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Index {
    pub terms: Vec<(IndexVariable, i64)>,
    pub constant: BigInt,
}

#[derive(Clone, Debug)]
pub struct Expression {
    /// The caller's mark, which comes back in a fault.
    pub place: usize,
    pub kind: Kind,
}

#[derive(Clone, Debug)]
pub enum Kind {
    Constant(Scalar),
    Variable(IndexVariable),
    /// A series at one index for each track. A negative index gives 0.
    Term(Arc<Wa>, Vec<Index>),
    /// A term of the sequence that a block defines.
    Own(Index),
    Binary(Operator, Box<Expression>, Box<Expression>),
    Power(Box<Expression>, u32),
    /// Over the values from 0 of `variables` that lie in the range.
    Sum {
        variables: Vec<IndexVariable>,
        range: Option<Range>,
        body: Box<Expression>,
    },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operator {
    Add,
    Subtract,
    Multiply,
    /// By a constant.
    Divide,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Comparison {
    Equal,
    Unequal,
    Less,
    AtMost,
    Greater,
    AtLeast,
}

#[derive(Clone, Debug)]
pub struct Range {
    pub left: Index,
    pub comparison: Comparison,
    pub right: Index,
}

impl Comparison {
    /// Whether it holds between two things that compare so.
    pub(super) fn allows(self, order: std::cmp::Ordering) -> bool {
        match self {
            Self::Equal => order.is_eq(),
            Self::Unequal => order.is_ne(),
            Self::Less => order.is_lt(),
            Self::AtMost => order.is_le(),
            Self::Greater => order.is_gt(),
            Self::AtLeast => order.is_ge(),
        }
    }
}

impl Expression {
    /// This expression and all inside it, from left to right.
    pub(super) fn parts(&self) -> impl Iterator<Item = &Self> {
        let mut stack = vec![self];
        std::iter::from_fn(move || {
            let next = stack.pop()?;
            match &next.kind {
                Kind::Power(x, _) | Kind::Sum { body: x, .. } => stack.push(x),
                Kind::Binary(_, left, right) => stack.extend([&**right, left]),
                _ => {}
            }
            Some(next)
        })
    }

    pub(super) fn combined(self, operator: Operator, right: Self) -> Self {
        Self {
            place: self.place,
            kind: Kind::Binary(operator, Box::new(self), Box::new(right)),
        }
    }

    pub(super) fn scaled(self, factor: Scalar) -> Self {
        let (place, kind) = (self.place, Kind::Constant(factor));
        self.combined(Operator::Multiply, Self { place, kind })
    }
}
