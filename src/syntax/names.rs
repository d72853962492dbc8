//! Between names as written and names as meant: `"p"` is `p`, and `( 0, −1 )` is `(0, -1)`.

use std::borrow::Cow;
use std::fmt::Write;

use super::Span;
use super::keywords::is_reserved_in_series;
use super::lexer::{self, Kind};
use crate::automata::Letter;

/// The meaning of one name token.
pub fn read_name(written: &str) -> Cow<'_, str> {
    let mut chars = written.chars();
    if !matches!(chars.next(), Some('"' | '“' | '”' | '„')) {
        return Cow::Borrowed(written);
    }
    chars.next_back();
    let mut rest = chars.as_str();
    if !rest.contains('\\') {
        return Cow::Borrowed(rest);
    }
    let mut name = String::new();
    while let Some((plain, escape)) = rest.split_once('\\') {
        let (c, length) = read_escape(escape);
        name.push_str(plain);
        name.push(c);
        rest = &escape[length..];
    }
    Cow::Owned(name + rest)
}

/// The character that a backslash followed by `text` stands for, and how much of `text` it takes.
/// Any other backslash stands for itself, as in `"\alpha"` or a Windows path.
fn read_escape(text: &str) -> (char, usize) {
    let code_point = || {
        let digits = text.strip_prefix("u{")?;
        let length = digits.bytes().take(7).position(|byte| byte == b'}')?;
        let value = u32::from_str_radix(&digits[..length], 16).ok()?;
        Some((char::from_u32(value)?, length + 3))
    };
    match text.chars().next() {
        Some(c @ ('"' | '\\')) => (c, 1),
        _ => code_point().unwrap_or(('\\', 0)),
    }
}

/// The meaning of a well-formed letter.
pub fn read_letter(written: &str) -> Letter {
    if written == "#" {
        return Letter::Name(written.into());
    }
    let mut parts = Vec::new();
    let mut sign = "";
    for token in lexer::tokens(written, Span::new(0, written.len())) {
        if token.kind == Kind::Minus {
            sign = "-";
        } else if token.kind.is_name() {
            let name = read_name(&written[token.span.range()]);
            parts.push([std::mem::take(&mut sign), &name].concat());
        }
    }
    Letter::from_tracks(parts)
}

pub fn is_identifier(name: &str) -> bool {
    name.starts_with(lexer::starts_identifier) && name.chars().all(lexer::continues_identifier)
}

/// Whether a reader would take this name for the empty word.
pub fn is_epsilon(name: &str) -> bool {
    matches!(name, "ε" | "ϵ")
}

fn is_integer(name: &str) -> bool {
    !name.is_empty() && name.bytes().all(|byte| byte.is_ascii_digit())
}

pub fn show_string(name: &str) -> String {
    let mut text = String::from('"');
    for c in name.chars() {
        match c {
            '"' | '\\' => text.extend(['\\', c]),
            _ if c.is_control() => {
                // Writing to a string cannot fail.
                let _ = write!(text, "\\u{{{:x}}}", c as u32);
            }
            _ => text.push(c),
        }
    }
    text + "\""
}

fn quoted_unless(is_plain: bool, name: &str) -> Cow<'_, str> {
    match is_plain {
        true => Cow::Borrowed(name),
        false => Cow::Owned(show_string(name)),
    }
}

/// A name as `.wa` text, in quotes when it needs them.
pub fn show_name(name: &str) -> Cow<'_, str> {
    quoted_unless(is_identifier(name) || is_integer(name), name)
}

/// The name of a series inside a `let` or an `assert`, where an integer is a scalar and `count` is a function.
pub fn show_series(name: &str) -> Cow<'_, str> {
    quoted_unless(is_identifier(name) && !is_reserved_in_series(name), name)
}

/// A letter as `.wa` text.
pub fn show_letter(letter: &Letter) -> String {
    letter.written(|name| {
        let is_number = is_integer(name.strip_prefix('-').unwrap_or(name));
        // Bare, `ε` would be taken for the empty word.
        quoted_unless(is_number || is_identifier(name) && !is_epsilon(name), name).into_owned()
    })
}
