//! Weighted automata, their linear hulls, and their minimal cost register automata. Every figure is proved.
//!
//! ```
//! use std::time::Duration;
//! use wa::{Class, Series};
//!
//! let text = "wa even_powers {
//!   initial p
//!   final p
//!   p -> q on a : 2
//!   q -> p on a : 2
//! }";
//! let limit = Duration::from_secs(60);
//! let series = Series::read(text.as_bytes(), None, None, limit)?;
//! assert_eq!(series.analyze(limit)?.linear.registers.settled(), Some(1));
//!
//! let cra = series.minimal_cra(Class::Linear, limit)?;
//! assert_eq!(cra.value("aaaa", limit)?, "16");
//! println!("{cra}");
//! # Ok::<(), wa::Error>(())
//! ```
//!
//! | To | Use |
//! |---|---|
//! | Read a file or a text | [`Input`], or [`Series::open`] and [`Series::read`] |
//! | Build from parts, and read them back | [`Series::from_matrices`], [`Series::matrices`], [`Series::cra`] |
//! | Combine | [`Series::sum`] and its neighbours, and [`Series::define`] for the whole language |
//! | Evaluate and compare | [`Series::evaluate`], [`Series::at`], [`Series::compare`], [`Series::prove`] |
//! | Analyze | [`Series::analyze`], or [`Analysis`] for fronts, hulls and certificates |
//! | Convert and export | [`Series::convert`], [`Series::write`] |
//! | Limit or cancel the work | A `Duration`, or a [`Budget`] |
//!
//! The default features `cli` and `lsp` add the command line and the language server. Without them
//! the crate needs no runtime and no terminal, and takes its [`Files`] and its
//! [clock](Budget::with_clock) from the caller.

#![warn(missing_docs)]
#![cfg_attr(not(test), deny(clippy::disallowed_methods))]

mod algebra;
mod api;
mod automata;
#[allow(clippy::disallowed_methods)]
mod budget;
mod certificate;
#[cfg(feature = "cli")]
#[allow(clippy::disallowed_methods)]
mod cli;
mod formats;
#[cfg(any(feature = "lsp", feature = "web"))]
mod ide;
mod invariants;
mod limit;
#[cfg(feature = "lsp")]
#[allow(clippy::disallowed_methods)]
mod lsp;
mod meaning;
mod report;
mod sequences;
mod span;
mod syntax;
#[cfg(test)]
mod tests;
#[cfg(any(feature = "web", all(test, feature = "lsp")))]
#[allow(clippy::disallowed_methods)]
mod web;

pub use api::{
    Analysis, Boundedness, Certificate, Checked, Comparison, Component, Conjecture, Converted, Cra,
    Difference, Error, Field, Form, Formula, Hull, Input, Least, Matrices, Message, Number, Place,
    Position, Series, Target, Update, Written, format,
};
pub use automata::Letter;
pub use budget::Budget;
#[cfg(feature = "cli")]
pub use cli::{run, run_with};
pub use formats::{Disk, Files, MemoryFiles, NoFiles, Stamp};
pub use invariants::{Bounds, Class, ClassReport, Front, HullSize, Report};
pub use num_bigint::BigInt;
pub use num_rational::BigRational;
pub use report::Reason;
pub use syntax::Severity;
