//! How a command ends: its exit status, and its output or its message.

use std::io::IsTerminal;

use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};

use crate::automata::operations::OperationError;
use crate::budget::Stop;
use crate::formats::{Excerpt, ReadError, WriteError};
use crate::invariants::Refusal;
use crate::syntax::{Diagnostic, Severity};

/// In rising order of importance, so that several files end with the greatest.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Status {
    #[default]
    Done,
    Unsettled,
    No,
    BadInput,
}

impl Status {
    pub fn code(self) -> u8 {
        match self {
            Self::Done => 0,
            Self::No => 1,
            Self::BadInput => 2,
            Self::Unsettled => 3,
        }
    }
}

/// Everything is printed at the end, so that a slow reader of the output does not use up the time.
#[derive(Default)]
pub struct Outcome {
    pub status: Status,
    pub stdout: Vec<u8>,
    pub stderr: String,
}

/// An outcome that cuts a command short.
pub type Fallible<T> = Result<T, Outcome>;

/// The most that a list of values or components may take.
const MAX_LISTING_BYTES: usize = 256 << 20;

impl Outcome {
    pub fn printing(text: impl Into<Vec<u8>>) -> Self {
        Self {
            stdout: text.into(),
            ..Self::default()
        }
    }

    pub fn error(status: Status, message: impl AsRef<str>) -> Self {
        Self::showing(
            status,
            Group::with_title(Level::ERROR.primary_title(message.as_ref())),
        )
    }

    pub fn bad_input(message: impl AsRef<str>) -> Self {
        Self::error(Status::BadInput, message)
    }

    pub fn warning(message: &str) -> Self {
        Self::showing(
            Status::Done,
            Group::with_title(Level::WARNING.primary_title(message)),
        )
    }

    /// For a fault in the file that is shown as `file`.
    pub fn unreadable(file: &str, error: ReadError) -> Self {
        match error {
            ReadError::Invalid {
                message,
                excerpt: Some(excerpt),
            } => {
                let group = Group::with_title(Level::ERROR.primary_title(message));
                Self::located(Status::BadInput, group, file, &excerpt)
            }
            ReadError::Invalid {
                message,
                excerpt: None,
            } => Self::bad_input(format!("{file}: {message}")),
            ReadError::Stopped(stop) => Self::error(
                Status::Unsettled,
                format!("{file} was not read: {}", reason(&stop)),
            ),
        }
    }

    /// Shows diagnostics in the order of the text.
    pub fn diagnosing(
        status: Status,
        file: &str,
        text: &str,
        mut diagnostics: Vec<Diagnostic>,
    ) -> Self {
        diagnostics.sort_by_key(|diagnostic| diagnostic.span.start());
        let (mut outcome, mut counted) = (
            Self {
                status,
                ..Self::default()
            },
            (0, 1),
        );
        for diagnostic in diagnostics {
            let level = match diagnostic.severity {
                Severity::Error => Level::ERROR,
                Severity::Warning => Level::WARNING,
                Severity::Information => Level::INFO,
            };
            let excerpt = Excerpt::after(text, counted, diagnostic.span.range());
            counted = (diagnostic.span.start(), excerpt.line);
            let group = Group::with_title(
                level
                    .primary_title(diagnostic.message)
                    .id(diagnostic.code.as_str()),
            );
            outcome.add(Self::located(status, group, file, &excerpt));
        }
        outcome
    }

    fn located<'a>(status: Status, group: Group<'a>, file: &'a str, excerpt: &'a Excerpt) -> Self {
        let Excerpt {
            line,
            column,
            window,
            span,
        } = excerpt;
        let mark = AnnotationKind::Primary.span(span.clone());
        let outcome = Self::showing(
            status,
            group.element(
                Snippet::source(window)
                    .path(file)
                    .line_start(*line)
                    .annotation(mark),
            ),
        );
        // The renderer counts columns from the start of the window, and not of the line.
        let shown = window[..span.start].chars().count() + 1;
        Self {
            stderr: outcome.stderr.replacen(
                &format!(":{line}:{shown}\n"),
                &format!(":{line}:{column}\n"),
                1,
            ),
            ..outcome
        }
    }

    fn showing(status: Status, group: Group) -> Self {
        let colour =
            is_interactive() && std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty());
        let renderer = if colour {
            Renderer::styled()
        } else {
            Renderer::plain()
        };
        Self {
            status,
            stdout: Vec::new(),
            stderr: renderer.render(&[group]) + "\n",
        }
    }

    pub fn add(&mut self, other: Self) {
        self.status = self.status.max(other.status);
        self.stdout.extend(other.stdout);
        self.stderr += &other.stderr;
    }

    /// Adds a line to a listing that could be endless.
    pub fn list(&mut self, line: &str) -> Result<(), Stop> {
        if self.stdout.len() + line.len() > MAX_LISTING_BYTES {
            return Err(Stop::TooLarge(format!(
                "the output is past the limit of {} MB",
                MAX_LISTING_BYTES >> 20
            )));
        }
        self.stdout.extend(line.as_bytes());
        self.stdout.push(b'\n');
        Ok(())
    }
}

/// Whether messages go to a terminal that can show colours and a spinner.
pub fn is_interactive() -> bool {
    std::io::stderr().is_terminal() && std::env::var_os("TERM").is_none_or(|name| name != "dumb")
}

fn reason(stop: &Stop) -> String {
    match stop {
        Stop::Timeout => format!("{stop}; `--timeout` gives more time"),
        _ => stop.to_string(),
    }
}

impl From<Stop> for Outcome {
    fn from(stop: Stop) -> Self {
        Self::error(Status::Unsettled, format!("not settled: {}", reason(&stop)))
    }
}

impl From<Refusal> for Outcome {
    fn from(refusal: Refusal) -> Self {
        match refusal {
            Refusal::Impossible(message) => Self::error(Status::No, message),
            Refusal::Unsettled(message) => Self::error(Status::Unsettled, message),
        }
    }
}

impl From<WriteError> for Outcome {
    fn from(error: WriteError) -> Self {
        let status = match error {
            WriteError::Unsupported(_) => Status::BadInput,
            WriteError::Impossible(_) => Status::No,
            WriteError::TooLarge(_) => Status::Unsettled,
        };
        Self::error(status, error.to_string())
    }
}

impl From<OperationError> for ReadError {
    fn from(error: OperationError) -> Self {
        match error {
            OperationError::Invalid(message) => Self::new(message),
            OperationError::Stopped(stop) => Self::Stopped(stop),
        }
    }
}
