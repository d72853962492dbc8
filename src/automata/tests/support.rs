//! Random automata for the seeded tests of the engine.

use fastrand::Rng;

use crate::algebra::{Exact, Scalar, SparseMatrix, SparseVec};
use crate::automata::{Affine, Cra, Letter, Representation, Signature, Transition, Wa, Word};
use crate::budget::Budget;

fn weight(rng: &mut Rng) -> Scalar {
    [0, 0, 0, 0, 1, 1, -1, 2][rng.usize(..8)].into()
}

fn vector(rng: &mut Rng, width: usize) -> SparseVec {
    SparseVec::from_dense((0..width).map(|_| weight(rng)))
}

pub fn random_representation(rng: &mut Rng, dimension: usize, letters: usize) -> Representation {
    let mut matrix =
        || SparseMatrix::from_rows(dimension, (0..dimension).map(|_| vector(rng, dimension)));
    let matrices = (0..letters).map(|_| matrix()).collect();
    Representation {
        dimension,
        matrices,
        initial: vector(rng, dimension),
        terminal: vector(rng, dimension),
    }
}

/// At most one transition for each state and letter, and several initial states. Such hulls are rich.
pub fn random_monomial(rng: &mut Rng, dimension: usize, letters: usize) -> Representation {
    let mut matrix = || {
        let entry = |row| {
            (
                row,
                rng.usize(..dimension),
                Scalar::from([1, 1, 1, 1, -1, -1, 2, 0][rng.usize(..8)]),
            )
        };
        SparseMatrix::from_entries(dimension, dimension, (0..dimension).map(entry))
    };
    let matrices = (0..letters).map(|_| matrix()).collect();
    let mut dense = || SparseVec::from_dense((0..dimension).map(|_| rng.i64(-1..4).into()));
    Representation {
        dimension,
        matrices,
        initial: dense(),
        terminal: dense(),
    }
}

fn signature(letters: usize) -> Signature {
    Signature {
        alphabet: ('a'..)
            .take(letters)
            .map(|name| Letter::Name(name.into()))
            .collect(),
        ..Signature::default()
    }
}

pub fn named(representation: Representation) -> Wa {
    Wa::numbered(signature(representation.matrices.len()), representation)
}

pub fn random_cra(
    rng: &mut Rng,
    states: usize,
    registers: usize,
    letters: usize,
    affine: bool,
) -> Cra {
    let form = |rng: &mut Rng| Affine {
        linear: vector(rng, registers),
        constant: if affine { weight(rng) } else { Scalar::ZERO },
    };
    let mut transition = || Transition {
        target: rng.usize(..states),
        updates: (0..registers).map(|x| (x, form(rng))).collect(),
    };
    Cra {
        signature: signature(letters),
        transitions: (0..states)
            .map(|_| (0..letters).map(|_| transition()).collect())
            .collect(),
        states: (0..states).map(|state| format!("q{state}")).collect(),
        registers: (0..registers)
            .map(|register| format!("X{register}"))
            .collect(),
        start: 0,
        initial: (0..registers).map(|_| rng.i64(1..4).into()).collect(),
        outputs: (0..states).map(|_| form(rng)).collect(),
    }
}

/// The same series, with a few more states that are unreachable or unproductive.
pub fn padded(source: &Representation, rng: &mut Rng) -> Representation {
    let mut padded = source.clone();
    for _ in 0..2 {
        let (old, dimension) = (
            padded.dimension,
            padded.dimension + rng.usize(0..=source.dimension / 2),
        );
        for matrix in &mut padded.matrices {
            let row = |row| {
                if row < old {
                    matrix.row_vector(row)
                } else {
                    vector(rng, dimension)
                }
            };
            *matrix = SparseMatrix::from_rows(dimension, (0..dimension).map(row));
        }
        padded = Representation {
            dimension,
            ..padded
        }
        .transpose();
    }
    padded
}

impl Representation {
    pub fn in_basis(&self, change: &SparseMatrix, inverse: &SparseMatrix) -> Self {
        Self {
            dimension: self.dimension,
            initial: self.initial.times(Exact, change),
            matrices: self
                .matrices
                .iter()
                .map(|matrix| inverse.product(matrix).product(change))
                .collect(),
            terminal: self.terminal.times(Exact, &inverse.transpose()),
        }
    }
}

/// The same series after a random change of basis.
pub fn disguised(source: &Representation, rng: &mut Rng) -> Representation {
    let (mut result, size) = (source.clone(), source.dimension);
    for _ in 0..2 * size {
        let (row, column) = (rng.usize(..size), rng.usize(..size));
        let elementary = |x: i64, y: i64| {
            let identity = (0..size).map(|i| (i, i, Scalar::ONE));
            SparseMatrix::from_entries(
                size,
                size,
                identity.chain([(row, column, Scalar::from(x).over(&y.into()))]),
            )
        };
        let (change, inverse) = (
            elementary(1, 1),
            elementary(-1, if row == column { 2 } else { 1 }),
        );
        result = result.in_basis(&change, &inverse);
    }
    result
}

/// All words up to a length, shortest first.
pub fn words(letters: usize, longest: u32) -> impl Iterator<Item = Word> {
    let of_length = move |length| {
        (0..letters.pow(length))
            .map(move |n| (0..length).map(|i| n / letters.pow(i) % letters).collect())
    };
    (0..=longest).flat_map(of_length)
}

pub fn same_on_short_words(left: &Representation, right: &Representation) -> bool {
    let budget = Budget::unlimited();
    words(left.matrices.len(), 3)
        .all(|word| left.eval(&word, &budget) == right.eval(&word, &budget))
}
