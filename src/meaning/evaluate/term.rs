//! Numbers that depend on variables, such as `f[n + 1] - n^2` or `r(1 0^k)`, as they are written.

use std::sync::Arc;

use super::series::{Value, invalid};
use crate::algebra::Scalar;
use crate::automata::{Numeration, Wa};
use crate::meaning::arithmetic::Computed;
use crate::sequences::{IndexVariable, Piece};
use crate::syntax::tree::{Binary, Extent};
use crate::syntax::{Code, Diagnostic, Span, limits};

/// Terms are walked by recursion. Long sums and products are balanced, so they stay far below this.
const MAX_DEPTH: usize = 2 * limits::NESTING;

pub(super) struct Term {
    pub span: Span,
    pub kind: Kind,
    depth: usize,
}

pub(super) enum Kind {
    Number(Scalar),
    Variable(IndexVariable),
    At(Arc<Wa>, Vec<Term>),
    /// A term of the `sequence` that is being defined. Its bare name has no index.
    Own(Vec<Term>),
    /// The value along a pattern, with the pattern's variable.
    Along(Arc<Wa>, Vec<Piece>, IndexVariable),
    Binary(Binary, Box<[Term; 2]>),
    Sqrt(Box<Term>),
    Sum {
        extent: Extent,
        variables: Vec<IndexVariable>,
        bound: Option<Box<Term>>,
        body: Box<Term>,
    },
    As(Box<Term>, Numeration),
}

impl Term {
    pub fn new(kind: Kind, span: Span) -> Computed<Self> {
        let mut term = Self::leaf(kind, span);
        let deepest = term.children().iter().map(|child| child.depth).max();
        term.depth = deepest.map_or(0, |depth| depth + 1);
        if term.depth > MAX_DEPTH {
            let message =
                format!("an expression with indices may be nested at most {MAX_DEPTH} deep");
            return Err(Diagnostic::new(Code::Limit, span, message));
        }
        Ok(term)
    }

    fn leaf(kind: Kind, span: Span) -> Self {
        Self {
            span,
            kind,
            depth: 0,
        }
    }

    pub fn variable(variable: IndexVariable, span: Span) -> Self {
        Self::leaf(Kind::Variable(variable), span)
    }

    pub fn own(span: Span) -> Self {
        Self::leaf(Kind::Own(Vec::new()), span)
    }

    pub fn of(value: Value, span: Span) -> Computed<Self> {
        match value {
            Value::Term(term) => Ok(term),
            Value::Number(number) => Ok(Self::leaf(Kind::Number(number), span)),
            Value::Series(_) => Err(needs_index(span)),
        }
    }

    pub fn binary(binary: Binary, left: Value, right: Value, span: Span) -> Computed<Self> {
        let operands = [Self::of(left, span)?, Self::of(right, span)?];
        Self::new(Kind::Binary(binary, Box::new(operands)), span)
    }

    fn children(&self) -> Vec<&Self> {
        match &self.kind {
            Kind::Number(_) | Kind::Variable(_) | Kind::Along(..) => Vec::new(),
            Kind::At(_, indices) | Kind::Own(indices) => indices.iter().collect(),
            Kind::Binary(_, operands) => operands.iter().collect(),
            Kind::Sum { bound, body, .. } => {
                bound.iter().chain([body]).map(AsRef::as_ref).collect()
            }
            Kind::Sqrt(operand) | Kind::As(operand, _) => vec![operand],
        }
    }

    pub fn contains(&self, wanted: fn(&Kind) -> bool) -> bool {
        wanted(&self.kind) || self.children().iter().any(|child| child.contains(wanted))
    }

    /// The variables that no sum in these terms declares, in the order of the text.
    pub fn free_variables<'a>(terms: impl IntoIterator<Item = &'a Self>) -> Vec<IndexVariable> {
        let (mut summed, mut free) = (Vec::new(), Vec::new());
        for term in terms {
            term.gather(&mut summed, &mut free);
        }
        free
    }

    fn gather<'a>(&'a self, summed: &mut Vec<&'a IndexVariable>, free: &mut Vec<IndexVariable>) {
        match &self.kind {
            Kind::Variable(variable) | Kind::Along(_, _, variable)
                if !summed.contains(&variable) && !free.contains(variable) =>
            {
                free.push(variable.clone());
            }
            Kind::Sum { variables, .. } => summed.extend(variables),
            _ => {}
        }
        for child in self.children() {
            child.gather(summed, free);
        }
    }
}

pub(super) fn needs_index(span: Span) -> Diagnostic {
    invalid(
        span,
        "among indexed values every series needs an index, as in `f[n]`",
    )
}
