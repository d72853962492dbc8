//! An edit with a title.

use crate::ide::edit::Edit;
use crate::syntax::{Code, Span, quote};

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
