//! The comment `numeration: lsd_2`, which carries the systems in formats that have no place for
//! them.

use super::reading::Reading;
use super::{ReadError, walnut};
use crate::automata::{Letter, Numeration, Signature};
use crate::meaning::for_each_track;

const KEY: &str = "numeration:";
/// Stands for a track that writes no number.
const NO_SYSTEM: &str = "-";

/// The system of each track, as in `msd_2 msd_fib`, or `None` if no track has one.
pub(super) fn systems(signature: &Signature) -> Option<String> {
    signature.numeration.iter().flatten().next()?;
    let name = |track: &Option<Numeration>| match track {
        Some(numeration) => numeration.to_string(),
        None => NO_SYSTEM.to_owned(),
    };
    let names: Vec<String> = signature.numeration.iter().map(name).collect();
    Some(names.join(" "))
}

/// The comment's whole line after the sign `comment`, or nothing if no track has a system.
pub(super) fn write(signature: &Signature, comment: &str) -> String {
    systems(signature).map_or_else(String::new, |names| format!("{comment} {KEY} {names}\n"))
}

/// The signature over Q with these letters, and the systems of the file's comment.
pub(super) fn signature(
    reading: &mut Reading,
    alphabet: Vec<Letter>,
) -> Result<Signature, ReadError> {
    let mut signature = Signature::over_q(alphabet);
    read(reading, &mut signature).map(|()| signature)
}

/// Gives `signature` the systems of the first such comment. Any other wording is prose.
pub(super) fn read(reading: &mut Reading, signature: &mut Signature) -> Result<(), ReadError> {
    let Some((location, stated)) = find(reading.text) else {
        return Ok(());
    };
    let Ok(mut tracks) = for_each_track(&signature.alphabet, &stated) else {
        let message = "this comment is ignored: it needs one system, or one for each track";
        reading.warn(location, message);
        return Ok(());
    };
    for numeration in tracks.iter_mut().flatten() {
        walnut::define_if_found(numeration, location, reading)?;
    }
    signature.numeration = tracks;
    Ok(())
}

fn find(text: &str) -> Option<(&str, Vec<Option<Numeration>>)> {
    memchr::memmem::find_iter(text.as_bytes(), KEY).find_map(|at| {
        let before = text[..at].trim_end_matches([' ', '\t']);
        let mut signs = ["#", "%", "//", "(*"].iter();
        let line_start = signs.find_map(|sign| before.strip_suffix(sign))?;
        if !line_start.is_empty() && !line_start.ends_with('\n') {
            return None;
        }
        let line = text[at + KEY.len()..].lines().next()?;
        let names = line.trim().trim_end_matches("*)");
        let track = |name: &str| match name {
            NO_SYSTEM => Some(None),
            _ => name.parse().ok().map(Some),
        };
        let tracks: Vec<_> = names.split_whitespace().map(track).collect::<Option<_>>()?;
        (!tracks.is_empty()).then_some((names, tracks))
    })
}
