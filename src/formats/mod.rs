//! Files: their bytes, and the formats of other programs. Nothing here knows of editors.
//!
//! - [`read_file`] and [`read_stream`] give a file's text in any encoding, within the size limit.
//! - [`Format::detect`] names its format, and [`read`] reads every format but `.wa`.
//! - [`FileLoader`] resolves the imports of a `.wa` file with both.
//! - [`maple`], [`word_automaton`], [`sage`], [`daut`], [`json`], [`dot`] and [`tikz`] write.

mod disk;
mod draft;
mod drawing;
mod encoding;
mod error;
mod format;
mod json;
mod linear;
mod loader;
mod number;
mod numeration;
mod signs;
#[cfg(test)]
mod tests;
mod vcsn;
mod walnut;

pub use disk::{read_file, read_stream, write_atomically};
pub use drawing::{dot, tikz};
pub use encoding::Decoded;
pub use error::{Excerpt, ReadError, WriteError};
pub use format::Format;
pub use json::json;
pub use linear::maple::write as maple;
pub use linear::sage::write as sage;
pub use loader::{FileLoader, load, pick};
pub use numeration::Numeration;
pub use vcsn::daut::write as daut;
pub use walnut::{track_numeration, word_automaton};

use crate::automata::{Automaton, Letter, Signature};
use crate::budget::Budget;

/// An automaton from another program.
pub struct Imported {
    /// Its name, where the file has one.
    pub name: Option<String>,
    pub automaton: Automaton,
}

/// Reads `text`, or returns `None` for [`Format::Wa`], which is for `syntax` to read.
///
/// `variable` picks one family of matrices in Walnut's older files. Other formats ignore it.
pub fn read(
    text: &str,
    format: Format,
    variable: Option<&str>,
    budget: &Budget,
) -> Result<Option<Imported>, ReadError> {
    let plain = || signs::plain(text);
    let script = |dialect| linear::read(&plain(), dialect, variable, budget);
    let wa = match format {
        Format::Wa => return Ok(None),
        Format::Json => return json::read(text, budget).map(Some),
        Format::Mpl => script(&linear::maple::DIALECT),
        Format::Matlab => script(&linear::matlab::DIALECT),
        Format::Wolfram => script(&linear::wolfram::DIALECT),
        Format::Sage => script(&linear::sage::DIALECT),
        Format::Matrices => script(&linear::matrices::DIALECT),
        Format::Walnut => walnut::read(&plain(), budget),
        Format::Daut => vcsn::daut::read(&plain(), budget),
        Format::Gv => vcsn::gv::read(&plain(), budget),
    };
    Ok(Some(Imported {
        name: None,
        automaton: Automaton::Wa(wa?),
    }))
}

/// The integers that a letter is made of, if each is written in the usual way.
fn digits(letter: &Letter) -> Option<Vec<i64>> {
    letter
        .tracks()
        .iter()
        .map(|name| number::integer(name).filter(|digit| digit.to_string() == *name))
        .collect()
}

/// Every way to take one name from each track, with the last track changing fastest.
fn tuples(tracks: &[Vec<String>]) -> Vec<Vec<String>> {
    tracks
        .iter()
        .fold(vec![Vec::new()], |tuples: Vec<Vec<String>>, names| {
            let longer =
                |tuple: &Vec<String>, name| [tuple.as_slice(), std::slice::from_ref(name)].concat();
            tuples
                .iter()
                .flat_map(|tuple| names.iter().map(move |name| longer(tuple, name)))
                .collect()
        })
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
