use crate::algebra::{Exact, Scalar, SparseVec, Subspace};
use crate::invariants::Class;
use crate::report::components::{basis, equations};

#[test]
fn shows_an_affine_line_both_ways() {
    let row = |entries: [i64; 4]| SparseVec::from_dense(entries.map(Scalar::from));
    let line = Subspace::span(Exact, [row([2, 0, -1, 0]), row([0, 1, 2, 0])]);
    assert_eq!(
        basis(&line, Class::Affine, 3),
        "[0, -1/2, 0] + span([1, 2, 0])"
    );
    assert_eq!(
        equations(&line, Class::Affine, &["x", "y", "z"].map(String::from)),
        "y = 2*x - 1/2, z = 0"
    );
}
