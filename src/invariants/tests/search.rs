use super::*;

/// The fewest registers over all skeletons with at most so many states.
fn brute_force(dynamics: &Dynamics, states: usize) -> usize {
    let (letters, mut seen) = (dynamics.letters(), Vec::new());
    for table in
        words(states, (states * letters) as u32).filter(|table| table.len() == states * letters)
    {
        let skeleton = Skeleton::explore(states, letters, 0, |state, letter| {
            table[state * letters + letter]
        })
        .0;
        seen.extend((!seen.contains(&skeleton)).then_some(skeleton));
    }
    seen.into_iter()
        .map(|skeleton| {
            Invariant::on(skeleton, dynamics, &Budget::unlimited())
                .unwrap()
                .dimension
        })
        .min()
        .unwrap()
}

#[test]
fn the_front_agrees_with_brute_force_over_small_skeletons() {
    let (mut rng, mut trade_offs) = (Rng::with_seed(13), 0);
    for round in 0..40 {
        let (class, letters) = (CLASSES[round % 2], 1 + round / 2 % 2);
        let mut analysis = settled(&named(random_monomial(&mut rng, 8 - 2 * letters, letters)));
        if analysis.hull(class).unwrap().length() > 20 {
            continue;
        }
        analysis.settle(Goal::Front(class), &Budget::unlimited());
        let (front, dynamics) = (
            analysis.front(class),
            Dynamics::new(analysis.minimal(), class, PrimeField::LARGE),
        );
        assert!(front.complete);
        for states in 1..=7 - 2 * letters {
            let best = front
                .pairs
                .iter()
                .filter(|pair| pair.0 <= states)
                .map(|pair| pair.1)
                .min();
            assert_eq!(
                best,
                Some(brute_force(&dynamics, states)),
                "round {round}, {states} states"
            );
        }
        trade_offs += usize::from(front.pairs.len() > 2);
    }
    assert!(trade_offs > 10);
}
