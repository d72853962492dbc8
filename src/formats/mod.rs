//! The formats of other programs, one module for each. Bytes come from a [`Files`].
//!
//! - [`read_text`] and [`read_stream`] give a file's text in any encoding, within the size limit.
//! - [`Format::detect`] names its format, and [`import`] reads every format but `.wa`.
//! - [`define_base`] finds a custom numeration system, and [`read_terms`] reads a list of values.
//! - [`export`] writes.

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
mod linear;

mod number;

mod remark;
mod signs;
mod terms;
#[cfg(test)]
mod tests;
mod vcsn;
mod walnut;

pub use disk::Disk;
#[cfg(feature = "cli")]
pub use disk::write_atomically;
pub use drawing::dot;
pub use encoding::Decoded;
pub use error::{Excerpt, ReadError, Warning, WriteError};
pub use export::{Export, Exported, export};
pub use files::{Files, MemoryFiles, NoFiles, Stamp, read_stream, read_text, without_dots};
pub use format::Format;
pub use import::{Imported, ReadOptions, import};
pub use json::json;
pub use terms::{TermsOptions, read_terms};
pub use walnut::{define_base, track_numeration};

use crate::automata::{Letter, Signature};

/// The integers that a letter is made of, if each is written in the usual way.
fn digits(letter: &Letter) -> Option<Vec<i64>> {
    letter
        .tracks()
        .iter()
        .map(|name| number::integer(name).filter(|digit| digit.to_string() == *name))
        .collect()
}

/// Every way to take one item from each track, with the last track changing fastest.
fn tuples<T: Clone>(tracks: &[Vec<T>]) -> Vec<Vec<T>> {
    let mut tuples = vec![Vec::new()];
    for items in tracks {
        let longer = |tuple: &Vec<T>, item| [tuple, std::slice::from_ref(item)].concat();
        let all = tuples
            .iter()
            .flat_map(|tuple| items.iter().map(move |item| longer(tuple, item)));
        tuples = all.collect();
    }
    tuples
}

/// For the formats that are read back: they have rational weights, and their pasted signs are replaced.
fn require_plain(signature: &Signature, target: &str) -> Result<(), WriteError> {
    let changes = |name: &String| name.contains('\0') || signs::plain(name) != **name;
    let message = match (
        &signature.field,
        signature
            .alphabet
            .iter()
            .find(|letter| letter.tracks().iter().any(changes)),
    ) {
        (Some(field), _) => format!("{target} has no weights in {field}: write Sage or JSON"),
        (None, Some(letter)) => {
            format!("the letter {letter} would not be read back as it is: rename it, or write JSON")
        }
        (None, None) => return Ok(()),
    };
    Err(WriteError::Unsupported(message))
}
