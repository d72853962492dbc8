//! Scripts that build Sage's own `RegularSequence` or `RecognizableSeries`. There a constructor's
//! arguments, and not the names of variables, say what each matrix and vector is.

mod constructor;
mod expression;
mod object;
mod read;
mod write;

pub(super) use self::read::{builds_series, read};
pub use self::write::{regular_base, write};

/// The second is the name of the first in Sage 9.
const SEQUENCE_RINGS: [&str; 2] = ["RegularSequenceRing", "kRegularSequenceSpace"];
const SERIES_SPACE: &str = "RecognizableSeriesSpace";

fn is_constructor(name: &str) -> bool {
    name == SERIES_SPACE || SEQUENCE_RINGS.contains(&name)
}

/// Whether `text` names one of the constructors anywhere, which is quick to tell.
pub fn is_mentioned(text: &str) -> bool {
    let mut names = SEQUENCE_RINGS.iter().chain([&SERIES_SPACE]);
    names.any(|name| memchr::memmem::find(text.as_bytes(), name.as_bytes()).is_some())
}
