use super::support::{disguised, random_representation, words};
use crate::algebra::{Scalar, SparseMatrix, SparseVec};
use crate::automata::{Representation, Word};
use crate::budget::Budget;

#[test]
fn finds_a_shortest_difference_or_proves_equality() {
    let (mut rng, budget) = (fastrand::Rng::with_seed(8), Budget::unlimited());
    let mut differences = 0;
    for _ in 0..60 {
        let mut source = random_representation(&mut rng, 4, 2);
        source.initial = SparseVec::unit(0);
        assert_eq!(
            source.separating_word(&disguised(&source, &mut rng), &budget),
            Ok(None)
        );
        let mut changed = source.clone();
        let old = source.matrices[1]
            .entries()
            .map(|(p, q, x)| (p, q, x.clone()));
        changed.matrices[1] = SparseMatrix::from_entries(4, 4, old.chain([(3, 2, Scalar::ONE)]));
        let differs = |word: &Word| source.eval(word, &budget) != changed.eval(word, &budget);
        let found = source.separating_word(&changed, &budget).unwrap();
        assert_eq!(
            found.as_ref().map(Vec::len),
            words(2, 7).find(differs).map(|word| word.len())
        );
        differences += found.iter().filter(|word| differs(word)).count();
    }
    assert!(differences > 20);
}

#[test]
fn minimizes_the_difference_when_its_vectors_are_dense() {
    let (mut rng, budget) = (fastrand::Rng::with_seed(17), Budget::unlimited());
    let source = random_representation(&mut rng, 20, 2);
    let copy = disguised(&source, &mut rng);
    assert_eq!(source.separating_word(&copy, &budget), Ok(None));
    let word: Word = (0..30).map(|_| rng.usize(..2)).collect();
    let matrix = |letter: usize| {
        let steps = (0..30).filter(|at| word[*at] == letter);
        SparseMatrix::from_entries(31, 31, steps.map(|at| (at, at + 1, Scalar::ONE)))
    };
    let one_word = Representation {
        dimension: 31,
        initial: SparseVec::unit(0),
        matrices: vec![matrix(0), matrix(1)],
        terminal: SparseVec::unit(30),
    };
    let found = source.separating_word(&copy.direct_sum(&one_word, [-1, 1]), &budget);
    assert_eq!(found, Ok(Some(word)));
}

#[test]
fn finds_a_difference_far_down_a_chain() {
    let chain =
        SparseMatrix::from_entries(40, 40, (1..40).map(|state| (state - 1, state, Scalar::ONE)));
    let late = Representation {
        dimension: 40,
        initial: SparseVec::unit(0),
        matrices: vec![chain],
        terminal: SparseVec::unit(39),
    };
    let zero = Representation {
        terminal: SparseVec::default(),
        ..late.clone()
    };
    assert_eq!(
        late.separating_word(&zero, &Budget::unlimited()),
        Ok(Some(vec![0; 39]))
    );
}
