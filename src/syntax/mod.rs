//! The `.wa` format: from text to a tree, and back. Nothing here knows what a tree means.
//!
//! - [`parse`] never fails. It gives a [`Document`] with the items, the comments and the syntax errors.
//! - [`print`] writes an automaton as a block, and [`format`] tidies a document.
//!
//! A [`Span`] is a range of bytes in the text. Nothing recurses deeper than [`limits::NESTING`].

mod decimal;
mod diagnostic;
mod format;
pub mod functions;
mod keywords;
pub mod lexer;
pub mod limits;
mod names;
pub mod parser;
mod print;
mod resolve;
mod scopes;
mod signs;
#[cfg(test)]
pub mod tests;
pub mod tree;
mod word;

pub use decimal::{Decimal, DecimalError};
pub use diagnostic::{Code, Diagnostic, Severity, Sink, quote};
pub use format::format;
#[cfg(any(test, feature = "lsp", feature = "web"))]
pub use keywords::{KEYWORDS, Keyword, KeywordContext, keyword};
pub use names::{
    is_epsilon, is_identifier, read_letter, read_name, show_letter, show_name, show_series,
    show_string,
};
pub use parser::{NO_SYSTEM, parse};
#[cfg(any(test, feature = "lsp", feature = "web"))]
pub use print::is_state_comment;
pub use print::{Layout, print, print_wa, show_affine, show_systems};
pub use signs::{plain_sign, plain_signs};
pub use tree::{Document, Item, ItemKind, Role};
#[cfg(any(test, feature = "lsp"))]
pub use word::parse_letter;
pub use word::{Segment, parse_pattern, parse_word};

#[cfg(any(test, feature = "lsp", feature = "web"))]
pub use crate::span::line_start;
pub use crate::span::{Span, line_end};
