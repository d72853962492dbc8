//! Plain signs for those that arrive by pasting from a paper or a word processor.

use std::borrow::Cow;

use crate::syntax::plain_sign;

/// `text` with ASCII signs and spaces, and with `\n` in every line ending. Lines keep their numbers.
pub fn plain(text: &str) -> Cow<'_, str> {
    let bytes = text.as_bytes();
    let unusual = |at: usize| bytes[at] != b'\r' || bytes.get(at + 1) != Some(&b'\n');
    if text.is_ascii() && !memchr::memchr2_iter(b'\r', 0x1A, bytes).any(unusual) {
        return Cow::Borrowed(text);
    }
    let mut out = String::with_capacity(text.len());
    for (at, character) in text.char_indices() {
        match (character, plain_sign(character)) {
            ('\r', _) if unusual(at) => out.push('\n'),
            (_, Some(sign)) => out.push_str(sign),
            (_, None) => out.push(character),
        }
    }
    Cow::Owned(out)
}

/// The letters, digits and underscores that `text` starts with, and the rest.
pub fn split_word(text: &str) -> (&str, &str) {
    let end = text.find(|c: char| !c.is_alphanumeric() && c != '_');
    text.split_at(end.unwrap_or(text.len()))
}
