//! Vcsn's `.daut` files: one transition on each line.

use std::collections::BTreeSet;
use std::fmt::{Display, Write};

use super::{Listing, VcsnTransition, label, quoted};
use crate::algebra::Scalar;
use crate::automata::{Letter, Wa, common_width};
use crate::formats::reading::Reading;
use crate::formats::writing::require_plain;
use crate::formats::{ReadError, WriteError, remark};

pub fn read(reading: &mut Reading) -> Result<Wa, ReadError> {
    let (text, budget) = (reading.text, reading.budget);
    let mut listing = Listing::default();
    for line in text
        .lines()
        .map(without_comment)
        .filter(|line| !line.is_empty())
    {
        budget.check()?;
        if let Some(value) = context(line) {
            listing.set_context(text, unquoted(value), value)?;
            continue;
        }
        let fault = || ReadError::on(text, line, "expected a transition, as in `0 -> 1 <2>a`");
        let mut number = |name: String| {
            let is_end = matches!(&*name, "$" | "$pre" | "$post");
            (!is_end).then(|| listing.state(&name)).transpose()
        };
        let (source, rest) = state(line).ok_or_else(fault)?;
        let source = number(source)?;
        // A state alone on a line is only declared.
        if rest.is_empty() {
            continue;
        }
        let rest = rest.strip_prefix("->").unwrap_or(rest).trim_start();
        let (target, rest) = state(rest).ok_or_else(fault)?;
        let target = number(target)?;
        listing.push(VcsnTransition {
            source,
            target,
            label: unquoted(rest).into(),
            location: if rest.is_empty() { line } else { rest },
        })?;
    }
    if listing.context.is_none() && listing.arrows.is_empty() {
        return Err(ReadError::new("the file holds no automaton"));
    }
    listing.finish(reading)
}

/// The value of a line `context = ...` or `ctx = ...`.
pub fn context(line: &str) -> Option<&str> {
    let line = line.strip_prefix("vcsn_").unwrap_or(line);
    let rest = line.strip_prefix("context").or(line.strip_prefix("ctx"))?;
    Some(rest.trim_start().strip_prefix('=')?.trim_start())
}

/// A comment starts at `//` or `#`. In a context's alphabet, `#` is a letter.
fn without_comment(line: &str) -> &str {
    let is_context = context(line.trim_start()).is_some();
    let (mut in_string, mut in_alphabet, mut escaped) = (false, false, false);
    for (at, byte) in line.bytes().enumerate() {
        match byte {
            _ if escaped => {}
            b'"' => in_string = !in_string,
            b'(' | b')' => in_alphabet = is_context && byte == b'(',
            b'#' if !in_string && !in_alphabet => return line[..at].trim(),
            b'/' if !in_string && line[at..].starts_with("//") => return line[..at].trim(),
            _ => {}
        }
        escaped = byte == b'\\' && !escaped;
    }
    line.trim()
}

fn unquoted(text: &str) -> String {
    quoted(text)
        .filter(|(_, length)| *length == text.len())
        .map_or_else(|| text.to_owned(), |(string, _)| string)
}

/// The state at the start of `text`, and what follows it.
fn state(text: &str) -> Option<(String, &str)> {
    let (name, length) = if text.starts_with('"') {
        quoted(text)?
    } else {
        let ends = |c: char| c.is_whitespace() || c == '<' || c == '[';
        let word = text.split(ends).next()?.split("->").next()?;
        (!word.is_empty()).then(|| (word.to_owned(), word.len()))?
    };
    Some((name, text[length..].trim_start()))
}

/// Writes `wa` with its states numbered, as Vcsn does.
pub fn write(wa: &Wa) -> Result<String, WriteError> {
    require_plain(&wa.signature, "Vcsn")?;
    let (alphabet, representation) = (&wa.signature.alphabet, &wa.representation);
    let Some(tapes) = common_width(alphabet, 1) else {
        return Err(WriteError::Unsupported(
            "Vcsn needs the same number of tracks in every letter".into(),
        ));
    };
    if alphabet
        .iter()
        .flat_map(Letter::tracks)
        .any(String::is_empty)
    {
        return Err(WriteError::Unsupported(
            "Vcsn takes the letter \"\" for the empty word: rename it, or write JSON".into(),
        ));
    }
    let tape = |index: usize| {
        let letters = BTreeSet::from_iter(alphabet.iter().map(|letter| &letter.tracks()[index]));
        let is_short = letters.iter().all(|letter| letter.len() == 1);
        let kind = if is_short { "char" } else { "string" };
        let shown: String = letters.iter().map(|letter| label::show(letter)).collect();
        format!("letterset<{kind}_letters({shown})>")
    };
    let labels = if tapes == 1 {
        tape(0)
    } else {
        format!(
            "lat<{}>",
            (0..tapes).map(tape).collect::<Vec<_>>().join(", ")
        )
    };
    // Vcsn's `q` is a pair of machine integers.
    let semiring = if representation.weights().all(|weight| weight.bits() < 31) {
        "q"
    } else {
        "qmp"
    };

    let mut out = format!("context = {labels}, {semiring}\n");
    out += &remark::write(&wa.signature, "//");
    let mut line = |source: &dyn Display, target: &dyn Display, weight: &Scalar, letter: &str| {
        let _ = match (weight.is_one(), letter) {
            (true, "") => writeln!(out, "{source} -> {target}"),
            (true, _) => writeln!(out, "{source} -> {target} {letter}"),
            (false, _) => writeln!(out, "{source} -> {target} <{weight}>{letter}"),
        };
    };
    for (state, weight) in representation.initial.iter() {
        line(&"$", &state, weight, "");
    }
    for (letter, matrix) in alphabet.iter().zip(&representation.matrices) {
        let parts = letter.tracks().iter().map(|part| label::show(part));
        let letter = parts.collect::<Vec<_>>().join("|");
        for (source, target, weight) in matrix.entries() {
            line(&source, &target, weight, &letter);
        }
    }
    for (state, weight) in representation.terminal.iter() {
        line(&state, &"$", weight, "");
    }
    Ok(out)
}
