//! The first line of a Walnut automaton: a numeration system or a set of digits for each track.

use std::collections::BTreeSet;

use crate::formats::draft::MAX_LETTERS;
use crate::formats::{ReadError, number};
use crate::syntax::quote;

pub struct Track {
    /// Walnut's token, such as `msd_fib` or `{-1,1}`.
    pub token: String,
    pub digits: BTreeSet<i64>,
    /// Whether the token lists every digit. A custom system is defined in another file, so its
    /// digits are gathered from the transitions.
    pub closed: bool,
}

impl Track {
    pub fn numeration(&self) -> Option<crate::automata::Numeration> {
        let order = self.token.get(..3)?;
        format!("{order}_{}", system(&self.token)?).parse().ok()
    }

    pub fn new(token: &str) -> Result<Self, String> {
        let token: String = token.split_whitespace().collect();
        let (digits, closed) = if let Some(set) = token
            .strip_prefix('{')
            .and_then(|rest| rest.strip_suffix('}'))
        {
            let digits: Option<_> = set.split(',').map(number::integer).collect();
            (digits.ok_or("a set of digits looks like `{-1,0,1}`")?, true)
        } else {
            let system = system(&token).ok_or_else(|| {
                format!(
                    "{} is not a numeration system such as `msd_2`, or a set such as `{{0,1}}`",
                    quote(&token)
                )
            })?;
            match number::integer(system.strip_prefix("neg_").unwrap_or(system)) {
                Some(base) if (1..=MAX_LETTERS as i64).contains(&base) => {
                    ((0..base).collect(), true)
                }
                Some(_) => return Err(format!("a base is between 1 and {MAX_LETTERS}")),
                // A system that can write the number 1 has these two.
                None => (BTreeSet::from([0, 1]), false),
            }
        };
        Ok(Self {
            token,
            digits,
            closed,
        })
    }
}

/// The `fib` of `msd_fib`. Walnut reads a bare `msd` as base 2.
fn system(token: &str) -> Option<&str> {
    let rest = token
        .strip_prefix("msd")
        .or_else(|| token.strip_prefix("lsd"))?;
    let name = if rest.is_empty() {
        "2"
    } else {
        rest.strip_prefix('_').unwrap_or(rest)
    };
    (!name.is_empty() && name.chars().all(|c| c.is_alphanumeric() || c == '_')).then_some(name)
}

/// Reads `line`, a slice of `text`.
pub fn read(text: &str, line: &str) -> Result<Vec<Track>, ReadError> {
    let (mut rest, mut tracks, mut letters) = (line, Vec::new(), 1_usize);
    while !rest.is_empty() {
        let end = match rest.starts_with('{') {
            true => rest.find('}').map(|at| at + 1),
            false => rest.find(|c: char| c.is_whitespace() || c == '{'),
        };
        let (token, after) = rest.split_at(end.unwrap_or(rest.len()));
        let track = Track::new(token).map_err(|message| ReadError::on(text, token, message))?;
        letters = letters.saturating_mul(track.digits.len().max(2));
        if letters > MAX_LETTERS {
            return Err(ReadError::on(
                text,
                token,
                format!("these tracks are past the limit of {MAX_LETTERS} letters"),
            ));
        }
        tracks.push(track);
        rest = after.trim_start();
    }
    Ok(tracks)
}

/// Gives tracks in the same system the same digits, whichever of them showed each one.
pub fn share_digits(tracks: &mut [Track]) {
    for index in 0..tracks.len() {
        let twins = tracks
            .iter()
            .filter(|other| other.token == tracks[index].token);
        tracks[index].digits = twins.flat_map(|twin| twin.digits.iter().copied()).collect();
    }
}
