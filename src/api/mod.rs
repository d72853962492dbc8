//! The one way to load, combine, evaluate, compare, analyze and convert. The command line, the
//! editor and the library's users all call it, and it knows none of them.

mod analysis;
mod certificate;
mod check;
mod combine;
mod compare;
mod convert;
mod cra;
mod error;
pub(crate) mod findings;
mod form;
mod hull;
mod input;
pub(crate) mod limits;
mod loader;
mod number;
mod read_back;
mod recurrences;
mod sequence;
mod series;
mod target;
#[cfg(test)]
mod tests;
mod values;

pub use analysis::Analysis;
pub use check::Checked;
#[cfg(test)]
pub(crate) use check::Findings;
pub use compare::{Comparison, Difference, Place};
pub use convert::{Converted, Least};
pub use cra::{Cra, Update};
#[cfg(feature = "cli")]
pub(crate) use error::IntoError;
pub(crate) use error::LocatedError;
pub use error::{Error, Message, Position};
pub(crate) use form::FORMS;
pub use form::Form;
pub use hull::{Component, Hull};
pub use input::Input;
pub(crate) use input::SeriesReader;
#[cfg(feature = "cli")]
pub(crate) use input::read_systems;
pub(crate) use loader::FileLoader;
#[cfg(any(feature = "cli", feature = "web"))]
pub(crate) use number::whole_number;
pub use number::{Field, Number};
pub use sequence::{Boundedness, Conjecture, Formula};
pub use series::{Matrices, Series};
#[cfg(feature = "cli")]
pub(crate) use target::DFAO;
pub use target::{Target, Written};

pub use crate::certificate::Certificate;
use crate::syntax;

/// Formats `.wa` text as `wa fmt` does, or returns `None` if it has a syntax error.
///
/// ```
/// assert_eq!(wa::format("wa f {\ninitial   p:2\n}").as_deref(), Some("wa f {\n  initial p : 2\n}\n"));
/// ```
pub fn format(text: &str) -> Option<String> {
    syntax::format(&syntax::parse(text))
}

/// For the few public functions that take no limit. The limits on sizes keep their work short.
#[allow(clippy::disallowed_methods)]
fn without_limit() -> crate::Budget {
    crate::Budget::unlimited()
}
