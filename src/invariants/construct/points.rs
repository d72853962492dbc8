//! The CRA of a long finite orbit: an automaton with output, and no registers.

use super::{Source, names};
use crate::automata::{Affine, Cra, Representation, Transition};
use crate::budget::{Budget, Stop};
use crate::invariants::{Class, Invariant};

/// With more transitions than this, a `Machine` would take far more time and memory than the hull.
const MANY_TRANSITIONS: usize = 1 << 14;

/// The CRA, if the invariant is a long list of packed points. Each of its transitions was found as
/// an exact product, so there is nothing left to check. `weights` is in affine coordinates.
pub fn cra_of_points(
    invariant: &Invariant,
    source: Source,
    weights: &Representation,
    budget: &Budget,
) -> Result<Option<Cra>, Stop> {
    let (states, skeleton) = (invariant.length(), &invariant.skeleton);
    let is_long = states * skeleton.letters() > MANY_TRANSITIONS;
    if invariant.class != Class::Affine || invariant.lines().is_none() || !is_long {
        return Ok(None);
    }
    budget.announce(format!("building {states} states"));
    let (mut transitions, mut outputs) = (Vec::with_capacity(states), Vec::with_capacity(states));
    for (state, component) in invariant.components().enumerate() {
        budget.check()?;
        let point = &component.basis()[0];
        outputs.push(Affine {
            constant: point.dot(&weights.terminal).over(&point.entries()[0].1),
            ..Affine::default()
        });
        let transition = |letter| Transition {
            target: skeleton.target(state, letter),
            updates: Vec::new(),
        };
        transitions.push((0..skeleton.letters()).map(transition).collect());
    }
    Ok(Some(Cra {
        signature: source.signature.clone(),
        states: names::of_states(skeleton, source),
        registers: Vec::new(),
        start: 0,
        initial: Vec::new(),
        transitions,
        outputs,
    }))
}
