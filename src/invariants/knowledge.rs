//! What is proved about the CRAs of one class.

use std::sync::Arc;

use super::Class;
use super::invariant::Invariant;
use super::pumping::Factor;
use crate::algebra::Subspace;

/// Stands for "no number of states".
pub const NEVER: usize = usize::MAX;

#[derive(Clone, Debug)]
pub struct Knowledge {
    pub class: Class,
    pub hull: Option<Arc<Invariant>>,
    /// Some subspaces inside the hull, largest first, while the hull is unknown.
    pub inside: Arc<[Subspace]>,
    /// The lower bound on the registers.
    pub lower: usize,
    /// The words that force the lower bound.
    pub witness: Arc<[Factor]>,
    /// The invariants found that no other beats, by rising length and so by falling dimension.
    pub best: Vec<Arc<Invariant>>,
    /// For each number of registers, a lower bound on the states.
    floor: Vec<usize>,
}

impl Knowledge {
    /// What holds for any minimal WA of this dimension.
    pub fn new(class: Class, dimension: usize, letters: usize) -> Self {
        let whole = Arc::new(Invariant::whole(class, dimension, letters));
        // A CRA with n states gives a WA of dimension n·k, or n·(k + 1) if it is affine.
        let floor = (0..=dimension).map(|registers| {
            dimension
                .div_ceil((registers + class.constants()).max(1))
                .max(1)
        });
        Self {
            class,
            hull: (dimension == 0).then(|| whole.clone()),
            inside: Arc::default(),
            lower: usize::from(class == Class::Linear && dimension > 0),
            witness: Arc::default(),
            best: vec![whole],
            floor: floor.collect(),
        }
    }

    /// An invariant with the fewest registers known, and among those the fewest states.
    pub fn leanest(&self) -> &Arc<Invariant> {
        self.best.last().expect("the whole space is an invariant")
    }

    pub fn upper(&self) -> usize {
        self.leanest().dimension
    }

    pub fn is_settled(&self) -> bool {
        self.lower == self.upper()
    }

    /// The number of registers from which on one state is known to do.
    pub fn widest(&self) -> usize {
        self.best[0].dimension
    }

    /// The shortest known invariant with at most this many registers.
    pub fn shortest(&self, registers: usize) -> Option<&Arc<Invariant>> {
        self.best
            .iter()
            .find(|invariant| invariant.dimension <= registers)
    }

    /// With at most this many registers, so many states are known to do.
    pub fn ceiling(&self, registers: usize) -> usize {
        self.shortest(registers)
            .map_or(NEVER, |invariant| invariant.length())
    }

    /// With at most this many registers, so many states are needed.
    pub fn floor(&self, registers: usize) -> usize {
        if registers < self.lower {
            NEVER
        } else {
            self.floor.get(registers).copied().unwrap_or(1)
        }
    }

    /// Whether the fewest states for this many registers are still unknown.
    pub fn is_open(&self, registers: usize) -> bool {
        self.floor(registers) < self.ceiling(registers)
    }

    /// Whether it is still unknown if a CRA of this size exists.
    pub fn is_undecided(&self, states: usize, registers: usize) -> bool {
        (self.floor(registers)..self.ceiling(registers)).contains(&states)
    }

    /// Whether it is proved that so many states do not do with fewer registers.
    pub fn needs_all(&self, states: usize, registers: usize) -> bool {
        registers <= self.lower || self.floor(registers - 1) > states
    }

    pub fn raise_floor(&mut self, registers: usize, states: usize) {
        self.floor
            .iter_mut()
            .take(registers + 1)
            .for_each(|floor| *floor = states.max(*floor));
    }

    pub fn raise_lower(&mut self, (registers, witness): (usize, Vec<Factor>)) {
        if registers > self.lower {
            (self.lower, self.witness) = (registers, witness.into());
        }
    }

    pub fn offer(&mut self, invariant: Arc<Invariant>) {
        if invariant.length() < self.ceiling(invariant.dimension) {
            self.best.retain(|old| {
                old.length() < invariant.length() || old.dimension < invariant.dimension
            });
            let place = self
                .best
                .partition_point(|old| old.length() < invariant.length());
            self.best.insert(place, invariant);
        }
    }

    pub fn set_hull(&mut self, hull: Invariant) {
        debug_assert_eq!(self.lower, hull.dimension);
        // With the fewest registers, each of the largest components fills a state.
        let largest = hull
            .components
            .iter()
            .filter(|space| space.dimension() == hull.dimension + self.class.constants());
        self.raise_floor(hull.dimension, largest.count());
        let hull = Arc::new(hull);
        self.offer(hull.clone());
        (self.hull, self.inside) = (Some(hull), Arc::default());
    }

    /// Subspaces that every invariant contains.
    pub fn seeds(&self) -> &[Subspace] {
        self.hull
            .as_ref()
            .map_or(&self.inside, |hull| &hull.components)
    }

    /// Takes over what the other class implies. A linear CRA is affine, and an affine one is linear with one more register.
    pub fn learn_from(&mut self, other: &Self) {
        for registers in self.lower..self.floor.len() {
            let states = other.floor(registers + self.class.constants());
            if states != NEVER && states > self.floor[registers] {
                self.raise_floor(registers, states);
            }
        }
        for invariant in &other.best {
            if invariant.length() < self.ceiling(invariant.dimension + other.class.constants()) {
                self.offer(Arc::new(invariant.in_other_class()));
            }
        }
    }
}
