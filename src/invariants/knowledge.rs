//! What is proved about the CRAs of one class.

use std::sync::Arc;

use super::{Class, Derivation, Factor, Invariant, Periodic};
use crate::algebra::{Modular, Subspace};

/// Stands for "no number of states".
pub const NEVER: usize = usize::MAX;

/// A hull that has just been found.
pub struct FoundHull {
    pub invariant: Invariant,
    /// `None` if steps alone lead to every component.
    pub derivation: Option<Derivation>,
}

/// Some subspaces modulo a prime, largest first. Each lies in the reduction of a part of the hull.
#[derive(Debug)]
pub struct HullParts {
    pub modular: Arc<Modular>,
    pub spaces: Vec<Subspace<u64>>,
    /// Its ends are the subspaces.
    pub derivation: Derivation,
}

#[derive(Clone, Debug)]
pub struct Knowledge {
    pub class: Class,
    pub hull: Option<Arc<Invariant>>,
    /// How the hull was reached, unless that was by steps alone.
    pub derivation: Option<Arc<Derivation>>,
    /// Some parts of the hull, while it is unknown.
    pub parts: Option<Arc<HullParts>>,
    /// With one letter, an upper bound on the registers that comes with no invariant.
    pub periodic: Option<Arc<Periodic>>,
    /// The lower bound on the registers.
    pub lower: usize,
    /// The words that force the lower bound.
    pub witness: Arc<[Factor]>,
    /// The invariants found that no other beats, by rising length and so by falling dimension.
    pub best: Vec<Arc<Invariant>>,
    /// For each number of registers, a lower bound on the states.
    states_needed: Vec<usize>,
}

impl Knowledge {
    /// What is known beforehand of any minimal WA of this dimension.
    pub fn new(class: Class, dimension: usize, letters: usize) -> Self {
        let whole = Arc::new(Invariant::whole(class, dimension, letters));
        // A CRA with n states gives a WA of dimension n·k, or n·(k + 1) if it is affine.
        let states_needed = (0..=dimension).map(|registers| {
            dimension
                .div_ceil((registers + class.constants()).max(1))
                .max(1)
        });
        Self {
            class,
            hull: (dimension == 0).then(|| whole.clone()),
            derivation: None,
            parts: None,
            periodic: None,
            lower: usize::from(class == Class::Linear && dimension > 0),
            witness: Arc::default(),
            best: vec![whole],
            states_needed: states_needed.collect(),
        }
    }

    /// An invariant with the fewest registers known, and among those the fewest states.
    pub fn fewest_registers(&self) -> &Arc<Invariant> {
        self.best.last().expect("the whole space is an invariant")
    }

    /// The fewest registers of a known invariant.
    pub fn upper(&self) -> usize {
        self.fewest_registers().dimension
    }

    /// The upper bound on the registers.
    pub fn at_most(&self) -> usize {
        let periodic = self.periodic.as_ref().map(|periodic| periodic.registers);
        self.upper().min(periodic.unwrap_or(usize::MAX))
    }

    /// Whether an invariant with the fewest registers is known.
    pub fn is_settled(&self) -> bool {
        self.lower == self.upper()
    }

    /// The number of registers from which on one state is known to do.
    pub fn one_state_registers(&self) -> usize {
        self.best[0].dimension
    }

    /// The shortest known invariant with at most this many registers.
    pub fn shortest(&self, registers: usize) -> Option<&Arc<Invariant>> {
        self.best
            .iter()
            .find(|invariant| invariant.dimension <= registers)
    }

    /// With at most this many registers, so many states are known to do.
    pub fn states_known(&self, registers: usize) -> usize {
        self.shortest(registers)
            .map_or(NEVER, |invariant| invariant.length())
    }

    /// With at most this many registers, so many states are needed.
    pub fn states_needed(&self, registers: usize) -> usize {
        if registers < self.lower {
            NEVER
        } else {
            self.states_needed.get(registers).copied().unwrap_or(1)
        }
    }

    /// Whether the fewest states for this many registers are still unknown.
    pub fn is_open(&self, registers: usize) -> bool {
        self.states_needed(registers) < self.states_known(registers)
    }

    /// Whether it is still unknown if a CRA of this size exists.
    pub fn is_undecided(&self, states: usize, registers: usize) -> bool {
        (self.states_needed(registers)..self.states_known(registers)).contains(&states)
    }

    /// Whether it is proved that so many states do not do with fewer registers.
    pub fn needs_all(&self, states: usize, registers: usize) -> bool {
        registers <= self.lower || self.states_needed(registers - 1) > states
    }

    pub fn raise_states_needed(&mut self, registers: usize, states: usize) {
        self.states_needed
            .iter_mut()
            .take(registers + 1)
            .for_each(|states_needed| *states_needed = states.max(*states_needed));
    }

    pub fn raise_lower(&mut self, registers: usize, witness: Vec<Factor>) {
        (self.lower, self.witness) = (registers, witness.into());
    }

    pub fn offer_periodic(&mut self, periodic: Periodic) {
        if periodic.registers < self.at_most() {
            self.periodic = Some(Arc::new(periodic));
        }
    }

    pub fn offer(&mut self, invariant: Arc<Invariant>) {
        if invariant.length() < self.states_known(invariant.dimension) {
            self.best.retain(|old| {
                old.length() < invariant.length() || old.dimension < invariant.dimension
            });
            let index = self
                .best
                .partition_point(|old| old.length() < invariant.length());
            self.best.insert(index, invariant);
        }
    }

    pub fn set_hull(&mut self, found: FoundHull) {
        let hull = Arc::new(found.invariant);
        debug_assert_eq!(self.lower, hull.dimension);
        // With the fewest registers, each of the largest components fills a state.
        self.raise_states_needed(hull.dimension, hull.largest().count());
        self.offer(hull.clone());
        self.derivation = found.derivation.map(Arc::new);
        (self.hull, self.parts) = (Some(hull), None);
    }

    /// Takes over what the other class implies. A linear CRA is affine, and an affine one is linear with one more register.
    pub fn learn_from(&mut self, other: &Self) {
        for registers in self.lower..self.states_needed.len() {
            let states = other.states_needed(registers + self.class.constants());
            if states != NEVER && states > self.states_needed[registers] {
                self.raise_states_needed(registers, states);
            }
        }
        for invariant in &other.best {
            if invariant.length() < self.states_known(invariant.dimension + other.class.constants())
            {
                self.offer(Arc::new(invariant.in_other_class()));
            }
        }
    }
}
