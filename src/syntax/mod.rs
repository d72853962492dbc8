//! The `.wa` format: reading it, giving it a meaning, and writing it. Nothing here knows of editors or of files.
//!
//! - [`parse`] never fails. It gives a [`Document`] with the items, the comments and the syntax errors.
//! - [`lower`] turns one block into an automaton. It reads that block's text alone, so its result can be cached.
//!   A file's errors are the document's diagnostics together with those of each block's lowering.
//! - [`Evaluator`] computes `let`s and checks `assert`s under a budget. It reaches other files through a [`Loader`].
//! - [`Evaluator`] computes `let`s and checks `assert`s under a budget. It reaches other files through a [`Loader`].
//! - [`print`] writes an automaton as a block, and [`format`] tidies a document.
//!
//! Places are [`Span`]s of byte offsets. Every limit is in `limits`, and nothing recurses deeper than its `NESTING`.

mod arithmetic;
mod diagnostic;
mod evaluate;
mod format;
mod keywords;
pub mod lexer;
pub mod limits;
mod lower;
mod names;
mod parser;
mod print;
mod resolve;
mod span;
#[cfg(test)]
pub mod tests;
pub mod tree;
mod word;

pub use diagnostic::{Code, Diagnostic, Severity, quote};
pub use evaluate::{Evaluator, Failure, LoadError, Loader};
pub use format::format;
pub use keywords::{KEYWORDS, Keyword, Place, keyword};
pub use lower::{Scope, lower, parse_field, parse_weight};
pub use names::{is_identifier, read_letter, read_name, show_letter, show_name, show_series};
pub use parser::parse;
pub use print::{Form, is_state_comment, print, print_cra, print_wa, show_affine};
pub use span::{Span, line_end, line_start};
pub use tree::{Document, Item, ItemKind, Role};
pub use word::{parse_letter, parse_word};
