//! A large part of the closure modulo one prime, by Lanczos's method, which stores no basis.
//!
//! Let θ be a random polynomial in the matrices, p₀ a vector of the closure, and q₀ a random column.
//! A recurrence of three terms gives rows pᵢ in the span of the p₀·θʲ, and columns qᵢ, such that
//! pᵢ·qⱼ = 0 for i ≠ j. While pᵢ·qᵢ ≠ 0 the rows are independent, so their number is a lower bound
//! on the closure's dimension. A step costs a few passes over the matrices.
//!
//! If the rows fall short of the whole space by m, then m random columns are made to vanish on each
//! row as it passes. They are the equations of the rows' span, at a cost of 2·m·n for each row.

use super::echelon::Echelon;
use super::floats::{Dense, Floats};
use super::operator::{self, RandomOperator};
use super::reduction::ReducedSystem;

/// The steps between two looks at the budget, and between two updates of many equations.
const BLOCK: usize = 64;

/// Up to so many equations are updated at each step, which is quicker than a matrix product.
const FEW_EQUATIONS: usize = 12;

/// How a run ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LanczosEnd {
    /// The rows span all the p₀·θʲ.
    Exhausted,
    /// Some pᵢ·qᵢ was zero by chance. Another run is likely to get further.
    Breakdown,
}

/// The last two rows, or columns, and room for the next.
struct LastVectors {
    theta: RandomOperator,
    previous: Vec<f64>,
    current: Vec<f64>,
    next: Vec<f64>,
}

impl LastVectors {
    fn new(theta: RandomOperator, first: Vec<f64>) -> Self {
        Self {
            theta,
            previous: vec![0.0; first.len()],
            next: vec![0.0; first.len()],
            current: first,
        }
    }

    /// Takes multiples of the last two from `next`, and moves on to it.
    fn shift(&mut self, floats: Floats, factors: [f64; 2]) {
        floats.subtract(&mut self.next, factors, [&self.current, &self.previous]);
        std::mem::swap(&mut self.previous, &mut self.current);
        std::mem::swap(&mut self.current, &mut self.next);
    }
}

pub struct Lanczos {
    floats: Floats,
    /// Where each coordinate stands in the vectors here.
    numbers: Vec<usize>,
    rows: LastVectors,
    columns: LastVectors,
    /// The inverse of the last pᵢ·qᵢ.
    last_inverse: f64,
    rank: usize,
    /// Random columns less their parts along the qᵢ, one in each row.
    equations: Dense,
    /// With many equations, the random columns that they started as.
    random: Option<Dense>,
    /// With many equations, the rows and columns of the present block.
    passed: [Dense; 2],
}

impl Lanczos {
    /// A run that can find so many `equations`. The rows depend on the seed alone.
    pub fn new(reduced: &ReducedSystem, seed: u64, equations: usize) -> Self {
        let floats = reduced.floats;
        let mut rng = fastrand::Rng::with_seed(seed);
        let ([on_rows, on_columns], numbers) = operator::random(reduced, &mut rng);
        let width = on_rows.width();
        let mut row = vec![0.0; width];
        for start in &reduced.starts {
            let mix = floats.random(&mut rng);
            for (column, x) in start.iter() {
                let sum = &mut row[numbers[column]];
                *sum = floats.reduce(*sum + mix * *x as f64);
            }
        }
        let column = Dense::random(1, width, floats, &mut rng).values;
        let equations = Dense::random(equations, width, floats, &mut rng);
        Self {
            floats,
            numbers,
            rows: LastVectors::new(on_rows, row),
            columns: LastVectors::new(on_columns, column),
            last_inverse: 0.0,
            rank: 0,
            random: (equations.rows > FEW_EQUATIONS).then(|| equations.transpose()),
            equations,
            passed: [Dense::zero(0, width), Dense::zero(0, width)],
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
    pub fn advance(&mut self) -> Option<LanczosEnd> {
        let (mut inverses, mut end) = (Vec::new(), None);
        while inverses.len() < BLOCK && end.is_none() {
            let pairing = self.floats.dot(&self.rows.current, &self.columns.current);
            if pairing != 0.0 {
                self.step(pairing);
                inverses.push(self.last_inverse);
            } else if self.rows.current.iter().all(|x| *x == 0.0) {
                end = Some(LanczosEnd::Exhausted);
            } else {
                end = Some(LanczosEnd::Breakdown);
            }
        }
        self.update_many_equations(&inverses);
        end
    }

    fn step(&mut self, pairing: f64) {
        let (floats, rows, columns) = (self.floats, &mut self.rows, &mut self.columns);
        let inverse = floats.invert(pairing);
        if self.random.is_some() {
            self.passed[0].push_row(&rows.current);
            self.passed[1].push_row(&columns.current);
        } else {
            for equation in self.equations.values.chunks_mut(rows.current.len()) {
                let part = floats.reduce(floats.dot(&rows.current, equation) * inverse);
                floats.subtract(equation, [part], [&columns.current]);
            }
        }
        rows.theta.apply(&rows.current, &mut rows.next);
        columns.theta.apply(&columns.current, &mut columns.next);
        let alpha = floats.reduce(floats.dot(&rows.next, &columns.current) * inverse);
        let beta = floats.reduce(pairing * self.last_inverse);
        rows.shift(floats, [alpha, beta]);
        columns.shift(floats, [alpha, beta]);
        self.last_inverse = inverse;
        self.rank += 1;
    }

    /// Makes the equations vanish on a block of rows, whose pᵢ·qᵢ have these inverses.
    fn update_many_equations(&mut self, inverses: &[f64]) {
        let Some(random) = &self.random else { return };
        let (floats, [rows, columns]) = (self.floats, &self.passed);
        let mut negated = Dense::zero(rows.rows, random.columns);
        negated.subtract_product(floats, rows, random);
        let mut parts = negated.transpose();
        for (part, inverse) in parts.values.iter_mut().zip(inverses.iter().cycle()) {
            *part = floats.reduce(-*part * inverse);
        }
        self.equations.subtract_product(floats, &parts, columns);
        self.passed.iter_mut().for_each(Dense::clear);
    }

    /// The span of the rows, unless too few of the equations are independent.
    pub fn span(&self) -> Option<Echelon> {
        if self.rank + self.capacity() < self.numbers.len() {
            return None;
        }
        let span = Echelon::of_equations(self.floats, self.equations.select(&self.numbers));
        (span.rank() == self.rank).then_some(span)
    }
}
