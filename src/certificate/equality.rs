//! That two automata have one series, and that a WA is minimal.

use serde::Serialize;

use super::modular::{CheckedPrime, WordTree, spanning_words, with_lucky_prime};
use super::text::{self, RawJson};
use super::{Proved, unfounded};
use crate::algebra::closure::{FIRST_PRIME, ModularClosure};
use crate::algebra::{Modular, SparseVec, Subspace};
use crate::automata::{Automaton, Representation, Wa};
use crate::budget::{Budget, Stop};

/// A stable subspace of the difference of two WAs, or of its mirror, on which the output is zero.
#[derive(Serialize)]
pub struct Link {
    mirrored: bool,
    basis: Vec<RawJson>,
}

/// Which vectors a link is made of.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum LinkVectors {
    /// Those of the prefixes, by sparse elimination. It suits a WA that was built from an invariant, where each
    /// vector has entries in the states of one component only.
    Sparse,
    /// Those of the prefixes or those of the suffixes, whichever span less.
    Smaller,
}

impl LinkVectors {
    pub fn of(automaton: &Automaton) -> Self {
        match automaton {
            Automaton::Cra(cra) if cra.states.len() > cra.registers.len() => Self::Sparse,
            Automaton::Wa(wa) if wa.representation.is_sequential() => Self::Sparse,
            _ => Self::Smaller,
        }
    }
}

impl Link {
    pub fn new(wa: &Wa, minimal: &Wa, side: LinkVectors, budget: &Budget) -> Result<Self, Stop> {
        let forward = wa
            .representation
            .direct_sum(&minimal.representation, [1, -1]);
        if side == LinkVectors::Sparse {
            return Self::on(&forward.system().plain_closure(budget)?, &forward, false);
        }
        let sides = [forward.transpose(), forward];
        let closures = [0, 1].map(|side| ModularClosure::new(sides[side].system(), FIRST_PRIME));
        let (smaller, closure, _) = ModularClosure::first_complete(closures, budget)?;
        Self::on(&closure.into_space(budget)?, &sides[smaller], smaller == 0)
    }

    fn on(space: &Subspace, difference: &Representation, mirrored: bool) -> Result<Self, Stop> {
        let vanishes = |row: &SparseVec| row.dot(&difference.terminal).is_zero();
        if !space.basis().iter().all(vanishes) {
            return Err(unfounded("the automata are not equal"));
        }
        Ok(Self {
            mirrored,
            basis: text::basis(space),
        })
    }
}

/// A minimal WA, and the link from an automaton to it.
#[derive(Serialize)]
pub struct Minimized {
    minimal: RawJson,
    link: Link,
}

impl Minimized {
    /// `wa` is the automaton as a WA over the minimal WA's letters.
    pub fn new(
        automaton: &Automaton,
        wa: &Wa,
        minimal: &Wa,
        budget: &Budget,
    ) -> Result<Self, Stop> {
        Ok(Self {
            minimal: text::wa("minimal", minimal),
            link: Link::new(wa, minimal, LinkVectors::of(automaton), budget)?,
        })
    }
}

/// Prefixes and suffixes whose vectors are independent modulo a prime.
#[derive(Serialize)]
pub struct Minimality {
    #[serde(flatten)]
    prime: CheckedPrime,
    prefixes: WordTree,
    suffixes: WordTree,
}

impl Minimality {
    /// `None` if the prime is unlucky.
    pub fn new(minimal: &Wa, prime: CheckedPrime, budget: &Budget) -> Result<Option<Self>, Stop> {
        let words = |side: &Representation| match Modular::new(side.system(), prime.residues) {
            Some(modular) => spanning_words(&modular, budget),
            None => Ok(None),
        };
        let prefixes = words(&minimal.representation)?;
        let suffixes = words(&minimal.representation.transpose())?;
        Ok(prefixes.zip(suffixes).map(|(prefixes, suffixes)| Self {
            prime,
            prefixes,
            suffixes,
        }))
    }
}

#[derive(Serialize)]
struct EqualityProof {
    #[serde(flatten)]
    prime: CheckedPrime,
    #[serde(flatten)]
    minimized: Minimized,
    other_link: Link,
}

/// Links both automata to the first one's minimal WA.
pub fn prove(left: &Automaton, right: &Automaton, budget: &Budget) -> Result<Proved, Stop> {
    let signature = left.signature().union(right.signature());
    let signature = signature.map_err(|error| unfounded(&error.to_string()))?;
    let [left_wa, right_wa] = [left, right].map(|automaton| automaton.to_wa().over(&signature));
    let minimal = left_wa.minimized(budget)?;
    let proof = EqualityProof {
        prime: with_lucky_prime(&signature, |prime| Ok(Some(prime)))?,
        minimized: Minimized::new(left, &left_wa, &minimal, budget)?,
        other_link: Link::new(&right_wa, &minimal, LinkVectors::of(right), budget)?,
    };
    let claims = serde_json::json!({ "equal": true });
    Ok(Proved::new(&claims, &proof, Vec::new()))
}
