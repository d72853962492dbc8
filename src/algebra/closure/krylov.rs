//! The closure modulo one prime. Each round maps random vectors of the space by random combinations of the
//! matrices, so that about rank-many vectors are eliminated, however many matrices there are.

use rayon::prelude::*;

use super::System;
use super::echelon::{Dense, EXACT_TERMS, Echelon, Floats};
use crate::algebra::{Residues, SparseMatrix};
use crate::budget::{Budget, Stop};

const MAX_BLOCK: usize = 256;

/// The most entries of the echelon form, at eight bytes each.
const MAX_ENTRIES: usize = 1 << 27;

/// The most entries of one block of vectors.
const MAX_BLOCK_ENTRIES: usize = 1 << 22;

pub struct Krylov {
    pub echelon: Echelon,
    /// For each matrix and each column, the entries in it.
    transposes: Vec<SparseMatrix<u64>>,
    /// The size of the next block, or zero at the end.
    block: usize,
    rng: fastrand::Rng,
}

impl Krylov {
    /// `None` if the prime divides a denominator.
    pub fn new(system: System, residues: Residues) -> Option<Self> {
        let floats = Floats::new(residues.field);
        let transposes = system
            .matrices
            .iter()
            .map(|matrix| Some(residues.matrix(matrix)?.transpose()));
        let mut values = Vec::new();
        for start in system.starts {
            values.extend(
                residues
                    .vector(start)?
                    .to_dense(system.dimension)
                    .into_iter()
                    .map(|x| floats.reduce(x as f64)),
            );
        }
        Some(Self {
            echelon: Echelon::of(
                floats,
                Dense {
                    rows: system.starts.len(),
                    columns: system.dimension,
                    values,
                },
            ),
            transposes: transposes.collect::<Option<_>>()?,
            block: 2,
            rng: fastrand::Rng::with_seed(residues.field.prime()),
        })
    }

    /// One round. Returns false when a round has brought nothing: then the space is stable, but for a tiny chance.
    pub fn advance(&mut self, budget: &Budget) -> Result<bool, Stop> {
        budget.check()?;
        let (rank, free) = (self.echelon.rank(), self.echelon.free.len());
        if self.block == 0 || free == 0 {
            return Ok(false);
        }
        if rank * free > MAX_ENTRIES {
            return Err(Stop::TooLarge(format!(
                "minimizing {} states needs more than 1 GB",
                rank + free
            )));
        }
        let count = self.block.min(MAX_BLOCK_ENTRIES / (rank + free)).max(2);
        let vectors = self.random_vectors(count);
        let images = self.random_images(&vectors);
        self.echelon.absorb(&images);
        let gain = self.echelon.rank() - rank;
        self.block = match gain {
            0 => 0,
            _ if gain == count => MAX_BLOCK.min(2 * gain),
            _ => MAX_BLOCK.min(gain + gain / 2 + 1),
        };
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
        let mut weights = Dense::zero(count, pivots.len());
        weights.values.fill_with(|| floats.random(&mut self.rng));
        let mut negated = Dense::zero(count, free.len());
        negated.subtract_product(*floats, &weights, rest);
        let mut vectors = Dense::zero(pivots.len() + free.len(), count);
        for (columns, source, sign) in [(pivots, &weights, 1.0), (free, &negated, -1.0)] {
            for (index, column) in columns.iter().enumerate() {
                for (vector, x) in vectors.values[column * count..][..count]
                    .iter_mut()
                    .enumerate()
                {
                    *x = sign * source.values[vector * source.columns + index];
                }
            }
        }
        vectors
    }

    /// The image of each column under a combination of its own, one in each row.
    fn random_images(&mut self, vectors: &Dense) -> Dense {
        let (floats, dimension, count) = (self.echelon.floats, vectors.rows, vectors.columns);
        let mut mix = Dense::zero(self.transposes.len(), count);
        mix.values.fill_with(|| floats.random(&mut self.rng));
        let coordinate = |(target, result): (usize, &mut [f64])| {
            let mut sums = vec![0.0; count];
            for (index, transpose) in self.transposes.iter().enumerate() {
                for entries in transpose.row_entries(target).chunks(EXACT_TERMS) {
                    for (source, weight) in entries {
                        let weight = floats.reduce(*weight as i64 as f64);
                        sums.iter_mut()
                            .zip(vectors.row(*source as usize))
                            .for_each(|(sum, x)| *sum += weight * x);
                    }
                    for ((total, sum), factor) in
                        result.iter_mut().zip(&mut sums).zip(mix.row(index))
                    {
                        *total =
                            floats.reduce(*total + floats.reduce(std::mem::take(sum)) * factor);
                    }
                }
            }
        };
        let mut columns = Dense::zero(dimension, count);
        if self
            .transposes
            .iter()
            .map(SparseMatrix::weight)
            .sum::<usize>()
            * (count + 8)
            > 1 << 21
        {
            columns
                .values
                .par_chunks_mut(count)
                .enumerate()
                .for_each(coordinate);
        } else {
            columns
                .values
                .chunks_mut(count)
                .enumerate()
                .for_each(coordinate);
        }
        let mut values = Vec::with_capacity(count * dimension);
        for vector in 0..count {
            values.extend(columns.values[vector..].iter().step_by(count));
        }
        Dense {
            rows: count,
            columns: dimension,
            values,
        }
    }
}
