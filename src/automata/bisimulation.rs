//! Merging bisimilar states. It finds fewer equal states than linear algebra does, but far more
//! cheaply.
//!
//! Classes are refined in rounds. When a class splits, its largest part keeps its number, as in
//! Hopcroft's algorithm, and the next round looks only at the transitions into the other parts: the
//! weight into the largest follows by subtraction. So each transition is seen O(log n) times.

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::Representation;
use crate::algebra::{Scalar, add_up};
use crate::budget::{Budget, Stop};

/// The total weight from a state, for some letters and classes.
type Totals = Vec<((u32, u32), Scalar)>;

/// Merges the states that have equal final weights and equal total weights into each class, for each letter.
/// Returns the quotient and the first state of each class, or `None` if nothing is merged.
pub fn merge(
    source: &Representation,
    budget: &Budget,
) -> Result<Option<(Representation, Vec<usize>)>, Stop> {
    let (classes, firsts) = classify(source.terminal.to_dense(source.dimension).into_iter());
    let mut partition = Partition::new(classes, firsts.len());
    let totals = (0..source.dimension).filter(|state| partition.is_shared(*state));
    let totals = totals.map(|state| (state, all_totals(source, state, &partition.classes)));
    let mut moved = partition.refine(totals.collect());
    let mut incoming = vec![Vec::new(); source.dimension];
    for state in (0..source.dimension).filter(|x| !moved.is_empty() && partition.is_shared(*x)) {
        for (letter, matrix) in (0..).zip(&source.matrices) {
            for (target, x) in matrix.row(state) {
                incoming[target].push((state as u32, letter, x));
            }
        }
    }
    let mut totals = vec![Totals::new(); source.dimension];
    while !moved.is_empty() {
        budget.check()?;
        let mut touched = Vec::new();
        for target in moved {
            for (state, letter, x) in &incoming[target] {
                let state = *state as usize;
                if partition.is_shared(state) {
                    touched.extend(totals[state].is_empty().then_some(state));
                    let key = (*letter, partition.classes[target] as u32);
                    totals[state].push((key, (*x).clone()));
                }
            }
        }
        let take = |state: usize| {
            add_up(&mut totals[state]);
            (state, std::mem::take(&mut totals[state]))
        };
        moved = partition.refine(touched.into_iter().map(take).collect());
    }
    let (classes, kept) = classify(partition.classes.into_iter());
    let new_numbers: Vec<_> = classes.into_iter().map(Some).collect();
    Ok((kept.len() < source.dimension).then(|| (source.folded(&kept, &new_numbers), kept)))
}

fn all_totals(source: &Representation, state: usize, classes: &[usize]) -> Totals {
    let mut totals = Totals::new();
    for (letter, matrix) in (0..).zip(&source.matrices) {
        let entries = matrix.row(state);
        totals.extend(entries.map(|(target, x)| ((letter, classes[target] as u32), x.clone())));
    }
    add_up(&mut totals);
    totals.shrink_to_fit();
    totals
}

struct Partition {
    /// The class of each state.
    classes: Vec<usize>,
    sizes: Vec<usize>,
    /// The states of each class. A list may still hold states that have moved to another class.
    members: Vec<Vec<usize>>,
}

impl Partition {
    fn new(classes: Vec<usize>, count: usize) -> Self {
        let mut members = vec![Vec::new(); count];
        for (state, class) in classes.iter().enumerate() {
            members[*class].push(state);
        }
        Self {
            classes,
            sizes: members.iter().map(Vec::len).collect(),
            members,
        }
    }

    /// Whether a state shares its class with others, so that the class could still split.
    fn is_shared(&self, state: usize) -> bool {
        self.sizes[self.classes[state]] > 1
    }

    /// Splits each class by the totals of its states, which are zero for those not listed. Returns the
    /// states whose class has a new number.
    fn refine(&mut self, totals: Vec<(usize, Totals)>) -> Vec<usize> {
        let mut groups: IndexMap<_, Vec<usize>, FxBuildHasher> = IndexMap::default();
        for (state, totals) in totals {
            if !totals.is_empty() {
                let key = (self.classes[state], totals);
                groups.entry(key).or_default().push(state);
            }
        }
        let mut groups: Vec<_> = groups.into_iter().map(|(key, x)| (key.0, x)).collect();
        groups.sort_unstable_by_key(|(class, states)| (*class, states.len()));
        let mut moved = Vec::new();
        for parts in groups.chunk_by_mut(|a, b| a.0 == b.0) {
            let ((class, largest), others) = parts.split_last_mut().expect("a part");
            for (_, part) in others {
                self.split_off(*class, std::mem::take(part), &mut moved);
            }
            let largest = std::mem::take(largest);
            let smaller = if 2 * largest.len() <= self.sizes[*class] {
                largest
            } else {
                self.narrow(*class, largest)
            };
            self.split_off(*class, smaller, &mut moved);
        }
        moved
    }

    /// Lists only `part` as the members of a class, and returns the others.
    fn narrow(&mut self, class: usize, mut part: Vec<usize>) -> Vec<usize> {
        part.sort_unstable();
        let mut others = std::mem::take(&mut self.members[class]);
        others.retain(|state| self.classes[*state] == class && part.binary_search(state).is_err());
        self.members[class] = part;
        others
    }

    /// Makes a new class of some states of a class, if there are any.
    fn split_off(&mut self, class: usize, part: Vec<usize>, moved: &mut Vec<usize>) {
        if part.is_empty() {
            return;
        }
        for state in &part {
            self.classes[*state] = self.sizes.len();
        }
        moved.extend(&part);
        self.sizes[class] -= part.len();
        self.sizes.push(part.len());
        self.members.push(part);
    }
}

/// Numbers the distinct keys in order of appearance. Returns each key's number, and where each number first stands.
pub(super) fn classify<K: Eq + std::hash::Hash>(
    keys: impl Iterator<Item = K>,
) -> (Vec<usize>, Vec<usize>) {
    let (mut numbers, mut firsts) = (FxHashMap::default(), Vec::new());
    let number = |(state, key)| {
        *numbers.entry(key).or_insert_with(|| {
            firsts.push(state);
            firsts.len() - 1
        })
    };
    (keys.enumerate().map(number).collect(), firsts)
}
