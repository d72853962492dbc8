//! Why a file could not be read or written, and where in the text.

use std::fmt;
use std::ops::Range;

use crate::budget::Failure;
use crate::span::line_end;

/// Why a file gave no automaton.
pub type ReadError = Failure<ReadMessage>;

impl ReadError {
    /// A fault of the file as a whole.
    pub fn new(message: impl Into<String>) -> Self {
        Self::Invalid(ReadMessage {
            message: message.into(),
            excerpt: None,
        })
    }

    /// A fault at the bytes `span` of `text`.
    pub fn at(text: &str, span: Range<usize>, message: impl Into<String>) -> Self {
        Self::Invalid(ReadMessage {
            message: message.into(),
            excerpt: Some(Excerpt::new(text, span)),
        })
    }

    /// A fault at `part`, which is a slice of `text`.
    pub(super) fn on(text: &str, part: &str, message: impl Into<String>) -> Self {
        Self::Invalid(ReadMessage::on(text, part, message))
    }
}

pub(super) fn span_of(text: &str, part: &str) -> Range<usize> {
    let start = part.as_ptr().addr() - text.as_ptr().addr();
    start..start + part.len()
}

/// At most so many characters from the start of `text`.
pub(super) fn head(text: &str, characters: usize) -> &str {
    let cut = text.char_indices().nth(characters);
    cut.map_or(text, |(at, _)| &text[..at])
}

/// What is wrong or doubtful in a file, with the text around it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ReadMessage {
    pub message: String,
    pub excerpt: Option<Excerpt>,
}

impl ReadMessage {
    /// A warning at `part`, which is a slice of `text`.
    pub(super) fn on(text: &str, part: &str, message: impl Into<String>) -> Self {
        Self {
            message: message.into(),
            excerpt: Some(Excerpt::new(text, span_of(text, part))),
        }
    }
}

impl fmt::Display for ReadMessage {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(Excerpt { line, column, .. }) = self.excerpt {
            write!(f, "line {line}, column {column}: ")?;
        }
        f.write_str(&self.message)
    }
}

/// Why an automaton cannot be written in a format.
#[derive(Debug, thiserror::Error)]
pub enum WriteError {
    /// The format has no way to write the letters or the field.
    #[error("{0}")]
    Unsupported(String),
    /// No automaton of that kind computes the series.
    #[error("{0}")]
    Impossible(String),
    #[error("{0}")]
    TooLarge(String),
}

/// The part of a line around a fault. A line of a matrix can be megabytes long.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Excerpt {
    /// From 1.
    pub line: usize,
    /// In characters, from 1.
    pub column: usize,
    pub window: String,
    /// The fault's bytes in `window`.
    pub span: Range<usize>,
}

/// Characters shown before a fault, and again from its start.
const REACH: usize = 60;

impl Excerpt {
    pub fn new(text: &str, span: Range<usize>) -> Self {
        Self::after(text, (0, 1), span)
    }

    /// As `new`, counting lines only from an earlier `(offset, line)`, so that many faults cost one pass.
    pub fn after(text: &str, (offset, line): (usize, usize), span: Range<usize>) -> Self {
        let bytes = text.as_bytes();
        let start = (0..=span.start.min(text.len()))
            .rfind(|&at| text.is_char_boundary(at))
            .unwrap_or(0);
        let offset = offset.min(start);
        let breaks = memchr::memchr2_iter(b'\n', b'\r', &bytes[offset..start])
            .filter(|at| !bytes[offset + at..].starts_with(b"\r\n"))
            .count();
        let before =
            &text[memchr::memrchr2(b'\n', b'\r', &bytes[..start]).map_or(0, |at| at + 1)..start];
        let rest = &text[start..line_end(text, start)];

        let mut window = match before.char_indices().nth_back(REACH) {
            Some((cut, _)) => format!("...{}", &before[cut..]),
            None => before.to_owned(),
        };
        let shown = head(rest, REACH);
        let marked = shown
            .char_indices()
            .map(|(at, _)| at)
            .find(|&at| start + at >= span.end);
        let span = window.len()..window.len() + marked.unwrap_or(shown.len());
        window += shown;
        if shown.len() < rest.len() {
            window += "...";
        }
        Self {
            line: line + breaks,
            column: before.chars().count() + 1,
            window,
            span,
        }
    }
}
