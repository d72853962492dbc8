mod att;
mod drawing;
mod encoding;
mod error;
mod export;
mod files;
mod import;
mod json;
mod latex;
mod linear;
mod number;
mod signs;
mod terms;
mod vcsn;
mod walnut;

use super::{Export, Exported, Format, Imported, ReadError, ReadOptions, WriteError};
use crate::automata::Automaton;
use crate::budget::Budget;
use crate::syntax::parse_word;
use crate::syntax::tests::automaton;

/// Reads `text` in the format that its content shows. A first line `#att` stands for `--from att`.
fn try_import(text: &str, options: &ReadOptions) -> Result<Imported, ReadError> {
    let format = match text.starts_with("#att") {
        true => Format::Att,
        false => Format::detect(None, text)?,
    };
    Ok(super::import(text, format, options, &Budget::unlimited())?.expect("not a .wa text"))
}

fn try_read(text: &str, variable: Option<&str>) -> Result<Automaton, ReadError> {
    let options = ReadOptions {
        variable,
        ..ReadOptions::default()
    };
    Ok(try_import(text, &options)?.automaton)
}

/// The warnings, a line for each.
fn warnings(text: &str) -> String {
    let imported = try_import(text, &ReadOptions::default()).unwrap();
    imported
        .warnings
        .iter()
        .map(|warning| warning.to_string() + "\n")
        .collect()
}

/// The values of `words`, with a blank between them.
fn values(text: &str, words: &[&str]) -> String {
    let automaton = try_read(text, None).unwrap_or_else(|error| panic!("{error} in\n{text}"));
    values_of(&automaton, words)
}

fn values_of(automaton: &Automaton, words: &[&str]) -> String {
    let value = |word| {
        automaton.eval(
            &parse_word(word, &automaton.signature().alphabet).unwrap(),
            &Budget::unlimited(),
        )
    };
    words
        .iter()
        .map(|word| value(word).unwrap().to_string())
        .collect::<Vec<_>>()
        .join(" ")
}

#[track_caller]
fn assert_refused(text: &str, cause: &str) {
    let message = try_read(text, None).expect_err(text).to_string();
    assert!(
        message.contains(cause),
        "expected `{cause}`, got `{message}` for\n{text}"
    );
}

const CRA: &str = "cra f {\n field Q(r) where r^2 = 2\n registers X, Y\n initial p : Y := r\n p -> q on a : X := (r + 1)*Y - 1/2\n\
                   q -> p on a : X := 0, Y := X\n output q : X + 3\n}";

fn written(format: Export, automaton: &Automaton) -> Result<Exported, WriteError> {
    super::export(format, "f", automaton, &Budget::unlimited())
}

/// `systems` has a name for each track, and any other word for a track without a system.
fn in_systems(text: &str, systems: &str) -> Automaton {
    let mut automaton = automaton(text);
    automaton.signature_mut().numeration = systems
        .split_whitespace()
        .map(|name| name.parse().ok())
        .collect();
    automaton
}
