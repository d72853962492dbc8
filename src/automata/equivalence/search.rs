//! A breadth-first search for the first word with a non-zero value, in exact arithmetic.
//!
//! It drops a word whose vector lies in the span of those of earlier words. That loses nothing: if
//! some extension of that word has a non-zero value, so has the same extension of an earlier word.

use std::collections::VecDeque;
use std::ops::ControlFlow::{self, Break, Continue};

use crate::algebra::closure::check_memory;
use crate::algebra::{Exact, Field, SparseVec};
use crate::automata::{Representation, Word, image};
use crate::budget::{Budget, Stop};

/// A word in the queue, with a non-zero multiple of its vector.
struct QueuedWord {
    vector: SparseVec,
    length: usize,
    /// The expanded word that it extends, and its last letter.
    origin: Option<(usize, usize)>,
}

pub struct WitnessSearch<'a> {
    source: &'a Representation,
    queue: VecDeque<QueuedWord>,
    /// The origin of each word that has been expanded.
    origins: Vec<Option<(usize, usize)>>,
    /// An echelon basis of earlier vectors, each at its first column. It is not reduced, so a new
    /// row never changes the others.
    rows: Vec<SparseVec>,
    /// Roughly the number of products so far.
    pub work: u64,
    bytes: usize,
}

/// The cost of a product with the largest entry of this vector, where one of two small integers
/// costs 1.
fn entry_cost(vector: &SparseVec) -> u64 {
    let bytes = vector.iter().map(|entry| entry.1.heap_size()).max();
    1 + bytes.unwrap_or(0) as u64 / 8
}

impl<'a> WitnessSearch<'a> {
    pub fn new(source: &'a Representation) -> Self {
        let empty_word = QueuedWord {
            vector: source.initial.clone(),
            length: 0,
            origin: None,
        };
        Self {
            source,
            bytes: empty_word.vector.heap_size(),
            queue: VecDeque::from([empty_word]),
            origins: Vec::new(),
            rows: vec![SparseVec::default(); source.dimension],
            work: 0,
        }
    }

    /// The number of words whose extensions have been tried.
    pub fn expanded(&self) -> usize {
        self.origins.len()
    }

    /// Takes the next word. Ends with the first word of non-zero value, or `None` for the zero series.
    pub fn step(&mut self, budget: &Budget) -> Result<ControlFlow<Option<Word>>, Stop> {
        let source = self.source;
        // A series that is not zero shows it on a word shorter than its dimension.
        let next = self.queue.pop_front();
        let Some(queued) = next.filter(|queued| queued.length < source.dimension) else {
            return Ok(Break(None));
        };
        if queued.length == 0 && !queued.vector.dot(&source.terminal).is_zero() {
            return Ok(Break(Some(Word::new())));
        }
        check_memory(self.bytes, source.dimension, budget)?;
        self.bytes -= queued.vector.heap_size();
        let vector = queued.vector.normalized(Exact);
        // The test of the span only keeps the queue short, so it is skipped when the queue is
        // empty. With one letter, it always is.
        if !self.queue.is_empty() && !self.enlarges_span(vector.clone(), budget)? {
            return Ok(Continue(()));
        }
        let (index, cost) = (self.origins.len(), entry_cost(&vector));
        self.origins.push(queued.origin);
        for (letter, matrix) in source.matrices.iter().enumerate() {
            self.work += 1 + cost * vector.products_with(matrix) as u64;
            let (image, origin) = (image(&vector, matrix, budget)?, Some((index, letter)));
            if !image.dot(&source.terminal).is_zero() {
                return Ok(Break(Some(self.word(origin))));
            } else if !image.is_zero() {
                self.bytes += image.heap_size();
                self.queue.push_back(QueuedWord {
                    vector: image,
                    length: queued.length + 1,
                    origin,
                });
            }
        }
        Ok(Continue(()))
    }

    fn enlarges_span(&mut self, mut vector: SparseVec, budget: &Budget) -> Result<bool, Stop> {
        while let Some((column, x)) = vector.entries().first() {
            budget.check()?;
            let row = &mut self.rows[*column as usize];
            let Some((_, lead)) = row.entries().first() else {
                self.bytes += vector.heap_size();
                *row = vector;
                return Ok(true);
            };
            self.work += entry_cost(row) * row.entries().len() as u64;
            let terms = [(lead, vector.entries()), (&-x, row.entries())];
            let rest = Exact.combine(self.source.dimension, terms.into_iter());
            vector = rest.normalized(Exact);
        }
        Ok(false)
    }

    fn word(&self, origin: Option<(usize, usize)>) -> Word {
        let steps = std::iter::successors(origin, |(shorter, _)| self.origins[*shorter]);
        let mut word: Word = steps.map(|(_, letter)| letter).collect();
        word.reverse();
        word
    }
}
