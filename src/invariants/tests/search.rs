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

/// Sums of small deterministic automata have long hulls, so the fronts reach many states.
fn sum_of_deterministic(rng: &mut Rng, parts: usize, states: usize) -> Wa {
    let mut edges = Vec::new();
    for source in 0..parts * states {
        for letter in 0..2 {
            let target = source / states * states + rng.usize(..states);
            edges.push((source, letter, target, [1, 2, 3, -1][rng.usize(..4)]));
        }
    }
    let starts: Vec<_> = (0..parts).map(|part| part * states).collect();
    let ends: Vec<_> = (0..parts * states)
        .filter(|state| state % states != 1)
        .collect();
    from_edges(&starts, &edges, &ends)
}

#[test]
fn the_shortcuts_and_the_memory_change_no_front() {
    let (mut rng, mut long_proofs) = (Rng::with_seed(14), 0);
    for round in 0..24 {
        let class = CLASSES[round % 2];
        let wa = match round % 3 {
            0 => named(random_monomial(&mut rng, 5, 2)),
            _ => sum_of_deterministic(&mut rng, 1 + round % 3, 5 - round % 3),
        };
        let mut analysis = settled(&wa);
        if analysis.hull(class).unwrap().length() > 30 {
            continue;
        }
        let mut cramped = analysis.clone();
        analysis.settle(Goal::Front(class), &Budget::unlimited());
        cramped.settle(
            Goal::Front(class),
            &Budget::unlimited().with_memory(3 * MEGABYTE),
        );
        let front = analysis.front(class);
        assert!(front.complete);
        assert_eq!(front, cramped.front(class), "round {round}");

        // A proof by cases takes no shortcut.
        let modular = analysis.dynamics(class).modular(None);
        let components = analysis.hull(class).unwrap().components();
        let seeds: Vec<_> = components.map(|space| modular.subspace(&space)).collect();
        let is_refuted = |states, registers: usize| {
            let size = InvariantSize {
                states,
                dimension: registers + class.constants(),
            };
            let seeds: Vec<_> = seeds.iter().collect();
            proof_by_cases(
                modular.clone(),
                &seeds,
                size,
                usize::MAX,
                &Budget::unlimited(),
            )
            .is_some()
        };
        for two in front.pairs.windows(2) {
            assert!(
                is_refuted(two[1].0 - 1, two[0].1 - 1),
                "round {round}: {two:?}"
            );
            assert!(!is_refuted(two[1].0, two[1].1), "round {round}: {two:?}");
            long_proofs += usize::from(two[1].0 > two[0].1 + 2);
        }
    }
    assert!(long_proofs > 10, "{long_proofs}");
}

#[test]
fn the_search_has_no_cap_on_states() {
    let (states, letters) = (200, 2);
    let step = |edge: usize| {
        (
            edge / letters,
            edge % letters,
            (edge / letters + 1) % states,
            1,
        )
    };
    let edges: Vec<_> = (0..states * letters).map(step).collect();
    let wa = from_edges(&[0], &edges, &[0]);
    let modular = Dynamics::new(&wa.representation, Class::Linear, PrimeField::LARGE).modular(None);
    let start = Subspace::span(modular.field(), modular.starts.clone());
    let is_refuted = |states| {
        let size = InvariantSize {
            states,
            dimension: 1,
        };
        proof_by_cases(
            modular.clone(),
            &[&start],
            size,
            usize::MAX,
            &Budget::unlimited(),
        )
        .is_some()
    };
    assert!(is_refuted(states - 1) && !is_refuted(states));
}
