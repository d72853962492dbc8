//! The letters' action modulo a prime, on dense vectors.

use crate::algebra::{DenseSpace, PrimeField, Residues, SparseMatrix, SparseVec, Subspace};

enum Matrix {
    Sparse(SparseMatrix<u64>),
    /// Column after column.
    Dense(Vec<u64>),
}

pub struct Modular {
    residues: Residues,
    pub dimension: usize,
    matrices: Vec<Matrix>,
}

impl Modular {
    /// The matrices must have no denominators.
    pub fn new(residues: Residues, dimension: usize, matrices: &[SparseMatrix]) -> Self {
        let reduce = |matrix: &SparseMatrix| {
            let reduced = residues.matrix(matrix).expect("no denominators");
            if 4 * reduced.weight() <= dimension * dimension {
                return Matrix::Sparse(reduced);
            }
            let mut columns = vec![0; dimension * dimension];
            reduced
                .entries()
                .for_each(|(row, column, x)| columns[column * dimension + row] = *x);
            Matrix::Dense(columns)
        };
        Self {
            residues,
            dimension,
            matrices: matrices.iter().map(reduce).collect(),
        }
    }

    pub fn field(&self) -> PrimeField {
        self.residues.field
    }

    pub fn letters(&self) -> usize {
        self.matrices.len()
    }

    /// The residues of a normalized vector.
    pub fn sparse(&self, vector: &SparseVec) -> SparseVec<u64> {
        self.residues
            .vector(vector)
            .expect("a normalized vector has no denominators")
    }

    pub fn dense(&self, vector: &SparseVec) -> Vec<u64> {
        self.sparse(vector).to_dense(self.dimension)
    }

    /// The span of the residues of the basis.
    pub fn space(&self, space: &Subspace) -> DenseSpace {
        self.span(space.basis().iter().map(|row| self.dense(row)))
    }

    pub fn span(&self, vectors: impl Iterator<Item = Vec<u64>>) -> DenseSpace {
        let mut span = DenseSpace::zero(self.dimension);
        for vector in vectors {
            span.insert(self.field(), vector);
        }
        span
    }

    /// A random vector in the span of the residues of the basis.
    pub fn random_vector(&self, space: &Subspace, rng: &mut fastrand::Rng) -> Vec<u64> {
        let (field, mut sums) = (self.field(), vec![0u128; self.dimension]);
        for row in space.basis() {
            let factor = u128::from(rng.u64(1..field.prime()));
            self.sparse(row)
                .iter()
                .for_each(|(column, x)| sums[column] += factor * u128::from(*x));
        }
        sums.into_iter().map(|sum| field.reduce(sum)).collect()
    }

    pub fn apply(&self, vector: &[u64], letter: usize) -> Vec<u64> {
        let field = self.field();
        match &self.matrices[letter] {
            Matrix::Dense(columns) => columns
                .chunks(self.dimension)
                .map(|column| field.dot(vector, column))
                .collect(),
            Matrix::Sparse(matrix) => {
                let mut sums = vec![0u128; self.dimension];
                for (row, x) in vector.iter().enumerate().filter(|entry| *entry.1 != 0) {
                    matrix
                        .row(row)
                        .for_each(|(column, y)| sums[column] += u128::from(*x) * u128::from(*y));
                }
                sums.iter()
                    .map(|sum| if *sum == 0 { 0 } else { field.reduce(*sum) })
                    .collect()
            }
        }
    }

    /// The work of `apply`.
    pub fn cost(&self, letter: usize) -> usize {
        let entries = match &self.matrices[letter] {
            Matrix::Dense(columns) => columns.len() / 2,
            Matrix::Sparse(matrix) => matrix.weight(),
        };
        30 + 4 * self.dimension + entries
    }
}
