use crate::algebra::{Scalar, SparseMatrix, SparseVec};
use crate::automata::Representation;
use crate::automata::bisimulation::{classify, merge};
use crate::budget::Budget;

/// Refines by all totals in each round.
fn plain_firsts(source: &Representation) -> Vec<usize> {
    let mut known = classify(source.terminal.to_dense(source.dimension).into_iter());
    for _ in 0..source.dimension {
        let future = |state: usize| {
            let rows = source
                .matrices
                .iter()
                .map(|matrix| matrix.row_vector(state));
            let totals = rows.map(|row| row.renumbered(|target| Some(known.0[target])));
            (known.0[state], totals.collect::<Vec<_>>())
        };
        known = classify((0..source.dimension).map(future));
    }
    known.1
}

#[test]
fn agrees_with_plain_refinement_when_weights_cancel() {
    let mut rng = fastrand::Rng::with_seed(11);
    let mut merges = 0;
    for _ in 0..300 {
        let (dimension, letters) = (rng.usize(1..16), rng.usize(1..3));
        let mut matrix = || {
            let count = rng.usize(..2 * dimension);
            let entry = |_| {
                let (p, q) = (rng.usize(..dimension), rng.usize(..dimension));
                (p, q, Scalar::from([1, 1, -1][rng.usize(..3)]))
            };
            SparseMatrix::from_entries(dimension, dimension, (0..count).map(entry))
        };
        let source = Representation {
            dimension,
            initial: SparseVec::unit(0),
            matrices: (0..letters).map(|_| matrix()).collect(),
            terminal: SparseVec::from_dense((0..dimension).map(|_| rng.i64(0..2).into())),
        };
        let merged = merge(&source, &Budget::unlimited()).unwrap();
        merges += usize::from(merged.is_some());
        let firsts = merged.map_or_else(|| (0..dimension).collect(), |merged| merged.1);
        assert_eq!(firsts, plain_firsts(&source));
    }
    assert!(merges > 100);
}

#[test]
fn folds_a_long_cycle_onto_its_period() {
    let steps = (0..900).map(|state| (state, (state + 1) % 900, Scalar::ONE));
    let source = Representation {
        dimension: 900,
        initial: SparseVec::unit(0),
        matrices: vec![SparseMatrix::from_entries(900, 900, steps)],
        terminal: SparseVec::from_entries([0, 300, 600].map(|state| (state, Scalar::ONE))),
    };
    let (quotient, _) = merge(&source, &Budget::unlimited()).unwrap().unwrap();
    assert_eq!(quotient.dimension, 300);
}
