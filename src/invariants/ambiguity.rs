//! Unambiguity, by Bell and Smertnig's criterion: on each component W of the hull, the linear forms μ(w)·v take
//! no more than dim W directions.

use std::collections::VecDeque;
use std::hash::Hash;

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashSet};

use super::construct::{Change, Machine};
use crate::algebra::{Exact, Field, Residues, Scalar, SparseMatrix, SparseVec, Subspace};
use crate::automata::{Representation, Word};
use crate::budget::{Budget, Stop};

/// How many suffixes are tried when the hull is not known.
const MAX_SUFFIXES: usize = 2000;

/// Suffixes whose forms have more directions on a part of the hull than an unambiguous WA allows.
#[derive(Clone, Debug)]
pub struct Excess {
    /// A word that leads to that part, if one is known.
    pub prefix: Option<Word>,
    pub suffixes: Vec<Word>,
}

/// Each state's directions. One that is not the output comes from a letter and a direction of that letter's target.
pub struct Directions<E = Scalar>(Vec<IndexMap<SparseVec<E>, Option<Source>, FxBuildHasher>>);

/// A letter, and the number of a direction of its target.
type Source = (usize, usize);

impl<E: Clone + Default + Eq + Hash> Directions<E> {
    /// Pulls the outputs back along the transitions. Fails at the first state with more directions than coordinates.
    /// `convert` takes a matrix to the field.
    fn pull_back<F: Field<Element = E>>(
        field: F,
        machine: &Machine,
        convert: impl Fn(SparseMatrix) -> SparseMatrix<E>,
        budget: &Budget,
    ) -> Result<Result<Self, Excess>, Stop> {
        let states = machine.skeleton.states();
        let (mut all, mut queue) = (Self(vec![IndexMap::default(); states]), VecDeque::new());
        for (state, output) in machine.outputs.iter().enumerate() {
            let output = convert(SparseMatrix::from_rows(
                machine.size(state),
                [output.clone()],
            ))
            .row_vector(0);
            if !output.is_zero() {
                all.0[state].insert(output.normalized(field), None);
                queue.push_back((state, 0));
            }
        }
        let mut transposes: Vec<Option<Vec<_>>> = vec![None; states];
        while let Some((state, index)) = queue.pop_front() {
            let (edges, form) = (
                &machine.incoming[state],
                all.0[state].get_index(index).expect("queued").0.clone(),
            );
            let transpose =
                |edge: &(usize, usize)| convert(machine.update(edge.0, edge.1).transpose());
            let transposes =
                transposes[state].get_or_insert_with(|| edges.iter().map(transpose).collect());
            for (&(source, letter), transpose) in edges.iter().zip(transposes) {
                budget.check()?;
                let pulled = form.times(field, transpose).normalized(field);
                if pulled.is_zero() || all.0[source].contains_key(&pulled) {
                    continue;
                }
                queue.push_back((
                    source,
                    all.0[source].insert_full(pulled, Some((letter, index))).0,
                ));
                if all.0[source].len() > machine.size(source) {
                    return Ok(Err(all.excess(machine, source)));
                }
            }
        }
        Ok(Ok(all))
    }

    fn excess(&self, machine: &Machine, state: usize) -> Excess {
        let suffix = |mut index: usize| {
            let (mut word, mut state) = (Word::new(), state);
            while let Some((letter, next)) = self.0[state][index] {
                word.push(letter);
                (state, index) = (machine.skeleton.target(state, letter), next);
            }
            word
        };
        let back = |edge: &(usize, usize)| (edge.0 != 0).then(|| machine.incoming[edge.0][0]);
        let mut prefix: Word = std::iter::successors(back(&(state, 0)), back)
            .map(|edge| edge.1)
            .collect();
        prefix.reverse();
        Excess {
            prefix: Some(prefix),
            suffixes: (0..self.0[state].len()).map(suffix).collect(),
        }
    }
}

impl Directions {
    /// The directions of each state, or an excess of them. Forms that are not proportional modulo a prime are not
    /// proportional, so an excess is first sought there, where numbers do not grow.
    pub fn of(
        machine: &Machine,
        residues: Residues,
        budget: &Budget,
    ) -> Result<Result<Self, Excess>, Stop> {
        let reduce = |matrix: SparseMatrix| {
            residues
                .matrix(&matrix.without_denominators())
                .expect("no denominators")
        };
        match Directions::pull_back(residues.field, machine, reduce, budget)? {
            Ok(_) => Self::pull_back(Exact, machine, |matrix| matrix, budget),
            Err(excess) => Ok(Err(excess)),
        }
    }

    /// Makes the directions the registers. Then each register is a multiple of a single earlier one, and each output
    /// reads one register, so a word has one accepting path at most. They are a basis since the WA is minimal.
    pub fn rebase(self, machine: &mut Machine) {
        for (state, directions) in self.0.into_iter().enumerate() {
            machine.rebase(state, &Change::to_forms(directions.into_keys().collect()));
        }
    }
}

/// Looks for more directions on a subspace of the hull than any component has dimensions.
pub fn excess_on(
    space: &Subspace,
    registers: usize,
    minimal: &Representation,
    budget: &Budget,
) -> Result<Option<Excess>, Stop> {
    let transposes: Vec<_> = minimal
        .matrices
        .iter()
        .map(SparseMatrix::transpose)
        .collect();
    let (mut forms, mut directions, mut suffixes) =
        (FxHashSet::default(), FxHashSet::default(), Vec::new());
    let mut queue = VecDeque::from([(minimal.terminal.clone(), Word::new())]);
    while let Some((form, word)) = queue.pop_front() {
        let restricted = SparseVec::from_dense(space.basis().iter().map(|row| row.dot(&form)));
        if !restricted.is_zero() && directions.insert(restricted.normalized(Exact)) {
            suffixes.push(word.clone());
            if suffixes.len() > registers {
                return Ok(Some(Excess {
                    prefix: None,
                    suffixes,
                }));
            }
        }
        for (letter, transpose) in transposes.iter().enumerate() {
            budget.check()?;
            if forms.len() < MAX_SUFFIXES {
                let next = form.times(Exact, transpose).normalized(Exact);
                if forms.insert(next.clone()) {
                    queue.push_back((next, [&[letter], &word[..]].concat()));
                }
            }
        }
    }
    Ok(None)
}
