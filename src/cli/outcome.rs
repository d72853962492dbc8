//! How a command ends: its exit status, and its output or its message.

use std::io::IsTerminal;
use std::path::PathBuf;

use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet, Title};

use super::limits;
use crate::api::{Error, IntoError, Message};
use crate::budget::Stop;
use crate::syntax::Severity;

/// In rising order of importance, so that several files end with the greatest.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Status {
    #[default]
    Done,
    Unsettled,
    No,
    BadInput,
    Internal,
}

impl Status {
    pub fn of(error: &Error) -> Self {
        match error {
            Error::Impossible(_) => Self::No,
            Error::Invalid(_) => Self::BadInput,
            Error::Unsettled(_) => Self::Unsettled,
            Error::Internal(_) => Self::Internal,
        }
    }

    pub fn code(self) -> u8 {
        match self {
            Self::Done => 0,
            Self::No => 1,
            Self::BadInput => 2,
            Self::Unsettled => 3,
            Self::Internal => 4,
        }
    }
}

/// Everything is printed at the end, so that a slow reader of the output does not use up the time.
#[derive(Default)]
pub struct CommandResult {
    pub status: Status,
    pub stdout: Vec<u8>,
    pub stderr: String,
    /// They are written outside the time limit, so the end of the process leaves no temporary file.
    pub files: Vec<(PathBuf, String)>,
}

/// The error is the outcome of a command that has ended early.
pub type Fallible<T> = Result<T, CommandResult>;

impl CommandResult {
    pub fn printing(text: impl Into<Vec<u8>>) -> Self {
        Self {
            stdout: text.into(),
            ..Self::default()
        }
    }

    pub fn with_status(self, status: Status) -> Self {
        Self { status, ..self }
    }

    fn saying(level: Level, message: &str) -> Self {
        Self::showing(Group::with_title(level.primary_title(message)))
    }

    pub fn bad_input(message: impl AsRef<str>) -> Self {
        Self::saying(Level::ERROR, message.as_ref()).with_status(Status::BadInput)
    }

    pub fn warning(message: &str) -> Self {
        Self::saying(Level::WARNING, message)
    }

    pub fn note(message: &str) -> Self {
        Self::saying(Level::NOTE, message)
    }

    /// The status of `error`, under another message.
    pub fn failing(error: &Error, mut message: String) -> Self {
        if message.ends_with(&Stop::Timeout.to_string()) {
            message += "; `--timeout` gives more time";
        }
        Self::saying(Level::ERROR, &message).with_status(Status::of(error))
    }

    /// Runs a command that adds to its outcome. If it fails, its warnings stay and its output goes.
    pub fn gather(work: impl FnOnce(&mut Self) -> Fallible<()>) -> Fallible<Self> {
        let mut outcome = Self::default();
        match work(&mut outcome) {
            Ok(()) => Ok(outcome),
            Err(failure) => Err(Self {
                stderr: outcome.stderr + &failure.stderr,
                ..failure
            }),
        }
    }

    /// Shows a message about the file that is shown as `file`, and leaves the status alone.
    pub fn telling(file: &str, message: &Message) -> Self {
        let level = match message.severity {
            Severity::Error => Level::ERROR,
            Severity::Warning => Level::WARNING,
            Severity::Information => Level::INFO,
        };
        let Some(excerpt) = &message.excerpt else {
            return Self::saying(level, &format!("{file}: {}", message.text));
        };
        let title = level.primary_title(&message.text);
        let title = message.code.into_iter().fold(title, Title::id);
        let snippet = Snippet::source(&excerpt.window)
            .path(file)
            .line_start(excerpt.line)
            .annotation(AnnotationKind::Primary.span(excerpt.span.clone()));
        let mut outcome = Self::showing(Group::with_title(title).element(snippet));
        // The renderer counts columns from the start of the window, and not of the line.
        let shown = excerpt.window[..excerpt.span.start].chars().count() + 1;
        let at = |column| format!(":{}:{column}\n", excerpt.line);
        outcome.stderr = outcome.stderr.replacen(&at(shown), &at(excerpt.column), 1);
        outcome
    }

    fn showing(group: Group) -> Self {
        let colour =
            is_interactive() && std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty());
        let renderer = if colour {
            Renderer::styled()
        } else {
            Renderer::plain()
        };
        Self {
            stderr: renderer.render(&[group]) + "\n",
            ..Self::default()
        }
    }

    pub fn add(&mut self, other: Self) {
        self.status = self.status.max(other.status);
        self.stdout.extend(other.stdout);
        self.stderr += &other.stderr;
        self.files.extend(other.files);
    }

    /// Adds a line to a listing that could be endless.
    pub fn list(&mut self, line: &str) -> Result<(), Error> {
        if self.stdout.len() + line.len() > limits::LISTING_BYTES {
            return Err(Error::Unsettled(format!(
                "the output is past the limit of {}",
                limits::LISTING_BYTES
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

impl From<Stop> for CommandResult {
    fn from(stop: Stop) -> Self {
        stop.into_error().into()
    }
}

impl From<Error> for CommandResult {
    fn from(error: Error) -> Self {
        match &error {
            Error::Unsettled(cause) if !cause.contains("not settled") => {
                Self::failing(&error, format!("not settled: {cause}"))
            }
            _ => Self::failing(&error, error.to_string()),
        }
    }
}
