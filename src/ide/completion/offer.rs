//! One entry of the list of completions, and the statement that it is for.

use crate::syntax::tree::Statement;
use crate::syntax::{Item, Span};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CompletionKind {
    Keyword,
    Snippet,
    State,
    Letter,
    Register,
    Series,
    Function,
    Constant,
    Variable,
    Numeration,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Completion {
    pub label: String,
    pub kind: CompletionKind,
    pub detail: String,
    pub replace: Span,
    /// What a client without snippets inserts.
    pub text: String,
    pub snippet: Option<String>,
}

pub(super) fn plain(text: String, kind: CompletionKind, detail: &str, replace: Span) -> Completion {
    Completion {
        label: text.clone(),
        kind,
        detail: detail.into(),
        replace,
        text,
        snippet: None,
    }
}

/// The last statement that starts before `offset`.
pub(super) fn statement_before(item: &Item, offset: usize) -> Option<&Statement> {
    let started = (item.statements).partition_point(|own| own.span.start() < offset);
    item.statements[..started].last()
}
