//! The letters' action modulo a prime.

use std::borrow::Borrow;

use super::effort::Effort;
use crate::algebra::{DenseSpace, PrimeField, Residues, SparseMatrix, SparseVec, Subspace};
use crate::budget::Stop;

/// With at least one entry in this many, a dense product is quicker than a sparse one.
const DENSE_FROM: usize = 4;

/// The work of `apply` besides its products: in any case, and for each coordinate.
const APPLY_WORK: usize = 30;
const COORDINATE_WORK: usize = 4;

/// With fewer than one entry in this many, a vector is quicker to move in sparse form.
const SPARSE_BELOW: usize = 8;

/// The work of moving a sparse vector: in any case, and for each product.
const SPARSE_WORK: usize = 80;
const SPARSE_PRODUCT_WORK: usize = 8;

#[derive(Debug)]
pub struct Modular {
    pub residues: Residues,
    pub dimension: usize,
    matrices: Vec<SparseMatrix<u64>>,
    /// The matrices with many entries once more, column after column.
    dense: Vec<Option<Vec<u64>>>,
}

impl Modular {
    /// The matrices must have no denominators.
    pub fn new(residues: Residues, dimension: usize, matrices: &[SparseMatrix]) -> Self {
        let reduce = |matrix| residues.matrix(matrix).expect("no denominators");
        let matrices: Vec<_> = matrices.iter().map(reduce).collect();
        let dense = |matrix: &SparseMatrix<u64>| {
            (DENSE_FROM * matrix.nonzeros() > dimension.saturating_mul(dimension)).then(|| {
                let mut columns = vec![0; dimension * dimension];
                for (row, column, x) in matrix.entries() {
                    columns[column * dimension + row] = *x;
                }
                columns
            })
        };
        Self {
            residues,
            dimension,
            dense: matrices.iter().map(dense).collect(),
            matrices,
        }
    }

    pub fn field(&self) -> PrimeField {
        self.residues.field
    }

    pub fn letters(&self) -> usize {
        self.matrices.len()
    }

    pub fn matrix(&self, letter: usize) -> &SparseMatrix<u64> {
        &self.matrices[letter]
    }

    /// The residues of a normalized vector.
    pub fn sparse(&self, vector: &SparseVec) -> SparseVec<u64> {
        let residues = self.residues.vector(vector);
        residues.expect("a normalized vector has no denominators")
    }

    pub fn dense(&self, vector: &SparseVec) -> Vec<u64> {
        self.sparse(vector).to_dense(self.dimension)
    }

    pub fn span(&self, vectors: impl Iterator<Item = Vec<u64>>) -> DenseSpace {
        let mut span = DenseSpace::zero(self.dimension);
        for vector in vectors {
            span.insert(self.field(), vector);
        }
        span
    }

    /// A random vector in the span of some rows.
    pub fn random_combination(
        &self,
        rows: impl Iterator<Item = impl Borrow<SparseVec<u64>>>,
        rng: &mut fastrand::Rng,
    ) -> Vec<u64> {
        let mut sums = vec![0u128; self.dimension];
        for row in rows {
            let factor = u128::from(rng.u64(1..self.field().prime()));
            for (column, x) in row.borrow().iter() {
                sums[column] += factor * u128::from(*x);
            }
        }
        self.reduced(&sums)
    }

    pub fn apply(&self, vector: &[u64], letter: usize) -> Vec<u64> {
        if let Some(columns) = &self.dense[letter] {
            let coordinate = |column| self.field().dot(vector, column);
            return columns.chunks(self.dimension).map(coordinate).collect();
        }
        let mut sums = vec![0u128; self.dimension];
        for (row, x) in vector.iter().enumerate().filter(|entry| *entry.1 != 0) {
            for (column, y) in self.matrices[letter].row(row) {
                sums[column] += u128::from(*x) * u128::from(*y);
            }
        }
        self.reduced(&sums)
    }

    /// The image under a word. The vector is moved in sparse form for as long as it is sparse.
    pub fn follow(
        &self,
        vector: &[u64],
        mut word: &[usize],
        effort: &mut Effort,
    ) -> Result<Vec<u64>, Stop> {
        let mut sparse = to_sparse(vector);
        while SPARSE_BELOW * sparse.entries().len() < self.dimension
            && !sparse.is_zero()
            && let Some(letter) = word.split_off_first()
        {
            let matrix = &self.matrices[*letter];
            effort.spend(SPARSE_WORK + SPARSE_PRODUCT_WORK * sparse.products_with(matrix))?;
            sparse = sparse.times(self.field(), matrix);
        }
        let mut vector = sparse.to_dense(self.dimension);
        for letter in word {
            if vector.iter().all(|x| *x == 0) {
                break;
            }
            effort.spend(self.cost(*letter))?;
            vector = self.apply(&vector, *letter);
        }
        Ok(vector)
    }

    fn reduced(&self, sums: &[u128]) -> Vec<u64> {
        let field = self.field();
        let reduce = |sum: &u128| if *sum == 0 { 0 } else { field.reduce(*sum) };
        sums.iter().map(reduce).collect()
    }

    /// The work of `apply`.
    pub fn cost(&self, letter: usize) -> usize {
        let products = match &self.dense[letter] {
            Some(columns) => columns.len() / 2,
            None => self.matrices[letter].nonzeros(),
        };
        APPLY_WORK + COORDINATE_WORK * self.dimension + products
    }
}

/// A dense span in the sparse, canonical form.
pub fn to_subspace(field: PrimeField, span: DenseSpace) -> Subspace<u64> {
    let canonical = span.canonical(field);
    let mut rows: Vec<_> = canonical.rows().map(to_sparse).collect();
    rows.sort_by_key(|row| row.entries()[0].0);
    Subspace::from_echelon(field, rows)
}

pub fn to_sparse(vector: &[u64]) -> SparseVec<u64> {
    let entries = (0..).zip(vector.iter().copied());
    SparseVec::from_sorted(entries.filter(|entry| entry.1 != 0).collect())
}
