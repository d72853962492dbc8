//! Operations on series. Each refuses a result that would be too large, while it builds it.

mod count;
mod letters;
mod numerals;
mod product;
mod rational;

pub use count::{count, pad};
pub use letters::{permute, rename, swap};
pub use numerals::on_numerals;
pub use product::product;
pub use rational::{cauchy, constant, hadamard, mirror, power, scale, star, sum, word};

use rustc_hash::FxHashMap;

use super::limits::{RESULT_BYTES, STATES, TABLE_CELLS, WEIGHT_BITS};
use super::{FieldMismatch, Representation, Signature, Wa, numbered_states};
use crate::algebra::{Scalar, SparseMatrix, SparseVec};
use crate::budget::{Budget, Failure, Stop};

const ENTRY_BYTES: usize = size_of::<(usize, usize, Scalar)>();

impl From<FieldMismatch> for Failure {
    fn from(mismatch: FieldMismatch) -> Self {
        Self::Invalid(mismatch.to_string())
    }
}

type OperationResult<T = Wa> = Result<T, Failure>;

fn invalid<T>(message: impl Into<String>) -> OperationResult<T> {
    Err(Failure::Invalid(message.into()))
}

fn too_large(what: String) -> Failure {
    Stop::TooLarge(format!("the result would have more than {what}")).into()
}

pub fn check_size(states: usize, letters: usize) -> OperationResult<()> {
    if states > STATES {
        return Err(too_large(format!("{STATES} states")));
    }
    if states.saturating_mul(letters) > TABLE_CELLS {
        return Err(too_large(format!(
            "{TABLE_CELLS} pairs of a state and a letter"
        )));
    }
    Ok(())
}

/// The matrices of `wa`, each with the number that its letter has in `signature`.
fn matrices<'a>(wa: &'a Wa, signature: &Signature) -> Vec<(usize, &'a SparseMatrix)> {
    let numbers: FxHashMap<_, _> = signature.alphabet.iter().zip(0..).collect();
    let own = wa
        .signature
        .alphabet
        .iter()
        .zip(&wa.representation.matrices);
    own.filter_map(|(letter, matrix)| Some((*numbers.get(letter)?, matrix)))
        .collect()
}

/// A result under construction. Every weight passes through it, so it is where size and time are checked.
struct WaBuilder<'a> {
    signature: Signature,
    initial: Vec<(usize, Scalar)>,
    terminal: Vec<(usize, Scalar)>,
    edges: Vec<Vec<(usize, usize, Scalar)>>,
    bytes: usize,
    checked_at: usize,
    budget: &'a Budget,
}

impl<'a> WaBuilder<'a> {
    fn new(signature: Signature, budget: &'a Budget) -> Self {
        let edges = vec![Vec::new(); signature.alphabet.len()];
        Self {
            signature,
            initial: Vec::new(),
            terminal: Vec::new(),
            edges,
            bytes: 0,
            checked_at: 0,
            budget,
        }
    }

    fn admit(&mut self, weight: Scalar) -> OperationResult<Scalar> {
        if weight.bits() > WEIGHT_BITS {
            return Err(too_large(format!("{WEIGHT_BITS} bits in one weight")));
        }
        self.bytes += ENTRY_BYTES + weight.heap_size();
        if self.bytes > RESULT_BYTES {
            return Err(too_large(format!("{RESULT_BYTES} of transitions")));
        }
        if self.bytes > self.checked_at + (1 << 15) {
            self.checked_at = self.bytes;
            self.budget.check()?;
        }
        Ok(weight)
    }

    fn initial(&mut self, state: usize, weight: Scalar) -> OperationResult<()> {
        self.admit(weight)
            .map(|weight| self.initial.push((state, weight)))
    }

    fn terminal(&mut self, state: usize, weight: Scalar) -> OperationResult<()> {
        self.admit(weight)
            .map(|weight| self.terminal.push((state, weight)))
    }

    fn edge(
        &mut self,
        letter: usize,
        source: usize,
        target: usize,
        weight: Scalar,
    ) -> OperationResult<()> {
        self.admit(weight)
            .map(|weight| self.edges[letter].push((source, target, weight)))
    }

    /// Copies the transitions of a matrix, with `shift` added to each state.
    fn copy(&mut self, letter: usize, matrix: &SparseMatrix, shift: usize) -> OperationResult<()> {
        matrix
            .entries()
            .try_for_each(|(p, q, x)| self.edge(letter, p + shift, q + shift, x.clone()))
    }

    /// Copies the states of `wa` with their transitions and final weights, numbered from `shift`.
    fn append(&mut self, wa: &Wa, shift: usize) -> OperationResult<()> {
        for (state, x) in wa.representation.terminal.iter() {
            self.terminal(state + shift, x.clone())?;
        }
        for (letter, matrix) in matrices(wa, &self.signature) {
            self.copy(letter, matrix, shift)?;
        }
        Ok(())
    }

    /// Makes `factor` times `vector` initial, with `shift` added to each state.
    fn start(&mut self, factor: &Scalar, vector: &SparseVec, shift: usize) -> OperationResult<()> {
        let mut entries = vector.iter();
        entries.try_for_each(|(state, x)| self.initial(state + shift, factor * x))
    }

    fn finish(self, dimension: usize) -> OperationResult {
        check_size(dimension, self.edges.len())?;
        let mut matrices = Vec::new();
        for edges in self.edges {
            self.budget.check()?;
            matrices.push(SparseMatrix::from_entries(dimension, dimension, edges));
        }
        let representation = Representation {
            dimension,
            matrices,
            initial: SparseVec::from_entries(self.initial),
            terminal: SparseVec::from_entries(self.terminal),
        };
        Ok(Wa::numbered(self.signature, representation))
    }

    /// The result without its useless states.
    fn trimmed(self, dimension: usize) -> OperationResult {
        let mut wa = self.finish(dimension)?.trim();
        wa.states = numbered_states(wa.states.len());
        Ok(wa)
    }
}
