use super::*;
use crate::automata::Cra;

/// The register values after a word, behind the constant 1, and the state.
fn configuration(cra: &Cra, word: &[usize]) -> (usize, SparseVec) {
    let (state, values) = cra.run(word, &Budget::unlimited()).unwrap().pop().unwrap();
    (
        state,
        SparseVec::from_dense([Scalar::ONE].into_iter().chain(values)),
    )
}

/// Each point lies in a component, each component is the span of its points, and none lies in another.
fn assert_tight(components: &[Subspace], points: &[SparseVec]) {
    let holds = |space: &Subspace, point: &SparseVec| space.express(Exact, point).is_some();
    assert!(
        points
            .iter()
            .all(|point| components.iter().any(|space| holds(space, point)))
    );
    for space in components {
        let inside = points.iter().filter(|point| holds(space, point));
        assert_eq!(Subspace::span(Exact, inside.cloned()), *space);
        assert_eq!(
            components
                .iter()
                .filter(|other| other.includes(Exact, space))
                .count(),
            1
        );
    }
}

#[test]
fn the_hull_of_a_cra_is_that_of_its_runs() {
    let mut rng = Rng::with_seed(21);
    for round in 0..30 {
        let cra = random_cra(&mut rng, 1 + round % 3, round % 4, 2, round % 2 == 0);
        let runs: Vec<_> = words(2, 8).map(|word| configuration(&cra, &word)).collect();
        for class in CLASSES {
            let hulls = register_hulls(&cra, class, &Budget::unlimited()).unwrap();
            for (state, components) in hulls.iter().enumerate() {
                let here = runs.iter().filter(|run| run.0 == state);
                let point = |run: &(usize, SparseVec)| {
                    run.1
                        .renumbered(|column| column.checked_sub(1 - class.constants()))
                };
                assert_tight(components, &here.map(point).collect::<Vec<_>>());
            }
        }
    }
}

#[test]
fn states_that_add_nothing_to_the_series_stay_in_the_hull() {
    let size = |initial: &[i64], class| {
        let wa = from_rows(
            initial,
            &[&[&[2, 0, 0], &[0, 3, 0], &[0, 0, -1]]],
            &[1, 0, 0],
        );
        let hull = hull_as_written(&wa.representation, class, &Budget::unlimited()).unwrap();
        (hull.dimension, hull.length())
    };
    assert_eq!(
        CLASSES.map(|class| size(&[1, 1, 0], class)),
        [(2, 1), (2, 1)]
    );
    assert_eq!(
        CLASSES.map(|class| size(&[1, 0, 1], class)),
        [(2, 1), (1, 2)]
    );
    assert_eq!(
        CLASSES.map(|class| size(&[0, 0, 0], class)),
        [(0, 1), (0, 1)]
    );
}
