//! Dense vectors and matrices modulo a prime below 2²², held in `f64` so that their products are fast.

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

    /// The inverse of a non-zero residue.
    pub fn invert(&self, x: f64) -> f64 {
        self.reduce(self.field.inverse(self.residue(x)) as f64)
    }

    pub fn reduce_all(self, values: &mut [f64]) {
        self.subtract(values, [], []);
    }

    pub fn dot(self, left: &[f64], right: &[f64]) -> f64 {
        let parts = left.chunks(EXACT_TERMS).zip(right.chunks(EXACT_TERMS));
        let parts = parts.map(|(left, right)| self.reduce(exact_dot(left, right)));
        self.reduce(parts.sum())
    }

    /// Subtracts multiples of a few vectors, and reduces.
    pub fn subtract<const N: usize>(
        self,
        values: &mut [f64],
        factors: [f64; N],
        rows: [&[f64]; N],
    ) {
        vectorized(
            #[inline(always)]
            move || {
                let mut rows = rows;
                for row in &mut rows {
                    *row = &row[..values.len()];
                }
                for at in 0..values.len() {
                    let mut rest = values[at];
                    for index in 0..N {
                        rest -= factors[index] * rows[index][at];
                    }
                    values[at] = self.reduce(rest);
                }
            },
        );
    }
}

/// The dot product of at most `EXACT_TERMS` residues.
fn exact_dot(left: &[f64], right: &[f64]) -> f64 {
    /// Sums that do not wait for each other.
    const LANES: usize = 16;
    let (left, left_rest) = left.as_chunks::<LANES>();
    let (right, right_rest) = right.as_chunks::<LANES>();
    let lanes = vectorized(
        #[inline(always)]
        move || {
            let mut lanes = [0.0; LANES];
            for at in 0..left.len() {
                let (x, y) = (&left[at], &right[at]);
                for lane in 0..LANES {
                    lanes[lane] += x[lane] * y[lane];
                }
            }
            lanes
        },
    );
    let rest = left_rest.iter().zip(right_rest).map(|(x, y)| x * y);
    lanes.into_iter().chain(rest).sum()
}

/// Runs a small loop with the processor's wide vectors, if it has them.
///
/// Only inlined code gains. So such loops go by index: `zip` is inlined in some builds and not in others.
#[inline]
pub fn vectorized<T>(work: impl FnOnce() -> T) -> T {
    #[cfg(target_arch = "x86_64")]
    if is_x86_feature_detected!("avx2") {
        #[target_feature(enable = "avx2")]
        fn with_avx2<T>(work: impl FnOnce() -> T) -> T {
            work()
        }
        // SAFETY: the processor has the feature.
        return unsafe { with_avx2(work) };
    }
    work()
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

    pub fn random(rows: usize, columns: usize, floats: Floats, rng: &mut fastrand::Rng) -> Self {
        let mut matrix = Self::zero(rows, columns);
        matrix.values.fill_with(|| floats.random(rng));
        matrix
    }

    pub fn clear(&mut self) {
        self.values.clear();
        self.rows = 0;
    }

    pub fn push_row(&mut self, row: &[f64]) {
        self.values.extend(row);
        self.rows += 1;
    }

    /// Appends the columns of `other` as rows.
    pub fn push_columns(&mut self, other: &Self) {
        for column in 0..other.columns {
            let values = other.values.iter().skip(column).step_by(other.columns);
            self.values.extend(values);
        }
        self.rows += other.columns;
    }

    pub fn transpose(&self) -> Self {
        let mut transpose = Self::zero(0, self.rows);
        transpose.push_columns(self);
        transpose
    }

    pub fn row(&self, row: usize) -> &[f64] {
        &self.values[row * self.columns..][..self.columns]
    }

    pub fn select(&self, columns: &[usize]) -> Self {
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
    pub fn retain(&mut self, columns: &[usize]) {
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
        floats.reduce_all(band);
    }
}
