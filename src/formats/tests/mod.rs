//! Tests that go through [`import`], as every caller does.

mod att;
mod custom_base;
mod export;
mod linear;
mod round_trip;
mod sage;
mod terms;
mod typed;
mod vcsn;
mod walnut;

use super::{Format, Imported, ReadError, ReadOptions, import};
use crate::automata::Automaton;
use crate::budget::Budget;
use crate::syntax::parse_word;

/// Reads `text` in the format that its content shows. A first line `#att` stands for `--from att`.
fn try_import(text: &str, options: &ReadOptions) -> Result<Imported, ReadError> {
    let format = match text.starts_with("#att") {
        true => Format::Att,
        false => Format::detect(None, text)?,
    };
    Ok(import(text, format, options, &Budget::unlimited())?.expect("not a .wa text"))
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

#[test]
fn no_damage_to_a_file_causes_a_panic() {
    let json = super::json("f", &try_read(vcsn::DAUT, None).unwrap());
    let samples = [
        &linear::DIALECTS[..],
        &typed::BINARY,
        &sage::IDENTITY,
        &[att::MODEL, walnut::TWO_TRACKS, vcsn::DAUT, vcsn::GV, &json],
    ]
    .concat();
    let pieces = [
        "", "0", "-", "é", "\"", "'", "\\", "[", "]", "{", "}", "<", ">", ",", ";", "*", "\n",
        "\r", "$", "−", "/", "|",
    ];
    let mut random = fastrand::Rng::with_seed(5);
    let (mut accepted, mut refused) = (0, 0);
    for sample in samples {
        for _ in 0..150 {
            let mut characters: Vec<char> = sample.chars().collect();
            let start = random.usize(..characters.len());
            let end = match random.u8(..8) {
                0 => characters.len(),
                _ => characters.len().min(start + random.usize(..3)),
            };
            characters.splice(start..end, pieces[random.usize(..pieces.len())].chars());
            let text = String::from_iter(characters);
            let format = Format::detect(None, sample).unwrap_or(Format::Att);
            match import(&text, format, &ReadOptions::default(), &Budget::unlimited()) {
                Ok(_) => accepted += 1,
                Err(_) => refused += 1,
            }
        }
    }
    assert!(
        accepted > 100 && refused > 100,
        "{accepted} accepted, {refused} refused"
    );
}
