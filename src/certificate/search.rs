//! Proofs by cases that no invariant has a given length and dimension.
//!
//! A case lists subspaces that distinct components hold. A need is a member, or the image of a listed subspace: it
//! lies in one of those components or in another, and a component's image under a letter always goes to the same one.
//! The search splits on the need that leaves the fewest cases. Its cost is exponential in the length, and it gives up
//! at fixed limits.

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};
use serde::Serialize;

use super::members::DerivedSpaces;
use crate::algebra::Subspace;
use crate::automata::Word;
use crate::budget::Budget;

/// The most sums that the search looks up, and the most entries of the subspaces that it stores.
const LOOKUPS: usize = 20_000_000;
const STORED_ENTRIES: usize = 4_000_000;

/// Only so many members serve as needs, the largest first, since each is looked at in every case.
const SEEDS: usize = 256;

#[derive(Serialize)]
pub struct ProofByCases {
    pub states: usize,
    pub registers: usize,
    /// For each case, last in first out: a member or past them a listed subspace, and the word to apply to it.
    needs: Vec<(usize, Word)>,
}

/// Numbered subspaces, with their sums and images remembered.
struct CaseSearch<'a> {
    members: &'a DerivedSpaces<'a>,
    length: usize,
    dimension: usize,
    spaces: IndexSet<Subspace<u64>, FxBuildHasher>,
    /// `None` for a sum that is too large.
    sums: FxHashMap<(usize, usize), Option<usize>>,
    images: FxHashMap<(usize, usize), usize>,
    lookups: usize,
    entries: usize,
}

/// `None` if a limit is reached, or if there is such an invariant modulo the prime.
pub fn refute(
    members: &DerivedSpaces,
    (states, registers): (usize, usize),
    constants: usize,
    budget: &Budget,
) -> Option<ProofByCases> {
    let mut search = CaseSearch {
        members,
        length: states,
        dimension: registers + constants,
        spaces: IndexSet::default(),
        sums: FxHashMap::default(),
        images: FxHashMap::default(),
        lookups: 0,
        entries: 0,
    };
    Some(ProofByCases {
        states,
        registers,
        needs: search.run(budget)?,
    })
}

#[derive(Clone, Default)]
struct Case {
    spaces: Vec<usize>,
    /// For some listed subspaces and letters, the index that holds the image.
    targets: Vec<(usize, usize, usize)>,
}

#[derive(Clone, Copy)]
enum Obligation {
    Member(usize),
    /// A index in the case, and a letter.
    Image(usize, usize),
}

/// A index in a case, and the subspace that it grows to.
type Branch = (usize, usize);

impl CaseSearch<'_> {
    fn run(&mut self, budget: &Budget) -> Option<Vec<(usize, Word)>> {
        let seeds = self.seeds();
        let (mut cases, mut proof, mut checked) = (vec![Case::default()], Vec::new(), 0);
        while let Some(mut case) = cases.pop() {
            let (need, choices, is_new) = match self.forced(&case) {
                Some((need, choice)) => (need, Vec::from_iter(choice), false),
                None => {
                    let (need, choices) = self.pick(&case, &seeds, budget)?;
                    (need, choices, true)
                }
            };
            checked += if is_new { case.spaces.len() + 1 } else { 1 };
            if checked > super::limits::CHECKED_SUMS || self.is_spent(budget) {
                return None;
            }
            proof.push(match need {
                Obligation::Member(member) => (member, Word::new()),
                Obligation::Image(source, letter) => {
                    (self.members.spaces.len() + source, vec![letter])
                }
            });
            for (index, space) in choices {
                let mut next = if is_new {
                    case.clone()
                } else {
                    std::mem::take(&mut case)
                };
                match next.spaces.get_mut(index) {
                    Some(listed) => *listed = space,
                    None => next.spaces.push(space),
                }
                if let (Obligation::Image(source, letter), true) = (need, is_new) {
                    next.targets.push((source, letter, index));
                }
                cases.push(next);
            }
        }
        Some(proof)
    }

    fn is_spent(&self, budget: &Budget) -> bool {
        self.lookups > LOOKUPS || self.entries > STORED_ENTRIES || budget.check().is_err()
    }

    /// An image whose index is decided and does not hold it yet, and the choice of that index if it fits.
    fn forced(&mut self, case: &Case) -> Option<(Obligation, Option<Branch>)> {
        case.targets.iter().find_map(|&(source, letter, index)| {
            let image = self.image(case.spaces[source], letter);
            let sum = self.sum(case.spaces[index], image);
            let choice = sum.map(|sum| (index, sum));
            (sum != Some(case.spaces[index])).then_some((Obligation::Image(source, letter), choice))
        })
    }

    /// Distinct members with the numbers of their subspaces.
    fn seeds(&mut self) -> Vec<(usize, usize)> {
        let (spaces, mut seen) = (&self.members.spaces, FxHashSet::default());
        let mut order: Vec<_> = (0..spaces.len())
            .filter(|member| seen.insert(&spaces[*member]))
            .collect();
        order.sort_by_key(|member| std::cmp::Reverse(spaces[*member].dimension()));
        order.truncate(SEEDS);
        let seed = |member: usize| (member, self.number(spaces[member].clone()));
        order.into_iter().map(seed).collect()
    }

    /// The need with the fewest choices, and then the largest, among those that no listed subspace holds.
    fn pick(
        &mut self,
        case: &Case,
        seeds: &[(usize, usize)],
        budget: &Budget,
    ) -> Option<(Obligation, Vec<Branch>)> {
        let mut needs = Vec::new();
        for (index, &space) in case.spaces.iter().enumerate().rev() {
            for letter in 0..self.members.modular.matrices.len() {
                needs.push((Obligation::Image(index, letter), self.image(space, letter)));
            }
        }
        needs.extend(
            seeds
                .iter()
                .map(|&(member, space)| (Obligation::Member(member), space)),
        );
        needs.sort_by_key(|need| std::cmp::Reverse(self.spaces[need.1].dimension()));

        let (mut best, mut fewest) = (None, usize::MAX);
        for (need, space) in needs {
            if self.is_spent(budget) {
                return None;
            }
            if let Some(choices) = self.choices(&case.spaces, space, fewest) {
                fewest = choices.len();
                best = Some((need, choices));
            }
            if fewest == 0 {
                break;
            }
        }
        best
    }

    /// Where a need fits, unless a listed subspace holds it already or it has `fewest` choices or more.
    fn choices(&mut self, case: &[usize], need: usize, fewest: usize) -> Option<Vec<Branch>> {
        let mut choices = Vec::new();
        for (index, &space) in case.iter().enumerate() {
            let sum = self.sum(space, need);
            choices.extend(sum.map(|sum| (index, sum)));
            if sum == Some(space) || choices.len() >= fewest {
                return None;
            }
        }
        if case.len() < self.length && self.spaces[need].dimension() <= self.dimension {
            choices.push((case.len(), need));
        }
        (choices.len() < fewest).then_some(choices)
    }

    fn number(&mut self, space: Subspace<u64>) -> usize {
        self.spaces.insert_full(space).0
    }

    fn sum(&mut self, space: usize, need: usize) -> Option<usize> {
        self.lookups += 1;
        if let Some(known) = self.sums.get(&(space, need)) {
            return *known;
        }
        let sum = self.spaces[space].sum(self.members.modular.field(), &self.spaces[need]);
        self.entries += sum.nonzeros();
        let sum = (sum.dimension() <= self.dimension).then(|| self.number(sum));
        self.sums.insert((space, need), sum);
        sum
    }

    fn image(&mut self, space: usize, letter: usize) -> usize {
        if let Some(known) = self.images.get(&(space, letter)) {
            return *known;
        }
        let image = self.members.modular.image(&self.spaces[space], &[letter]);
        self.entries += image.nonzeros();
        let image = self.number(image);
        self.images.insert((space, letter), image);
        image
    }
}
