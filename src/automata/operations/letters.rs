//! Operations that change the letters and keep the states. Tracks are numbered from 1, as users number them.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{OperationResult, WaBuilder, invalid};
use crate::automata::{Letter, Numeration, Representation, Signature, Wa, common_width};
use crate::budget::Budget;

/// Gives each letter its image. Letters with one image add their matrices.
fn relabel(
    wa: &Wa,
    images: &[Letter],
    alphabet: Vec<Letter>,
    numeration: Vec<Option<Numeration>>,
    budget: &Budget,
) -> OperationResult {
    let numbers: FxHashMap<_, _> = alphabet.iter().cloned().zip(0..).collect();
    let mut result = WaBuilder::new(
        Signature {
            field: wa.signature.field.clone(),
            alphabet,
            numeration,
        },
        budget,
    );
    images
        .iter()
        .zip(&wa.representation.matrices)
        .try_for_each(|(image, matrix)| result.copy(numbers[image], matrix, 0))?;
    let Wa {
        signature,
        representation,
        ..
    } = result.finish(wa.states.len())?;
    let (initial, terminal) = (
        wa.representation.initial.clone(),
        wa.representation.terminal.clone(),
    );
    Ok(Wa {
        signature,
        states: wa.states.clone(),
        representation: Representation {
            initial,
            terminal,
            ..representation
        },
    })
}

fn distinct(letters: &[Letter]) -> Vec<Letter> {
    let mut seen = FxHashSet::default();
    letters
        .iter()
        .filter(|letter| seen.insert(*letter))
        .cloned()
        .collect()
}

/// Renames letters all at once.
pub fn rename(wa: &Wa, pairs: &[(Letter, Letter)], budget: &Budget) -> OperationResult {
    let mut renamed: FxHashMap<_, _> = wa
        .signature
        .alphabet
        .iter()
        .map(|letter| (letter, None))
        .collect();
    for (old, new) in pairs {
        match renamed.get_mut(old).map(|image| image.replace(new)) {
            None => return invalid(format!("the series has no letter {old}")),
            Some(Some(_)) => return invalid(format!("the letter {old} is renamed twice")),
            Some(None) => {}
        }
    }
    let images: Vec<_> = wa
        .signature
        .alphabet
        .iter()
        .map(|letter| renamed[letter].unwrap_or(letter).clone())
        .collect();
    relabel(wa, &images, distinct(&images), Vec::new(), budget)
}

/// The number of tracks, after checking that the letters agree on it and have the tracks `named`.
pub(super) fn width(wa: &Wa, named: &[usize]) -> OperationResult<usize> {
    let Some(width) = common_width(&wa.signature.alphabet, wa.signature.numeration.len()) else {
        return invalid("the letters do not all have the same number of tracks");
    };
    let mut seen = FxHashSet::default();
    for &track in named {
        if !(1..=width).contains(&track) {
            return invalid(format!(
                "there is no track {track}: the letters have {width}, numbered from 1"
            ));
        }
        if !seen.insert(track) {
            return invalid(format!("track {track} is given twice"));
        }
    }
    Ok(width)
}

/// Keeps the tracks `kept`, in that order, and sums over the others.
pub(super) fn project(wa: &Wa, kept: &[usize], budget: &Budget) -> OperationResult {
    fn pick<T: Clone>(tracks: &[T], kept: &[usize]) -> Vec<T> {
        let entries = kept.iter().filter_map(|track| tracks.get(track - 1));
        entries.cloned().collect()
    }
    let images: Vec<_> = wa
        .signature
        .alphabet
        .iter()
        .map(|letter| Letter::from_tracks(pick(letter.tracks(), kept)))
        .collect();
    let mut alphabet = distinct(&images);
    alphabet.sort_by_cached_key(|letter| {
        letter
            .tracks()
            .iter()
            .map(|digit| digit.parse::<i64>().ok())
            .collect::<Vec<_>>()
    });
    relabel(
        wa,
        &images,
        alphabet,
        pick(&wa.signature.numeration, kept),
        budget,
    )
}

/// The new track i is the old track `order[i - 1]`.
pub fn permute(wa: &Wa, order: &[usize], budget: &Budget) -> OperationResult {
    let width = width(wa, order)?;
    if order.len() != width {
        return invalid(format!(
            "the letters have {width} tracks, and each must be listed"
        ));
    }
    project(wa, order, budget)
}

pub fn swap(wa: &Wa, first: usize, second: usize, budget: &Budget) -> OperationResult {
    let mut order: Vec<_> = (1..=width(wa, &[first, second])?).collect();
    order.swap(first - 1, second - 1);
    project(wa, &order, budget)
}
