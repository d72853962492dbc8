//! Editor features, one in each file, on byte offsets and plain structs.
//!
//! A [`File`] is one version of a text. It shares its results with other versions through a
//! [`Cache`], and the [`schedule`] says which work would add to them. Nothing here starts a thread,
//! reads a clock or the disk, or knows the protocol.

pub(crate) mod actions;
mod cache;
mod cache_table;
mod cached_analysis;
mod cached_item;
pub(crate) mod certificate;
pub(crate) mod completion;
pub(crate) mod conversion;
pub(crate) mod edit;
pub(crate) mod evaluation;
mod file;
pub(crate) mod findings;
#[cfg(feature = "lsp")]
pub(crate) mod folding;
pub(crate) mod formatting;
pub(crate) mod hints;
pub(crate) mod hover;
mod imports;
#[cfg(feature = "lsp")]
pub(crate) mod lenses;
pub(crate) mod limits;
mod lock;
mod lookup;
mod markup;
pub(crate) mod navigation;
mod pass;
pub(crate) mod preview;
pub(crate) mod quick_fixes;
#[cfg(feature = "lsp")]
pub(crate) mod rename;
mod replaceable;
pub(crate) mod schedule;
#[cfg(feature = "lsp")]
pub(crate) mod selection;
pub(crate) mod semantic_tokens;
mod summary;
mod terms;
#[cfg(all(test, feature = "lsp"))]
mod tests;

pub use self::cache::Cache;
#[cfg(feature = "lsp")]
pub use self::cache_table::Keep;
pub use self::file::File;
pub use self::hints::HintParts;
pub use self::imports::Home;
#[cfg(feature = "lsp")]
pub use self::lock::lock;
pub use self::pass::{LIVE_TIME, Pass, Policy};
