//! Sums, products, the star and the mirror image. A word with a letter that a series lacks has the value 0 in it.

use std::borrow::Cow;

use super::{OperationResult, WaBuilder, matrices, product};
use crate::algebra::{Exact, Scalar, SparseMatrix, SparseVec, try_power};
use crate::automata::{Letter, Numeration, Signature, Wa};
use crate::budget::{Budget, Failure};

/// A product with fewer pairs of states than this is built from its operands as they are.
const SMALL_PRODUCT: usize = 256;
/// Minimizing an operand with more states than this would cost more than it is likely to save.
const MINIMIZED_OPERAND_STATES: usize = 10_000;

/// The series that has this value on the empty word, and 0 on every other.
pub fn constant(value: &Scalar, budget: &Budget) -> OperationResult {
    scale(&word(&[], budget)?, value, budget)
}

/// The series that has the value 1 on this word, and 0 on every other.
pub fn word(letters: &[Letter], budget: &Budget) -> OperationResult {
    let mut alphabet = letters.to_vec();
    alphabet.sort();
    alphabet.dedup();
    let numbers: Vec<_> = letters
        .iter()
        .map(|letter| alphabet.partition_point(|other| other < letter))
        .collect();
    let mut result = WaBuilder::new(Signature::over_q(alphabet), budget);
    result.initial(0, Scalar::ONE)?;
    result.terminal(letters.len(), Scalar::ONE)?;
    for (state, letter) in numbers.into_iter().enumerate() {
        result.edge(letter, state, state + 1, Scalar::ONE)?;
    }
    result.finish(letters.len() + 1)
}

pub fn scale(wa: &Wa, factor: &Scalar, budget: &Budget) -> OperationResult {
    let of_factor = Signature {
        field: factor.field().cloned(),
        ..Signature::default()
    };
    let mut meter = WaBuilder::new(wa.signature.union(&of_factor)?, budget);
    meter.start(factor, &wa.representation.initial, 0)?;
    let mut scaled = Wa {
        signature: meter.signature,
        ..wa.clone()
    };
    scaled.representation.initial = SparseVec::from_entries(meter.initial);
    Ok(if factor.is_zero() {
        scaled.trim()
    } else {
        scaled
    })
}

pub fn sum(left: &Wa, right: &Wa, budget: &Budget) -> OperationResult {
    let mut result = WaBuilder::new(left.signature.union(&right.signature)?, budget);
    for (wa, shift) in [(left, 0), (right, left.states.len())] {
        result.start(&Scalar::ONE, &wa.representation.initial, shift)?;
        result.append(wa, shift)?;
    }
    result.finish(left.states.len() + right.states.len())
}

/// A minimal form of an operand, if it is worth finding and is not much denser.
fn shrunk<'a>(wa: &'a Wa, pairs: usize, budget: &Budget) -> OperationResult<Cow<'a, Wa>> {
    if pairs < SMALL_PRODUCT || wa.states.len() > MINIMIZED_OPERAND_STATES {
        return Ok(Cow::Borrowed(wa));
    }
    let minimal = wa.minimized(budget)?;
    let better = minimal.states.len() < wa.states.len()
        && minimal.representation.nonzeros() <= 2 * wa.representation.nonzeros();
    Ok(if better {
        Cow::Owned(minimal)
    } else {
        Cow::Borrowed(wa)
    })
}

/// For each state, the weight with which one step by `matrix` ends a word.
fn endings<'a>(
    matrix: &'a SparseMatrix,
    terminal: &'a SparseVec,
) -> impl Iterator<Item = (usize, Scalar)> {
    (0..matrix.rows())
        .map(|state| (state, matrix.row_vector(state).dot(terminal)))
        .filter(|(_, weight)| !weight.is_zero())
}

/// The series w ↦ Σ left(u)·right(v) over all w = uv.
pub fn cauchy(left: &Wa, right: &Wa, budget: &Budget) -> OperationResult {
    let mut result = WaBuilder::new(left.signature.union(&right.signature)?, budget);
    let links =
        left.representation.terminal.entries().len() * right.representation.initial.entries().len();
    let (left, right) = (shrunk(left, links, budget)?, shrunk(right, links, budget)?);
    let (first, second) = (&left.representation, &right.representation);
    let shift = first.dimension;
    result.start(&Scalar::ONE, &first.initial, 0)?;
    result.start(&first.initial.dot(&first.terminal), &second.initial, shift)?;
    for (letter, matrix) in matrices(&left, &result.signature) {
        result.copy(letter, matrix, 0)?;
        for (source, weight) in endings(matrix, &first.terminal) {
            second.initial.iter().try_for_each(|(target, x)| {
                result.edge(letter, source, target + shift, &weight * x)
            })?;
        }
    }
    result.append(&right, shift)?;
    result.trimmed(shift + right.states.len())
}

/// The Cauchy product of `exponent` copies.
pub fn power(wa: &Wa, exponent: u64, budget: &Budget) -> OperationResult {
    let one = word(&[], budget)?.over(&wa.signature);
    try_power(one, wa, exponent, |f, g| cauchy(f, g, budget))
}

/// The sum of all powers. A new state stands between two factors, and is the only initial and the only final one.
pub fn star(wa: &Wa, budget: &Budget) -> OperationResult {
    let (initial, terminal) = (&wa.representation.initial, &wa.representation.terminal);
    let empty = initial.dot(terminal);
    if !empty.is_zero() {
        return Err(Failure::Invalid(format!(
            "the star needs a series that is 0 on the empty word, and this one is {empty} there"
        )));
    }
    let mut result = WaBuilder::new(wa.signature.clone(), budget);
    result.initial(0, Scalar::ONE)?;
    result.terminal(0, Scalar::ONE)?;
    for (letter, matrix) in wa.representation.matrices.iter().enumerate() {
        let first_step = initial.times(Exact, matrix);
        result.edge(letter, 0, 0, first_step.dot(terminal))?;
        first_step
            .iter()
            .try_for_each(|(target, x)| result.edge(letter, 0, target + 1, x.clone()))?;
        result.copy(letter, matrix, 1)?;
        endings(matrix, terminal)
            .try_for_each(|(source, weight)| result.edge(letter, source + 1, 0, weight))?;
    }
    result.trimmed(wa.states.len() + 1)
}

/// The series w ↦ left(w)·right(w), on the pairs of states that a word reaches.
pub fn hadamard(left: &Wa, right: &Wa, budget: &Budget) -> OperationResult {
    let signature = left.signature.union(&right.signature)?;
    let pairs = left.states.len().saturating_mul(right.states.len());
    let (left, right) = (shrunk(left, pairs, budget)?, shrunk(right, pairs, budget)?);
    // A union keeps the numbers of the left letters.
    let steps: Vec<_> = matrices(&right, &left.signature)
        .into_iter()
        .map(|(letter, matrix)| (letter, &left.representation.matrices[letter], matrix))
        .collect();
    let operands = [&left.representation, &right.representation];
    product(signature, operands, &steps, budget)
}

/// The series on reversed words, whose numbers are written in the other digit order.
pub fn mirror(wa: &Wa) -> Wa {
    let turned = |track: &Option<Numeration>| track.as_ref().map(Numeration::reversed);
    let signature = Signature {
        numeration: wa.signature.numeration.iter().map(turned).collect(),
        ..wa.signature.clone()
    };
    Wa {
        signature,
        states: wa.states.clone(),
        representation: wa.representation.transpose(),
    }
}
