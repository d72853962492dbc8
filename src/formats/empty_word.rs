//! Exact removal of transitions that read the empty word.
//!
//! With `E` their matrix, each word's value sums over all powers of `E`. That sum is defined when it
//! converges absolutely, which is when `|E|` has spectral radius below 1. By the theory of
//! M-matrices, this holds exactly if eliminating states from `|E|` meets only loops of weight below
//! 1. So each weight is carried together with that of the same paths in `|E|`.

use std::collections::{BTreeMap, BTreeSet};

use self::Continuation::{Absolute, Empty, Read, Stop};
use super::draft::{Draft, Entries, within};
use super::{ReadError, limits};
use crate::algebra::{Scalar, SparseMatrix};
use crate::automata::Representation;
use crate::budget::Budget;
use crate::syntax::quote;

/// What can follow in a state.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Continuation {
    /// Paths to this target.
    Empty(usize),
    /// The same paths as `Empty`, in `|E|`.
    Absolute(usize),
    /// A letter and a target.
    Read(usize, usize),
    Stop,
}

type Continuations = BTreeMap<Continuation, Scalar>;

/// Adds to `draft` what the transitions `empty` contribute.
pub fn remove(draft: &mut Draft, empty: Entries, budget: &Budget) -> Result<(), ReadError> {
    if empty.is_empty() {
        return Ok(());
    }
    let count = draft.states.len();
    let empty = SparseMatrix::from_entries(count, count, empty);
    let useful = useful_states(draft, &empty);
    let mut rows = vec![Continuations::new(); count];
    let mut sources = vec![BTreeSet::new(); count];
    for (source, target, weight) in empty.entries().filter(|x| useful[x.0] && useful[x.1]) {
        let absolute = match weight.is_negative() {
            true => -weight,
            false => weight.clone(),
        };
        add(&mut rows[source], Empty(target), weight.clone());
        add(&mut rows[source], Absolute(target), absolute);
        sources[target].insert(source);
    }
    for (letter, entries) in draft.matrices.iter_mut().enumerate() {
        for (source, target, weight) in entries.drain(..) {
            add(&mut rows[source], Read(letter, target), weight);
        }
    }
    for (state, weight) in draft.terminal.drain(..) {
        add(&mut rows[state], Stop, weight);
    }

    let mut size: usize = rows.iter().map(Continuations::len).sum();
    for state in (0..count).rev() {
        let mut row = std::mem::take(&mut rows[state]);
        if let Some(loops) = take_paths(&mut row, state) {
            let rounds = star(&loops).ok_or_else(|| diverges(&draft.states[state]))?;
            row = scaled(&row, &rounds).collect();
        }
        for source in std::mem::take(&mut sources[state]) {
            let Some(paths) = take_paths(&mut rows[source], state) else {
                continue;
            };
            size -= rows[source].len();
            for (step, weight) in scaled(&row, &paths) {
                budget.check()?;
                if let Absolute(target) = step {
                    sources[target].insert(source);
                }
                add(&mut rows[source], step, weight);
            }
            size += rows[source].len();
            within(
                size,
                limits::TRANSITIONS,
                "transitions, once those that read the empty word are removed",
            )?;
        }
        rows[state] = row;
    }

    for (source, row) in rows.into_iter().enumerate() {
        for (step, weight) in row {
            match step {
                Read(letter, target) => draft.matrices[letter].push((source, target, weight)),
                Stop => draft.terminal.push((source, weight)),
                Empty(_) | Absolute(_) => {
                    unreachable!("every target was eliminated")
                }
            }
        }
    }
    Ok(())
}

/// The total weight of some paths, in `E` and in `|E|`.
struct Paths {
    signed: Scalar,
    absolute: Scalar,
}

fn take_paths(row: &mut Continuations, target: usize) -> Option<Paths> {
    Some(Paths {
        signed: row.remove(&Empty(target))?,
        absolute: row.remove(&Absolute(target))?,
    })
}

/// The weight of going round `loops` any number of times, if that converges.
fn star(loops: &Paths) -> Option<Paths> {
    let sum = |weight: &Scalar| (&Scalar::ONE - weight).inverse();
    let absolute = sum(&loops.absolute).filter(|sum| !sum.is_negative())?;
    Some(Paths {
        signed: sum(&loops.signed)?,
        absolute,
    })
}

fn scaled(row: &Continuations, by: &Paths) -> impl Iterator<Item = (Continuation, Scalar)> {
    row.iter().map(|(&step, weight)| match step {
        Absolute(_) => (step, &by.absolute * weight),
        _ => (step, &by.signed * weight),
    })
}

fn add(row: &mut Continuations, step: Continuation, weight: Scalar) {
    *row.entry(step).or_default() += &weight;
}

fn diverges(state: &str) -> ReadError {
    ReadError::new(format!(
        "the sum over empty-word cycles through the state {} does not converge: the absolute values of their weights add up to 1 or more",
        quote(state)
    ))
}

/// The states on a path from an initial to a final state. A cycle elsewhere is in no sum.
fn useful_states(draft: &Draft, empty: &SparseMatrix) -> Vec<bool> {
    let reading = draft.matrices.iter().flatten().map(|x| (x.0, x.1));
    let edges = reading.chain(empty.entries().map(|x| (x.0, x.1)));
    let edges = edges.map(|(source, target)| (source, target, Scalar::ONE));
    let (initial, terminal) = (draft.initial.clone(), draft.terminal.clone());
    Representation::from_entries(draft.states.len(), initial, [edges], terminal).useful()
}
