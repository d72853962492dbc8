//! Subspaces modulo a prime, numbered, with their sums and images remembered.
//!
//! A search meets the same few subspaces again and again, so most of its steps are lookups here.

use std::sync::Arc;

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::packed::{Extension, PackedSpace};
use crate::algebra::{Modular, Subspace};
use crate::invariants::effort::MILLISECOND;

/// A subspace's number. Equal subspaces have equal numbers.
pub type Id = u32;

pub const ZERO: Id = 0;

const UNKNOWN: Id = Id::MAX;

/// The bytes of a remembered sum, and of a subspace besides its entries.
const SUM_BYTES: usize = 32;
const SPACE_BYTES: usize = 128;

/// The work of a lookup, of a new sum, and of a new subspace, each besides its arithmetic.
const LOOKUP_WORK: usize = 10;
const SUM_WORK: usize = 80;
const SPACE_WORK: usize = 600;

/// Copying and reducing an entry costs as much as this many products.
const ENTRY_WORK: usize = 5;

/// An orbit is not listed further once so much work has passed without a look at the clock.
const ORBIT_WORK: usize = 5 * MILLISECOND as usize;

#[derive(Clone, Copy)]
struct Sum {
    dimension: u32,
    /// `UNKNOWN` while only the dimension has been asked for.
    id: Id,
}

/// The images of a subspace under all words that keep its dimension.
#[derive(Clone)]
pub enum FullOrbit {
    Listed(Arc<[Id]>),
    MoreThan(usize),
}

pub struct SubspaceTable {
    pub modular: Arc<Modular>,
    spaces: IndexSet<PackedSpace, FxBuildHasher>,
    dimensions: Vec<u32>,
    /// By subspace, then by letter.
    images: Vec<Id>,
    sums: FxHashMap<u64, Sum>,
    orbits: FxHashMap<Id, FullOrbit>,
    rows: Vec<u64>,
    extension: Extension,
    /// The work since `take_work`.
    pub work: usize,
    space_bytes: usize,
    /// The bytes that it may take.
    memory: usize,
}

impl SubspaceTable {
    pub fn new(modular: Arc<Modular>, memory: usize) -> Self {
        let zero = PackedSpace::zero(modular.dimension);
        let mut table = Self {
            modular,
            spaces: IndexSet::default(),
            dimensions: Vec::new(),
            images: Vec::new(),
            sums: FxHashMap::default(),
            orbits: FxHashMap::default(),
            rows: Vec::new(),
            extension: Extension::default(),
            work: 0,
            space_bytes: 0,
            memory,
        };
        table.number(zero);
        table
    }

    pub fn letters(&self) -> usize {
        self.modular.letters()
    }

    pub fn take_work(&mut self) -> usize {
        std::mem::take(&mut self.work)
    }

    fn bytes(&self) -> usize {
        self.space_bytes + SUM_BYTES * self.sums.len()
    }

    /// Whether it is time to pause and `clear` it.
    pub fn is_nearly_full(&self) -> bool {
        self.bytes() > self.memory / 4 * 3
    }

    pub fn is_full(&self) -> bool {
        self.bytes() > self.memory
    }

    pub fn clear(&mut self) {
        *self = Self::new(self.modular.clone(), self.memory);
    }

    #[inline]
    pub fn dimension(&self, space: Id) -> usize {
        self.dimensions[space as usize] as usize
    }

    /// Numbers a subspace modulo the same prime.
    pub fn insert(&mut self, space: &Subspace<u64>) -> Id {
        let width = self.modular.dimension;
        let rows = space.basis().iter().flat_map(|row| row.to_dense(width));
        self.rows = rows.collect();
        self.extend(ZERO);
        self.number_extended(ZERO)
    }

    #[inline]
    pub fn image(&mut self, space: Id, letter: usize) -> Id {
        let index = space as usize * self.letters() + letter;
        if self.images[index] == UNKNOWN {
            self.images[index] = self.compute_image(space, letter);
        }
        self.images[index]
    }

    /// It is quickest with the larger subspace first.
    #[inline]
    pub fn sum_dimension(&mut self, large: Id, small: Id) -> usize {
        self.work += LOOKUP_WORK;
        match self.sums.get(&key(large, small)) {
            Some(sum) => sum.dimension as usize,
            None => self.compute_sum(large, small, 0).dimension as usize,
        }
    }

    /// The sum, unless its dimension is above `most`.
    #[inline]
    pub fn sum_within(&mut self, large: Id, small: Id, most: usize) -> Option<Id> {
        if large == ZERO {
            return (self.dimension(small) <= most).then_some(small);
        }
        self.work += LOOKUP_WORK;
        let sum = match self.sums.get(&key(large, small)) {
            Some(sum) if sum.id != UNKNOWN || sum.dimension as usize > most => *sum,
            _ => self.compute_sum(large, small, most),
        };
        (sum.dimension as usize <= most).then_some(sum.id)
    }

    #[inline]
    pub fn includes(&mut self, large: Id, small: Id) -> bool {
        if self.dimension(small) >= self.dimension(large) {
            return large == small;
        }
        self.sum_dimension(large, small) == self.dimension(large)
    }

    /// Lists the orbit until it has more than `most` subspaces.
    pub fn full_orbit(&mut self, space: Id, most: usize) -> FullOrbit {
        self.work += LOOKUP_WORK;
        match self.orbits.get(&space) {
            Some(FullOrbit::MoreThan(count)) if *count < most => {}
            Some(known) => return known.clone(),
            None => {}
        }
        let orbit = self.compute_orbit(space, most);
        self.space_bytes += SUM_BYTES;
        self.orbits.insert(space, orbit.clone());
        orbit
    }

    #[cold]
    fn compute_orbit(&mut self, space: Id, most: usize) -> FullOrbit {
        let (mut orbit, mut next) = (IndexSet::<_, FxBuildHasher>::from_iter([space]), 0);
        while let Some(&source) = orbit.get_index(next) {
            for letter in 0..self.letters() {
                self.work += 2 * LOOKUP_WORK;
                let image = self.image(source, letter);
                if self.dimension(image) == self.dimension(space)
                    && orbit.insert(image)
                    && let Some(FullOrbit::MoreThan(count)) = self.orbits.get(&image)
                    && *count >= most
                {
                    return FullOrbit::MoreThan(*count);
                }
                if orbit.len() > most || self.work > ORBIT_WORK {
                    return FullOrbit::MoreThan(orbit.len() - 1);
                }
            }
            next += 1;
        }
        self.space_bytes += size_of::<Id>() * orbit.len();
        FullOrbit::Listed(orbit.into_iter().collect())
    }

    #[cold]
    fn compute_image(&mut self, space: Id, letter: usize) -> Id {
        self.work += self.dimension(space) * self.modular.cost(letter);
        self.spaces[space as usize].unpack(&mut self.rows);
        let rows = self.rows.chunks(self.modular.dimension);
        self.rows = rows
            .flat_map(|row| self.modular.apply(row, letter))
            .collect();
        self.extend(ZERO);
        self.number_extended(ZERO)
    }

    /// Finds the dimension of a sum, and the sum itself if that is at most `most`.
    #[cold]
    fn compute_sum(&mut self, large: Id, small: Id, most: usize) -> Sum {
        self.spaces[small as usize].unpack(&mut self.rows);
        self.extend(large);
        let dimension = self.dimension(large) + self.extension.dimension();
        let id = if dimension == self.dimension(large) {
            large
        } else if dimension == self.dimension(small) {
            small
        } else if dimension <= most {
            self.number_extended(large)
        } else {
            UNKNOWN
        };
        let dimension = dimension as u32;
        self.sums.insert(key(large, small), Sum { dimension, id });
        Sum { dimension, id }
    }

    /// Finds what `rows` add to a subspace.
    fn extend(&mut self, space: Id) {
        let (space, count) = (
            &self.spaces[space as usize],
            self.rows.len() / self.modular.dimension,
        );
        space.extend(self.modular.field(), &self.rows, &mut self.extension);
        let entry_work = space.dimension() + ENTRY_WORK * (1 + self.extension.dimension() / 2);
        self.work += SUM_WORK + self.rows.len() + count * space.codimension() * entry_work;
    }

    fn number_extended(&mut self, space: Id) -> Id {
        let sum = self.spaces[space as usize].extended(self.modular.field(), &mut self.extension);
        let entries = sum.dimension() * sum.codimension();
        self.work += SPACE_WORK + entries * (self.extension.dimension() + ENTRY_WORK);
        self.number(sum)
    }

    fn number(&mut self, space: PackedSpace) -> Id {
        let (dimension, bytes) = (space.dimension(), space.heap_size());
        let (id, is_new) = self.spaces.insert_full(space);
        if is_new {
            self.space_bytes += SPACE_BYTES + bytes + size_of::<Id>() * self.letters();
            self.dimensions.push(dimension as u32);
            self.images
                .resize(self.images.len() + self.letters(), UNKNOWN);
        }
        id as Id
    }
}

#[inline]
fn key(large: Id, small: Id) -> u64 {
    u64::from(large) << 32 | u64::from(small)
}
