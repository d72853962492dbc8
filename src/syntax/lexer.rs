//! Tokens. Keywords are identifiers here: only the parser knows where a word is a keyword.
//!
//! Signs pasted from a paper are the same tokens as their ASCII spellings.

use logos::{Lexer, Logos};

use super::{Span, plain_sign};

#[derive(Logos, Clone, Copy, Debug, PartialEq, Eq)]
#[logos(skip r"[ \t\x0B\x0C]+")]
pub enum Kind {
    #[regex(r"\r\n|\r|\n")]
    Newline,
    #[token("#", comment)]
    Comment,
    #[regex("[A-Za-z_]", identifier_tail)]
    Identifier,
    #[regex("[0-9]+", priority = 5)]
    Integer,
    #[regex(r"([0-9]+\.?|[0-9]*\.[0-9]+)([eE][-+−]?[0-9]+)?", priority = 4)]
    Decimal,
    #[regex("[\"“”„]", string)]
    String,
    #[token("'")]
    Tick,
    #[token("{")]
    OpenBrace,
    #[token("}")]
    CloseBrace,
    #[token("[")]
    OpenBracket,
    #[token("]")]
    CloseBracket,
    #[token("(")]
    OpenParen,
    #[token(")")]
    CloseParen,
    #[token(",")]
    Comma,
    #[token(":")]
    Colon,
    #[token(":=")]
    Assign,
    #[token("->")]
    Arrow,
    #[token("+")]
    Plus,
    #[token("-")]
    Minus,
    #[token("*")]
    Times,
    #[token("/")]
    Slash,
    #[token("^")]
    Caret,
    #[token("&")]
    Ampersand,
    #[token("=")]
    Equals,
    #[token("==")]
    EqualEqual,
    #[token("!=")]
    NotEqual,
    #[token("<")]
    Less,
    #[token("<=")]
    AtMost,
    #[token(">")]
    Greater,
    #[token(">=")]
    AtLeast,
    /// A character that belongs to no token, or a string that its line does not close.
    Unknown,
    End,
}

impl Kind {
    /// Whether the token can name a state, a letter or a series.
    pub fn is_name(self) -> bool {
        matches!(self, Kind::Identifier | Kind::Integer | Kind::String)
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Token {
    pub kind: Kind,
    pub span: Span,
}

impl Token {
    /// The `#` that opens this comment, as the name of a letter.
    pub(super) fn hash_as_letter(self) -> Self {
        Self {
            kind: Kind::Identifier,
            span: Span::new(self.span.start(), self.span.start() + "#".len()),
        }
    }
}

pub fn starts_identifier(c: char) -> bool {
    c == '_' || unicode_ident::is_xid_start(c)
}

/// Unicode lets a middle dot continue an identifier, but in `r·X` it is a product.
pub fn continues_identifier(c: char) -> bool {
    c != '·' && unicode_ident::is_xid_continue(c)
}

fn identifier_length(rest: &str) -> usize {
    rest.find(|c| !continues_identifier(c))
        .unwrap_or(rest.len())
}

fn identifier_tail(lexer: &mut Lexer<Kind>) {
    lexer.bump(identifier_length(lexer.remainder()));
}

fn comment(lexer: &mut Lexer<Kind>) {
    lexer.bump(super::line_end(lexer.remainder(), 0));
}

/// A string opened by `"` is closed only by `"`, so that it can hold curly quotes.
fn string(lexer: &mut Lexer<Kind>) -> bool {
    let curly = lexer.slice() != "\"";
    let rest = lexer.remainder();
    let mut escaped = false;
    for (at, c) in rest.char_indices() {
        if matches!(c, '\n' | '\r') {
            lexer.bump(at);
            return false;
        }
        if !escaped && (c == '"' || curly && matches!(c, '“' | '”')) {
            lexer.bump(at + c.len_utf8());
            return true;
        }
        escaped = !escaped && c == '\\';
    }
    lexer.bump(rest.len());
    false
}

/// The first token at or after `offset`, comments and line breaks included.
pub fn token_at(text: &str, mut offset: usize) -> Token {
    loop {
        let mut lexer = Kind::lexer(&text[offset..]);
        let next = lexer.next();
        let start = offset + lexer.span().start;
        let (kind, end) = match next {
            None => (Kind::End, text.len()),
            Some(Ok(kind)) => (kind, offset + lexer.span().end),
            Some(Err(())) => match beyond_ascii(text, start) {
                (Some(kind), end) => (kind, end),
                (None, end) => {
                    offset = end;
                    continue;
                }
            },
        };
        let start = if kind == Kind::End { end } else { start };
        return Token {
            kind,
            span: Span::new(start, end),
        };
    }
}

/// The token that the lexer's automaton leaves out, to keep Unicode's tables out of it, and its
/// end. A pasted space is no token.
fn beyond_ascii(text: &str, start: usize) -> (Option<Kind>, usize) {
    let first = text[start..].chars().next().unwrap_or_default();
    let end = start + first.len_utf8();
    match (first, plain_sign(first)) {
        ('"', _) | (_, Some("\"")) => (Some(Kind::Unknown), super::line_end(text, start)),
        (_, Some("" | " ")) => (None, end),
        (_, Some("-")) if text[end..].starts_with('>') => (Some(Kind::Arrow), end + 1),
        (_, Some(sign)) => (Some(token_at(sign, 0).kind), end),
        _ if starts_identifier(first) => (
            Some(Kind::Identifier),
            start + identifier_length(&text[start..]),
        ),
        _ => (Some(Kind::Unknown), end),
    }
}

/// The tokens that start in `span`.
pub fn tokens(text: &str, span: Span) -> impl Iterator<Item = Token> {
    tokens_where(text, span, |_| false)
}

/// The same, where a comment that `is_letter` picks is only its `#`, as a name.
pub(super) fn tokens_where(
    text: &str,
    span: Span,
    is_letter: impl Fn(Span) -> bool,
) -> impl Iterator<Item = Token> {
    let mut offset = span.start();
    std::iter::from_fn(move || {
        let mut token = token_at(text, offset);
        if token.kind == Kind::Comment && is_letter(token.span) {
            token = token.hash_as_letter();
        }
        offset = token.span.end();
        (token.kind != Kind::End && token.span.start() < span.end()).then_some(token)
    })
}
