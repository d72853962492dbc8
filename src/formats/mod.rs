//! The formats of other programs, one module for each. Bytes come from a [`Files`].
//!
//! - [`read_text`] and [`read_stream`] give a file's text in any encoding, within the size limit.
//! - [`Format::detect`] names its format, and [`import`] reads every format but `.wa`.
//! - [`define_base`] finds a custom numeration system, and [`read_terms`] reads a list of values.
//! - [`export`] writes.
//!
//! `format`, `import` and `export` dispatch to the formats, and no format imports them. What the
//! formats share is in `reading` and `writing`.

mod att;
mod disk;
mod draft;
mod drawing;
mod empty_word;
mod encoding;
mod error;
mod export;
mod files;
mod format;
mod import;
mod json;
pub mod latex;
mod letters;
pub mod limits;
mod linear;
mod number;
mod reading;
mod remark;
mod signs;
mod terms;
#[cfg(test)]
mod tests;
mod vcsn;
mod walnut;
mod writing;

pub use disk::Disk;
#[cfg(feature = "cli")]
pub use disk::write_atomically;
#[cfg(any(test, feature = "lsp", feature = "web"))]
pub use drawing::dot;
#[cfg(any(test, feature = "cli"))]
pub use encoding::Decoded;
pub use error::{Excerpt, ReadError, ReadMessage, WriteError};
pub use export::{Export, export};
#[cfg(any(feature = "lsp", feature = "web"))]
pub use files::without_dots;
pub use files::{Files, MemoryFiles, NoFiles, Stamp, read_stream, read_text};
pub use format::Format;
pub use import::import;
pub use json::json;
pub use reading::{Imported, ReadOptions};
pub use terms::{TermsOptions, read_terms};
pub use walnut::{define_base, track_numeration};
pub use writing::Exported;
