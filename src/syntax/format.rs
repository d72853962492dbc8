//! The formatter. It rewrites only the space between tokens, the ASCII spelling of signs and trailing commas in
//! brackets. The author's line breaks stay, except in a matrix, which gets one row on each line.

use std::borrow::Cow;

use super::lexer::{self, Kind, Token};
use super::tree::{Document, Item, Node, Op, Role, Row, SeriesOp, Shape, Statement};
use super::{Span, plain_signs};

const INDENT: usize = 2;
/// A wider entry does not widen its column, or one long number would pad every row of a matrix.
const ALIGNED_WIDTH: usize = 40;

/// The widths of a matrix's columns, whose entries are aligned on the right.
#[derive(Default)]
pub(super) struct Columns(Vec<usize>);

impl Columns {
    pub fn fit(&mut self, column: usize, entry: &str) {
        self.0.resize(self.0.len().max(column + 1), 0);
        if let width @ ..=ALIGNED_WIDTH = entry.chars().count() {
            self.0[column] = self.0[column].max(width);
        }
    }

    /// Writes an entry, after its comma.
    pub fn push(&self, text: &mut String, column: usize, entry: &str) {
        let width = self.0.get(column).unwrap_or(&0);
        *text += if column == 0 { "" } else { ", " };
        text.extend(std::iter::repeat_n(
            ' ',
            width.saturating_sub(entry.chars().count()),
        ));
        *text += entry;
    }
}

/// The formatted text, unless the document has a syntax error.
pub fn format(document: &Document) -> Option<String> {
    if !document.well_formed {
        return None;
    }
    let mark = if document.text.starts_with('\u{feff}') {
        "\u{feff}"
    } else {
        ""
    };
    let mut writer = Writer {
        document,
        text: String::new(),
        done: 0,
        newline: document.line_ending(),
    };
    let mut after_block = false;
    for item in &document.items {
        let blank = if after_block || item.has_braces() {
            Blank::Forced
        } else {
            Blank::Kept
        };
        writer.new_line(item.span.start(), 0, 0, blank);
        writer.item(item);
        after_block = item.has_braces();
    }
    writer.new_line(document.text.len(), 0, 0, Blank::NotLast);
    Some([mark, &writer.text].concat())
}

/// What becomes of blank lines in a gap between two pieces of code. Several in a row always become one.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Blank {
    Kept,
    /// There is one before the gap's first line.
    Forced,
    NotFirst,
    NotLast,
    Dropped,
}

struct Writer<'a> {
    document: &'a Document,
    text: String,
    /// How much of the source has been written.
    done: usize,
    newline: &'static str,
}

impl Writer<'_> {
    fn break_line(&mut self, blank: bool, indent: usize) {
        if !self.text.is_empty() {
            self.text
                .extend(std::iter::repeat_n(self.newline, 1 + usize::from(blank)));
        }
        self.text.extend(std::iter::repeat_n(' ', indent * INDENT));
    }

    /// Writes the comments up to `until`, and starts a line for the code there.
    fn new_line(&mut self, until: usize, comment_indent: usize, indent: usize, blank: Blank) {
        let (mut breaks, mut first) = (0, true);
        let wanted = |breaks: usize, first: bool, last: bool| match blank {
            Blank::Forced if first => true,
            Blank::NotFirst if first => false,
            Blank::NotLast if last => false,
            Blank::Dropped => false,
            _ => breaks > 1,
        };
        for token in lexer::tokens(&self.document.text, Span::new(self.done, until)) {
            breaks += usize::from(token.kind == Kind::Newline);
            if token.kind != Kind::Comment {
                continue;
            }
            if breaks == 0 && !self.text.is_empty() {
                self.text.push(' ');
            } else {
                self.break_line(
                    wanted(breaks, std::mem::take(&mut first), false),
                    comment_indent,
                );
            }
            self.text += self.document.slice(token.span).trim_end();
            breaks = 0;
        }
        self.break_line(wanted(breaks, first, true), indent);
        self.done = until;
    }

    fn item(&mut self, item: &Item) {
        if !item.has_braces() {
            return self.code(item, item.span, 1);
        }
        // A comment between the name and the brace is written with the gap that follows.
        let name = item.name.unwrap_or_default();
        self.code(item, item.span.to(name), 0);
        self.text += " {";
        let mut blank = Blank::NotFirst;
        for statement in &item.statements {
            self.new_line(
                statement.span.start(),
                1,
                1,
                std::mem::replace(&mut blank, Blank::Kept),
            );
            self.statement(item, statement);
        }
        let blank = if item.statements.is_empty() {
            Blank::Dropped
        } else {
            Blank::NotLast
        };
        self.new_line(item.span.end(), 1, 0, blank);
        self.text.push('}');
    }

    fn statement(&mut self, item: &Item, statement: &Statement) {
        match &statement.shape {
            Shape::Matrix { brackets, rows, .. } if rows.len() > 1 => {
                self.code(
                    item,
                    Span::new(statement.span.start(), brackets.start() + 1),
                    2,
                );
                self.rows(item, rows);
                self.new_line(brackets.end(), 2, 1, Blank::Dropped);
                self.text.push(']');
            }
            _ => self.code(item, statement.span, 2),
        }
    }

    fn rows(&mut self, item: &Item, rows: &[Row]) {
        // A row with a comment inside keeps its own lines, and is left out of the alignment.
        let plain = |row: &Row| self.document.comments_in(row.span).is_empty();
        let plain: Vec<bool> = rows.iter().map(plain).collect();
        let mut columns = Columns::default();
        for (row, _) in rows.iter().zip(&plain).filter(|(_, plain)| **plain) {
            for (column, entry) in row.entries.iter().enumerate() {
                columns.fit(column, &self.entry(item, entry.span));
            }
        }
        for (row, plain) in rows.iter().zip(plain) {
            self.new_line(row.span.start(), 2, 2, Blank::Dropped);
            if plain {
                self.text.push('[');
                for (column, entry) in row.entries.iter().enumerate() {
                    let entry = self.entry(item, entry.span);
                    columns.push(&mut self.text, column, &entry);
                }
                self.text.push(']');
                self.done = row.span.end();
            } else {
                self.code(item, row.span, 3);
            }
            self.text.push(',');
        }
    }

    /// An entry of a matrix, on one line.
    fn entry(&self, item: &Item, span: Span) -> String {
        let (mut text, mut spacing) = (String::new(), Spacing::of(item, span));
        for token in
            lexer::tokens(&self.document.text, span).filter(|token| token.kind != Kind::Newline)
        {
            text += spacing.before(item, token);
            text += &spelling(self.document, token);
        }
        text
    }

    /// Writes a stretch of code. Its further lines get the indent `continued`, or one less if they close a bracket.
    fn code(&mut self, item: &Item, span: Span, continued: usize) {
        let (mut spacing, mut broken) = (Spacing::of(item, span), false);
        for token in self.document.tokens(span) {
            if matches!(token.kind, Kind::Newline | Kind::Comment) {
                broken = true;
                continue;
            }
            let space = spacing.before(item, token);
            if std::mem::take(&mut broken) {
                let closes = matches!(token.kind, Kind::CloseBracket | Kind::CloseParen);
                self.new_line(
                    token.span.start(),
                    continued,
                    continued - usize::from(closes),
                    Blank::Dropped,
                );
            } else if token.kind == Kind::CloseBracket && self.text.ends_with(',') {
                self.text.pop();
            } else {
                self.text += space;
            }
            self.text += &spelling(self.document, token);
            self.done = token.span.end();
        }
    }
}

/// A token as it is written, but a pasted sign in ASCII.
fn spelling(document: &Document, token: Token) -> Cow<'_, str> {
    let written = document.slice(token.span);
    match written.is_ascii() || token.kind.is_name() || token.kind == Kind::Decimal {
        true => written.into(),
        false => plain_signs(written).into(),
    }
}

/// Chooses the space before each token of a statement.
#[derive(Default)]
struct Spacing {
    /// Whether the last token wants a space after it. The first token has none before it.
    spaced: bool,
    /// Whether the last token ends an operand, so that a sign after it is binary.
    after_operand: bool,
    after_caret: bool,
    /// Whether the last token is a number or an exponent, as in `2*n` and `2^k/4`.
    after_coefficient: bool,
    /// Whether a parenthesis here would hold arguments.
    callable: bool,
    in_word: bool,
    /// Whether the statement computes with indices. Others space every product of series.
    indexed: bool,
    /// Whether it computes with weights alone, as in a `wa`, a `cra` or a `field`.
    weights: bool,
}

impl Spacing {
    fn of(item: &Item, code: Span) -> Self {
        let is_field = |own: &Statement| own.span == code && matches!(own.shape, Shape::Field(_));
        let is_index = |node: &Node| matches!(node.op, Op::Series(SeriesOp::Index(_)));
        let indexed = !item.is_block()
            && (item.nodes.iter().any(is_index)
                || item.mentions_of(Role::Variable).next().is_some());
        Self {
            indexed,
            weights: item.is_block() || item.statements.iter().any(is_field),
            ..Self::default()
        }
    }

    fn before(&mut self, item: &Item, token: Token) -> &'static str {
        let role = item
            .mention_at(token.span.start())
            .map(|mention| mention.role);
        let unary = !self.after_operand || role == Some(Role::Letter);
        let star = token.kind == Kind::Times && self.after_caret;
        let tight = self.weights || self.indexed && self.after_coefficient;
        self.in_word ^= token.kind == Kind::Tick;
        // Whether the token accepts a space before it, wants one after it, and ends an operand.
        let (accepts, wants, operand) = match token.kind {
            Kind::OpenParen => (!self.callable || role == Some(Role::Letter), false, false),
            Kind::OpenBracket => (self.weights, false, false),
            Kind::CloseParen | Kind::CloseBracket => (false, true, true),
            Kind::Comma => (false, true, false),
            Kind::Tick => (self.in_word, !self.in_word, !self.in_word),
            Kind::Plus | Kind::Minus => (true, !unary, false),
            Kind::Times if star => (false, true, true),
            Kind::Times | Kind::Slash if !tight => (true, true, false),
            Kind::Times | Kind::Slash | Kind::Caret => (false, false, false),
            Kind::Identifier | Kind::Integer | Kind::Decimal | Kind::String => {
                (true, true, role != Some(Role::Keyword))
            }
            _ => (true, true, false),
        };
        let space = if self.spaced && accepts { " " } else { "" };
        let opens_item = token.span.start() == item.span.start();
        self.callable = match role {
            Some(Role::Keyword | Role::Series) => !self.weights && !opens_item,
            // The `Q` of a field is the one name that is no mention.
            None => self.weights && token.kind.is_name(),
            _ => false,
        };
        self.after_coefficient =
            matches!(token.kind, Kind::Integer | Kind::Decimal) || self.after_caret && operand;
        (self.spaced, self.after_operand) = (wants, operand);
        self.after_caret = token.kind == Kind::Caret;
        space
    }
}
