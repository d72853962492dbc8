//! Unambiguity, by Bell and Smertnig's criterion: on each component W of the hull, the linear forms μ(w)·v take
//! no more than dim W directions.

mod witness;

use std::collections::VecDeque;
use std::hash::Hash;
use std::sync::Arc;

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use super::construct::Machine;
use super::effort::Effort;
use super::{Analysis, Class, Invariant};
use crate::algebra::{Exact, Field, Residues, Scalar, SparseMatrix, SparseVec};
use crate::automata::Word;
use crate::budget::{Budget, Stop};
use crate::limit::MEGABYTE;
pub use witness::AmbiguityWitness;

/// Without the hull, too many directions are sought on this many of its largest known parts, and the forms
/// may take this much memory. Where that fails, the hull decides.
const PARTS_TRIED: usize = 4;
const FORMS_MEMORY: usize = 32 * MEGABYTE;

#[derive(Clone, Debug)]
pub enum Ambiguity {
    /// The last invariant that had too many directions, which proves nothing unless it is the hull.
    Unknown(Option<Arc<Invariant>>),
    /// The directions on this invariant give an unambiguous WA.
    Avoidable(Arc<Invariant>),
    Inherent(Arc<AmbiguityWitness>),
}

impl Analysis {
    /// Counts the directions on the hull, which decides, or else on the invariant with the fewest registers.
    pub(super) fn count_directions(&mut self, budget: &Budget) -> Result<(), Stop> {
        let known = self.known(Class::Linear);
        let Ambiguity::Unknown(tried) = &self.ambiguity else {
            return Ok(());
        };
        let invariant = known
            .hull
            .as_ref()
            .unwrap_or(known.fewest_registers())
            .clone();
        let is_tried = tried
            .as_ref()
            .is_some_and(|tried| Arc::ptr_eq(tried, &invariant));
        if is_tried || known.at_most() <= 1 {
            return Ok(());
        }
        let machine = Machine::new(&invariant, self.minimal(), budget)?;
        self.ambiguity = match Directions::of(&machine, self.residues(), budget)? {
            Ok(_) => Ambiguity::Avoidable(invariant),
            Err(witness) if known.hull.is_some() => Ambiguity::Inherent(Arc::new(witness)),
            Err(_) => Ambiguity::Unknown(Some(invariant)),
        };
        Ok(())
    }

    /// Looks for too many directions on the known parts of the hulls, within an allowance for each.
    pub(super) fn refute_unambiguity(
        &mut self,
        allowance: u64,
        budget: &Budget,
    ) -> Result<(), Stop> {
        let registers = self.known(Class::Linear).at_most();
        for class in [Class::Affine, Class::Linear] {
            if let (Ambiguity::Unknown(_), Some(parts)) =
                (&self.ambiguity, &self.known(class).parts)
            {
                let output = &self.dynamics(class).output;
                let find = |effort: &mut Effort| {
                    witness::find(parts, PARTS_TRIED, output, registers, FORMS_MEMORY, effort)
                };
                if let Some(Some(witness)) = Effort::unlimited(budget).within(allowance, find)? {
                    self.ambiguity = Ambiguity::Inherent(Arc::new(witness));
                }
            }
        }
        // A witness found under a weaker bound on the registers needs fewer of its suffixes now.
        if let Ambiguity::Inherent(witness) = &mut self.ambiguity {
            Arc::make_mut(witness).suffixes.truncate(registers + 1);
        }
        Ok(())
    }
}

/// Each state's directions. One that is not the output comes from a letter and a direction of that letter's target.
pub struct Directions<E = Scalar>(Vec<IndexMap<SparseVec<E>, Option<Origin>, FxBuildHasher>>);

/// A letter, and the number of a direction of its target.
type Origin = (usize, usize);

impl<E: Clone + Default + Eq + Hash> Directions<E> {
    /// Pulls the outputs back along the transitions. Fails at the first state with more directions than coordinates.
    /// `convert` takes a matrix to the field.
    fn pull_back<F: Field<Element = E>>(
        field: F,
        machine: &Machine,
        convert: impl Fn(SparseMatrix) -> SparseMatrix<E>,
        budget: &Budget,
    ) -> Result<Result<Self, AmbiguityWitness>, Stop> {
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
                    return Ok(Err(all.witness(machine, source)));
                }
            }
        }
        Ok(Ok(all))
    }

    fn witness(&self, machine: &Machine, state: usize) -> AmbiguityWitness {
        let suffix = |mut index: usize| {
            let (mut word, mut state) = (Word::new(), state);
            while let Some((letter, next)) = self.0[state][index] {
                word.push(letter);
                (state, index) = (machine.skeleton.target(state, letter), next);
            }
            word
        };
        AmbiguityWitness {
            prefix: Some(machine.skeleton.word_to(state)),
            subspace: Vec::new(),
            suffixes: (0..self.0[state].len()).map(suffix).collect(),
        }
    }
}

impl Directions {
    /// The directions of each state, or a witness that they are too many. Forms that are not proportional modulo a prime are not
    /// proportional, so a witness is first sought there, where numbers do not grow.
    pub fn of(
        machine: &Machine,
        residues: Residues,
        budget: &Budget,
    ) -> Result<Result<Self, AmbiguityWitness>, Stop> {
        let reduce = |matrix: SparseMatrix| {
            residues
                .matrix(&matrix.without_denominators())
                .expect("no denominators")
        };
        match Directions::pull_back(residues.field, machine, reduce, budget)? {
            Ok(_) => Self::pull_back(Exact, machine, |matrix| matrix, budget),
            Err(witness) => Ok(Err(witness)),
        }
    }

    /// Makes the directions the registers. Then each register is a multiple of a single earlier one, and each output
    /// reads one register, so a word has one accepting path at most. They are a basis since the WA is minimal.
    pub fn into_bases(self) -> Vec<Vec<SparseVec>> {
        let basis = |directions: IndexMap<_, _, _>| directions.into_keys().collect();
        self.0.into_iter().map(basis).collect()
    }
}
