//! The vectors that words lead to.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use crate::algebra::{Exact, Scalar, SparseVec};
use crate::automata::{Representation, Word};
use crate::budget::{Budget, Stop};

const MAX_BYTES: usize = 256 << 20;

/// The distinct vectors of a representation, in the order of the first words that reach them: by
/// length, and then by letters.
pub struct Orbit<'a> {
    series: &'a Representation,
    vectors: IndexSet<SparseVec, FxBuildHasher>,
    /// For each vector but the first, the one that it was reached from, and by which letter.
    sources: Vec<(usize, usize)>,
    /// How many vectors have had their images taken.
    done: usize,
    bytes: usize,
}

impl<'a> Orbit<'a> {
    pub fn new(series: &'a Representation) -> Self {
        Self {
            series,
            vectors: IndexSet::from_iter([series.initial.clone()]),
            sources: Vec::new(),
            done: 0,
            bytes: 0,
        }
    }

    /// Goes on until it has so many vectors. Returns false if there are fewer in all.
    pub fn reach(&mut self, count: usize, budget: &Budget) -> Result<bool, Stop> {
        while self.vectors.len() < count && self.done < self.vectors.len() {
            for (letter, matrix) in self.series.matrices.iter().enumerate() {
                budget.check()?;
                let image = self.vectors[self.done].times(Exact, matrix);
                let bytes = 64 + image.heap_size();
                if self.vectors.insert(image) {
                    self.sources.push((self.done, letter));
                    self.bytes += bytes;
                }
            }
            self.done += 1;
            if self.bytes > MAX_BYTES {
                return Err(Stop::TooLarge(format!(
                    "the search for the sequence's values needs more than {} MiB",
                    MAX_BYTES >> 20
                )));
            }
        }
        Ok(self.vectors.len() >= count)
    }

    pub fn vectors(&self) -> impl Iterator<Item = &SparseVec> {
        self.vectors.iter()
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
