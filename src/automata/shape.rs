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
    #[cfg_attr(not(any(test, feature = "lsp", feature = "web")), expect(dead_code))]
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
        let seen = reached(self.states.len(), [self.start], |state| self.targets(state));
        (0..seen.len()).filter(|&state| !seen[state]).collect()
    }
}
