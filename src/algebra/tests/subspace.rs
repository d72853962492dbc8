use crate::algebra::Exact;
use crate::algebra::subspace::*;
use crate::algebra::{Scalar, SparseMatrix, SparseVec};

#[test]
fn the_basis_is_canonical_and_the_equations_vanish() {
    let mut rng = fastrand::Rng::with_seed(3);
    for _ in 0..200 {
        let count = rng.usize(0..6);
        let mut entry =
            || Scalar::from(rng.i64(-2..3) << (60 * rng.u32(..2))).over(&rng.i64(1..4).into());
        let mut vectors: Vec<_> = (0..count)
            .map(|_| SparseVec::from_dense((0..5).map(|_| entry())))
            .collect();
        let space = Subspace::span(Exact, vectors.clone());
        let equations = space.equations(Exact, 5);
        assert_eq!(equations.len() + space.dimension(), 5);
        for vector in &vectors {
            assert!(space.contains(Exact, vector));
            assert!(equations.iter().all(|form| form.dot(vector).is_zero()));
            let basis = SparseMatrix::from_rows(5, space.basis().to_vec());
            assert_eq!(
                &space.coordinates(Exact, vector).times(Exact, &basis),
                vector
            );
        }
        assert!(equations.iter().all(|form| !space.contains(Exact, form)));
        rng.shuffle(&mut vectors);
        assert_eq!(
            Subspace::span(Exact, vectors.iter().map(|x| x.scaled(&(-7).into()))),
            space
        );
    }
}
