//! Building a CRA from an invariant.

use crate::algebra::{Scalar, SparseMatrix, SparseVec};
use crate::automata::samples::random_cra;
use crate::automata::{Cra, Representation};
use crate::budget::Budget;
use crate::invariants::Class;
use crate::invariants::construct::verify::simulates;

#[test]
fn accepts_a_cra_for_its_own_matrices_and_rejects_each_change() {
    let cra = random_cra(&mut fastrand::Rng::with_seed(0), 1, 2, 1, false);
    let columns = cra.transitions[0][0]
        .updates
        .iter()
        .map(|update| update.1.linear.clone());
    let source = Representation {
        dimension: 2,
        initial: SparseVec::from_dense(cra.initial.clone()),
        matrices: vec![SparseMatrix::from_rows(2, columns).transpose()],
        terminal: cra.outputs[0].linear.clone(),
    };
    let bases = [SparseMatrix::from_rows(2, (0..2).map(SparseVec::unit))];
    let check = |change: fn(&mut Cra)| {
        let mut cra = cra.clone();
        change(&mut cra);
        simulates(&cra, Class::Linear, &bases, &source, &Budget::unlimited()).unwrap()
    };
    assert!(check(|_| {}));
    assert!(!check(|cra| cra.initial[1] = 9.into()));
    assert!(!check(|cra| cra.outputs[0].constant = Scalar::ONE));
    assert!(!check(
        |cra| cra.outputs[0].linear = SparseVec::unit(0).scaled(&9.into())
    ));
    assert!(!check(
        |cra| cra.transitions[0][0].updates[1].1.linear = SparseVec::unit(0).scaled(&9.into())
    ));
}
