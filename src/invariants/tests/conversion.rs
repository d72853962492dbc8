use super::*;

#[test]
fn either_limit_alone_minimizes_the_other() {
    let (wa, budget) = (cycles(&[2, 3, 5], &[1, 1, 1]), Budget::unlimited());
    let size = |states, registers| {
        let built = Analysis::new(&wa, &budget).unwrap().cra(
            &wa,
            Class::Linear,
            SizeLimit { states, registers },
            &budget,
        )?;
        Ok((built.cra.states.len(), built.cra.registers.len()))
    };
    assert_eq!(size(Some(9), None), Ok((5, 4)));
    assert_eq!(size(None, Some(3)), Ok((10, 3)));
    assert_eq!(size(Some(15), Some(2)), Ok((15, 2)));
    assert_eq!(size(Some(usize::MAX), Some(1)), Ok((30, 1)));
    for (states, registers) in [
        (Some(14), Some(2)),
        (None, Some(0)),
        (Some(0), None),
        (Some(usize::MAX), Some(0)),
    ] {
        assert!(matches!(
            size(states, registers),
            Err(Refusal::Impossible(_))
        ));
    }
}

#[test]
fn a_disguised_deterministic_wa_and_its_mirror_are_recovered() {
    let (mut rng, budget, mut not_sequential) = (Rng::with_seed(14), Budget::unlimited(), 0);
    for _ in 0..40 {
        let source = Representation {
            initial: SparseVec::unit(0),
            ..random_monomial(&mut rng, 4, 2)
        };
        let wa = named(disguised(&source, &mut rng));
        let found = Analysis::new(&wa, &budget)
            .unwrap()
            .sequential_wa(&wa, &budget)
            .unwrap();
        let Representation {
            dimension,
            initial,
            matrices,
            ..
        } = &found.representation;
        assert!(same_series(&found, &wa) && *dimension <= 4 && initial.entries().len() <= 1);
        assert!(
            matrices
                .iter()
                .all(|matrix| (0..*dimension).all(|row| matrix.row(row).count() <= 1))
        );

        let mirror = named(wa.representation.transpose());
        let mut analysis = Analysis::new(&mirror, &budget).unwrap();
        let found = analysis.unambiguous_wa(&mirror, &budget).unwrap();
        assert!(same_series(&found, &mirror) && most_paths(&found) <= 1);
        not_sequential += usize::from(matches!(
            analysis.sequential_wa(&mirror, &budget),
            Err(Refusal::Impossible(_))
        ));
    }
    assert!(not_sequential > 3);
    let fibonacci = from_rows(&[1, 0], &[&[&[1, 1], &[1, 0]]], &[0, 1]);
    assert_eq!(settled(&fibonacci).report().unambiguous, Some(false));
}

/// The most accepting paths of a short word.
fn most_paths(wa: &Wa) -> i64 {
    let Representation {
        dimension,
        initial,
        matrices,
        terminal,
    } = &wa.representation;
    let support = |vector: &SparseVec| {
        SparseVec::from_entries(vector.iter().map(|entry| (entry.0, Scalar::ONE)))
    };
    let matrix = |matrix: &SparseMatrix| {
        SparseMatrix::from_rows(
            *dimension,
            (0..*dimension).map(|row| support(&matrix.row_vector(row))),
        )
    };
    let paths = Representation {
        dimension: *dimension,
        initial: support(initial),
        matrices: matrices.iter().map(matrix).collect(),
        terminal: support(terminal),
    };
    words(2, 6)
        .filter_map(|word| paths.eval(&word, &Budget::unlimited()).unwrap().to_i64())
        .max()
        .unwrap()
}

#[test]
fn a_wasteful_cra_is_cut_down_to_its_hull() {
    let (wa, budget) = (cycles(&[2, 3], &[1, 1]), Budget::unlimited());
    let mut cra = settled(&wa)
        .cra(&wa, Class::Linear, SizeLimit::default(), &budget)
        .unwrap()
        .cra;
    // Unroll the cycle of 6 states once.
    cra.states.extend((6..12).map(|state| format!("q{state}")));
    cra.transitions.extend_from_within(..);
    cra.outputs.extend_from_within(..);
    (0..12).for_each(|state| cra.transitions[state][0].target = (state + 1) % 12);
    let mut analysis = Analysis::new(&wa, &budget).unwrap();
    analysis.consider(&cra, &budget);
    assert_eq!(analysis.sizes(Class::Linear).last(), Some(&(12, 1)));
    assert_eq!(
        analysis.sequential_wa(&wa, &budget).unwrap().states.len(),
        6
    );
}
