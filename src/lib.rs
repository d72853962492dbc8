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

#![warn(missing_docs)]

mod algebra;
mod automata;
mod budget;
mod certificate;
mod cli;
mod formats;
mod ide;
mod invariants;
mod lsp;
mod meaning;
mod report;
mod sequences;
mod series;
mod syntax;

pub use cli::run;
pub use invariants::{Bounds, Class, ClassReport, HullSize, Report};
pub use series::{Error, Series, format};
