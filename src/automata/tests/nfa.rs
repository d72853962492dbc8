use fastrand::Rng;

use super::support::words;
use crate::automata::{Dfa, DfaSize, Nfa};
use crate::budget::{Budget, Stop};

fn random_nfa(rng: &mut Rng, states: usize) -> Nfa {
    let edges = |rng: &mut Rng| {
        let count = rng.usize(..5);
        (0..count)
            .map(|_| (rng.usize(..2), rng.usize(..states)))
            .collect()
    };
    Nfa {
        initial: (0..rng.usize(..3)).map(|_| rng.usize(..states)).collect(),
        edges: (0..states).map(|_| edges(rng)).collect(),
        accepting: (0..states).map(|_| rng.bool()).collect(),
    }
}

fn has_accepting_path(nfa: &Nfa, state: usize, word: &[usize]) -> bool {
    let Some((first, rest)) = word.split_first() else {
        return nfa.accepting[state];
    };
    let mut edges = nfa.edges[state].iter();
    edges.any(|(letter, target)| letter == first && has_accepting_path(nfa, *target, rest))
}

fn accepts(dfa: &Dfa, mut word: impl Iterator<Item = usize>) -> bool {
    let end = word.try_fold(0, |state, letter| dfa.step(state, letter));
    end.is_some_and(|state| dfa.accepts(state))
}

#[test]
fn the_subsets_accept_the_words_that_have_a_path() {
    let (mut rng, budget) = (Rng::with_seed(4), Budget::unlimited());
    let determinize = |nfa: &Nfa| nfa.determinize(|_| Ok::<_, Stop>(()), &budget).unwrap();
    for _ in 0..60 {
        let nfa = random_nfa(&mut rng, 4);
        let forward = determinize(&nfa);
        let backward = determinize(&nfa.reversed()).minimized(&budget).unwrap();
        for word in words(2, 5) {
            let mut initial = nfa.initial.iter();
            let expected = initial.any(|&state| has_accepting_path(&nfa, state, &word));
            assert_eq!(accepts(&forward, word.iter().copied()), expected);
            assert_eq!(accepts(&backward, word.into_iter().rev()), expected);
        }
    }
}

#[test]
fn the_subset_construction_ends_at_a_size_limit_or_with_the_budget() {
    // It accepts the words whose 40th letter from the end is 1.
    let mut edges = vec![vec![(0, 0), (1, 0), (1, 1)]];
    edges.extend((2..=40).map(|next| vec![(0, next), (1, next)]));
    edges.push(Vec::new());
    let nfa = Nfa {
        initial: vec![0],
        edges,
        accepting: (0..=40).map(|state| state == 40).collect(),
    };
    let too_large = Stop::TooLarge("too many subsets".into());
    let check_size = |size: DfaSize| match size.states > 100 {
        true => Err(too_large.clone()),
        false => Ok(()),
    };
    let budget = Budget::unlimited();
    assert_eq!(nfa.determinize(check_size, &budget), Err(too_large.clone()));
    budget.cancel();
    assert_eq!(nfa.determinize(check_size, &budget), Err(Stop::Cancelled));
}
