use super::*;

/// The symmetric group, on a vector with distinct entries and the sum 0.
fn permutations(points: usize) -> Wa {
    let permutation = |image: &dyn Fn(usize) -> usize| {
        let entries = (0..points).map(|point| (point, image(point), Scalar::ONE));
        SparseMatrix::from_entries(points, points, entries)
    };
    let rotation = permutation(&|point| (point + 1) % points);
    let swap = permutation(&|point| if point < 2 { 1 - point } else { point });
    let centred = |point: usize| Scalar::from(2 * point as i64 + 1 - points as i64).over(&3.into());
    named(Representation {
        dimension: points,
        initial: SparseVec::from_dense((0..points).map(centred)),
        matrices: vec![rotation.clone(), swap.clone(), rotation.transpose(), swap],
        terminal: SparseVec::unit(0),
    })
}

#[test]
fn a_long_orbit_is_listed_within_the_memory_and_gives_its_automaton() {
    let (wa, budget) = (permutations(7), Budget::unlimited());
    let mut analysis = towards(Goal::Report, &wa, &budget.clone().with_memory(MEGABYTE));
    let lengths = CLASSES.map(|class| analysis.hull(class).unwrap().length());
    assert_eq!(lengths, [2520, 5040]);
    let built = analysis
        .cra(&wa, Class::Affine, SizeLimit::default(), &budget)
        .unwrap();
    assert!(built.fewest_states && built.cra.registers.is_empty());
    let mut rng = Rng::with_seed(19);
    for length in 0..60 {
        let word: Word = (0..length).map(|_| rng.usize(..4)).collect();
        assert_eq!(built.cra.eval(&word, &budget), wa.eval(&word, &budget));
    }
    let cramped = towards(
        Goal::Hull(Class::Affine),
        &wa,
        &budget.with_memory(MEGABYTE / 16),
    );
    assert!(matches!(cramped.stop(), Some(Stop::TooLarge(_))));
}
