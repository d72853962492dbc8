//! A random polynomial θ in sparse matrices modulo a prime, laid out for many products with one vector.
//!
//! Coordinates are renumbered by how many entries their rows and columns have, and taken eight at a
//! time. Each such slice is padded with zeros to its longest member, so that its sums run side by side
//! in registers, with no branch that depends on the data. This is the sliced ELLPACK format.

use super::floats::{EXACT_TERMS, Floats, vectorized};
use super::reduction::ReducedSystem;

/// θ is a product of so many factors 1 + A, for random combinations A of the matrices. On a random
/// deterministic automaton, one factor leaves out 10% of the space, two 0.6%, three 0.1%, and four next to
/// nothing.
const FACTORS: usize = 4;

const LANES: usize = 8;

/// With one matrix, further factors would bring nothing.
pub fn factor_count(reduced: &ReducedSystem) -> usize {
    let used = reduced
        .matrices
        .iter()
        .filter(|matrix| matrix.nonzeros() > 0);
    if used.count() > 1 { FACTORS } else { 1 }
}

/// One term of a coordinate of an image: the coordinate that it reads, its matrix and its residue.
type Term = (usize, usize, f64);

/// θ on rows, or on columns.
pub struct RandomOperator {
    floats: Floats,
    /// The number of terms in each slice.
    lengths: Vec<usize>,
    /// The coordinates that the terms read.
    sources: Vec<[u32; LANES]>,
    /// For each factor in turn, the residues of the terms. An `f32` holds them exactly.
    factors: Vec<Vec<[f32; LANES]>>,
    scratch: Vec<f64>,
}

/// θ on both sides, and the new number of each coordinate.
pub fn random(
    reduced: &ReducedSystem,
    rng: &mut fastrand::Rng,
) -> ([RandomOperator; 2], Vec<usize>) {
    let floats = reduced.floats;
    let mut incoming = vec![Vec::new(); reduced.dimension];
    let mut outgoing = incoming.clone();
    for (index, matrix) in reduced.matrices.iter().enumerate() {
        for (row, column, x) in matrix.entries() {
            incoming[column].push((row, index, *x as f64));
            outgoing[row].push((column, index, *x as f64));
        }
    }
    let mut order: Vec<_> = (0..reduced.dimension).collect();
    order.sort_by_key(|at| (incoming[*at].len(), outgoing[*at].len()));
    let mut numbers = vec![0; reduced.dimension];
    for (number, at) in order.iter().enumerate() {
        numbers[*at] = number;
    }
    let mut mix = || {
        reduced
            .matrices
            .iter()
            .map(|_| floats.random(rng))
            .collect()
    };
    let mut mixes: Vec<_> = (0..factor_count(reduced)).map(|_| mix()).collect();
    let on_rows = RandomOperator::new(floats, &incoming, &order, &numbers, &mixes);
    mixes.reverse();
    let on_columns = RandomOperator::new(floats, &outgoing, &order, &numbers, &mixes);
    ([on_rows, on_columns], numbers)
}

impl RandomOperator {
    fn new(
        floats: Floats,
        terms: &[Vec<Term>],
        order: &[usize],
        numbers: &[usize],
        mixes: &[Vec<f64>],
    ) -> Self {
        let mut operator = Self {
            floats,
            lengths: Vec::new(),
            sources: Vec::new(),
            factors: vec![Vec::new(); mixes.len()],
            scratch: vec![0.0; order.len().next_multiple_of(LANES)],
        };
        for slice in order.chunks(LANES) {
            let length = slice.iter().map(|at| terms[*at].len()).max().unwrap_or(0);
            operator.lengths.push(length);
            for index in 0..length {
                let term = |lane: usize| terms[*slice.get(lane)?].get(index).copied();
                let lanes: [Term; LANES] = std::array::from_fn(|x| term(x).unwrap_or_default());
                let sources = lanes.map(|(source, ..)| numbers[source] as u32);
                operator.sources.push(sources);
                for (factor, mix) in operator.factors.iter_mut().zip(mixes) {
                    factor.push(lanes.map(|(_, matrix, x)| floats.reduce(mix[matrix] * x) as f32));
                }
            }
        }
        operator
    }

    /// The length of a vector, with its padding of zeros.
    pub fn width(&self) -> usize {
        self.scratch.len()
    }

    /// Sets `image` to the product of θ and `vector`.
    pub fn apply(&mut self, vector: &[f64], image: &mut Vec<f64>) {
        let mut scratch = std::mem::take(&mut self.scratch);
        self.apply_factor(&self.factors[0], vector, image);
        for factor in &self.factors[1..] {
            self.apply_factor(factor, image, &mut scratch);
            std::mem::swap(image, &mut scratch);
        }
        self.scratch = scratch;
    }

    fn apply_factor(&self, residues: &[[f32; LANES]], vector: &[f64], image: &mut [f64]) {
        let (floats, lengths, sources) = (self.floats, &self.lengths[..], &self.sources[..]);
        let (own, image) = (vector.as_chunks().0, image.as_chunks_mut().0);
        vectorized(
            #[inline(always)]
            move || {
                let mut term = 0;
                for slice in 0..lengths.len() {
                    let mut sums: [f64; LANES] = own[slice];
                    let end = term + lengths[slice];
                    while term < end {
                        let exact_end = end.min(term + EXACT_TERMS);
                        for term in term..exact_end {
                            add_terms(&mut sums, &residues[term], &sources[term], vector);
                        }
                        for sum in &mut sums {
                            *sum = floats.reduce(*sum);
                        }
                        term = exact_end;
                    }
                    image[slice] = sums;
                }
            },
        );
    }
}

/// All reads come first, so that their bounds checks do not stand between the products.
#[inline(always)]
fn add_terms(sums: &mut [f64; LANES], residues: &[f32; LANES], at: &[u32; LANES], from: &[f64]) {
    let mut values = [0.0; LANES];
    for lane in 0..LANES {
        values[lane] = from[at[lane] as usize];
    }
    for lane in 0..LANES {
        sums[lane] += f64::from(residues[lane]) * values[lane];
    }
}
