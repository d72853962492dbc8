//! A large part of the closure modulo one prime, by Lanczos's method, which stores no basis.
//!
//! Let θ be a random polynomial in the matrices, p₀ a vector of the closure, and q₀ a random column.
//! A recurrence of three terms gives rows pᵢ in the span of the p₀·θʲ, and columns qᵢ, such that
//! pᵢ·qⱼ = 0 for i ≠ j. While pᵢ·qᵢ ≠ 0 the rows are independent, so their number is a lower bound
//! on the closure's dimension. A step costs a few passes over the matrices.
//!
//! If the rows fall short of the whole space by m, then m random columns are made to vanish on each
//! row as it passes. They are the equations of the rows' span, at a cost of 2·m·n for each row.

use super::action::Action;
use super::echelon::Echelon;
use super::floats::{Dense, EXACT_TERMS, Floats};

/// θ is a product of so many factors 1 + A, for random combinations A of the matrices. On a random
/// deterministic automaton, one factor leaves out 10% of the space, two 0.6%, and three nothing.
const FACTORS: usize = 3;

/// The steps between two updates of the equations.
const BLOCK: usize = 64;

/// How a run ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum End {
    /// The rows span all the p₀·θʲ.
    Exhausted,
    /// Some pᵢ·qᵢ was zero by chance. Another run is likely to get further.
    Breakdown,
}

/// The sparse factors of θ.
struct Operator {
    floats: Floats,
    /// The row and column of each entry of the matrices.
    positions: Vec<[u32; 2]>,
    /// For each factor, the residues at those positions. An `f32` holds them exactly.
    factors: Vec<Vec<f32>>,
    /// Whether some row or column has too many entries for their products to add up exactly.
    is_crowded: bool,
}

impl Operator {
    fn random(action: &Action, rng: &mut fastrand::Rng) -> Self {
        let floats = action.floats;
        let entries = action.matrices.iter().flat_map(|matrix| matrix.entries());
        let positions: Vec<_> = entries.map(|(p, q, _)| [p as u32, q as u32]).collect();
        let mut counts = vec![[0; 2]; action.dimension];
        for [row, column] in &positions {
            counts[*row as usize][0] += 1;
            counts[*column as usize][1] += 1;
        }
        let mut factor = || {
            let mut residues = Vec::with_capacity(positions.len());
            for matrix in &action.matrices {
                let mix = floats.random(rng);
                let mixed = |x: u64| floats.reduce(mix * x as f64) as f32;
                residues.extend(matrix.entries().map(|entry| mixed(*entry.2)));
            }
            residues
        };
        Self {
            floats,
            factors: (0..factor_count(action)).map(|_| factor()).collect(),
            positions,
            is_crowded: counts.iter().flatten().any(|count| *count >= EXACT_TERMS),
        }
    }

    /// Sets `image` to x·θ for a row (`FROM` = 0), or to θ·x for a column (`FROM` = 1).
    fn apply<const FROM: usize>(&self, x: &[f64], image: &mut Vec<f64>, scratch: &mut Vec<f64>) {
        let (floats, count) = (self.floats, self.factors.len());
        for step in 0..count {
            let residues = &self.factors[if FROM == 0 { step } else { count - 1 - step }];
            std::mem::swap(image, scratch);
            let source = if step == 0 { x } else { &scratch[..] };
            source.clone_into(image);
            let image = &mut image[..];
            let terms = self.positions.iter().zip(residues).map(|(at, weight)| {
                let product = f64::from(*weight) * source[at[FROM] as usize];
                (at[1 - FROM] as usize, product)
            });
            if self.is_crowded {
                terms.for_each(|(to, product)| image[to] += floats.reduce(product));
            } else {
                terms.for_each(|(to, product)| image[to] += product);
            }
            floats.reduce_all(image);
        }
    }
}

/// With one matrix, further factors would bring nothing.
pub fn factor_count(action: &Action) -> usize {
    let used = action.matrices.iter().filter(|matrix| matrix.weight() > 0);
    if used.count() > 1 { FACTORS } else { 1 }
}

/// The last two rows, or columns, and room for the next.
struct Recurrence {
    previous: Vec<f64>,
    current: Vec<f64>,
    next: Vec<f64>,
}

impl Recurrence {
    fn new(first: Vec<f64>) -> Self {
        Self {
            previous: vec![0.0; first.len()],
            current: first,
            next: Vec::new(),
        }
    }

    /// Takes multiples of the last two from `next`, and moves on to it.
    fn shift(&mut self, floats: Floats, [alpha, beta]: [f64; 2]) {
        floats.subtract_two(
            &mut self.next,
            (alpha, &self.current),
            (beta, &self.previous),
        );
        std::mem::swap(&mut self.previous, &mut self.current);
        std::mem::swap(&mut self.current, &mut self.next);
    }
}

pub struct Lanczos {
    theta: Operator,
    rows: Recurrence,
    columns: Recurrence,
    scratch: Vec<f64>,
    /// The inverse of the last pᵢ·qᵢ.
    last_inverse: f64,
    rank: usize,
    /// Random columns.
    random: Dense,
    /// Those columns less their parts along the qᵢ, one in each row.
    equations: Dense,
}

impl Lanczos {
    /// A run that can find so many `equations`. The rows depend on the seed alone.
    pub fn new(action: &Action, seed: u64, equations: usize) -> Self {
        let (floats, dimension) = (action.floats, action.dimension);
        let mut rng = fastrand::Rng::with_seed(seed);
        let theta = Operator::random(action, &mut rng);
        let mut row = vec![0.0; dimension];
        for start in &action.starts {
            let mix = floats.random(&mut rng);
            for (column, x) in start.iter() {
                row[column] = floats.reduce(row[column] + mix * *x as f64);
            }
        }
        let column = Dense::random(dimension, 1, floats, &mut rng).values;
        let random = Dense::random(dimension, equations, floats, &mut rng);
        Self {
            theta,
            rows: Recurrence::new(row),
            columns: Recurrence::new(column),
            scratch: Vec::new(),
            last_inverse: 0.0,
            rank: 0,
            equations: random.transpose(),
            random,
        }
    }

    pub fn rank(&self) -> usize {
        self.rank
    }

    /// How many equations this run can find.
    pub fn capacity(&self) -> usize {
        self.equations.rows
    }

    /// Takes a block of steps.
    pub fn advance(&mut self) -> Option<End> {
        let (floats, dimension) = (self.theta.floats, self.random.rows);
        let (mut rows, mut columns) = (Dense::zero(0, dimension), Dense::zero(0, dimension));
        let (mut inverses, mut end) = (Vec::new(), None);
        while inverses.len() < BLOCK {
            let pairing = floats.dot(&self.rows.current, &self.columns.current);
            if pairing == 0.0 {
                let is_zero = self.rows.current.iter().all(|x| *x == 0.0);
                end = Some(if is_zero {
                    End::Exhausted
                } else {
                    End::Breakdown
                });
                break;
            }
            if self.capacity() > 0 {
                rows.push_row(&self.rows.current);
                columns.push_row(&self.columns.current);
            }
            self.step(pairing);
            inverses.push(self.last_inverse);
        }
        let mut negated = Dense::zero(rows.rows, self.capacity());
        negated.subtract_product(floats, &rows, &self.random);
        let mut parts = negated.transpose();
        for (part, inverse) in parts.values.iter_mut().zip(inverses.iter().cycle()) {
            *part = floats.reduce(-*part * inverse);
        }
        self.equations.subtract_product(floats, &parts, &columns);
        end
    }

    fn step(&mut self, pairing: f64) {
        let (floats, rows, columns) = (self.theta.floats, &mut self.rows, &mut self.columns);
        let scratch = &mut self.scratch;
        (self.theta).apply::<0>(&rows.current, &mut rows.next, scratch);
        (self.theta).apply::<1>(&columns.current, &mut columns.next, scratch);
        let inverse = floats.invert(pairing);
        let alpha = floats.reduce(floats.dot(&rows.next, &columns.current) * inverse);
        let beta = floats.reduce(pairing * self.last_inverse);
        rows.shift(floats, [alpha, beta]);
        columns.shift(floats, [alpha, beta]);
        self.last_inverse = inverse;
        self.rank += 1;
    }

    /// The span of the rows, unless too few of the equations are independent.
    pub fn take_span(&mut self) -> Option<Echelon> {
        if self.rank + self.capacity() < self.random.rows {
            return None;
        }
        let span = Echelon::of_equations(self.theta.floats, std::mem::take(&mut self.equations));
        (span.rank() == self.rank).then_some(span)
    }
}
