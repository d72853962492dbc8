//! The elementary changes of one state's basis that are worth trying.

use super::{Change, Machine};
use crate::algebra::{Scalar, SparseMatrix, SparseVec};

/// How many of the transitions into a state suggest factors, and how many factors are tried.
const SAMPLED_ARRIVALS: usize = 8;
const TRIED_FACTORS: usize = 8;

pub enum Move {
    /// Adds a multiple of the second basis vector to the first.
    Add(usize, usize, Scalar),
    Scale(usize, Scalar),
    Swap(usize, usize),
}

/// Two entries (x, y) of a matrix, such that a move with the factor c turns x into x + c·y.
type Pair = (Scalar, Scalar);

impl Move {
    pub fn change(&self, size: usize) -> Change {
        Change {
            forward: self.matrix(size),
            backward: self.inverse().matrix(size),
        }
    }

    fn inverse(&self) -> Self {
        match self {
            Self::Add(i, j, x) => Self::Add(*i, *j, -x),
            Self::Scale(i, x) => Self::Scale(*i, Scalar::ONE.over(x)),
            Self::Swap(i, j) => Self::Swap(*i, *j),
        }
    }

    fn matrix(&self, size: usize) -> SparseMatrix {
        let row = |row: usize| match self {
            Self::Add(i, j, x) if row == *i => {
                SparseVec::from_entries([(row, Scalar::ONE), (*j, x.clone())])
            }
            Self::Scale(i, x) if row == *i => SparseVec::unit(row).scaled(x),
            Self::Swap(i, j) if row == *i || row == *j => SparseVec::unit(i + j - row),
            _ => SparseVec::unit(row),
        };
        SparseMatrix::from_rows(size, (0..size).map(row))
    }
}

impl Machine {
    /// The moves on two coordinates that clear an entry or come close, or that rescale one
    /// coordinate.
    pub(super) fn moves(&self, state: usize, i: usize, j: usize) -> Vec<Move> {
        let (leaving, arriving) = (self.leaving(state, i, j), self.arriving(state, i, j));
        if i == j {
            let factors = simplest(scalings(&leaving, &arriving));
            return factors.map(|x| Move::Scale(i, x)).collect();
        }
        let factors = simplest(clearings(leaving.iter().chain(&arriving)));
        let mut moves: Vec<_> = factors.map(|x| Move::Add(i, j, x)).collect();
        if (self.class.constants()..j).contains(&i) {
            moves.push(Move::Swap(i, j));
        }
        moves
    }

    /// The pairs in a state's output and in the updates from it.
    fn leaving(&self, state: usize, i: usize, j: usize) -> Vec<Pair> {
        let output = &self.outputs[state];
        let mut pairs = vec![(entry(output, i), entry(output, j))];
        for letter in 0..self.skeleton.letters() {
            let update = self.update(state, letter);
            let changed = update.row_vector(i);
            for (column, added) in update.row(j) {
                pairs.push((entry(&changed, column), added.clone()));
            }
        }
        pairs
    }

    /// The pairs in the updates into a state and in its initial values, where the inverse acts.
    fn arriving(&self, state: usize, i: usize, j: usize) -> Vec<Pair> {
        let pair = |row: &SparseVec| (entry(row, j), -entry(row, i));
        let mut pairs = Vec::new();
        for (source, letter) in self.incoming[state].iter().take(SAMPLED_ARRIVALS) {
            let update = self.update(*source, *letter);
            pairs.extend((0..update.rows()).map(|row| pair(&update.row_vector(row))));
        }
        if state == 0 {
            pairs.push(pair(&self.initial));
        }
        pairs
    }
}

fn entry(vector: &SparseVec, column: usize) -> Scalar {
    vector.get(column).cloned().unwrap_or_default()
}

/// The factors that change a sign, take out a common divisor, or make one entry 1.
fn scalings(leaving: &[Pair], arriving: &[Pair]) -> Vec<Scalar> {
    let content = |pairs: &[Pair]| {
        pairs
            .iter()
            .fold(Scalar::ZERO, |all, pair| all.gcd(&pair.0))
    };
    let mut factors = vec![Scalar::from(-1), content(arriving)];
    factors.extend(content(leaving).inverse());
    factors.extend(leaving.iter().filter_map(|pair| pair.0.inverse()));
    factors.extend(arriving.iter().map(|pair| pair.0.clone()));
    factors
}

/// The factors that clear one entry, and the integers nearest to them.
fn clearings<'a>(pairs: impl Iterator<Item = &'a Pair>) -> Vec<Scalar> {
    let mut factors = Vec::new();
    for (changed, added) in pairs.filter(|pair| !pair.1.is_zero()) {
        let exact = -changed.over(added);
        factors.extend(exact.rounded());
        factors.push(exact);
    }
    factors
}

/// A few non-zero factors, small integers first.
fn simplest(mut factors: Vec<Scalar>) -> impl Iterator<Item = Scalar> {
    factors.retain(|x| !x.is_zero());
    factors.sort_by_cached_key(|x| (!x.is_integer(), x.bits(), x.to_i64()));
    factors.dedup();
    factors.into_iter().take(TRIED_FACTORS)
}
