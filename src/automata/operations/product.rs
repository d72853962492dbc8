//! Two automata that run side by side.

use rustc_hash::FxHashMap;

use super::{Builder, Built, check_size};
use crate::algebra::SparseMatrix;
use crate::automata::{Representation, Signature};
use crate::budget::Budget;

/// The product of two automata on the useful pairs of states, in time linear in what it reaches.
///
/// Each step is a letter of the result, and a matrix for each operand. Steps on one letter add up.
pub fn product(
    signature: Signature,
    [first, second]: [&Representation; 2],
    steps: &[(usize, &SparseMatrix, &SparseMatrix)],
    budget: &Budget,
) -> Built {
    let mut pairs = Pairs::new(signature.alphabet.len());
    let mut result = Builder::new(signature, budget);
    for (p, x) in first.initial.iter() {
        for (q, y) in second.initial.iter() {
            result.initial(pairs.number(p, q)?, x * y)?;
        }
    }
    let mut source = 0;
    while let Some(&(p, q)) = pairs.list.get(source) {
        budget.check()?;
        if let (Some(x), Some(y)) = (first.terminal.get(p), second.terminal.get(q)) {
            result.terminal(source, x * y)?;
        }
        for &(letter, left, right) in steps {
            for (r, x) in left.row(p) {
                for (s, y) in right.row(q) {
                    result.edge(letter, source, pairs.number(r, s)?, x * y)?;
                }
            }
        }
        source += 1;
    }
    result.trimmed(pairs.list.len())
}

/// The pairs of states that a product has met, numbered in that order.
struct Pairs {
    list: Vec<(usize, usize)>,
    numbers: FxHashMap<(usize, usize), usize>,
    letters: usize,
}

impl Pairs {
    fn new(letters: usize) -> Self {
        Self {
            list: Vec::new(),
            numbers: FxHashMap::default(),
            letters,
        }
    }

    fn number(&mut self, left: usize, right: usize) -> Built<usize> {
        let number = *self.numbers.entry((left, right)).or_insert(self.list.len());
        if number == self.list.len() {
            self.list.push((left, right));
            check_size(self.list.len(), self.letters)?;
        }
        Ok(number)
    }
}
