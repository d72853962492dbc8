//! An edit with a title, and where one is offered.

use crate::ide::edit::Edit;
use crate::ide::limits;
use crate::syntax::{Code, Diagnostic, Document, Span, quote};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fix {
    pub title: String,
    pub edits: Vec<Edit>,
    /// The diagnostic that goes away. A rewrite that fixes nothing has none.
    pub fixes: Option<Code>,
    pub preferred: bool,
}

impl Fix {
    pub(super) fn new(code: Code, title: impl Into<String>, edits: Vec<Edit>) -> Self {
        Self {
            title: title.into(),
            edits,
            fixes: Some(code),
            preferred: false,
        }
    }

    /// Replaces the text at `span`.
    pub(super) fn change(code: Code, span: Span, text: String) -> Self {
        let title = format!("Change to {}", quote(&text));
        Self::new(code, title, vec![Edit { span, text }])
    }

    pub(super) fn preferred(self) -> Self {
        Self {
            preferred: true,
            ..self
        }
    }
}

/// The first item that `range` meets.
pub(super) fn item_in(document: &Document, range: Span) -> Option<usize> {
    let mut items = document.items.iter();
    items.position(|item| item.span.meets(range))
}

/// The diagnostics at `range` that get fixes.
pub(super) fn fixable<'a>(
    all: impl IntoIterator<Item = &'a Diagnostic>,
    range: Span,
) -> impl Iterator<Item = &'a Diagnostic> {
    let here = all.into_iter().filter(move |found| found.span.meets(range));
    here.take(limits::FIXED_DIAGNOSTICS.get())
}
