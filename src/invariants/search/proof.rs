//! The search as a proof by cases, for a certificate.
//!
//! The checker does not look ahead. So each option that fails gets a case of its own, which names
//! the transitions to follow until a subspace is too large.

use std::collections::VecDeque;
use std::sync::Arc;

use super::branching::Lookahead;
use super::partial::{Choice, InvariantSize, PartialInvariant};
use super::table::{Id, SubspaceTable, ZERO};
use crate::algebra::{Modular, Subspace};
use crate::budget::Budget;
use crate::invariants::effort::Effort;

/// The choices that refute a size, in the order in which the checker takes its cases: depth first,
/// the last option first.
///
/// `None` if there is such an invariant modulo the prime, if the budget or the memory ends, or if the
/// checker would need more than `most_sums` sums of subspaces.
pub fn proof_by_cases(
    modular: Arc<Modular>,
    seeds: &[&Subspace<u64>],
    size: InvariantSize,
    most_sums: usize,
    budget: &Budget,
) -> Option<Vec<Choice>> {
    let mut table = SubspaceTable::new(modular, super::memory(budget));
    let seeds: Vec<_> = seeds.iter().map(|seed| table.insert(seed)).collect();
    let mut partial = PartialInvariant::new(&mut table, &seeds, size);
    let (mut lookahead, mut effort) = (Lookahead::plain(), Effort::unlimited(budget));
    // Each case that is left: the point of its parent, the choice and the option.
    let (mut cases, mut proof, mut sums) = (Vec::new(), Vec::new(), 0);
    loop {
        let choice = lookahead.branch(&mut partial, &mut effort).ok()??.choice;
        cases.extend((0..partial.options()).map(|option| (partial.mark(), choice, option)));
        proof.push(choice);
        sums += partial.options();
        loop {
            if sums + proof.len() > most_sums {
                return None;
            }
            let Some((mark, choice, option)) = cases.pop() else {
                return Some(proof);
            };
            partial.go_back(mark);
            if follow_transitions(&mut partial, choice, option, &mut proof) {
                partial.decide(choice, option);
                break;
            }
        }
    }
}

/// Does what `decide` does, by the checker's steps: each adds the whole image of one state to its
/// target. Notes those steps, and says whether all dimensions stay within the bound.
fn follow_transitions(
    partial: &mut PartialInvariant,
    choice: Choice,
    option: usize,
    proof: &mut Vec<Choice>,
) -> bool {
    let mut spaces: Vec<Id> = (0..partial.states())
        .map(|state| partial.space(state))
        .collect();
    spaces.push(ZERO);
    let mut pending = VecDeque::from([(choice, option)]);
    let mut is_first = true;
    while let Some((step, target)) = pending.pop_front() {
        let added = match step {
            Choice::Seed(seed) => partial.seeds[seed],
            Choice::Transition(source, letter) => partial.table.image(spaces[source], letter),
        };
        let sum = partial
            .table
            .sum_within(spaces[target], added, partial.size.dimension);
        // The first step is the one that split the parent, and is in the proof already.
        let is_noted = std::mem::take(&mut is_first);
        if sum == Some(spaces[target]) {
            continue;
        }
        proof.extend((!is_noted).then_some(step));
        let Some(sum) = sum else {
            return false;
        };
        spaces[target] = sum;
        if target < partial.states() {
            let transitions = partial.transitions(target).iter();
            pending.extend(
                transitions.map(|&(letter, next)| (Choice::Transition(target, letter), next)),
            );
        }
        if matches!(choice, Choice::Transition(source, _) if source == target) {
            pending.push_back((choice, option));
        }
    }
    true
}
