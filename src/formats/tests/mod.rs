//! Tests that go through [`read`], as every caller does.

mod linear;
mod round_trip;
mod vcsn;
mod walnut;

use super::{Format, ReadError, read};
use crate::automata::Automaton;
use crate::budget::Budget;
use crate::syntax::parse_word;

/// Reads `text` in the format that its content shows.
fn try_read(text: &str, variable: Option<&str>) -> Result<Automaton, ReadError> {
    Ok(read(
        text,
        Format::detect(None, text)?,
        variable,
        &Budget::unlimited(),
    )?
    .expect("not a .wa text")
    .automaton)
}

/// The values of `words`, with a blank between them.
fn values(text: &str, words: &[&str]) -> String {
    let automaton = try_read(text, None).unwrap_or_else(|error| panic!("{error} in\n{text}"));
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
        &[walnut::TWO_TRACKS, vcsn::DAUT, vcsn::GV, &json],
    ]
    .concat();
    let pieces = [
        "", "0", "-", "é", "\"", "'", "\\", "[", "]", "{", "}", "<", ">", ",", ";", "*", "\n",
        "\r", "$", "−", "/", "|",
    ];
    let mut random = fastrand::Rng::with_seed(5);
    let (mut accepted, mut refused) = (0, 0);
    for sample in samples {
        for _ in 0..400 {
            let start = random.usize(..sample.len());
            let end = if random.u8(..8) == 0 {
                sample.len()
            } else {
                sample.len().min(start + random.usize(..3))
            };
            let text = [
                &sample[..start],
                pieces[random.usize(..pieces.len())],
                &sample[end..],
            ]
            .concat();
            match read(
                &text,
                Format::detect(None, sample).unwrap(),
                None,
                &Budget::unlimited(),
            ) {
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
