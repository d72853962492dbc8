//! The prime of a certificate, and automata modulo it.

use serde::Serialize;

use super::unfounded;
use crate::algebra::{Polynomial, PrimeField, Residues, SparseMatrix, SparseVec, Subspace};
use crate::automata::{Representation, Signature};
use crate::budget::{Budget, Stop};

/// Where the primes start: large enough to be seldom unlucky, and small enough for trial division.
const FIRST_PRIME: u64 = 1_987_654_321;

/// Only an input that was built for it makes so many primes unlucky.
const MAX_PRIMES: usize = 64;

/// A prime, and the image of the field's generator.
#[derive(Clone, Copy, Serialize)]
pub struct Prime {
    prime: u64,
    root: u64,
    #[serde(skip)]
    pub residues: Residues,
}

/// The result for the first prime that gives one.
pub fn with_lucky_prime<T>(
    signature: &Signature,
    mut attempt: impl FnMut(Prime) -> Result<Option<T>, Stop>,
) -> Result<T, Stop> {
    let field = signature.field.as_ref();
    let generator = field.map(|field| field.generator()).unwrap_or_default();
    for residues in Residues::descending(FIRST_PRIME, field.map(|field| &**field)).take(MAX_PRIMES)
    {
        let Some(root) = residues.scalar(&generator) else {
            continue;
        };
        let prime = Prime {
            prime: residues.field.prime(),
            root,
            residues,
        };
        if let Some(result) = attempt(prime)? {
            return Ok(result);
        }
    }
    Err(unfounded("each prime that was tried hides a rank"))
}

/// Counts an attempt, and says whether to make do with what it proves. Once a few primes have fallen short of the
/// analysis, the cause is a limit and not bad luck.
pub fn is_last_resort(attempts: &mut usize) -> bool {
    *attempts += 1;
    *attempts >= 4
}

/// A representation's initial vector and matrices modulo a prime.
pub struct Action {
    pub field: PrimeField,
    pub dimension: usize,
    pub initial: SparseVec<u64>,
    pub matrices: Vec<SparseMatrix<u64>>,
}

/// For each word but the empty one, the number of an earlier word and the letter that extends it.
pub type WordTree = Vec<(usize, usize)>;

impl Action {
    /// `None` if the prime divides a denominator.
    pub fn new(representation: &Representation, prime: Prime) -> Option<Self> {
        let residues = prime.residues;
        let matrices = representation.matrices.iter();
        Some(Self {
            field: residues.field,
            dimension: representation.dimension,
            initial: residues.vector(&representation.initial)?,
            matrices: matrices
                .map(|matrix| residues.matrix(matrix))
                .collect::<Option<_>>()?,
        })
    }

    pub fn walk(&self, vector: &SparseVec<u64>, word: &[usize]) -> SparseVec<u64> {
        word.iter().fold(vector.clone(), |vector, letter| {
            vector.times(self.field, &self.matrices[*letter])
        })
    }

    pub fn image(&self, space: &Subspace<u64>, word: &[usize]) -> Subspace<u64> {
        let rows = space.basis().iter().map(|row| self.walk(row, word));
        Subspace::span(self.field, rows)
    }

    /// Words whose vectors are a basis, by breadth-first search, or `None` if the vectors span less.
    /// It takes O(d³) operations for each letter.
    pub fn spanning_words(&self, budget: &Budget) -> Result<Option<WordTree>, Stop> {
        let mut span = Subspace::span(self.field, [self.initial.clone()]);
        let (mut vectors, mut tree) = (vec![self.initial.clone()], WordTree::new());
        let mut parent = 0;
        while parent < vectors.len() && span.dimension() < self.dimension {
            for (letter, matrix) in self.matrices.iter().enumerate() {
                budget.check()?;
                let image = vectors[parent].times(self.field, matrix);
                if span.insert(self.field, image.clone()).is_some() {
                    vectors.push(image);
                    tree.push((parent, letter));
                }
            }
            parent += 1;
        }
        Ok((span.dimension() == self.dimension).then_some(tree))
    }
}

/// The least monic polynomial in a linear map that sends a vector of `width` columns to zero.
///
/// It eliminates on the vector's images, with a unit column beside each to record the combination: O(m²·width)
/// operations for the degree m.
pub fn least_polynomial(
    field: PrimeField,
    width: usize,
    mut vector: SparseVec<u64>,
    map: impl Fn(&SparseVec<u64>) -> SparseVec<u64>,
    budget: &Budget,
) -> Result<Polynomial<u64>, Stop> {
    let mut span = Subspace::default();
    loop {
        budget.check()?;
        let column = width + span.dimension();
        let tagged = [vector.entries(), &[(column as u32, 1)]].concat();
        let row = span
            .insert(field, SparseVec::from_sorted(tagged))
            .expect("its last column is new");
        if row.iter().all(|entry| entry.0 >= width) {
            let coefficients = row.to_dense(column + 1).split_off(width);
            return Ok(Polynomial::new(coefficients).monic(field));
        }
        vector = map(&vector);
    }
}
