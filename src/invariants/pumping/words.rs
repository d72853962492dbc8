//! Which words are pumped: mostly good guesses, and in between every word on every member.

use fastrand::Rng;

use crate::automata::Word;
use crate::invariants::derivation::{Derivation, Factor};

/// The limits 2, 4, … on a guess's length are equally likely up to this power of two. Each further
/// one is half as likely as the last, so that all of them get about the same work.
const COMMON_SCALES: u32 = 5;

/// A word that is likely to pump a member: a suffix of the word that reached it, which has kept its
/// dimension and led to new subspaces. With random words, some small automata take 3 times as long.
pub fn guess(derivation: &Derivation, member: usize, letters: usize, rng: &mut Rng) -> Word {
    let length = random_length(rng);
    let mut word = reversed_suffix(derivation, member, length, rng);
    word.reverse();
    if word.is_empty() {
        // The first pumps take single letters, which make the simplest witnesses.
        let is_early = derivation.moves.len() <= letters;
        let length = if is_early { 1 } else { 1 + length / 2 };
        word.extend((0..length).map(|_| rng.usize(..letters)));
    }
    word
}

/// The steps to a member from the nearest ancestor that is like it, and how many were looked at.
/// In a sparse automaton, the way between two members with the same support is a loop.
pub fn since_alike(
    derivation: &Derivation,
    member: usize,
    is_alike: impl Fn(usize) -> bool,
) -> (Option<Word>, usize) {
    let mut word = Word::new();
    for (parent, factor) in derivation.history(member) {
        let Factor::Word(step) = factor else { break };
        word.extend(step.iter().rev());
        if is_alike(*parent) {
            word.reverse();
            let length = word.len();
            return (Some(word), length);
        }
    }
    (None, word.len())
}

fn random_length(rng: &mut Rng) -> usize {
    let mut limit = 2usize << rng.u32(..COMMON_SCALES);
    while limit >> COMMON_SCALES > 0 && rng.bool() {
        limit = limit.saturating_mul(2);
    }
    rng.usize(1..=limit)
}

/// About `length` letters of a member's past, the last one first. Each loop is taken or left out.
fn reversed_suffix(derivation: &Derivation, member: usize, length: usize, rng: &mut Rng) -> Word {
    let mut suffix = Word::new();
    for (_, factor) in derivation.history(member) {
        match factor {
            _ if suffix.len() >= length => break,
            Factor::Loop { .. } if rng.bool() => {}
            Factor::Word(word) | Factor::Loop { word, .. } => suffix.extend(word.iter().rev()),
        }
    }
    suffix
}

/// Every pair of a member and a word, again and again: round n pairs the first n of each.
#[derive(Default)]
pub struct Rounds {
    round: usize,
    pair: usize,
}

impl Rounds {
    /// The next member's number, which may not exist yet, and the next non-empty word.
    pub fn next(&mut self, letters: usize) -> (usize, Word) {
        if self.pair == self.round * self.round {
            (self.round, self.pair) = (self.round + 1, 0);
        }
        let (member, mut number) = (self.pair / self.round, 1 + self.pair % self.round);
        self.pair += 1;
        // The words by length, as numerals in bijective base `letters`.
        let mut word = Word::new();
        while number > 0 {
            word.push((number - 1) % letters);
            number = (number - 1) / letters;
        }
        (member, word)
    }
}
