//! The JSON form of a WA or a CRA, for other programs. `docs/reference/files.md` describes it.

mod read;
mod write;

pub(super) use read::read;
pub use write::json;

const VERSION: &str = "1";

/// The key of an expression's constant term. No register has this name.
const CONSTANT: &str = "1";
