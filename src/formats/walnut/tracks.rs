//! The first line of a Walnut automaton: a numeration system or a set of digits for each track.

use std::collections::BTreeSet;

use crate::automata::{Numeration, Order, Signature, System};
use crate::formats::reading::Reading;
use crate::formats::{ReadError, number};
use crate::syntax::limits::LETTERS;
use crate::syntax::quote;

pub struct Track<'a> {
    /// Walnut's token, such as `msd_fib` or `{-1,1}`.
    pub token: &'a str,
    pub numeration: Option<Numeration>,
    pub digits: BTreeSet<i64>,
    /// Whether `digits` is complete. If not, the transitions bring the others.
    pub closed: bool,
}

impl<'a> Track<'a> {
    fn new(token: &'a str) -> Result<Self, String> {
        let plain: String = token.split_whitespace().collect();
        let set = plain
            .strip_prefix('{')
            .and_then(|rest| rest.strip_suffix('}'));
        let Some(set) = set else {
            return Ok(Self::of(token, numeration(&plain)?));
        };
        let digits: Option<_> = set.split(',').map(number::integer).collect();
        Ok(Self {
            token,
            numeration: None,
            digits: digits.ok_or("a set of digits looks like `{-1,0,1}`")?,
            closed: true,
        })
    }

    fn of(token: &'a str, numeration: Numeration) -> Self {
        let known = digits(&numeration.system);
        Self {
            token,
            closed: known.is_some(),
            // Walnut demands these two of every system.
            digits: known.unwrap_or_else(|| BTreeSet::from([0, 1])),
            numeration: Some(numeration),
        }
    }
}

/// The digits of a system, if they are known.
pub fn digits(system: &System) -> Option<BTreeSet<i64>> {
    Some(match system.built_in_radix() {
        Some(radix) => (0..radix.min(LETTERS.get() as u32).into()).collect(),
        None if system.to_string() == "1" => BTreeSet::from([0]),
        None => system
            .definition()?
            .digits
            .iter()
            .map(|&digit| digit as i64)
            .collect(),
    })
}

/// Walnut takes `msd` for a missing order and 2 for a missing base, and the `_` is optional.
fn numeration(token: &str) -> Result<Numeration, String> {
    let (order, name) = match token.split_at_checked(3) {
        Some(("msd", name)) => (Order::Msd, name),
        Some(("lsd", name)) => (Order::Lsd, name),
        _ => (Order::Msd, token),
    };
    let name = match name.strip_prefix('_') {
        None if name.is_empty() && !token.is_empty() => "2",
        without => without.unwrap_or(name),
    };
    let base = name.strip_prefix("neg_").unwrap_or(name);
    let in_range = |base: usize| (1..=LETTERS.get()).contains(&base);
    if base.starts_with(|c: char| c.is_ascii_digit())
        && base.bytes().all(|byte| byte.is_ascii_digit())
        && !base.parse().is_ok_and(in_range)
    {
        return Err(format!("a base is between 1 and {LETTERS}"));
    }
    let system = name.parse().map_err(|_| {
        format!(
            "{} is not a numeration system such as `msd_2`, or a set such as `{{0,1}}`",
            quote(token)
        )
    })?;
    Ok(Numeration { order, system })
}

/// The system of a track's token, such as `msd_fib` or `3`. A set such as `{0, 1}` has none.
pub fn track_numeration(token: &str) -> Result<Option<Numeration>, String> {
    Track::new(token).map(|track| track.numeration)
}

/// The token of a track: its system, or else the set of its digits. Other letters have none.
pub fn track_token(signature: &Signature, track: usize) -> Option<String> {
    if let Some(Some(numeration)) = signature.numeration.get(track) {
        return Some(numeration.to_string());
    }
    let names = signature
        .alphabet
        .iter()
        .map(|letter| letter.tracks().get(track));
    let digits: BTreeSet<i64> = names
        .map(|name| number::integer(name?))
        .collect::<Option<_>>()?;
    let digits: Vec<String> = digits.iter().map(i64::to_string).collect();
    (!digits.is_empty()).then(|| format!("{{{}}}", digits.join(",")))
}

/// Gives a system its definition. The text is the slice of the file that names it.
pub type DefineSystem = fn(&mut Numeration, &str, &mut Reading) -> Result<(), ReadError>;

/// Reads `line`, a slice of the text.
pub fn read<'a>(
    line: &'a str,
    reading: &mut Reading,
    define: DefineSystem,
) -> Result<Vec<Track<'a>>, ReadError> {
    let (mut rest, mut tracks, mut letters) = (line, Vec::<Track>::new(), 1_usize);
    while !rest.is_empty() {
        let end = match rest.starts_with('{') {
            true => rest.find('}').map(|at| at + 1),
            false => rest.find(|c: char| c.is_whitespace() || c == '{'),
        };
        let (token, after) = rest.split_at(end.unwrap_or(rest.len()));
        let mut track = Track::new(token).map_err(|message| reading.error(token, message))?;
        if let Some(mut numeration) = track.numeration.take() {
            match tracks.iter().find(|twin| twin.token == token) {
                Some(twin) => numeration = twin.numeration.clone().unwrap_or(numeration),
                None => define(&mut numeration, token, reading)?,
            }
            track = Track::of(token, numeration);
        }
        letters = letters.saturating_mul(track.digits.len().max(2));
        if letters > LETTERS {
            let message = format!("these tracks are past the limit of {LETTERS} letters");
            return Err(reading.error(token, message));
        }
        tracks.push(track);
        rest = after.trim_start();
    }
    Ok(tracks)
}

/// Gives tracks in the same unknown system the same digits, whichever of them showed each one.
pub fn share_digits(tracks: &mut [Track]) {
    for index in 0..tracks.len() {
        let own = &tracks[index];
        if !own.closed {
            let twins = tracks
                .iter()
                .filter(|twin| twin.numeration == own.numeration);
            tracks[index].digits = twins.flat_map(|twin| twin.digits.clone()).collect();
        }
    }
}
