//! The paper's Algorithm 1: an invariant that is stronger than every invariant of a given length or less.

use std::collections::BTreeMap;
use std::sync::Arc;

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::dynamics::Dynamics;
use super::effort::Effort;
use super::family::Family;
use super::invariant::Invariant;
use crate::algebra::{Exact, Subspace};
use crate::budget::{Budget, Stop};
use crate::limit::memory_text;

/// The work of a sum of two subspaces: in any case, and for each of their bytes.
const SUM_WORK: usize = 500;
const BYTE_WORK: usize = 4;

/// Every member of the family lies in each invariant of at most `length` components: steps keep that true, and so
/// does `reduce`. The paper reduces at length^d members. Trying whenever the family has grown by a quarter ends sooner.
pub fn stronger_than_all(
    dynamics: Arc<Dynamics>,
    length: usize,
    effort: &mut Effort,
) -> Result<Invariant, Stop> {
    let class = dynamics.class;
    let mut family = Family::exact(dynamics);
    let mut next_try = length;
    while let Some(member) = family.next_waiting(effort)? {
        family.step(member, effort, |_| {})?;
        check_size(family.bytes, effort.budget)?;
        if family.size() > next_try {
            effort
                .budget
                .announce(format!("Algorithm 1: {} subspaces", family.size()));
            family.sweep(effort)?;
            while let Some(merged) = reduce(&family, length, effort)? {
                family.add(merged, effort)?;
                family.sweep(effort)?;
            }
            next_try = family.size() + family.uncovered().count() / 4;
        }
    }
    let closed = family.into_closed(effort.budget)?;
    Ok(Invariant::new(class, closed.spaces, closed.skeleton))
}

fn check_size(bytes: usize, budget: &Budget) -> Result<(), Stop> {
    let limit = budget.memory_or(super::limits::SHORT_INVARIANT);
    if bytes <= limit {
        return Ok(());
    }
    let limit = memory_text(limit);
    Err(Stop::TooLarge(format!(
        "Algorithm 1 needs more than {limit}"
    )))
}

/// A span of several members that lies in every invariant of at most `length` components.
///
/// If no span of lower dimension holds more than m members, and this one holds more than length·m, then some
/// component holds more than m of them, and so all of their span. Spans are listed by rising dimension.
fn reduce(
    family: &Family<Exact>,
    length: usize,
    effort: &mut Effort,
) -> Result<Option<Subspace>, Stop> {
    let members: Vec<_> = family
        .uncovered()
        .map(|member| family.space(member))
        .collect();
    let mut spans: BTreeMap<usize, IndexSet<Subspace, FxBuildHasher>> = BTreeMap::new();
    for member in &members {
        spans
            .entry(member.dimension())
            .or_default()
            .insert((*member).clone());
    }
    let (mut most, mut bytes) = (1, family.bytes);
    while let Some((dimension, layer)) = spans.pop_first() {
        let threshold = length.saturating_mul(most);
        if members.len() <= threshold {
            break;
        }
        for span in layer {
            let mut held = 0;
            for member in &members {
                effort.spend(SUM_WORK + BYTE_WORK * (span.heap_size() + member.heap_size()))?;
                let sum = span.sum(Exact, member);
                let size = sum.heap_size();
                if sum.dimension() == dimension {
                    held += 1;
                } else if spans.entry(sum.dimension()).or_default().insert(sum) {
                    bytes += size;
                    check_size(bytes, effort.budget)?;
                }
            }
            if held > threshold {
                return Ok(Some(span));
            }
            most = most.max(held);
        }
    }
    Ok(None)
}
