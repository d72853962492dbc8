//! Words, and how they are shown.

use std::collections::VecDeque;

use super::{Letter, limits};

/// Letters as their indices in the alphabet.
pub type Word = Vec<usize>;

/// Runs of one letter are written as a power from this length on.
const POWER_FROM: usize = 5;

/// Every word over so many letters: by length, and then in the order of the alphabet.
pub fn all_words(letters: usize) -> impl Iterator<Item = Word> {
    std::iter::successors(Some(Word::new()), move |word| {
        let mut next = vec![0; word.len()];
        match word.iter().rposition(|&letter| letter + 1 < letters) {
            Some(at) => {
                next[..=at].copy_from_slice(&word[..=at]);
                next[at] += 1;
            }
            None => next.push(0),
        }
        (letters > 0).then_some(next)
    })
}

/// Shows `abba`, `a^12 b` or `(0, 1) (1, 1)`, and `ε` for the empty word.
pub fn show_word(alphabet: &[Letter], word: &[usize]) -> String {
    let runs: Vec<_> = word
        .chunk_by(|a, b| a == b)
        .map(|run| (run[0], run.len()))
        .collect();
    Spelling::new(alphabet).show(&runs)
}

struct Spelling {
    letters: Vec<String>,
    single_characters: bool,
}

impl Spelling {
    fn new(alphabet: &[Letter]) -> Self {
        let letters: Vec<_> = alphabet.iter().map(Letter::to_string).collect();
        Self {
            single_characters: letters.iter().all(|letter| letter.chars().count() == 1),
            letters,
        }
    }

    fn show(&self, runs: &[(usize, usize)]) -> String {
        let joined = self.single_characters && runs.iter().all(|run| run.1 < POWER_FROM);
        let gap = if joined { "" } else { " " };
        let run = |&(letter, count): &(usize, usize)| match &self.letters[letter] {
            letter if count >= POWER_FROM => format!("{letter}^{count}"),
            letter => vec![letter.as_str(); count].join(gap),
        };
        if runs.is_empty() {
            "ε".into()
        } else {
            runs.iter().map(run).collect::<Vec<_>>().join(gap)
        }
    }
}

/// A shortest word from a start to each state, shown as text. `edges` lists a state's letters and targets.
///
/// A word of very many runs is shown by its length and its end, which keeps the comments of an
/// automaton linear in its size.
pub(super) fn access_words<I: Iterator<Item = (usize, usize)>>(
    alphabet: &[Letter],
    states: usize,
    starts: impl Iterator<Item = usize>,
    edges: impl Fn(usize) -> I,
) -> Vec<Option<String>> {
    let spelling = Spelling::new(alphabet);
    let mut words = vec![None; states];
    let mut queue: VecDeque<_> = starts.map(|state| (state, Vec::new(), 0)).collect();
    queue
        .iter()
        .for_each(|(state, ..)| words[*state] = Some(spelling.show(&[])));
    while let Some((state, runs, length)) = queue.pop_front() {
        for (letter, target) in edges(state) {
            if words[target].is_some() {
                continue;
            }
            let mut runs: Vec<(usize, usize)> = runs.clone();
            match runs.last_mut() {
                Some(last) if last.0 == letter => last.1 += 1,
                _ => runs.push((letter, 1)),
            }
            runs.drain(..runs.len().saturating_sub(limits::ACCESS_WORD_RUNS.get()));
            let (length, text) = (length + 1, spelling.show(&runs));
            let whole = runs.iter().map(|run| run.1).sum::<usize>() == length;
            words[target] = Some(if whole {
                text
            } else {
                format!("… {text} ({length} letters)")
            });
            queue.push_back((target, runs, length));
        }
    }
    words
}
