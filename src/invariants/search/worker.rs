//! One thread's share of the search: its tables, and the seeds in them.

use std::sync::Arc;

use super::backtrack::{Subtree, SubtreeOutcome};
use super::branching::Lookahead;
use super::partial::{InvariantSize, PartialInvariant};
use super::table::{Id, SubspaceTable};
use crate::algebra::{Modular, Subspace};
use crate::budget::Stop;
use crate::invariants::effort::Effort;

pub struct Worker {
    pub table: SubspaceTable,
    seeds: Vec<Id>,
    lookahead: Lookahead,
}

impl Worker {
    /// Two workers that share this memory. Their number does not follow the machine's cores, so that
    /// the same invariants are found everywhere.
    pub fn pair(modular: &Arc<Modular>, memory: usize) -> [Self; 2] {
        [(); 2].map(|()| Self {
            table: SubspaceTable::new(modular.clone(), memory / 2),
            seeds: Vec::new(),
            lookahead: Lookahead::with_shortcuts(),
        })
    }

    /// Empties the tables if they are nearly full.
    pub fn make_room(&mut self) {
        if self.table.is_nearly_full() {
            self.table.clear();
            self.seeds.clear();
        }
    }

    /// Goes on with a part of the search, until the effort has spent `work`.
    pub fn search(
        &mut self,
        subtree: Subtree,
        size: InvariantSize,
        seeds: &[Subspace<u64>],
        work: u64,
        effort: &mut Effort,
    ) -> Result<SubtreeOutcome, Stop> {
        self.make_room();
        for seed in &seeds[self.seeds.len()..] {
            self.seeds.push(self.table.insert(seed));
            effort.spend(self.table.take_work())?;
        }
        let mut partial = PartialInvariant::new(&mut self.table, &self.seeds, size);
        subtree.search(&mut partial, &mut self.lookahead, work, effort)
    }
}
