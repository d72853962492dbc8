//! What the writers share.

use super::{WriteError, signs};
use crate::automata::Signature;

/// A file's text, and what its reader should know.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Exported {
    pub text: String,
    pub warnings: Vec<String>,
}

/// `[a, b]`, as JSON, Python and Maple write a list.
pub fn list(items: impl IntoIterator<Item = String>) -> String {
    format!("[{}]", Vec::from_iter(items).join(", "))
}

/// `{a: x, b: y}`, as JSON and Python write a table.
pub fn table(members: impl Iterator<Item = (String, String)>) -> String {
    let members = members.map(|(key, value)| format!("{key}: {value}"));
    format!("{{{}}}", Vec::from_iter(members).join(", "))
}

/// Refuses what a format with rational weights could not give back: a number field, or a letter
/// that holds one of the pasted signs that reading replaces.
pub fn require_plain(signature: &Signature, target: &str) -> Result<(), WriteError> {
    let changes = |name: &String| name.contains('\0') || signs::plain(name) != **name;
    let mut letters = signature.alphabet.iter();
    let changed = letters.find(|letter| letter.tracks().iter().any(changes));
    let message = match (&signature.field, changed) {
        (Some(field), _) => format!("{target} has no weights in {field}: write Sage or JSON"),
        (None, Some(letter)) => {
            format!("the letter {letter} would not be read back as it is: rename it, or write JSON")
        }
        (None, None) => return Ok(()),
    };
    Err(WriteError::Unsupported(message))
}
