//! Operations that change the letters and keep the states. Tracks are numbered from 1, as users number them.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Builder, OperationError, Outcome};
use crate::algebra::{Exact, SparseVec};
use crate::automata::{Letter, Numeration, Order, Representation, Signature, Wa};
use crate::budget::Budget;

/// Up to this many states, a padding that does not settle is tried again on the minimal automaton.
const MAX_RETRIED: usize = 1_000;

fn invalid<T>(message: impl Into<String>) -> Outcome<T> {
    Err(OperationError::Invalid(message.into()))
}

/// Gives each letter its image. Letters with one image add their matrices.
fn relabel(
    wa: &Wa,
    images: &[Letter],
    alphabet: Vec<Letter>,
    numeration: Vec<Option<Numeration>>,
    budget: &Budget,
) -> Outcome {
    let numbers: FxHashMap<_, _> = alphabet.iter().cloned().zip(0..).collect();
    let mut result = Builder::new(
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
pub fn rename(wa: &Wa, pairs: &[(Letter, Letter)], budget: &Budget) -> Outcome {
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
fn width(wa: &Wa, named: &[usize]) -> Outcome<usize> {
    let mut widths = wa
        .signature
        .alphabet
        .iter()
        .map(|letter| letter.tracks().len());
    let width = widths.next().unwrap_or(wa.signature.numeration.len());
    if widths.any(|other| other != width) {
        return invalid("the letters do not all have the same number of tracks");
    }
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
fn project(wa: &Wa, kept: &[usize], budget: &Budget) -> Outcome {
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
pub fn permute(wa: &Wa, order: &[usize], budget: &Budget) -> Outcome {
    let width = width(wa, order)?;
    if order.len() != width {
        return invalid(format!(
            "the letters have {width} tracks, and each must be listed"
        ));
    }
    project(wa, order, budget)
}

pub fn swap(wa: &Wa, first: usize, second: usize, budget: &Budget) -> Outcome {
    let mut order: Vec<_> = (1..=width(wa, &[first, second])?).collect();
    order.swap(first - 1, second - 1);
    project(wa, &order, budget)
}

/// Sums over the digits of `tracks`. Those tracks may be longer than the others, which are then padded with zeros:
/// in front, or behind when the least significant digit comes first. Without an all-zero letter there is no padding.
pub fn count(wa: &Wa, tracks: &[usize], budget: &Budget) -> Outcome {
    let kept: Vec<_> = (1..=width(wa, tracks)?)
        .filter(|track| !tracks.contains(track))
        .collect();
    if kept.is_empty() {
        return invalid("counting every track would leave no letter");
    }
    let starts = |order| {
        wa.signature
            .numeration
            .iter()
            .flatten()
            .any(|system| system.order == order)
    };
    let behind = starts(Order::Lsd);
    if behind && starts(Order::Msd) {
        return invalid(
            "the tracks mix msd and lsd numeration systems, so no side can take the padding",
        );
    }
    let mut summed = project(wa, &kept, budget)?;
    let zero = Letter::from_tracks(vec!["0".into(); kept.len()]);
    let Some(zero) = summed
        .signature
        .alphabet
        .iter()
        .position(|letter| *letter == zero)
    else {
        return Ok(summed);
    };
    if pad(&mut summed.representation, zero, behind, budget)? {
        return Ok(summed);
    }
    // A vector may keep moving in directions that no value depends on, and a minimal automaton has none.
    if summed.states.len() <= MAX_RETRIED {
        let mut minimal = summed.minimized(budget)?;
        if pad(&mut minimal.representation, zero, behind, budget)? {
            return Ok(minimal);
        }
    }
    invalid(
        "the count is infinite: it never stops changing as the other tracks are padded with zeros",
    )
}

/// Reads `zero` into one end until that changes nothing, and tells whether this happened.
fn pad(
    representation: &mut Representation,
    zero: usize,
    behind: bool,
    budget: &Budget,
) -> Outcome<bool> {
    let useful = representation.useful();
    let matrix = &representation.matrices[zero];
    let transposed = behind.then(|| matrix.transpose());
    let matrix = transposed.as_ref().unwrap_or(matrix);
    let end = if behind {
        &mut representation.terminal
    } else {
        &mut representation.initial
    };
    let restricted = |vector: &SparseVec| vector.renumbered(|state| useful[state].then_some(state));
    let mut vector = restricted(end);
    // The vectors span a space of no more dimensions than the states they meet, and settle within that many steps.
    let (mut met, mut steps) = (FxHashSet::default(), 0);
    while steps <= met.len() {
        budget.check()?;
        let next = restricted(&vector.times(Exact, matrix));
        if next == vector {
            *end = vector;
            return Ok(true);
        }
        met.extend(vector.iter().chain(next.iter()).map(|entry| entry.0));
        (vector, steps) = (next, steps + 1);
    }
    Ok(false)
}
