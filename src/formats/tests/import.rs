use super::{att, linear, try_read, vcsn, walnut};
use crate::budget::Budget;
use crate::formats::{Format, ReadOptions, import, json};

#[test]
fn no_damage_to_a_file_causes_a_panic() {
    let json = json("f", &try_read(vcsn::DAUT, None).unwrap());
    let samples = [
        &linear::statement::DIALECTS[..],
        &linear::value::BINARY,
        &linear::sage::IDENTITY,
        &[
            att::MODEL,
            walnut::read::TWO_TRACKS,
            vcsn::DAUT,
            vcsn::GV,
            &json,
        ],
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
