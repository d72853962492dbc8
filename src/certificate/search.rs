//! Proofs by cases that no invariant has a given length and dimension.
//!
//! A case lists subspaces that distinct components hold. A need is a member, or the image of a listed subspace: it
//! lies in one of those components or in another, and a component's image under a letter always goes to the same one.
//! The search splits on the need that leaves the fewest cases. Its cost is exponential in the length, and it gives up
//! at fixed limits.

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};
use serde::Serialize;

use super::members::Members;
use crate::algebra::Subspace;
use crate::automata::Word;
use crate::budget::Budget;

/// The most sums of subspaces that a proof may cost the checker, which takes some 10,000 a second.
const MAX_CHECKED_SUMS: usize = 100_000;

/// The most sums that the search looks up, and the most entries of the subspaces that it stores.
const MAX_LOOKUPS: usize = 20_000_000;
const MAX_ENTRIES: usize = 4_000_000;

/// Only so many members serve as needs, the largest first, since each is looked at in every case.
const MAX_SEEDS: usize = 256;

#[derive(Serialize)]
pub struct Refutation {
    pub states: usize,
    pub registers: usize,
    /// For each case, last in first out: a member or past them a listed subspace, and the word to apply to it.
    needs: Vec<(usize, Word)>,
}

/// Numbered subspaces, with their sums and images remembered.
struct Search<'a> {
    members: &'a Members<'a>,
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
    members: &Members,
    (states, registers): (usize, usize),
    constants: usize,
    budget: &Budget,
) -> Option<Refutation> {
    let mut search = Search {
        members,
        length: states,
        dimension: registers + constants,
        spaces: IndexSet::default(),
        sums: FxHashMap::default(),
        images: FxHashMap::default(),
        lookups: 0,
        entries: 0,
    };
    Some(Refutation {
        states,
        registers,
        needs: search.run(budget)?,
    })
}

#[derive(Clone, Default)]
struct Case {
    spaces: Vec<usize>,
    /// For some listed subspaces and letters, the place that holds the image.
    targets: Vec<(usize, usize, usize)>,
}

#[derive(Clone, Copy)]
enum Need {
    Member(usize),
    /// A place in the case, and a letter.
    Image(usize, usize),
}

/// A place in a case, and the subspace that it grows to.
type Choice = (usize, usize);

impl Search<'_> {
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
            if checked > MAX_CHECKED_SUMS || self.is_spent(budget) {
                return None;
            }
            proof.push(match need {
                Need::Member(member) => (member, Word::new()),
                Need::Image(source, letter) => (self.members.spaces.len() + source, vec![letter]),
            });
            for (place, space) in choices {
                let mut next = if is_new {
                    case.clone()
                } else {
                    std::mem::take(&mut case)
                };
                match next.spaces.get_mut(place) {
                    Some(listed) => *listed = space,
                    None => next.spaces.push(space),
                }
                if let (Need::Image(source, letter), true) = (need, is_new) {
                    next.targets.push((source, letter, place));
                }
                cases.push(next);
            }
        }
        Some(proof)
    }

    fn is_spent(&self, budget: &Budget) -> bool {
        self.lookups > MAX_LOOKUPS || self.entries > MAX_ENTRIES || budget.check().is_err()
    }

    /// An image whose place is decided and does not hold it yet, and the choice of that place if it fits.
    fn forced(&mut self, case: &Case) -> Option<(Need, Option<Choice>)> {
        case.targets.iter().find_map(|&(source, letter, place)| {
            let image = self.image(case.spaces[source], letter);
            let sum = self.sum(case.spaces[place], image);
            let choice = sum.map(|sum| (place, sum));
            (sum != Some(case.spaces[place])).then_some((Need::Image(source, letter), choice))
        })
    }

    /// Distinct members with the numbers of their subspaces.
    fn seeds(&mut self) -> Vec<(usize, usize)> {
        let (spaces, mut seen) = (&self.members.spaces, FxHashSet::default());
        let mut order: Vec<_> = (0..spaces.len())
            .filter(|member| seen.insert(&spaces[*member]))
            .collect();
        order.sort_by_key(|member| std::cmp::Reverse(spaces[*member].dimension()));
        order.truncate(MAX_SEEDS);
        let seed = |member: usize| (member, self.number(spaces[member].clone()));
        order.into_iter().map(seed).collect()
    }

    /// The need with the fewest choices, and then the largest, among those that no listed subspace holds.
    fn pick(
        &mut self,
        case: &Case,
        seeds: &[(usize, usize)],
        budget: &Budget,
    ) -> Option<(Need, Vec<Choice>)> {
        let mut needs = Vec::new();
        for (place, &space) in case.spaces.iter().enumerate().rev() {
            for letter in 0..self.members.action.matrices.len() {
                needs.push((Need::Image(place, letter), self.image(space, letter)));
            }
        }
        needs.extend(
            seeds
                .iter()
                .map(|&(member, space)| (Need::Member(member), space)),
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
    fn choices(&mut self, case: &[usize], need: usize, fewest: usize) -> Option<Vec<Choice>> {
        let mut choices = Vec::new();
        for (place, &space) in case.iter().enumerate() {
            let sum = self.sum(space, need);
            choices.extend(sum.map(|sum| (place, sum)));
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
        let sum = self.spaces[space].sum(self.members.action.field, &self.spaces[need]);
        self.entries += sum.nonzeros();
        let sum = (sum.dimension() <= self.dimension).then(|| self.number(sum));
        self.sums.insert((space, need), sum);
        sum
    }

    fn image(&mut self, space: usize, letter: usize) -> usize {
        if let Some(known) = self.images.get(&(space, letter)) {
            return *known;
        }
        let image = self.members.action.image(&self.spaces[space], &[letter]);
        self.entries += image.nonzeros();
        let image = self.number(image);
        self.images.insert((space, letter), image);
        image
    }
}
