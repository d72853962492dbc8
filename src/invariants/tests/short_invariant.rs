use super::*;

#[test]
fn algorithm_1_finds_the_hull_once_the_length_allows_it() {
    let (mut rng, mut compared) = (Rng::with_seed(12), 0);
    for round in 0..50 {
        let (analysis, class) = (
            settled(&named(random_monomial(&mut rng, 3, 2))),
            CLASSES[round % 2],
        );
        let hull = analysis.hull(class).unwrap();
        let weak = analysis
            .short_invariant(class, 1, &Budget::unlimited())
            .unwrap();
        let is_held = |part: &Subspace| weak.components().any(|whole| whole.includes(Exact, part));
        assert!(hull.components().all(|part| is_held(&part)));
        if hull.length() <= 5 {
            let found = analysis
                .short_invariant(class, hull.length(), &Budget::unlimited())
                .unwrap();
            assert_eq!(found.length(), hull.length());
            assert!(
                found
                    .components()
                    .all(|part| hull.components().any(|old| old == part))
            );
            compared += 1;
        }
    }
    assert!(compared > 15);
}
