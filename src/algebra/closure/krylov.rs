//! The closure modulo one prime, by dense elimination in blocks.
//!
//! Each round takes random vectors of the space, and walks them through random combinations of the
//! matrices. So about rank-many vectors are eliminated, however many matrices there are, and a block
//! is large even if the space grows by one with each letter. Rank r in dimension n costs
//! n·r² − ⅔·r³ multiplications in matrix products, and r passes over the matrices.

use rayon::prelude::*;

use super::check_memory;
use super::echelon::Echelon;
use super::floats::{Dense, EXACT_TERMS, Floats, vectorized};
use super::reduction::{ModularBasis, ReducedSystem};
use crate::algebra::{SparseMatrix, SparseVec};
use crate::budget::{Budget, Stop};

/// The most vectors in a block. Matrix products are no quicker on larger ones.
const LARGEST_BLOCK: usize = 256;

/// The most vectors that walk side by side. Each costs a product with the basis to draw.
const WIDEST_WALK: usize = 64;

/// The most entries of one block of vectors.
const BLOCK_ENTRIES: usize = 1 << 22;

/// From so many multiplications on, the images are worth sharing among threads.
const PARALLEL_WORK: usize = 1 << 21;

pub struct BlockKrylov {
    echelon: Echelon,
    /// For each matrix and each column, the entries in it.
    transposes: Vec<SparseMatrix<f32>>,
    /// How many vectors walk in the next round, or zero at the end.
    width: usize,
    /// How many steps they take.
    depth: usize,
    rng: fastrand::Rng,
}

impl BlockKrylov {
    pub fn from_starts(reduced: &ReducedSystem, budget: &Budget) -> Result<Self, Stop> {
        let nothing = Echelon::of(reduced.floats, Dense::zero(0, reduced.dimension));
        Self::from_part(reduced, nothing, budget)
    }

    /// Goes on from a subspace of the closure.
    pub fn from_part(
        reduced: &ReducedSystem,
        part: Echelon,
        budget: &Budget,
    ) -> Result<Self, Stop> {
        let transpose = |matrix| centred_transpose(reduced.floats, matrix);
        let mut krylov = Self {
            echelon: part,
            transposes: reduced.matrices.iter().map(transpose).collect(),
            width: 2,
            depth: 1,
            rng: fastrand::Rng::with_seed(reduced.floats.field.prime()),
        };
        for starts in reduced.starts.chunks(krylov.largest_block()) {
            let mut block = Dense::zero(starts.len(), reduced.dimension);
            for (row, start) in starts.iter().enumerate() {
                for (column, x) in start.iter() {
                    block.values[row * reduced.dimension + column] =
                        reduced.floats.reduce(*x as f64);
                }
            }
            krylov.absorb(&block, budget)?;
        }
        Ok(krylov)
    }

    pub fn rank(&self) -> usize {
        self.echelon.rank()
    }

    pub fn basis(&self) -> ModularBasis {
        self.echelon.basis()
    }

    fn dimension(&self) -> usize {
        self.rank() + self.echelon.free.len()
    }

    fn largest_block(&self) -> usize {
        (BLOCK_ENTRIES / self.dimension().max(1)).clamp(2, LARGEST_BLOCK)
    }

    fn absorb(&mut self, block: &Dense, budget: &Budget) -> Result<(), Stop> {
        budget.check()?;
        self.echelon.absorb(block);
        let bytes = size_of_val(&self.echelon.rest.values[..]);
        check_memory(bytes, self.dimension(), budget)
    }

    /// One round. Returns false when a round has brought nothing: then the space is stable, but for
    /// a tiny chance.
    pub fn advance(&mut self, budget: &Budget) -> Result<bool, Stop> {
        let (rank, free) = (self.rank(), self.echelon.free.len());
        if self.width == 0 || free == 0 {
            return Ok(false);
        }
        let most = self.largest_block().min(free);
        let width = self.width.min(most);
        let depth = self.depth.min(most / width);
        let mut vectors = self.random_vectors(width);
        let mut block = Dense::zero(0, self.dimension());
        for _ in 0..depth {
            budget.check()?;
            vectors = self.random_step(&vectors);
            block.push_columns(&vectors);
        }
        self.absorb(&block, budget)?;
        let gain = self.rank() - rank;
        (self.width, self.depth) = next_shape(width, depth, gain);
        Ok(gain > 0)
    }

    /// Random vectors of the space, one in each column.
    fn random_vectors(&mut self, count: usize) -> Dense {
        let Echelon {
            floats,
            pivots,
            free,
            rest,
        } = &self.echelon;
        let weights = Dense::random(count, pivots.len(), *floats, &mut self.rng);
        let mut negated = Dense::zero(count, free.len());
        negated.subtract_product(*floats, &weights, rest);
        let mut vectors = Dense::zero(pivots.len() + free.len(), count);
        for (columns, source, sign) in [(pivots, &weights, 1.0), (free, &negated, -1.0)] {
            for (index, column) in columns.iter().enumerate() {
                let coordinates = &mut vectors.values[column * count..][..count];
                for (vector, x) in coordinates.iter_mut().enumerate() {
                    *x = sign * source.values[vector * source.columns + index];
                }
            }
        }
        vectors
    }

    /// Each column plus its image under a combination of its own.
    fn random_step(&mut self, vectors: &Dense) -> Dense {
        let (floats, count) = (self.echelon.floats, vectors.columns);
        let mix = Dense::random(self.transposes.len(), count, floats, &mut self.rng);
        let coordinate = |(target, totals): (usize, &mut [f64])| {
            totals.copy_from_slice(vectors.row(target));
            for (index, transpose) in self.transposes.iter().enumerate() {
                for entries in transpose.row_entries(target).chunks(EXACT_TERMS) {
                    let column = Column {
                        floats,
                        entries,
                        mix: mix.row(index),
                        vectors,
                    };
                    column.add_to(totals);
                }
            }
        };
        let mut images = Dense::zero(vectors.rows, count);
        let entries: usize = self.transposes.iter().map(SparseMatrix::nonzeros).sum();
        if entries.saturating_mul(count + 8) > PARALLEL_WORK {
            let coordinates = images.values.par_chunks_mut(count);
            coordinates.enumerate().for_each(coordinate);
        } else {
            let coordinates = images.values.chunks_mut(count);
            coordinates.enumerate().for_each(coordinate);
        }
        images
    }
}

/// The transpose of a matrix, with centred residues.
fn centred_transpose(floats: Floats, matrix: &SparseMatrix<u64>) -> SparseMatrix<f32> {
    let row = |row| {
        let entries = matrix.row_entries(row).iter();
        let centred = entries.map(|(column, x)| (*column, floats.reduce(*x as f64) as f32));
        SparseVec::from_sorted(centred.collect())
    };
    SparseMatrix::from_rows(matrix.columns(), (0..matrix.rows()).map(row)).transpose()
}

/// A column of a matrix, to be multiplied with each of the vectors and with that vector's factor in `mix`.
#[derive(Clone, Copy)]
struct Column<'a> {
    floats: Floats,
    entries: &'a [(u32, f32)],
    mix: &'a [f64],
    vectors: &'a Dense,
}

impl Column<'_> {
    fn add_to(self, totals: &mut [f64]) {
        vectorized(
            #[inline(always)]
            move || {
                let done = self.add_in_groups::<16>(totals, 0);
                let done = self.add_in_groups::<4>(totals, done);
                self.add_in_groups::<1>(totals, done);
            },
        );
    }

    /// Takes the vectors from `first` on in groups whose sums fit in registers. Returns the first one left.
    #[inline(always)]
    fn add_in_groups<const LANES: usize>(self, totals: &mut [f64], mut first: usize) -> usize {
        let (floats, count, values) = (self.floats, totals.len(), &self.vectors.values[..]);
        while first + LANES <= count {
            let mut sums = [0.0; LANES];
            for (source, weight) in self.entries {
                let weight = f64::from(*weight);
                let group = &values[*source as usize * count + first..][..LANES];
                for lane in 0..LANES {
                    sums[lane] += weight * group[lane];
                }
            }
            let (totals, mix) = (&mut totals[first..][..LANES], &self.mix[first..][..LANES]);
            let mut terms = [0.0; LANES];
            for lane in 0..LANES {
                terms[lane] = floats.reduce(sums[lane]) * mix[lane];
            }
            for lane in 0..LANES {
                totals[lane] = floats.reduce(totals[lane] + terms[lane]);
            }
            first += LANES;
        }
        first
    }
}

/// How many vectors walk in the next round, and for how many steps, given the dimensions that the
/// last round gained: about as many vectors as one step gained, and enough steps to fill a block.
fn next_shape(width: usize, depth: usize, gain: usize) -> (usize, usize) {
    let count = width * depth;
    if gain == count && width < WIDEST_WALK {
        (WIDEST_WALK.min(2 * width), depth)
    } else if 4 * gain > count {
        (gain.div_ceil(depth), 2 * depth)
    } else {
        // The walks have stalled, and only fresh vectors can bring more.
        (WIDEST_WALK.min(gain), 1)
    }
}
