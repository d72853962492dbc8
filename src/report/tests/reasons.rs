use crate::algebra::{Scalar, SparseMatrix, SparseVec};
use crate::automata::Representation;
use crate::automata::samples::named;
use crate::budget::Budget;
use crate::invariants::{Analysis, Goal};
use crate::report::reasons::explain;

#[test]
fn names_the_loop_that_prevents_determinization() {
    // Two cycles of length 2, with different weights.
    let entries =
        [(0, 1, 2), (1, 0, 2), (2, 3, 3), (3, 2, 3)].map(|(p, q, x)| (p, q, Scalar::from(x)));
    let ends = SparseVec::from_entries([(0, Scalar::ONE), (2, Scalar::ONE)]);
    let matrices = vec![SparseMatrix::from_entries(4, 4, entries)];
    let wa = named(Representation {
        dimension: 4,
        initial: ends.clone(),
        matrices,
        terminal: ends,
    });
    let mut analysis = Analysis::new(&wa, &Budget::unlimited()).unwrap();
    analysis.settle(Goal::Report, &Budget::unlimited());
    let reasons = explain(&analysis, &wa);
    let lines = |claim: &str| {
        reasons
            .iter()
            .find(|reason| reason.claim == claim)
            .unwrap()
            .lines
            .join("\n")
    };
    assert!(lines("At most 2 linear registers").contains("q1 = q3 = 0"));
    assert!(lines("Not sequential").contains("a^(2i) fill a plane"));
    assert!(lines("No unambiguous WA").contains("give 3 linear forms"));
}
