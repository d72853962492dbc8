//! Subspaces modulo a prime, numbered, with their sums and images remembered.

use std::sync::Arc;

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::algebra::{DenseSpace, Modular, Subspace};
use crate::budget::Budget;
use crate::invariants::limits::STATE_SEARCH;
use crate::limit::{Limit, MEGABYTE};

/// A subspace's number. Equal subspaces have equal numbers.
pub type Id = u32;

const UNKNOWN: Id = Id::MAX;

/// The bytes of a remembered sum, of a subspace besides its vectors, and of a vector's entry.
const SUM_BYTES: usize = 24;
const SPACE_BYTES: usize = 160;
const ENTRY_BYTES: usize = 12;

/// The work of a look into a table, of a new entry in one, of numbering a subspace, and of the
/// inverse that each of its rows takes.
const LOOKUP_WORK: usize = 15;
const INSERT_WORK: usize = 60;
const SPACE_WORK: usize = 200;
const INVERSE_WORK: usize = 250;

/// Besides its products, an entry of a row costs this much to number, and this much to reduce.
const NUMBER_ENTRY_WORK: usize = 12;
const REDUCE_ENTRY_WORK: usize = 3;

/// The work of comparing two probes, besides its products.
const PROBE_WORK: usize = 5;

pub struct Lattice {
    pub modular: Arc<Modular>,
    /// The bytes that the tables may take.
    pub memory: usize,
    spaces: IndexSet<DenseSpace, FxBuildHasher>,
    dimensions: Vec<u32>,
    /// For each subspace, a vector in it and then a form that vanishes on it. One product rules out most inclusions.
    probes: Vec<u64>,
    random: Vec<u64>,
    /// By subspace, then by letter.
    images: Vec<Id>,
    sum_dimensions: FxHashMap<(Id, Id), u32>,
    sums: FxHashMap<(Id, Id), Id>,
    scratch: Vec<u64>,
    /// The work since `take_work`.
    pub work: usize,
    space_bytes: usize,
}

impl Lattice {
    pub fn new(modular: Arc<Modular>, budget: &Budget) -> Self {
        let mut rng = fastrand::Rng::with_seed(5);
        Self {
            random: (0..modular.dimension)
                .map(|_| rng.u64(..modular.field().prime()))
                .collect(),
            probes: Vec::new(),
            modular,
            memory: budget.memory_or(Limit::Megabytes(3 * STATE_SEARCH.get() / MEGABYTE)) / 3,
            spaces: IndexSet::default(),
            dimensions: Vec::new(),
            images: Vec::new(),
            sum_dimensions: FxHashMap::default(),
            sums: FxHashMap::default(),
            scratch: Vec::new(),
            work: 0,
            space_bytes: 0,
        }
    }

    pub fn letters(&self) -> usize {
        self.modular.letters()
    }

    pub fn take_work(&mut self) -> usize {
        std::mem::take(&mut self.work)
    }

    pub fn bytes(&self) -> usize {
        self.space_bytes + SUM_BYTES * (self.sums.len() + self.sum_dimensions.len())
    }

    pub fn is_full(&self) -> bool {
        self.bytes() > self.memory
    }

    fn number(&mut self, space: DenseSpace) -> Id {
        let dimension = space.dimension();
        let row_work = (2 * dimension + NUMBER_ENTRY_WORK) * self.modular.dimension;
        self.work += SPACE_WORK + dimension * (INVERSE_WORK + row_work);
        let (id, new) = self
            .spaces
            .insert_full(space.canonical(self.modular.field()));
        if new {
            // The rows and the two probes.
            let entries = (dimension + 2) * self.modular.dimension;
            self.space_bytes +=
                SPACE_BYTES + size_of::<Id>() * self.letters() + ENTRY_BYTES * entries;
            self.probes
                .extend(self.spaces[id].vector_and_form(self.modular.field(), &self.random));
            self.dimensions.push(dimension as u32);
            self.images
                .extend(std::iter::repeat_n(UNKNOWN, self.letters()));
        }
        id as Id
    }

    pub fn reduce(&mut self, space: &Subspace) -> Id {
        let rows = space.basis().iter().map(|row| self.modular.dense(row));
        self.number(self.modular.span(rows))
    }

    /// Numbers a subspace modulo the same prime.
    pub fn take_in(&mut self, space: &Subspace<u64>) -> Id {
        let width = self.modular.dimension;
        let rows = space.basis().iter().map(|row| row.to_dense(width));
        self.number(self.modular.span(rows))
    }

    #[inline]
    pub fn dimension(&self, space: Id) -> usize {
        self.dimensions[space as usize] as usize
    }

    pub fn image(&mut self, space: Id, letter: usize) -> Id {
        self.work += LOOKUP_WORK;
        let index = space as usize * self.letters() + letter;
        if self.images[index] == UNKNOWN {
            self.work += self.dimension(space) * self.modular.cost(letter);
            let rows = self.spaces[space as usize]
                .rows()
                .map(|row| self.modular.apply(row, letter));
            self.images[index] = self.number(self.modular.span(rows));
        }
        self.images[index]
    }

    #[inline]
    pub fn sum_dimension(&mut self, large: Id, small: Id) -> usize {
        self.work += LOOKUP_WORK;
        *self
            .sum_dimensions
            .entry((large, small))
            .or_insert_with(|| {
                let (large, small) = (&self.spaces[large as usize], &self.spaces[small as usize]);
                let entry_work = large.dimension() + 2 * small.dimension() + REDUCE_ENTRY_WORK;
                self.work += INSERT_WORK + small.dimension() * self.modular.dimension * entry_work;
                large.sum_dimension(self.modular.field(), small, &mut self.scratch) as u32
            }) as usize
    }

    #[inline]
    pub fn includes(&mut self, large: Id, small: Id) -> bool {
        let (dimension, width) = (self.dimension(large), self.modular.dimension);
        if self.dimension(small) >= dimension {
            return large == small;
        }
        self.work += PROBE_WORK + width;
        let probe = |index: Id| &self.probes[index as usize * width..][..width];
        self.modular
            .field()
            .dot(probe(2 * small), probe(2 * large + 1))
            == 0
            && self.sum_dimension(large, small) == dimension
    }

    pub fn sum(&mut self, large: Id, small: Id) -> Id {
        self.work += LOOKUP_WORK;
        if let Some(sum) = self.sums.get(&(large, small)) {
            return *sum;
        }
        let mut sum = self.spaces[large as usize].clone();
        for row in self.spaces[small as usize].rows() {
            sum.insert(self.modular.field(), row.to_vec());
        }
        let sum = self.number(sum);
        self.sums.insert((large, small), sum);
        sum
    }
}
