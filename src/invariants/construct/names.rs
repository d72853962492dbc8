//! The names of a generated CRA's states and registers.

use rustc_hash::FxHashSet;

use super::source::{Source, same_states};
use crate::automata::numbered_states;
use crate::invariants::skeleton::Skeleton;

pub fn of_states(skeleton: &Skeleton, source: Source) -> Vec<String> {
    let Some(cra) = source.cra else {
        return numbered_states(skeleton.states());
    };
    let fresh = (0..).map(|state| format!("q{state}"));
    keep_or_take(&same_states(skeleton, cra), &cra.states, fresh)
}

/// `kept` has, for each register, that of the source with the same value.
pub fn of_registers(kept: &[Option<usize>], source: Source) -> Vec<String> {
    let few = ["X", "Y", "Z", "W"].map(String::from).into_iter();
    let few = few.filter(|_| kept.iter().filter(|kept| kept.is_none()).count() <= 3);
    let generator = source.signature.field.as_ref().map(|field| field.name());
    let fresh = few.chain((1..).map(|index| format!("X{index}")));
    let fresh = fresh.filter(|name| Some(name.as_str()) != generator);
    keep_or_take(kept, source.cra.map_or(&[], |cra| &cra.registers), fresh)
}

/// The old name of each item that has one, and else a fresh name. Beside an old name, no other old
/// name gets a new meaning.
fn keep_or_take(
    kept: &[Option<usize>],
    old: &[String],
    fresh: impl Iterator<Item = String>,
) -> Vec<String> {
    let keeps_any = kept.iter().any(Option::is_some);
    let taken: FxHashSet<_> = old.iter().filter(|_| keeps_any).collect();
    let mut fresh = fresh.filter(|name| !taken.contains(name));
    let name = |kept: &Option<usize>| match kept {
        Some(index) => old[*index].clone(),
        None => fresh.next().expect("the fresh names never end"),
    };
    kept.iter().map(name).collect()
}
