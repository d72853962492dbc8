//! From an invariant to a CRA: a state for each component, and linear forms on it as registers.
//!
//! `machine` restricts the minimal WA to the components. `choose` picks the forms, as a `draft`
//! whose `cost` is least. `layout` lines up and names the registers, and `verify` checks the result.
//! A source that is a CRA with the right states is tried first, less its needless registers (`prune`).

mod candidates;
mod choose;
mod constants;
mod copies;
mod cost;
mod descent;
mod draft;
mod integral;
mod layout;
mod machine;
mod names;
mod points;
mod prune;
mod source;
mod suffixes;
pub(super) mod verify;

use super::{Class, Invariant};
use crate::automata::{Cra, Representation};
use crate::budget::{Budget, Stop};
use crate::invariants::dynamics::for_class;
use crate::invariants::skeleton::Skeleton;
pub use choose::is_small;
use cost::Cost;
use draft::{CraDraft, Forms};
use layout::RegisterLayout;
pub use machine::Machine;
pub use source::Source;
use source::SourceForms;
pub use suffixes::{Closure, Updates};

fn failed_check() -> Stop {
    Stop::Internal("a generated automaton failed its check against the series".into())
}

/// The CRA on an invariant of the minimal WA that is easiest to read, checked exactly.
pub fn cra(
    invariant: &Invariant,
    minimal: &Representation,
    source: Source,
    budget: &Budget,
) -> Result<Cra, Stop> {
    let class = invariant.class;
    let pruned = match source.cra {
        Some(cra) if Skeleton::of(cra) == invariant.skeleton => {
            prune::prune(cra, invariant.dimension, class, minimal, budget)?
        }
        _ => None,
    };
    // A source that had nothing to lose is rewritten if that gives it a better structure.
    let had_spare = source
        .cra
        .is_some_and(|cra| cra.registers.len() > invariant.dimension);
    let unchanged = match pruned {
        Some(pruned) if had_spare => return Ok(pruned),
        pruned => pruned,
    };
    let weights = for_class(minimal, class);
    let built = match points::cra_of_points(invariant, source, &weights, budget)? {
        Some(cra) => cra,
        None => {
            let machine = Machine::new(invariant, &weights, budget)?;
            let known = SourceForms::new(&machine, source, budget);
            let draft = choose::choose(&machine, &known, budget)?;
            checked(&draft, &weights, source, true, budget)?
        }
    };
    let structure = |cra: &Cra| Cost::of(cra).rank().structure;
    let unchanged = unchanged.filter(|old| structure(old) <= structure(&built));
    Ok(unchanged.unwrap_or(built))
}

/// The additive CRA whose registers are the suffix forms on an affine invariant, checked exactly.
pub fn additive_cra(
    closure: &Closure,
    minimal: &Representation,
    source: Source,
    budget: &Budget,
) -> Result<Cra, Stop> {
    let draft = closure.draft();
    if let Some(cra) = source.cra
        && Skeleton::of(cra) == draft.machine.skeleton
        && let Some(pruned) =
            prune::prune(cra, closure.registers(), Class::Affine, minimal, budget)?
        && pruned.is_additive()
    {
        return Ok(pruned);
    }
    let known = SourceForms::new(draft.machine, source, budget);
    let draft = choose::finish_additive(draft, &known, false, budget);
    checked(
        &draft,
        &for_class(minimal, Class::Affine),
        source,
        false,
        budget,
    )
}

/// The CRA whose registers hold these bases of forms, checked exactly against the machine's WA.
pub fn cra_on_bases(
    machine: &Machine,
    bases: Forms,
    weights: &Representation,
    source: Source,
    budget: &Budget,
) -> Result<Cra, Stop> {
    checked(
        &CraDraft::on_bases(machine, bases),
        weights,
        source,
        false,
        budget,
    )
}

fn checked(
    draft: &CraDraft,
    weights: &Representation,
    source: Source,
    may_reset: bool,
    budget: &Budget,
) -> Result<Cra, Stop> {
    let layout = RegisterLayout::new(draft);
    let cra = layout.cra(source, may_reset, budget)?;
    match verify::simulates(&cra, &layout.forms(), draft.machine, weights, budget)? {
        true => Ok(cra),
        false => Err(failed_check()),
    }
}
