//! Two ways to drop an option that a certificate cannot express. Both concern a *full* state, whose
//! subspace has the largest dimension that is allowed, and so is all of its component.
//!
//! They matter with many states and few registers, where most states are full.

use super::partial::{Choice, PartialInvariant};
use super::table::{FullOrbit, Id};

/// Each full image of a full state is a component too. Says whether those that no state can grow
/// into fit among the states that are still to come.
pub fn has_room_for_orbit(
    partial: &mut PartialInvariant,
    state: usize,
    scratch: &mut Vec<Id>,
) -> bool {
    if !partial.is_full(state) {
        return true;
    }
    let room = partial.size.states - partial.states();
    let orbit = match partial
        .table
        .full_orbit(partial.space(state), partial.size.states)
    {
        FullOrbit::MoreThan(count) => return count < partial.size.states,
        FullOrbit::Listed(orbit) if orbit.len() <= 1 + room => return true,
        FullOrbit::Listed(orbit) => orbit,
    };
    partial.table.work += 4 * (partial.states() + orbit.len());
    scratch.clear();
    scratch.extend((0..partial.states()).map(|state| partial.space(state)));
    let mut missing = 0;
    for image in orbit.iter().filter(|image| !scratch.contains(image)) {
        if !scratch
            .iter()
            .any(|space| partial.table.includes(*image, *space))
        {
            missing += 1;
            if missing > room {
                return false;
            }
        }
    }
    true
}

/// Whether a transition from a full state needs no new state as its target, because its image
/// includes the subspace of `other`.
///
/// The component that holds the image can then stand for `other`, if nothing more can be asked of
/// that: `other` has no decided transition of its own, and none from a state that may still grow.
pub fn can_stand_for(partial: &mut PartialInvariant, choice: Choice, other: usize) -> bool {
    let Choice::Transition(source, letter) = choice else {
        return false;
    };
    if !partial.is_full(source) || !partial.transitions(other).is_empty() {
        return false;
    }
    let image = partial.table.image(partial.space(source), letter);
    let leads_to_other = |partial: &PartialInvariant, state| {
        partial
            .transitions(state)
            .iter()
            .any(|(_, target)| *target == other)
    };
    partial.table.includes(image, partial.space(other))
        && (0..partial.states())
            .all(|state| partial.is_full(state) || !leads_to_other(partial, state))
}
