//! Properties of an automaton as it is written, whatever its series would allow.

use super::limits::STATE_PAIRS;
use super::representation::reached;
use super::{Cra, Explorer, Representation};
use crate::budget::{Budget, Stop};

impl Representation {
    /// At most one initial state, and at most one transition for each state and letter.
    pub fn is_sequential(&self) -> bool {
        let deterministic = |state| {
            self.matrices
                .iter()
                .all(|matrix| matrix.row(state).count() <= 1)
        };
        self.initial.iter().count() <= 1 && (0..self.dimension).all(deterministic)
    }

    /// Whether no word labels two accepting paths. Two such paths pass through a pair of distinct states that one
    /// word reaches, and from which one word leads to final states.
    pub fn is_unambiguous(&self, budget: &Budget) -> Result<bool, Stop> {
        if self.is_sequential() {
            return Ok(true);
        }
        let backward = self.transpose().reachable_pairs(budget)?;
        Ok(self
            .reachable_pairs(budget)?
            .states()
            .all(|pair| pair.0 == pair.1 || !backward.has_found(pair)))
    }

    /// The pairs of states that one word reaches, each with the smaller state first.
    fn reachable_pairs(&self, budget: &Budget) -> Result<Explorer<(usize, usize)>, Stop> {
        let add_pairs = |pairs: &mut Explorer<_>, left: Vec<usize>, right: Vec<usize>| {
            for p in left {
                for &q in &right {
                    pairs.number((p.min(q), p.max(q)));
                }
                budget.check()?;
                if pairs.found() > STATE_PAIRS {
                    return Err(Stop::TooLarge(format!(
                        "more than {STATE_PAIRS} pairs of states are reachable"
                    )));
                }
            }
            Ok(())
        };
        let mut pairs = Explorer::new([]);
        let starts: Vec<_> = self.initial.iter().map(|entry| entry.0).collect();
        add_pairs(&mut pairs, starts.clone(), starts)?;
        while let Some(pair) = pairs.visit(budget)? {
            let (p, q) = pairs[pair];
            for matrix in &self.matrices {
                let targets = |state| matrix.row(state).map(|entry| entry.0).collect();
                add_pairs(&mut pairs, targets(p), targets(q))?;
            }
        }
        Ok(pairs)
    }
}

impl Cra {
    pub fn unreachable_states(&self) -> Vec<usize> {
        let targets = |state: usize| {
            self.transitions[state]
                .iter()
                .map(|transition| transition.target)
        };
        let seen = reached(self.states.len(), [self.start], targets);
        (0..seen.len()).filter(|&state| !seen[state]).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::automata::samples::{random_monomial, words};
    use rustc_hash::FxHashSet;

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
}
