use rustc_hash::FxHashSet;

use super::support::{random_monomial, words};
use crate::automata::Representation;
use crate::budget::Budget;

fn accepting_paths(automaton: &Representation, word: &[usize]) -> usize {
    let mut ends: Vec<_> = automaton.initial.iter().map(|entry| entry.0).collect();
    for &letter in word {
        ends = ends
            .iter()
            .flat_map(|&state| automaton.matrices[letter].row(state).map(|entry| entry.0))
            .collect();
    }
    ends.iter()
        .filter(|&&state| automaton.terminal.get(state).is_some())
        .count()
}

#[test]
fn ambiguity_agrees_with_counting_paths() {
    let mut rng = fastrand::Rng::with_seed(1);
    let mut answers = FxHashSet::default();
    for _ in 0..100 {
        let automaton = random_monomial(&mut rng, 3, 2).transpose();
        let counted = words(2, 7).all(|word| accepting_paths(&automaton, &word) <= 1);
        assert_eq!(automaton.is_unambiguous(&Budget::unlimited()), Ok(counted));
        answers.insert((counted, automaton.is_sequential()));
    }
    assert!(answers.contains(&(true, false)) && answers.contains(&(false, false)));
}
