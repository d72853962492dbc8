use super::*;

#[test]
fn hulls_worked_out_on_paper() {
    assert_eq!(
        hulls(&from_rows(&[1, 0], &[&[&[0, 2], &[2, 0]]], &[1, 0])),
        [(1, 2), (1, 2)]
    );
    assert_eq!(
        hulls(&from_rows(&[1, 2], &[&[&[1, 0], &[1, 2]]], &[1, 0])),
        [(2, 1), (1, 1)]
    );
    // The eigenvalues 1 ± i are no roots of unity, but their ratio is.
    assert_eq!(
        hulls(&from_rows(&[1, 0], &[&[&[1, 1], &[-1, 1]]], &[1, 0])),
        [(1, 4), (1, 4)]
    );
    assert_eq!(
        hulls(&from_rows(&[1, 0], &[&[&[3, 4], &[-4, 3]]], &[1, 0])),
        [(2, 1), (2, 1)]
    );
    assert_eq!(
        hulls(&from_rows(&[1, 0], &[&[&[0, 1], &[0, 0]]], &[0, 1])),
        [(1, 2), (0, 3)]
    );
    assert_eq!(hulls(&from_rows(&[1], &[&[&[2]]], &[0])), [(0, 1), (0, 1)]);
    assert_eq!(hulls(&from_rows(&[1], &[], &[5])), [(1, 1), (0, 1)]);
}

#[test]
fn a_disguised_cra_never_gets_more_registers_than_it_had() {
    let (mut rng, budget) = (Rng::with_seed(10), Budget::unlimited());
    for round in 0..60 {
        let (class, states, registers) = (CLASSES[round % 2], rng.usize(1..4), rng.usize(0..3));
        let cra = random_cra(&mut rng, states, registers, 2, class == Class::Affine);
        let wa = named(disguised(&cra.to_wa().representation, &mut rng));
        assert!(words(2, 3).all(|word| cra.eval(&word, &budget) == wa.eval(&word, &budget)));
        let built = settled(&wa)
            .cra(&wa, class, SizeLimit::default(), &budget)
            .unwrap();
        assert!(built.fewest_registers && built.cra.registers.len() <= registers);
        assert!(built.cra.is_linear() || class == Class::Affine);
        assert!(same_series(&built.cra.to_wa(), &wa));
        let size = SizeLimit {
            states: Some(states),
            registers: Some(registers),
        };
        assert!(same_series(
            &settled(&wa)
                .cra(&wa, class, size, &budget)
                .unwrap()
                .cra
                .to_wa(),
            &wa
        ));
    }
}

#[test]
fn neither_a_change_of_basis_nor_an_unlucky_prime_changes_a_figure() {
    let (mut rng, budget) = (Rng::with_seed(11), Budget::unlimited());
    for round in 0..60 {
        let source = random_monomial(&mut rng, 2 + round % 3, 1 + round % 2);
        let mut plain = settled(&named(source.clone()));
        let mut other = Analysis::with_first_prime(
            &named(disguised(&source, &mut rng)),
            [3, 5, 7, 13][round % 4],
            &budget,
        )
        .unwrap();
        // Asked for one class at a time, the linear hull is pumped, and not projected from the affine one.
        for goal in [Goal::Hull(Class::Linear), Goal::Report] {
            other.settle(goal, &budget);
        }
        assert_eq!(plain.report(), other.report());
        if plain.hull(Class::Linear).unwrap().length() > 20 {
            continue;
        }
        plain.settle(Goal::Front(Class::Linear), &budget);
        other.settle(Goal::Front(Class::Linear), &budget);
        assert_eq!(plain.front(Class::Linear), other.front(Class::Linear));
    }
}

#[test]
fn an_irrational_change_of_basis_changes_no_figure() {
    let (mut rng, budget) = (Rng::with_seed(15), Budget::unlimited());
    for round in 0..12 {
        let field = number_field([&[-2, 0, 1][..], &[1, 0, 3], &[-1, -1, 0, 1]][round % 3]);
        let (source, root) = (random_monomial(&mut rng, 3, 2), field.generator());
        let shear = |x: Scalar| {
            SparseMatrix::from_entries(3, 3, (0..3).map(|i| (i, i, Scalar::ONE)).chain([(0, 2, x)]))
        };
        let (change, inverse) = (shear(root.clone()), shear(-root));
        let mut wa = named(disguised(
            &padded(&source.in_basis(&change, &inverse), &mut rng),
            &mut rng,
        ));
        wa.signature.field = Some(field);
        let (mut analysis, rational) = (settled(&wa), settled(&named(source)).report());
        assert_eq!(
            Report {
                dimension: 3,
                ..analysis.report()
            },
            rational
        );
        assert!(same_series(
            &analysis
                .cra(&wa, CLASSES[round % 2], SizeLimit::default(), &budget)
                .unwrap()
                .cra
                .to_wa(),
            &wa
        ));
    }
}

#[test]
fn a_weight_that_is_one_modulo_the_first_primes_hides_nothing() {
    let (first, budget) = (PrimeField::LARGE, Budget::unlimited());
    let times_prime =
        |product: Scalar, field: PrimeField| &product * &(field.prime() as i64).into();
    let product = PrimeField::descending(first)
        .take(5)
        .fold(Scalar::ONE, times_prime);
    let mut wa = cycles(&[1, 1], &[1, 1]);
    let entries = [(0, 0, Scalar::ONE), (1, 1, &product + &Scalar::ONE)];
    wa.representation.matrices[0] = SparseMatrix::from_entries(2, 2, entries);
    let mut analysis = Analysis::with_first_prime(&wa, first, &budget).unwrap();
    analysis.settle(Goal::Report, &budget);
    assert_eq!(analysis.report().linear.registers.settled(), Some(2));
}
