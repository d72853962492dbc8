//! What the writers share.

use super::{WriteError, signs};
use crate::automata::Signature;

/// A file's text, and what its reader should know.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Exported {
    pub text: String,
    pub warnings: Vec<String>,
}

/// Refuses what a format with rational weights could not give back: a number field, or a letter
/// that holds one of the pasted signs that reading replaces.
pub fn require_plain(signature: &Signature, target: &str) -> Result<(), WriteError> {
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
