//! Proofs by cases that no invariant has a given length and dimension. The search for states finds them.

use rustc_hash::FxHashSet;
use serde::Serialize;

use super::limits::CHECKED_SUMS;
use super::members::DerivedSpaces;
use crate::automata::Word;
use crate::budget::Budget;
use crate::invariants::{Choice, InvariantSize, proof_by_cases};

/// Besides the start, only so many members serve as seeds, the largest first. Each is looked at in every case.
const SEEDS: usize = 1000;

#[derive(Serialize)]
pub struct ProofByCases {
    pub states: usize,
    pub registers: usize,
    /// For each case, last in first out: a member or past them a listed subspace, and the word to apply to it.
    needs: Vec<(usize, Word)>,
}

/// `None` if a limit is reached, or if there is such an invariant modulo the prime.
pub fn refute(
    members: &DerivedSpaces,
    (states, registers): (usize, usize),
    constants: usize,
    budget: &Budget,
) -> Option<ProofByCases> {
    let (spaces, mut seen) = (&members.spaces, FxHashSet::default());
    let mut chosen: Vec<_> = (0..spaces.len())
        .filter(|member| seen.insert(&spaces[*member]))
        .collect();
    chosen[1..].sort_by_key(|member| std::cmp::Reverse(spaces[*member].dimension()));
    chosen.truncate(1 + SEEDS);
    let seeds: Vec<_> = chosen.iter().map(|member| &spaces[*member]).collect();
    let size = InvariantSize {
        states,
        dimension: registers + constants,
    };
    let proof = proof_by_cases(
        members.modular.clone(),
        &seeds,
        size,
        CHECKED_SUMS.get(),
        budget,
    )?;
    let need = |choice| match choice {
        Choice::Seed(seed) => (chosen[seed], Word::new()),
        Choice::Transition(state, letter) => (spaces.len() + state, vec![letter]),
    };
    Some(ProofByCases {
        states,
        registers,
        needs: proof.into_iter().map(need).collect(),
    })
}
