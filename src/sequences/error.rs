//! Why a question about a sequence has no answer.

use num_bigint::BigInt;

use crate::automata::{FieldMismatch, NumeralError, Numeration, System};
use crate::budget::{Failure, Stop};
use crate::invariants::counted;
use crate::span::Span;

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Error {
    #[error("the series has no numeration system, so it has no values at numbers")]
    NoSystem,
    #[error("the series takes {}, and is given {given}", counted(*.has, "number"))]
    Tracks { has: usize, given: usize },
    #[error(transparent)]
    Numerals(NumeralError),
    #[error("the tracks mix msd and lsd numeration systems, so no side can take the padding")]
    MixedOrders,
    #[error("{} and {} write numbers in different ways, so they cannot be combined", .0[0].described(), .0[1].described())]
    Systems(Box<[Numeration; 2]>),
    #[error("this needs numerals in the order of their numbers, which the system `{0}` lacks")]
    Unordered(System),
    #[error(
        "this needs addition in the system `{0}`, from a file `msd_{0}_addition.txt` in \
         `Custom Bases`"
    )]
    NoAddition(System),
    /// It holds values of the other variables at which the sum is infinite.
    #[error("the sum has infinitely many terms that are not 0{}", values(.0))]
    Infinite(Vec<(String, BigInt)>),
    /// A term, as in `s[1]`.
    #[error("the lines leave {0} open")]
    Open(String),
    /// The first terms do not fix this one, and later lines or cases still may.
    #[error(
        "the first {horizon} terms do not determine {name}[{index}], and it is not known whether \
         the later ones do"
    )]
    PerhapsOpen {
        name: String,
        index: usize,
        horizon: usize,
    },
    /// A term, as in `s[1]`.
    #[error("the lines contradict each other at {0}")]
    Contradiction(String),
    #[error("this multiple is too large")]
    LargeMultiple,
    #[error("{0}")]
    Invalid(String),
    /// The question has an answer, which was not found.
    #[error("{0}")]
    Undecided(String),
    #[error(transparent)]
    Stopped(#[from] Stop),
}

pub(super) type Answer<T> = Result<T, Error>;

fn values(variables: &[(String, BigInt)]) -> String {
    let shown = variables.iter().map(|(name, n)| format!("{name} = {n}"));
    match variables {
        [] => String::new(),
        _ => format!(" at {}", shown.collect::<Vec<_>>().join(", ")),
    }
}

impl From<Failure> for Error {
    fn from(error: Failure) -> Self {
        match error {
            Failure::Invalid(message) => Self::Invalid(message),
            Failure::Stopped(stop) => Self::Stopped(stop),
        }
    }
}

impl From<NumeralError> for Error {
    fn from(error: NumeralError) -> Self {
        match error {
            NumeralError::Stopped(stop) => Self::Stopped(stop),
            error => Self::Numerals(error),
        }
    }
}

impl From<FieldMismatch> for Error {
    fn from(mismatch: FieldMismatch) -> Self {
        Self::Invalid(mismatch.to_string())
    }
}

/// An error, and the span of the expression or line that has it, if one alone does.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{error}")]
pub struct SpannedError {
    pub span: Option<Span>,
    pub error: Error,
}

impl Error {
    pub(super) fn at(self, span: Span) -> SpannedError {
        SpannedError::from(self).at(span)
    }
}

impl SpannedError {
    /// Gives the fault this span, unless it has a more exact one.
    pub(super) fn at(self, span: Span) -> Self {
        let span = self.span.or(Some(span));
        Self { span, ..self }
    }
}

impl<E: Into<Error>> From<E> for SpannedError {
    fn from(error: E) -> Self {
        let (span, error) = (None, error.into());
        Self { span, error }
    }
}

pub(super) fn invalid(message: impl Into<String>) -> Error {
    Error::Invalid(message.into())
}

pub(super) fn too_large(message: String) -> Error {
    Stop::TooLarge(message).into()
}

/// Refuses a result that fails its own check.
pub(super) fn check(holds: bool, otherwise: &str) -> Answer<()> {
    match holds {
        true => Ok(()),
        false => Err(Stop::Internal(otherwise.into()).into()),
    }
}
