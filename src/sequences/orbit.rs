//! The vectors that words lead to.

use super::limits;
use crate::algebra::{Scalar, SparseVec};
use crate::automata::{Explorer, Representation, Word, image};
use crate::budget::{Budget, Stop};

/// The distinct vectors of a representation, in the order of the first words that reach them: by
/// length, and then by letters.
pub struct VectorOrbit<'a> {
    series: &'a Representation,
    vectors: Explorer<SparseVec>,
    /// For each vector but the first, the one that it was reached from, and by which letter.
    sources: Vec<(usize, usize)>,
    bytes: usize,
}

impl<'a> VectorOrbit<'a> {
    pub fn new(series: &'a Representation) -> Self {
        Self {
            series,
            vectors: Explorer::new([series.initial.clone()]),
            sources: Vec::new(),
            bytes: 0,
        }
    }

    /// Goes on until it has so many vectors. Returns false if there are fewer in all.
    pub fn reach(&mut self, count: usize, budget: &Budget) -> Result<bool, Stop> {
        while self.vectors.found() < count
            && let Some(source) = self.vectors.visit(budget)?
        {
            for (letter, matrix) in self.series.matrices.iter().enumerate() {
                let image = image(&self.vectors[source], matrix, budget)?;
                let bytes = 64 + image.heap_size();
                let known = self.vectors.found();
                if self.vectors.number(image) == known {
                    self.sources.push((source, letter));
                    self.bytes += bytes;
                }
            }
            if self.bytes > limits::ORBIT_BYTES {
                return Err(Stop::TooLarge(format!(
                    "the search for the sequence's values needs more than {}",
                    limits::ORBIT_BYTES
                )));
            }
        }
        Ok(self.vectors.found() >= count)
    }

    pub fn vectors(&self) -> impl Iterator<Item = &SparseVec> {
        self.vectors.states()
    }

    pub fn value(&self, index: usize) -> Scalar {
        self.vectors[index].dot(&self.series.terminal)
    }

    /// The first word that reaches a vector.
    pub fn word(&self, mut index: usize) -> Word {
        let mut word = Word::new();
        while index > 0 {
            let (source, letter) = self.sources[index - 1];
            word.push(letter);
            index = source;
        }
        word.reverse();
        word
    }
}
