//! Why there is no answer, and what else a user should hear.

use std::fmt;

use crate::budget::{Failure, Stop};
use crate::formats::{Excerpt, ReadError, ReadMessage, WriteError};
use crate::invariants::Refusal;
use crate::sequences;
use crate::syntax::{Code, Diagnostic, Severity};

/// Why there is no answer. The variants match the exit statuses 1 to 4 of the command line.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// It is proved that no such automaton exists.
    #[error("{0}")]
    Impossible(String),
    /// The input is faulty. The text names the position and the cause.
    #[error("{0}")]
    Invalid(String),
    /// A time or size limit was reached first, or the work was cancelled.
    #[error("{0}")]
    Unsettled(String),
    /// A result failed its own check, so it is not given. The text asks for a report.
    #[error("{0}")]
    Internal(String),
}

/// The inner layers' errors convert through this trait, so that their types stay private.
pub(crate) trait IntoError: fmt::Display + Sized {
    /// The variant of [`Error`] that it becomes.
    fn variant(&self) -> fn(String) -> Error;

    fn into_error(self) -> Error {
        self.variant()(self.to_string())
    }
}

pub(crate) trait OrError<T> {
    fn or_error(self) -> Result<T, Error>;
}

impl<T, E: IntoError> OrError<T> for Result<T, E> {
    fn or_error(self) -> Result<T, Error> {
        self.map_err(IntoError::into_error)
    }
}

impl<E: fmt::Display> IntoError for Failure<E> {
    fn variant(&self) -> fn(String) -> Error {
        match self {
            Self::Invalid(_) => Error::Invalid,
            Self::Stopped(stop) => stop.variant(),
        }
    }
}

macro_rules! variants {
    ($($error:ty { $($pattern:pat => $variant:expr,)* })*) => {$(
        impl IntoError for $error {
            fn variant(&self) -> fn(String) -> Error {
                match self { $($pattern => $variant,)* }
            }
        }
    )*};
}

variants! {
    Stop {
        Stop::Internal(_) => Error::Internal,
        _ => Error::Unsettled,
    }
    Refusal {
        Refusal::Impossible(_) => Error::Impossible,
        Refusal::Unsettled(_) => Error::Unsettled,
        Refusal::Internal(_) => Error::Internal,
    }
    WriteError {
        WriteError::Unsupported(_) => Error::Invalid,
        WriteError::Impossible(_) => Error::Impossible,
        _ => Error::Unsettled,
    }
    sequences::Error {
        sequences::Error::Stopped(stop) => stop.variant(),
        sequences::Error::Undecided(_) | sequences::Error::PerhapsOpen { .. } => Error::Unsettled,
        _ => Error::Invalid,
    }
}

/// An error, a warning or a piece of advice, with its position if it has one.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Message {
    /// How much it matters.
    pub severity: Severity,
    /// For `.wa` text, its code in `docs/reference/diagnostics.md`.
    pub code: Option<&'static str>,
    /// One sentence or a few, without the position.
    pub text: String,
    pub(crate) excerpt: Option<Excerpt>,
}

/// A line and a column in a text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Position {
    /// From 1.
    pub line: usize,
    /// In characters, from 1.
    pub column: usize,
}

impl Message {
    /// Where it points in the text that was read.
    pub fn position(&self) -> Option<Position> {
        let Excerpt { line, column, .. } = *self.excerpt.as_ref()?;
        Some(Position { line, column })
    }

    pub(crate) fn new(severity: Severity, text: impl Into<String>) -> Self {
        Self {
            severity,
            code: None,
            text: text.into(),
            excerpt: None,
        }
    }

    pub(crate) fn warning(text: impl Into<String>) -> Self {
        Self::new(Severity::Warning, text)
    }

    pub(crate) fn of_reader(warning: ReadMessage) -> Self {
        Self {
            excerpt: warning.excerpt,
            ..Self::warning(warning.message)
        }
    }

    /// The diagnostics of `text`, in its order.
    pub(crate) fn located(text: &str, mut diagnostics: Vec<Diagnostic>) -> Vec<Self> {
        diagnostics.sort_by_key(|diagnostic| diagnostic.span.start());
        let mut counted = (0, 1);
        let locate = |found: Diagnostic| {
            let excerpt = Excerpt::after(text, counted, found.span.range());
            counted = (found.span.start(), excerpt.line);
            Self {
                severity: found.severity,
                code: Some(found.code.as_str()),
                text: found.message,
                excerpt: Some(excerpt),
            }
        };
        diagnostics.into_iter().map(locate).collect()
    }
}

/// Writes `line 3, column 1: ` and the text.
impl fmt::Display for Message {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(Position { line, column }) = self.position() {
            write!(f, "line {line}, column {column}: ")?;
        }
        f.write_str(&self.text)
    }
}

/// An [`Error`] with the excerpt of the input that it points at, for a front end to show.
#[derive(Clone, Debug)]
pub(crate) struct LocatedError {
    pub error: Error,
    pub message: Box<Message>,
}

impl LocatedError {
    fn new(variant: fn(String) -> Error, message: Message) -> Self {
        Self {
            error: variant(message.to_string()),
            message: Box::new(message),
        }
    }

    pub fn of_failure(text: &str, failure: Diagnostic) -> Self {
        let variant = match failure.code {
            Code::Internal => Error::Internal,
            code if code.is_unsettled() => Error::Unsettled,
            _ => Error::Invalid,
        };
        Self::new(variant, Message::located(text, vec![failure]).remove(0))
    }
}

impl From<LocatedError> for Error {
    fn from(located: LocatedError) -> Self {
        located.error
    }
}

impl From<Error> for LocatedError {
    fn from(error: Error) -> Self {
        let message = Box::new(Message::new(Severity::Error, error.to_string()));
        Self { error, message }
    }
}

impl From<ReadError> for LocatedError {
    fn from(error: ReadError) -> Self {
        match error {
            Failure::Invalid(remark) => Self::new(
                Error::Invalid,
                Message {
                    severity: Severity::Error,
                    ..Message::of_reader(remark)
                },
            ),
            stopped => stopped.into_error().into(),
        }
    }
}
