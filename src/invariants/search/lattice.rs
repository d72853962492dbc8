//! Subspaces modulo a prime, numbered, with their sums and images remembered.

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::algebra::{DenseSpace, Subspace};
use crate::invariants::modular::Modular;

/// A subspace's number. Equal subspaces have equal numbers.
pub type Id = u32;

const UNKNOWN: Id = Id::MAX;

pub struct Lattice {
    pub modular: Modular,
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
    pub fn new(modular: Modular) -> Self {
        let mut rng = fastrand::Rng::with_seed(5);
        Self {
            random: (0..modular.dimension)
                .map(|_| rng.u64(..modular.field().prime()))
                .collect(),
            probes: Vec::new(),
            modular,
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
        self.space_bytes + 24 * (self.sums.len() + self.sum_dimensions.len())
    }

    fn number(&mut self, space: DenseSpace) -> Id {
        let dimension = space.dimension();
        self.work += 200 + dimension * (250 + (2 * dimension + 12) * self.modular.dimension);
        let (id, new) = self
            .spaces
            .insert_full(space.canonical(self.modular.field()));
        if new {
            self.space_bytes +=
                160 + 4 * self.letters() + 12 * (dimension + 2) * self.modular.dimension;
            self.probes
                .extend(self.spaces[id].vector_and_form(self.modular.field(), &self.random));
            self.dimensions.push(dimension as u32);
            self.images
                .extend(std::iter::repeat_n(UNKNOWN, self.letters()));
        }
        id as Id
    }

    pub fn reduce(&mut self, space: &Subspace) -> Id {
        self.number(self.modular.space(space))
    }

    #[inline]
    pub fn dimension(&self, space: Id) -> usize {
        self.dimensions[space as usize] as usize
    }

    pub fn image(&mut self, space: Id, letter: usize) -> Id {
        self.work += 15;
        let place = space as usize * self.letters() + letter;
        if self.images[place] == UNKNOWN {
            self.work += self.dimension(space) * self.modular.cost(letter);
            let rows = self.spaces[space as usize]
                .rows()
                .map(|row| self.modular.apply(row, letter));
            self.images[place] = self.number(self.modular.span(rows));
        }
        self.images[place]
    }

    #[inline]
    pub fn sum_dimension(&mut self, large: Id, small: Id) -> usize {
        self.work += 15;
        *self
            .sum_dimensions
            .entry((large, small))
            .or_insert_with(|| {
                let (large, small) = (&self.spaces[large as usize], &self.spaces[small as usize]);
                self.work += 60
                    + small.dimension()
                        * (large.dimension() + 2 * small.dimension() + 3)
                        * self.modular.dimension;
                large.sum_dimension(self.modular.field(), small, &mut self.scratch) as u32
            }) as usize
    }

    #[inline]
    pub fn includes(&mut self, large: Id, small: Id) -> bool {
        let (dimension, width) = (self.dimension(large), self.modular.dimension);
        if self.dimension(small) >= dimension {
            return large == small;
        }
        self.work += 5 + width;
        let probe = |index: Id| &self.probes[index as usize * width..][..width];
        self.modular
            .field()
            .dot(probe(2 * small), probe(2 * large + 1))
            == 0
            && self.sum_dimension(large, small) == dimension
    }

    pub fn sum(&mut self, large: Id, small: Id) -> Id {
        self.work += 15;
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
