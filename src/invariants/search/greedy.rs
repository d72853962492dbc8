//! Short invariants by merging the components of a known one. This finds upper bounds and proves nothing.

use super::table::{Id, SubspaceTable};
use crate::budget::Stop;
use crate::invariants::effort::Effort;
use crate::invariants::invariant::Invariant;
use crate::invariants::skeleton::Skeleton;

/// The work of a merge besides its linear algebra.
const MERGE_WORK: usize = 100;

/// Classes of components, each with the span of its components and a target for each letter.
pub struct Merging<'a> {
    table: &'a mut SubspaceTable,
    dimension: usize,
    parents: Vec<usize>,
    spaces: Vec<Id>,
    targets: Vec<Vec<usize>>,
}

impl<'a> Merging<'a> {
    pub fn new(
        table: &'a mut SubspaceTable,
        from: &Invariant,
        dimension: usize,
        effort: &mut Effort,
    ) -> Result<Self, Stop> {
        let mut spaces = Vec::new();
        for component in from.components() {
            spaces.push(table.insert(&table.modular.subspace(&component)));
            effort.spend(table.take_work())?;
            if table.is_full() {
                return Err(Stop::TooLarge("the invariant is too large to merge".into()));
            }
        }
        let row = |state| {
            (0..table.letters())
                .map(|letter| from.skeleton.target(state, letter))
                .collect()
        };
        let targets = (0..from.length()).map(row).collect();
        Ok(Self {
            table,
            dimension,
            parents: (0..from.length()).collect(),
            spaces,
            targets,
        })
    }

    fn class(&self, mut state: usize) -> usize {
        while self.parents[state] != state {
            state = self.parents[state];
        }
        state
    }

    /// Merges in a random order, the pairs with the smallest span first, until the effort is spent or nothing fits.
    pub fn run(mut self, rng: &mut fastrand::Rng, effort: &mut Effort) -> Skeleton {
        let mut order: Vec<_> = (0..self.parents.len()).collect();
        rng.shuffle(&mut order);
        for (position, first) in order.iter().enumerate() {
            if self.parents[*first] == *first
                && self
                    .absorb(*first, &order[position + 1..], effort)
                    .is_none()
            {
                break;
            }
        }
        let next = |state: usize, letter: usize| self.class(self.targets[state][letter]);
        Skeleton::explore(
            self.parents.len(),
            self.table.letters(),
            self.class(0),
            next,
        )
        .0
    }

    /// Tries to merge each of `others` into `first`. Returns `None` when the effort or the memory is spent.
    fn absorb(&mut self, first: usize, others: &[usize], effort: &mut Effort) -> Option<()> {
        let mut partners = Vec::new();
        for other in others
            .iter()
            .copied()
            .filter(|other| self.parents[*other] == *other)
        {
            partners.push((
                self.table
                    .sum_dimension(self.spaces[first], self.spaces[other]),
                other,
            ));
            effort.spend(self.table.take_work()).ok()?;
        }
        partners.sort_by_key(|partner| partner.0);
        partners
            .into_iter()
            .try_for_each(|(_, other)| self.try_merge(first, other, effort))
    }

    /// Merges two classes and the targets that this forces, or changes nothing if a span gets too large.
    fn try_merge(&mut self, first: usize, second: usize, effort: &mut Effort) -> Option<()> {
        let (mut pending, mut undo) = (vec![(first, second)], Vec::new());
        while let Some((first, second)) = pending.pop() {
            let (kept, merged) = (self.class(first), self.class(second));
            if kept == merged {
                continue;
            }
            let may_go_on =
                effort.spend(self.table.take_work() + MERGE_WORK).is_ok() && !self.table.is_full();
            let (large, small) = (self.spaces[kept], self.spaces[merged]);
            let sum = self.table.sum_within(large, small, self.dimension);
            let Some(sum) = sum.filter(|_| may_go_on) else {
                for (kept, merged, space, targets) in undo.into_iter().rev() {
                    (self.parents[merged], self.spaces[kept], self.targets[kept]) =
                        (merged, space, targets);
                }
                return may_go_on.then_some(());
            };
            undo.push((kept, merged, self.spaces[kept], self.targets[kept].clone()));
            self.parents[merged] = kept;
            self.spaces[kept] = sum;
            for letter in 0..self.table.letters() {
                let image = self.table.image(self.spaces[kept], letter);
                let both = [kept, merged].map(|class| self.class(self.targets[class][letter]));
                match both
                    .into_iter()
                    .find(|target| self.table.includes(self.spaces[*target], image))
                {
                    Some(target) => self.targets[kept][letter] = target,
                    None => pending.push((both[0], both[1])),
                }
            }
        }
        Some(())
    }
}
