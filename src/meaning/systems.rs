//! Giving a series numeration systems, and the warnings where two of them meet.

use std::sync::Arc;

use super::Loader;
use crate::automata::{
    Automaton, Letter, Numeration, Signature, System, common_width, plain_integer,
};
use crate::budget::{Budget, Failure, Stop};
use crate::invariants::counted;
use crate::syntax::{quote, read_name, show_letter, show_systems};

/// The systems that the mentions of a `numeration` or an `as` name.
pub(super) fn read_systems<'a>(written: impl Iterator<Item = &'a str>) -> Vec<Option<Numeration>> {
    written.map(|name| read_name(name).parse().ok()).collect()
}

/// One entry for each track of `alphabet`, from one system for all or one for each.
pub fn for_each_track(
    alphabet: &[Letter],
    stated: &[Option<Numeration>],
) -> Result<Vec<Option<Numeration>>, String> {
    let tracks = common_width(alphabet, stated.len())
        .ok_or("a numeration system needs letters that all have the same number of tracks")?;
    match stated {
        [system] => Ok(vec![system.clone(); tracks]),
        _ if stated.len() == tracks => Ok(stated.to_vec()),
        _ => Err(format!(
            "the letters have {}: give one numeration system for all, or one for each",
            counted(tracks, "track")
        )),
    }
}

/// The same automaton, read in the systems `stated`, and a warning if that looks like a mistake.
pub fn with_systems(
    mut automaton: Arc<Automaton>,
    stated: &[Option<Numeration>],
) -> Result<(Arc<Automaton>, Option<String>), String> {
    let own = automaton.signature();
    let numeration = for_each_track(&own.alphabet, stated)?;
    let stated = Signature {
        numeration,
        ..own.clone()
    };
    let warning = match differ(own, &stated) {
        true => Some(format!(
            "the series is written in {}, and its digits are now read in {}: that gives another sequence",
            named(own),
            named(&stated)
        )),
        false => foreign_letter(&stated),
    };
    if *own != stated {
        *Arc::make_mut(&mut automaton).signature_mut() = stated;
    }
    Ok((automaton, warning))
}

/// A warning about a letter that no numeral holds.
pub(super) fn foreign_letter(signature: &Signature) -> Option<String> {
    signature.alphabet.iter().find_map(|letter| {
        let mut tracks = letter.tracks().iter().zip(&signature.numeration);
        let system = tracks.find_map(|(name, system)| {
            system
                .as_ref()
                .filter(|system| !may_be_digit(name, &system.system))
        })?;
        let letter = quote(&show_letter(letter));
        Some(format!(
            "no numeral in {system} holds the letter {letter}, so no number uses it"
        ))
    })
}

fn may_be_digit(name: &str, system: &System) -> bool {
    let digits = system.built_in_radix().map(|radix| 0..i64::from(radix));
    plain_integer(name).is_some_and(|digit| digits.is_none_or(|all| all.contains(&digit)))
}

/// A warning for combining or comparing two series as words.
pub fn mismatch(left: &Signature, right: &Signature) -> Option<String> {
    differ(left, right).then(|| {
        format!(
            "one series is in {} and the other in {}, so a word means different numbers to them",
            named(left),
            named(right)
        )
    })
}

fn differ(left: &Signature, right: &Signature) -> bool {
    // Files in the Tribonacci system often call it `tri`, and come without its definition.
    let system = |numeration: &Numeration| match &numeration.system {
        custom if custom.is_undefined() && custom.to_string() == "tri" => System::Tribonacci,
        system => system.clone(),
    };
    let mut tracks = left.numeration.iter().zip(&right.numeration);
    tracks.any(|pair| match pair {
        (Some(left), Some(right)) => {
            left.order != right.order || !system(left).is_like(&system(right))
        }
        _ => false,
    })
}

fn named(signature: &Signature) -> String {
    let mut tracks = signature.numeration.iter().flatten();
    match tracks.find(|track| track.system.replaces_built_in()) {
        Some(track) => track.described(),
        None => show_systems(signature).join(", "),
    }
}

/// What these names mean where the loader's document lies. A name is looked up where it is
/// written. One that has no usable definition matters only once a number is asked for.
pub fn look_up(
    stated: &[Option<Numeration>],
    loader: &dyn Loader,
    budget: &Budget,
) -> Result<Vec<Option<Numeration>>, Stop> {
    let meaning = |name| look_up_one(name, loader, budget);
    let tracks = stated.iter().map(|track| track.as_ref().map(meaning));
    tracks.map(Option::transpose).collect()
}

fn look_up_one(
    name: &Numeration,
    loader: &dyn Loader,
    budget: &Budget,
) -> Result<Numeration, Stop> {
    match loader.define(name, budget) {
        Ok(defined) => Ok(defined),
        Err(Failure::Invalid(_)) => Ok(name.undefined()),
        Err(Failure::Stopped(stop)) => Err(stop),
    }
}

/// The automaton of a block, with the names in its `numeration` looked up.
pub fn with_names_looked_up(
    mut automaton: Arc<Automaton>,
    loader: &dyn Loader,
    budget: &Budget,
) -> Result<Arc<Automaton>, Stop> {
    let numeration = look_up(&automaton.signature().numeration, loader, budget)?;
    if numeration != automaton.signature().numeration {
        Arc::make_mut(&mut automaton).signature_mut().numeration = numeration;
    }
    Ok(automaton)
}

/// The automaton with a definition for each system that lacks one, or else the reason for the lack.
pub fn define_systems(
    mut automaton: Arc<Automaton>,
    loader: &dyn Loader,
    budget: &Budget,
) -> Result<Arc<Automaton>, Failure> {
    for track in 0..automaton.signature().numeration.len() {
        let numeration = automaton.signature().numeration[track].as_ref();
        if let Some(custom) = numeration.filter(|numeration| numeration.system.is_undefined()) {
            let defined = loader.define(custom, budget)?;
            Arc::make_mut(&mut automaton).signature_mut().numeration[track] = Some(defined);
        }
    }
    Ok(automaton)
}

/// What the name of a system would mean if it were written in the loader's document.
#[cfg(any(feature = "cli", feature = "web"))]
pub fn namesake(
    numeration: &Numeration,
    loader: &dyn Loader,
    budget: &Budget,
) -> Result<Numeration, Stop> {
    let name = Numeration {
        order: numeration.order,
        system: numeration.system.by_name(),
    };
    look_up_one(&name, loader, budget)
}
