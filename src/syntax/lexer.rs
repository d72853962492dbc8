//! Tokens. Keywords are identifiers here: only the parser knows where a word is a keyword.
//!
//! Signs pasted from a paper are the same tokens as their ASCII spellings.

use logos::{Lexer, Logos};

use super::Span;

#[derive(Logos, Clone, Copy, Debug, PartialEq, Eq)]
#[logos(skip r"[ \t\x0B\x0C\u{A0}\u{2000}-\u{200B}\u{202F}\u{205F}\u{2060}\u{3000}\u{FEFF}]+")]
pub enum Kind {
    #[regex(r"\r\n|\r|\n")]
    Newline,
    #[token("#", comment)]
    Comment,
    #[regex("[A-Za-z_]", identifier_tail)]
    Identifier,
    #[regex("[0-9]+", priority = 5)]
    Integer,
    #[regex(r"([0-9]+|[0-9]*\.[0-9]+)([eE][-+−]?[0-9]+)?", priority = 4)]
    Decimal,
    #[regex("[\"“”„]", string)]
    String,
    #[regex("['‘’]")]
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
    #[regex(":=|≔")]
    Assign,
    #[regex("[-−–]>|[→⟶]")]
    Arrow,
    #[token("+")]
    Plus,
    #[regex("[-−–‐‑]")]
    Minus,
    #[regex("[*·×⋅∗]")]
    Times,
    #[regex("[/⁄∕÷]")]
    Slash,
    #[token("^")]
    Caret,
    #[regex("[&⊙]")]
    Ampersand,
    #[token("=")]
    Equals,
    #[token("==")]
    EqualEqual,
    #[regex("!=|≠")]
    NotEqual,
    #[token("<")]
    Less,
    #[regex("<=|[≤⩽]")]
    AtMost,
    #[token(">")]
    Greater,
    #[regex(">=|[≥⩾]")]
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

    /// The ASCII spelling of a sign.
    pub fn spelling(self) -> Option<&'static str> {
        Some(match self {
            Kind::Tick => "'",
            Kind::OpenBrace => "{",
            Kind::CloseBrace => "}",
            Kind::OpenBracket => "[",
            Kind::CloseBracket => "]",
            Kind::OpenParen => "(",
            Kind::CloseParen => ")",
            Kind::Comma => ",",
            Kind::Colon => ":",
            Kind::Assign => ":=",
            Kind::Arrow => "->",
            Kind::Plus => "+",
            Kind::Minus => "-",
            Kind::Times => "*",
            Kind::Slash => "/",
            Kind::Caret => "^",
            Kind::Ampersand => "&",
            Kind::Equals => "=",
            Kind::EqualEqual => "==",
            Kind::NotEqual => "!=",
            Kind::Less => "<",
            Kind::AtMost => "<=",
            Kind::Greater => ">",
            Kind::AtLeast => ">=",
            _ => return None,
        })
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Token {
    pub kind: Kind,
    pub span: Span,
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
pub fn token_at(text: &str, offset: usize) -> Token {
    let mut lexer = Kind::lexer(&text[offset..]);
    let next = lexer.next();
    let start = offset + lexer.span().start;
    let (kind, end) = match next {
        None => {
            return Token {
                kind: Kind::End,
                span: Span::at(text.len()),
            };
        }
        Some(Ok(kind)) => (kind, offset + lexer.span().end),
        // Identifiers beyond ASCII are read here, which keeps Unicode's tables out of the lexer's automaton.
        Some(Err(())) => match text[start..].chars().next() {
            Some(c) if starts_identifier(c) => {
                (Kind::Identifier, start + identifier_length(&text[start..]))
            }
            Some('"' | '“' | '”' | '„') => (Kind::Unknown, super::line_end(text, start)),
            c => (Kind::Unknown, start + c.map_or(0, char::len_utf8)),
        },
    };
    Token {
        kind,
        span: Span::new(start, end),
    }
}

/// The tokens that start in `span`.
pub fn tokens(text: &str, span: Span) -> impl Iterator<Item = Token> {
    let next = move |token: &Token| Some(token_at(text, token.span.end()));
    std::iter::successors(Some(token_at(text, span.start())), next)
        .take_while(move |token| token.kind != Kind::End && token.span.start() < span.end())
}
