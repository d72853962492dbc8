//! Dense reduced echelon forms modulo a prime below 2²², built so that the time goes into `f64` matrix products.

use rayon::prelude::*;

use crate::algebra::PrimeField;

/// How many products of two centred residues, each at most 2⁴², add up exactly in an `f64`.
pub const EXACT_TERMS: usize = 2000;

/// Arithmetic on integers held in `f64`, centred around zero.
#[derive(Clone, Copy)]
pub struct Floats {
    pub field: PrimeField,
    prime: f64,
    inverse: f64,
}

impl Floats {
    pub fn new(field: PrimeField) -> Self {
        let prime = field.prime() as f64;
        Self {
            field,
            prime,
            inverse: 1.0 / prime,
        }
    }

    /// A residue of about half the prime at most. Multiples of the prime give exactly zero.
    #[inline]
    pub fn reduce(&self, x: f64) -> f64 {
        /// Adding and removing this rounds to an integer, in a way that vectorizes on every processor.
        const ROUND: f64 = (3u64 << 51) as f64;
        x - self.prime * ((x * self.inverse + ROUND) - ROUND)
    }

    pub fn residue(&self, x: f64) -> u64 {
        (if x < 0.0 { x + self.prime } else { x }) as u64
    }

    pub fn random(&self, rng: &mut fastrand::Rng) -> f64 {
        self.reduce(f64::from(rng.u32(..)))
    }
}

/// A matrix of residues, row after row.
#[derive(Default)]
pub struct Dense {
    pub rows: usize,
    pub columns: usize,
    pub values: Vec<f64>,
}

impl Dense {
    pub fn zero(rows: usize, columns: usize) -> Self {
        Self {
            rows,
            columns,
            values: vec![0.0; rows * columns],
        }
    }

    pub fn row(&self, row: usize) -> &[f64] {
        &self.values[row * self.columns..][..self.columns]
    }

    fn select(&self, columns: &[usize]) -> Self {
        let mut values = Vec::with_capacity(self.rows * columns.len());
        for row in (0..self.rows).map(|row| self.row(row)) {
            values.extend(columns.iter().map(|column| row[*column]));
        }
        Self {
            rows: self.rows,
            columns: columns.len(),
            values,
        }
    }

    /// The same as `select` for rising columns, without a second copy of the matrix.
    fn retain(&mut self, columns: &[usize]) {
        let runs: Vec<_> = columns
            .chunk_by(|a, b| a + 1 == *b)
            .map(|run| (run[0], run.len()))
            .collect();
        let mut end = 0;
        for row in 0..self.rows {
            for (first, count) in &runs {
                let start = row * self.columns + first;
                self.values.copy_within(start..start + count, end);
                end += count;
            }
        }
        self.values.truncate(end);
        self.columns = columns.len();
    }

    /// Subtracts `left · right`.
    pub fn subtract_product(&mut self, floats: Floats, left: &Self, right: &Self) {
        assert!(
            left.rows == self.rows && left.columns == right.rows && right.columns == self.columns
        );
        let (inner, columns) = (left.columns, self.columns);
        let work = self.rows * inner * columns;
        if work > 1 << 24 && self.rows >= 32 {
            let rows = self.rows.div_ceil(rayon::current_num_threads()).max(16);
            let bands = self
                .values
                .par_chunks_mut(rows * columns)
                .zip(left.values.par_chunks(rows * inner));
            bands.for_each(|(band, left)| subtract_band(floats, band, left, right));
        } else if work > 0 {
            subtract_band(floats, &mut self.values, &left.values, right);
        }
    }
}

fn subtract_band(floats: Floats, band: &mut [f64], left: &[f64], right: &Dense) {
    let (inner, columns) = (right.rows, right.columns);
    let rows = band.len() / columns;
    assert!(left.len() == rows * inner && right.values.len() == inner * columns);
    for start in (0..inner).step_by(EXACT_TERMS) {
        let terms = EXACT_TERMS.min(inner - start);
        if rows.min(terms) <= 2 {
            for (row, factors) in band.chunks_mut(columns).zip(left.chunks(inner)) {
                for middle in (start..start + terms).filter(|middle| factors[*middle] != 0.0) {
                    row.iter_mut()
                        .zip(right.row(middle))
                        .for_each(|(x, y)| *x -= factors[middle] * y);
                }
            }
        } else {
            let (a, b, c) = (
                left[start..].as_ptr(),
                right.values[start * columns..].as_ptr(),
                band.as_mut_ptr(),
            );
            let (a_stride, stride) = (inner as isize, columns as isize);
            // SAFETY: by the assertion above, the three row-major matrices lie within their slices, and `band`
            // is borrowed exclusively.
            unsafe {
                matrixmultiply::dgemm(
                    rows, terms, columns, -1.0, a, a_stride, 1, b, stride, 1, 1.0, c, stride, 1,
                )
            }
        }
        band.iter_mut().for_each(|x| *x = floats.reduce(*x));
    }
}

/// A reduced echelon form. The columns of the pivots form an identity matrix, which is left out.
pub struct Echelon {
    pub floats: Floats,
    /// The pivot of each row, in the order in which the rows came.
    pub pivots: Vec<usize>,
    /// The other columns, rising.
    pub free: Vec<usize>,
    /// The rows on the free columns.
    pub rest: Dense,
}

impl Echelon {
    pub fn of(floats: Floats, mut block: Dense) -> Self {
        let mut free: Vec<_> = (0..block.columns).collect();
        let Some(first) = block.values.iter().position(|x| *x != 0.0) else {
            return Self {
                floats,
                pivots: Vec::new(),
                rest: Dense::zero(0, free.len()),
                free,
            };
        };
        if block.rows == 1 {
            let inverse = floats.reduce(
                floats
                    .field
                    .inverse(floats.residue(block.values.remove(first))) as f64,
            );
            block
                .values
                .iter_mut()
                .for_each(|x| *x = floats.reduce(*x * inverse));
            block.columns -= 1;
            return Self {
                floats,
                pivots: vec![free.remove(first)],
                free,
                rest: block,
            };
        }
        let (upper, columns) = (block.rows / 2, block.columns);
        let lower = Dense {
            rows: block.rows - upper,
            columns,
            values: block.values.split_off(upper * columns),
        };
        let mut echelon = Self::of(
            floats,
            Dense {
                rows: upper,
                ..block
            },
        );
        echelon.absorb(&lower);
        echelon
    }

    pub fn rank(&self) -> usize {
        self.pivots.len()
    }

    /// Adds the rows of `block`.
    pub fn absorb(&mut self, block: &Dense) {
        let mut remainder = block.select(&self.free);
        remainder.subtract_product(self.floats, &block.select(&self.pivots), &self.rest);
        let new = Self::of(self.floats, remainder);
        if new.rank() == 0 {
            return;
        }
        let above = self.rest.select(&new.pivots);
        self.rest.retain(&new.free);
        self.rest.subtract_product(self.floats, &above, &new.rest);
        self.rest.values.reserve_exact(new.rest.values.len());
        self.rest.values.extend(&new.rest.values);
        self.rest.rows += new.rank();
        self.pivots
            .extend(new.pivots.iter().map(|column| self.free[*column]));
        self.free = new.free.iter().map(|column| self.free[*column]).collect();
    }
}
