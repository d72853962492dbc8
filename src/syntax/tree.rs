//! The syntax tree. It is flat: an item lists the names that it mentions and the nodes of its expressions, and its
//! statements index those lists. So parsing allocates little, and nothing that walks or drops a tree recurses.

use std::borrow::Cow;
use std::ops::Range;
use std::sync::Arc;

use rustc_hash::FxHashMap;

pub use super::functions::Function;
pub use super::keywords::{Measure, Property};
use super::lexer::{self, Token};
use super::names::read_name;
use super::{Diagnostic, Span};
pub use crate::sequences::{Binary, Relation};

/// A parsed file.
#[derive(Debug)]
pub struct Document {
    pub text: Arc<str>,
    pub items: Vec<Item>,
    pub comments: Vec<Span>,
    /// Syntax errors, and names that are repeated, unknown, hidden or defined from themselves.
    pub diagnostics: Vec<Diagnostic>,
    /// Whether the text has no syntax error.
    pub well_formed: bool,
    pub(super) by_name: FxHashMap<String, usize>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ItemKind {
    Wa,
    Cra,
    /// A `sequence` block. Its rules may use other series, so it is evaluated as a `let` is.
    Sequence,
    Let,
    Assert,
}

#[derive(Debug)]
pub struct Item {
    pub kind: ItemKind,
    pub span: Span,
    pub name: Option<Span>,
    /// `wa f {` for a block, and the whole of a `let` or an `assert`.
    pub header: Span,
    /// Whether the document's diagnostics hold an error that leaves this item without a meaning.
    pub broken: bool,
    /// Whether a block has its closing brace.
    #[cfg_attr(not(any(feature = "lsp", feature = "web")), expect(dead_code))]
    pub closed: bool,
    pub statements: Vec<Statement>,
    /// Every name and keyword in the order of the text, those of broken statements included.
    pub mentions: Vec<Mention>,
    /// The nodes of every expression, operands before their operator.
    pub nodes: Vec<Node>,
    /// The index variables of all its statements.
    pub variables: Vec<Variable>,
    /// What each mention refers to. A `wa` or a `cra` has none, since its names stay inside it.
    pub(super) referents: Vec<Option<Referent>>,
    /// The items that a `let` or an `assert` names.
    pub(super) uses: Vec<usize>,
}

/// What a name in an expression means. It is decided once, after parsing.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Referent {
    /// The item that defines a series.
    Series(usize),
    /// One of the item's variables.
    Variable(usize),
    /// The generator of a number field that the file declares.
    Generator,
}

/// An index variable. A `let` or a `sum` declares it, or it is free in a claim or a rule.
#[derive(Clone, Copy, Debug)]
pub struct Variable {
    /// Its declaration, or else its first use as an index.
    pub mention: usize,
    /// The text in which its name refers to it, unless an inner variable hides it.
    pub scope: Span,
}

#[derive(Clone, Copy, Debug)]
pub struct Mention {
    pub span: Span,
    pub role: Role,
    pub declares: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Keyword,
    Series,
    State,
    Letter,
    Register,
    /// The generator of a number field, or an unknown name where nothing else could stand.
    Generator,
    Track,
    Path,
    /// The name of an automaton in another file.
    Imported,
    /// The name of a numeration system.
    Numeration,
    /// An index variable, such as the `n` of `f[n]`.
    Variable,
}

/// Consecutive indices into an item's mentions or nodes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Run(u32, u32);

impl Run {
    /// The limit on a text's size keeps indices within 32 bits.
    pub(super) fn new(start: usize, end: usize) -> Self {
        Self(start as u32, end as u32)
    }

    pub fn range(self) -> Range<usize> {
        self.0 as usize..self.1 as usize
    }
}

#[derive(Debug)]
pub struct Statement {
    pub span: Span,
    pub shape: Shape,
}

/// What a statement says. A `usize` here is the index of a mention.
#[derive(Debug)]
pub enum Shape {
    Field(Option<Extension>),
    /// `alphabet`, `states` or `registers`.
    #[cfg_attr(not(any(feature = "lsp", feature = "web")), expect(dead_code))]
    Declaration(Role, Run),
    /// `initial p, q : w` or `final p : w` in a `wa`, and `output p : e` in a `cra`.
    Weights(End, Run, Option<Expr>),
    Vector(End, Row),
    Matrix {
        letter: usize,
        brackets: Span,
        rows: Vec<Row>,
    },
    Edge(Arrow, Option<Expr>),
    /// `initial q : X := 1` in a `cra`.
    Start(usize, Vec<Update>),
    Move(Arrow, Vec<Update>),
    /// The systems of a `numeration` statement.
    Numeration(Run),
    /// The expression of a `let`.
    Definition(Expr),
    /// `let f[m, n] = …`, with its variables.
    Indexed(Run, Expr),
    /// The two sides of a line of a `sequence`.
    Rule(Expr, Expr, Vec<LowerBound>),
    Claim(Claim, Vec<LowerBound>),
    /// A statement with a syntax error.
    Broken,
}

/// `for variable >= least`.
#[derive(Clone, Copy, Debug)]
pub struct LowerBound {
    pub variable: usize,
    pub least: u64,
}

/// `Q(generator) where left = right`.
#[derive(Clone, Copy, Debug)]
pub struct Extension {
    pub generator: usize,
    pub left: Expr,
    pub right: Expr,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum End {
    Initial,
    Final,
}

#[derive(Clone, Copy, Debug)]
pub struct Arrow {
    pub source: usize,
    pub target: usize,
    pub letters: Run,
}

#[derive(Debug)]
pub struct Row {
    pub span: Span,
    pub entries: Vec<Expr>,
}

#[derive(Debug)]
pub struct Update {
    pub register: usize,
    pub value: Expr,
}

#[derive(Clone, Copy, Debug)]
pub enum Claim {
    Compare {
        left: Expr,
        relation: Relation,
        right: Expr,
    },
    Bound {
        measure: Measure,
        series: Expr,
        relation: Relation,
        bound: usize,
    },
    Is {
        series: Expr,
        property: Property,
        negated: bool,
    },
}

/// An expression. A lone number has no node, since dense matrices hold millions of them.
#[derive(Clone, Copy, Debug)]
pub struct Expr {
    pub span: Span,
    pub nodes: Run,
}

#[derive(Clone, Copy, Debug)]
pub struct Node {
    /// The whole subexpression.
    pub span: Span,
    pub op: Op,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Op {
    Number,
    Name,
    Negate,
    Binary(Binary),
    /// Only in a `let` or an `assert`.
    Series(SeriesOp),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SeriesOp {
    Hadamard,
    Star,
    /// `'a b'`, with its letters.
    Word(Run),
    /// The value of the operand on the word in these parentheses.
    Value(Span),
    /// The path, after the imported name if there is one.
    Import(Run),
    /// A function of the operands, with its tracks or its pairs of letters.
    Call(Function, Run),
    /// The value of the first operand at so many indices, which are the other operands.
    Index(u32),
    /// A sum over these variables. The last operand is the term, and the bound comes before it.
    Sum(Extent, Run),
    /// The operand in these numeration systems.
    As(Run),
}

/// What a `sum` ranges over.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Extent {
    /// `i < …`
    Below,
    /// `i <= …`
    UpTo,
    /// `i + j == …`
    Pairs,
    All,
}

impl Op {
    /// The number of operands that come before it.
    pub fn arity(self) -> usize {
        match self {
            Self::Number | Self::Name | Self::Series(SeriesOp::Word(_) | SeriesOp::Import(_)) => 0,
            Self::Series(SeriesOp::Index(indices)) => 1 + indices as usize,
            Self::Series(SeriesOp::Sum(extent, _)) => 1 + usize::from(extent != Extent::All),
            Self::Series(SeriesOp::Call(function, _)) => function.entry().arguments.operands(),
            Self::Binary(_) | Self::Series(SeriesOp::Hadamard) => 2,
            Self::Negate | Self::Series(SeriesOp::Star | SeriesOp::Value(_) | SeriesOp::As(_)) => 1,
        }
    }
}

impl Item {
    /// Whether it is a `wa` or a `cra`, whose automaton follows from its own text.
    pub fn is_block(&self) -> bool {
        matches!(self.kind, ItemKind::Wa | ItemKind::Cra)
    }

    pub fn has_braces(&self) -> bool {
        self.is_block() || self.kind == ItemKind::Sequence
    }

    /// The mention that starts where a name does.
    pub fn mention_at(&self, offset: usize) -> Option<&Mention> {
        let first = self.mentions.get(self.mentions_before(offset));
        first.filter(|mention| mention.span.start() == offset)
    }

    /// The indices of the mentions that start inside `span`.
    pub fn mentions_in(&self, span: Span) -> Range<usize> {
        self.mentions_before(span.start())..self.mentions_before(span.end())
    }

    fn mentions_before(&self, offset: usize) -> usize {
        self.mentions
            .partition_point(|mention| mention.span.start() < offset)
    }

    /// What the mention with this index means, if it is a name that has a meaning.
    pub fn referent(&self, mention: usize) -> Option<Referent> {
        *self.referents.get(mention)?
    }

    /// What the name at the start of `span` means.
    pub fn referent_at(&self, span: Span) -> Option<Referent> {
        self.referent(self.mentions_in(span).next()?)
    }

    /// The nodes of `expr`, operands before their operator.
    pub fn postfix(&self, expr: Expr) -> impl Iterator<Item = Node> {
        let nodes = &self.nodes[expr.nodes.range()];
        let lone = nodes.is_empty().then_some(Node {
            span: expr.span,
            op: Op::Number,
        });
        nodes.iter().copied().chain(lone)
    }

    pub fn mentions_of(&self, role: Role) -> impl Iterator<Item = &Mention> {
        self.mentions.iter().filter(move |m| m.role == role)
    }

    /// Where a block declares the generator of its field.
    pub fn generator(&self) -> Option<Span> {
        let mut generators = self.mentions_of(Role::Generator);
        generators.find(|m| m.declares).map(|m| m.span)
    }
}

impl Document {
    pub fn slice(&self, span: Span) -> &str {
        &self.text[span.range()]
    }

    /// The meaning of the name written at `span`.
    pub fn name_at(&self, span: Span) -> Cow<'_, str> {
        read_name(self.slice(span))
    }

    pub fn name(&self, index: usize) -> Option<Cow<'_, str>> {
        self.items[index].name.map(|span| self.name_at(span))
    }

    /// The items that define a series.
    pub fn automata(&self) -> impl Iterator<Item = usize> {
        (0..self.items.len()).filter(|&index| self.items[index].kind != ItemKind::Assert)
    }

    /// The first item of this name.
    #[cfg(any(test, feature = "lsp", feature = "web"))]
    pub fn find(&self, name: &str) -> Option<usize> {
        self.by_name.get(name).copied()
    }

    #[cfg(any(test, feature = "lsp", feature = "web"))]
    pub fn item_at(&self, offset: usize) -> Option<usize> {
        let started = self.items.partition_point(|i| i.span.start() <= offset);
        let index = started.checked_sub(1)?;
        self.items[index].span.touches(offset).then_some(index)
    }

    /// The first line break of the text.
    pub fn line_ending(&self) -> &'static str {
        match self.text.as_bytes()[super::line_end(&self.text, 0)..] {
            [b'\r', b'\n', ..] => "\r\n",
            [b'\r', ..] => "\r",
            _ => "\n",
        }
    }

    /// The tokens that start in `span`, with each `#` that is a letter as a name.
    pub fn tokens(&self, span: Span) -> impl Iterator<Item = Token> {
        let is_letter = |comment| self.comments_in(comment).first() != Some(&comment);
        lexer::tokens_where(&self.text, span, is_letter)
    }

    pub fn comments_in(&self, span: Span) -> &[Span] {
        let before = |offset| self.comments.partition_point(|c| c.start() < offset);
        &self.comments[before(span.start())..before(span.end())]
    }
}
