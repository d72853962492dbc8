//! Vcsn's `.daut` files: one transition on each line.

use std::collections::BTreeSet;
use std::fmt::Write;

use super::{Arrow, Listing, label, quoted};
use crate::algebra::Scalar;
use crate::automata::Wa;
use crate::formats::import::Reading;
use crate::formats::{ReadError, WriteError, remark, require_plain};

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
        let (source, rest) = state(line).ok_or_else(fault)?;
        let (target, rest) =
            state(rest.strip_prefix("->").unwrap_or(rest).trim_start()).ok_or_else(fault)?;
        let mut number = |name: String| (name != "$").then(|| listing.state(&name)).transpose();
        let (source, target) = (number(source)?, number(target)?);
        listing.push(Arrow {
            source,
            target,
            label: unquoted(rest).into(),
            place: if rest.is_empty() { line } else { rest },
        })?;
    }
    if listing.context.is_none() && listing.arrows.is_empty() {
        return Err(ReadError::new("the file holds no automaton"));
    }
    listing.finish(reading)
}

/// The value of a line `context = ...`.
pub fn context(line: &str) -> Option<&str> {
    let rest = line
        .strip_prefix("vcsn_")
        .unwrap_or(line)
        .strip_prefix("context")?;
    Some(rest.trim_start().strip_prefix('=')?.trim_start())
}

fn without_comment(line: &str) -> &str {
    let (mut in_string, mut escaped) = (false, false);
    for (at, byte) in line.bytes().enumerate() {
        if byte == b'/' && !in_string && !escaped && line[at..].starts_with("//") {
            return line[..at].trim();
        }
        in_string ^= byte == b'"' && !escaped;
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
        let word = text.split(char::is_whitespace).next()?.split("->").next()?;
        (!word.is_empty() && !word.contains('<')).then(|| (word.to_owned(), word.len()))?
    };
    Some((name, text[length..].trim_start()))
}

/// Writes `wa` with its states numbered, as Vcsn does.
pub fn write(wa: &Wa) -> Result<String, WriteError> {
    require_plain(&wa.signature, "Vcsn")?;
    let (alphabet, representation) = (&wa.signature.alphabet, &wa.representation);
    let tapes = alphabet.first().map_or(1, |letter| letter.tracks().len());
    if alphabet.iter().any(|letter| letter.tracks().len() != tapes) {
        return Err(WriteError::Unsupported(
            "Vcsn needs the same number of tracks in every letter".into(),
        ));
    }
    let tape = |index: usize| {
        let letters: BTreeSet<&String> = alphabet
            .iter()
            .map(|letter| &letter.tracks()[index])
            .collect();
        let kind = if letters.iter().all(|letter| letter.len() == 1) {
            "char"
        } else {
            "string"
        };
        format!(
            "letterset<{kind}_letters({})>",
            letters
                .into_iter()
                .map(|letter| label::show(letter))
                .collect::<String>()
        )
    };
    let labels = if tapes == 1 {
        tape(0)
    } else {
        format!(
            "lat<{}>",
            (0..tapes).map(tape).collect::<Vec<_>>().join(", ")
        )
    };
    let weights = representation
        .matrices
        .iter()
        .flat_map(|matrix| matrix.entries().map(|(_, _, weight)| weight));
    let ends = representation
        .initial
        .iter()
        .chain(representation.terminal.iter())
        .map(|(_, weight)| weight);
    // Vcsn's `q` is a pair of machine integers.
    let semiring = if weights.chain(ends).all(|weight| weight.bits() < 31) {
        "q"
    } else {
        "qmp"
    };

    let mut out = format!("context = {labels}, {semiring}\n");
    out += &remark::write(&wa.signature, "//");
    let factor = |weight: &Scalar| {
        if weight.is_one() {
            String::new()
        } else {
            format!("<{weight}>")
        }
    };
    let mut line =
        |source: &dyn std::fmt::Display, target: &dyn std::fmt::Display, label: String| {
            let _ = writeln!(
                out,
                "{source} -> {target}{}{label}",
                if label.is_empty() { "" } else { " " }
            );
        };
    for (state, weight) in representation.initial.iter() {
        line(&"$", &state, factor(weight));
    }
    for (letter, matrix) in alphabet.iter().zip(&representation.matrices) {
        let letter = letter
            .tracks()
            .iter()
            .map(|part| label::show(part))
            .collect::<Vec<_>>()
            .join("|");
        for (source, target, weight) in matrix.entries() {
            line(&source, &target, factor(weight) + &letter);
        }
    }
    for (state, weight) in representation.terminal.iter() {
        line(&state, &"$", factor(weight));
    }
    Ok(out)
}
