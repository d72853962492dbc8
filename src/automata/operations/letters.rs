//! Operations that change the letters and keep the states. Tracks are numbered from 1, as users number them.

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::{OperationResult, WaBuilder, invalid};
use crate::automata::{Letter, Numeration, Signature, Wa, common_width};
use crate::budget::Budget;

type Alphabet = IndexSet<Letter, FxBuildHasher>;

/// Gives each letter its image. Letters with one image add their matrices.
fn relabel(
    wa: &Wa,
    images: &[Letter],
    alphabet: Alphabet,
    numeration: Vec<Option<Numeration>>,
    budget: &Budget,
) -> OperationResult {
    let signature = Signature {
        field: wa.signature.field.clone(),
        alphabet: alphabet.iter().cloned().collect(),
        numeration,
    };
    let mut result = WaBuilder::new(signature, budget);
    for (image, matrix) in images.iter().zip(&wa.representation.matrices) {
        result.copy(alphabet.get_index_of(image).expect("a letter"), matrix, 0)?;
    }
    let mut result = result.finish(wa.states.len())?;
    result.states = wa.states.clone();
    result.representation.initial = wa.representation.initial.clone();
    result.representation.terminal = wa.representation.terminal.clone();
    Ok(result)
}

/// Renames letters all at once.
pub fn rename(wa: &Wa, pairs: &[(Letter, Letter)], budget: &Budget) -> OperationResult {
    let letters = || wa.signature.alphabet.iter();
    let mut renamed: FxHashMap<_, _> = letters().map(|letter| (letter, None)).collect();
    for (old, new) in pairs {
        match renamed.get_mut(old).map(|image| image.replace(new)) {
            None => return invalid(format!("the series has no letter {old}")),
            Some(Some(_)) => return invalid(format!("the letter {old} is renamed twice")),
            Some(None) => {}
        }
    }
    let image = |letter: &Letter| renamed[letter].unwrap_or(letter).clone();
    let images: Vec<_> = letters().map(image).collect();
    let alphabet = images.iter().cloned().collect();
    relabel(wa, &images, alphabet, Vec::new(), budget)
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
    let image = |letter: &Letter| Letter::from_tracks(pick(letter.tracks(), kept));
    let images: Vec<_> = wa.signature.alphabet.iter().map(image).collect();
    let mut alphabet: Alphabet = images.iter().cloned().collect();
    let digit = |name: &String| name.parse::<i64>().ok();
    alphabet.sort_by_cached_key(|letter| Vec::from_iter(letter.tracks().iter().map(digit)));
    let numeration = pick(&wa.signature.numeration, kept);
    relabel(wa, &images, alphabet, numeration, budget)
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
