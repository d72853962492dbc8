//! Two ways to drop an option that a certificate cannot express. Both concern a *full* state, whose
//! subspace has the largest dimension that is allowed, and so is all of its component.
//!
//! They matter with many states and few registers, where most states are full.

use rustc_hash::FxHashMap;

use super::partial::{Choice, PartialInvariant};
use super::table::{FullOrbit, Id};

/// The work of looking at one image of an orbit.
const IMAGE_WORK: usize = 10;

/// Each full image of a full state is a component too, and needs a new state unless one can grow into it.
#[derive(Default)]
pub struct OrbitCheck {
    /// The subspaces of the states, before any option is tried.
    spaces: Vec<Id>,
    /// Whether a full subspace includes none of them.
    is_missing: FxHashMap<Id, bool>,
}

impl OrbitCheck {
    /// Starts on a new node of the search.
    pub fn reset(&mut self, partial: &PartialInvariant) {
        self.spaces.clear();
        self.spaces
            .extend((0..partial.states()).map(|state| partial.space(state)));
        self.is_missing.clear();
    }

    /// Whether the full images of a state that an option has just changed fit among the states to come.
    pub fn has_room(&mut self, partial: &mut PartialInvariant, state: usize) -> bool {
        if !partial.is_full(state) {
            return true;
        }
        let (most, room) = (partial.size.states, partial.size.states - partial.states());
        let (space, table) = (partial.space(state), &mut *partial.table);
        let orbit = match table.full_orbit(space, most) {
            FullOrbit::MoreThan(count) => return count < most,
            FullOrbit::Listed(orbit) if orbit.len() <= 1 + room => return true,
            FullOrbit::Listed(orbit) => orbit,
        };
        table.work += IMAGE_WORK * orbit.len();
        // The orbit starts with the state's own subspace.
        let mut missing = orbit[1..].iter().filter(|image| {
            let includes_none = || {
                !self
                    .spaces
                    .iter()
                    .any(|space| table.includes(**image, *space))
            };
            *self.is_missing.entry(**image).or_insert_with(includes_none)
        });
        missing.nth(room).is_none()
    }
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
