//! Avoids copies by holding a value in several registers, where a state has registers to spare.

use super::draft::CraDraft;
use crate::algebra::SparseVec;

impl<'a> CraDraft<'a> {
    /// A copyless draft with no more registers, if repeating some of them gives one.
    pub fn without_copies(&self) -> Option<Self> {
        let counts = self.repeats_needed()?;
        // The repeats of a register follow each other, from its start on.
        let starts_of = |counts: &Vec<usize>| {
            let start =
                |next: &mut usize, count: &usize| Some(std::mem::replace(next, *next + count));
            counts.iter().scan(0, start).collect::<Vec<_>>()
        };
        let starts: Vec<_> = counts.iter().map(starts_of).collect();
        let mut draft = self.clone();
        draft.updates.clear();
        for state in 0..counts.len() {
            for letter in 0..self.machine.letters() {
                let target = self.machine.skeleton.target(state, letter);
                let mut unread = starts[state].clone();
                let mut read = |register: usize| {
                    let repeat = unread[register];
                    unread[register] += usize::from(register >= self.first());
                    repeat
                };
                let rewrite = |side: SparseVec| {
                    SparseVec::from_entries(side.iter().map(|(old, x)| (read(old), x.clone())))
                };
                let sides = repeated(self.update(state, letter), &counts[target]);
                draft.updates.push(sides.map(rewrite).collect());
            }
            draft.outputs[state] = self.outputs[state].renumbered(|old| Some(starts[state][old]));
            draft.forms[state] = repeated(&self.forms[state], &counts[state]).collect();
            draft.kept[state] = vec![None; draft.forms[state].len()];
        }
        let initial = self.initial.to_dense(counts[0].len());
        draft.initial = SparseVec::from_dense(repeated(&initial, &counts[0]));
        Some(draft)
    }

    /// How often each state must hold each register: once for each read by the transition that
    /// reads it most, where a repeated register of the target reads as often as it is repeated.
    fn repeats_needed(&self) -> Option<Vec<Vec<usize>>> {
        let most = self.forms.iter().map(Vec::len).max()?;
        let mut counts: Vec<_> = self
            .forms
            .iter()
            .map(|forms| vec![1; forms.len()])
            .collect();
        let mut pending: Vec<_> = (0..counts.len()).collect();
        while let Some(target) = pending.pop() {
            for &(state, letter) in &self.machine.incoming[target] {
                let mut reads = vec![0; counts[state].len()];
                for (side, count) in self.update(state, letter).iter().zip(&counts[target]) {
                    self.reads(side).for_each(|read| reads[read.0] += count);
                }
                for (count, reads) in counts[state].iter_mut().zip(reads) {
                    if reads > *count {
                        *count = reads;
                        pending.push(state);
                    }
                }
                if counts[state].iter().sum::<usize>() > most {
                    return None;
                }
            }
        }
        Some(counts)
    }
}

fn repeated<T: Clone>(items: &[T], counts: &[usize]) -> impl Iterator<Item = T> {
    let pairs = items.iter().zip(counts);
    pairs.flat_map(|(item, count)| std::iter::repeat_n(item.clone(), *count))
}
