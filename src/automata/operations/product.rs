//! Two automata that run side by side.

use super::{OperationResult, WaBuilder, check_size};
use crate::algebra::SparseMatrix;
use crate::automata::{Explorer, Representation, Signature};
use crate::budget::Budget;

/// The product of two automata on the useful pairs of states, in time linear in what it reaches.
///
/// Each step is a letter of the result, and a matrix for each operand. Steps on one letter add up.
pub fn product(
    signature: Signature,
    [first, second]: [&Representation; 2],
    steps: &[(usize, &SparseMatrix, &SparseMatrix)],
    budget: &Budget,
) -> OperationResult {
    let mut pairs = Explorer::new([]);
    let letters = signature.alphabet.len();
    let number = |pairs: &mut Explorer<_>, pair: (usize, usize)| {
        let number = pairs.number(pair);
        check_size(pairs.found(), letters).map(|()| number)
    };
    let mut result = WaBuilder::new(signature, budget);
    for (p, x) in first.initial.iter() {
        for (q, y) in second.initial.iter() {
            result.initial(number(&mut pairs, (p, q))?, x * y)?;
        }
    }
    while let Some(source) = pairs.visit(budget)? {
        let (p, q) = pairs[source];
        if let (Some(x), Some(y)) = (first.terminal.get(p), second.terminal.get(q)) {
            result.terminal(source, x * y)?;
        }
        for &(letter, left, right) in steps {
            for (r, x) in left.row(p) {
                for (s, y) in right.row(q) {
                    result.edge(letter, source, number(&mut pairs, (r, s))?, x * y)?;
                }
            }
        }
    }
    result.trimmed(pairs.found())
}
