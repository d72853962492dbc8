//! Editor features, one in each file, on byte offsets and plain structs.
//!
//! A [`File`] is one version of a text. It shares its results with other versions through a
//! [`Cache`], and lists the [`Task`]s that would add to them. Nothing here starts a thread or knows
//! the protocol: the caller decides what runs, and when.

pub(crate) mod actions;
mod cache;
pub(crate) mod completion;
pub(crate) mod conversion;
pub(crate) mod edit;
pub(crate) mod evaluation;
mod file;
pub(crate) mod findings;
pub(crate) mod folding;
pub(crate) mod formatting;
pub(crate) mod hints;
pub(crate) mod hover;
mod imports;
pub(crate) mod lenses;
mod markup;
mod meaning;
pub(crate) mod navigation;
pub(crate) mod preview;
pub(crate) mod quick_fixes;
pub(crate) mod rename;
pub(crate) mod selection;
pub(crate) mod semantic_tokens;
mod study;
mod summary;
pub(crate) mod symbols;
mod task;
pub(crate) mod workspace;

pub use cache::{Cache, lock};
pub use file::File;
pub use findings::check;
pub use hints::HintParts;
pub use task::{Effort, Interests, Task};
