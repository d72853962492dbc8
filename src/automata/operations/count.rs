//! Summing over tracks. They are numbered from 1, as users number them.

use std::borrow::Cow;

use rustc_hash::FxHashSet;

use super::letters::{project, width};
use super::{OperationResult, invalid, on_numerals};
use crate::algebra::SparseVec;
use crate::automata::{Letter, Order, Representation, Wa, image};
use crate::budget::Budget;

/// Up to this many states, a test on the paths that fails is tried again by linear algebra, which
/// also sees weights that cancel.
const RETRIED_STATES: usize = 1_000;

/// Sums over the numerals on `tracks`, or over all digits where a track has no known system.
///
/// Those tracks may be longer than the others, which are then padded with zeros: in front, or
/// behind when the least significant digit comes first. Without an all-zero letter there is no
/// padding.
pub fn count(wa: &Wa, tracks: &[usize], budget: &Budget) -> OperationResult {
    let kept: Vec<_> = (1..=width(wa, tracks)?)
        .filter(|track| !tracks.contains(track))
        .collect();
    if kept.is_empty() {
        return invalid("counting every track would leave no letter");
    }
    let systems = || wa.signature.numeration.iter().flatten();
    let behind = systems().any(|system| system.order == Order::Lsd);
    if behind && systems().any(|system| system.order == Order::Msd) {
        return invalid(
            "the tracks mix msd and lsd numeration systems, so no side can take the padding",
        );
    }
    let valid = restricted_if_needed(wa, tracks, budget)?;
    if let Some(counted) = padded_sum(&valid, &kept, behind, budget)? {
        return Ok(counted);
    }
    // The sum may be infinite only where the other tracks hold no numerals.
    if let Cow::Owned(valid) = on_numerals(&valid, &kept, budget)?
        && let Some(counted) = padded_sum(&valid, &kept, behind, budget)?
    {
        return Ok(counted);
    }
    invalid(
        "the count is infinite: it never stops changing as the other tracks are padded with zeros",
    )
}

/// The series restricted to numerals on `tracks`. If it is 0 on all other words already, the
/// automaton stays as it is.
fn restricted_if_needed<'a>(
    wa: &'a Wa,
    tracks: &[usize],
    budget: &Budget,
) -> OperationResult<Cow<'a, Wa>> {
    let valid = on_numerals(wa, tracks, budget)?;
    if let Cow::Owned(valid) = &valid
        && wa.states.len() <= RETRIED_STATES
        && (valid.representation)
            .separating_word(&wa.representation, budget)?
            .is_none()
    {
        return Ok(Cow::Borrowed(wa));
    }
    Ok(valid)
}

/// The sum over the tracks that are not `kept`, or `None` if it keeps changing as zeros are added.
fn padded_sum(
    wa: &Wa,
    kept: &[usize],
    behind: bool,
    budget: &Budget,
) -> OperationResult<Option<Wa>> {
    let mut summed = project(wa, kept, budget)?;
    let zero = Letter::from_digits(&vec![0; kept.len()]);
    let letters = &summed.signature.alphabet;
    let Some(zero) = letters.iter().position(|letter| *letter == zero) else {
        return Ok(Some(summed));
    };
    if pad(&mut summed.representation, zero, behind, budget)? {
        return Ok(Some(summed));
    }
    // A vector may keep moving in directions that no value depends on, and a minimal automaton has none.
    if summed.states.len() <= RETRIED_STATES {
        let mut minimal = summed.minimized(budget)?;
        if pad(&mut minimal.representation, zero, behind, budget)? {
            return Ok(Some(minimal));
        }
    }
    Ok(None)
}

/// Multiplies the initial vector, or with `behind` the final one, by the matrix of the letter
/// `zero` until that changes nothing. Returns false if it changes for ever.
pub fn pad(
    representation: &mut Representation,
    zero: usize,
    behind: bool,
    budget: &Budget,
) -> OperationResult<bool> {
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
    // A vector that ever stops changing does so within as many steps as the states it has touched,
    // since that bounds the dimension of the span.
    let (mut met, mut steps) = (FxHashSet::default(), 0);
    while steps <= met.len() {
        let next = restricted(&image(&vector, matrix, budget)?);
        if next == vector {
            *end = vector;
            return Ok(true);
        }
        met.extend(vector.iter().chain(next.iter()).map(|entry| entry.0));
        (vector, steps) = (next, steps + 1);
    }
    Ok(false)
}
