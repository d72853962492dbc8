//! The prime of a certificate, and the witnesses that are found modulo it.

use serde::Serialize;

use super::unfounded;
use crate::algebra::{Modular, Polynomial, PrimeField, Residues, SparseVec, Subspace};
use crate::automata::Signature;
use crate::budget::{Budget, Stop};

/// Where the primes start: large enough to be seldom unlucky, and small enough for trial division.
const FIRST_PRIME: u64 = 1_987_654_321;

/// Only an input that was built for it makes so many primes unlucky.
const PRIMES_TRIED: usize = 64;

/// A prime, and the image of the field's generator.
#[derive(Clone, Copy, Serialize)]
pub struct CheckedPrime {
    prime: u64,
    root: u64,
    #[serde(skip)]
    pub residues: Residues,
}

/// The result for the first prime that gives one.
pub fn with_lucky_prime<T>(
    signature: &Signature,
    mut attempt: impl FnMut(CheckedPrime) -> Result<Option<T>, Stop>,
) -> Result<T, Stop> {
    let field = signature.field.as_ref();
    let generator = field.map(|field| field.generator()).unwrap_or_default();
    for residues in
        Residues::descending(FIRST_PRIME, field.map(|field| &**field)).take(PRIMES_TRIED)
    {
        let Some(root) = residues.scalar(&generator) else {
            continue;
        };
        let prime = CheckedPrime {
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

/// Counts an attempt, and says whether to accept a proof of less than the analysis found. Once a few
/// primes have fallen short, the cause is a limit and not an unlucky prime.
pub fn is_last_resort(attempts: &mut usize) -> bool {
    *attempts += 1;
    *attempts >= 4
}

/// For each word but the empty one, the number of an earlier word and the letter that extends it.
pub type WordTree = Vec<(usize, usize)>;

/// Words whose vectors are a basis, by breadth-first search, or `None` if the vectors span less.
/// It takes O(d³) operations for each letter.
pub fn spanning_words(modular: &Modular, budget: &Budget) -> Result<Option<WordTree>, Stop> {
    let field = modular.field();
    let mut span = Subspace::span(field, modular.starts.clone());
    let (mut vectors, mut tree) = (modular.starts.clone(), WordTree::new());
    let mut parent = 0;
    while parent < vectors.len() && span.dimension() < modular.dimension {
        for (letter, matrix) in modular.matrices.iter().enumerate() {
            budget.check()?;
            let image = vectors[parent].times(field, matrix);
            if span.insert(field, image.clone()).is_some() {
                vectors.push(image);
                tree.push((parent, letter));
            }
        }
        parent += 1;
    }
    Ok((span.dimension() == modular.dimension).then_some(tree))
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
