//! One entry of the list of completions.

use crate::syntax::Span;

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
