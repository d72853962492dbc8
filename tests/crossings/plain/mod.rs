//! The plain evaluator. It follows the manual by brute force, and uses nothing of `wa`.
//!
//! A question that takes too many steps has the answer `None`, and then proves nothing.

mod blocks;
pub mod claims;
pub mod number;
pub mod numerals;
pub mod rank;
pub mod scope;
pub mod signature;
mod terms;
mod words;

use std::cell::{Cell, RefCell};

use rustc_hash::FxHashMap;

use crate::program::{Body, Letter, Name, Program, Term, Word, Words};
use number::Number;

/// The most steps for one question.
const STEPS: usize = 20_000;

/// The variables in scope with their values, the innermost last.
pub type Values = [(Name, i64)];

pub struct Plain<'a> {
    program: &'a Program,
    steps_left: Cell<usize>,
    on_words: RefCell<FxHashMap<(Name, Word), Number>>,
    at_numbers: RefCell<FxHashMap<(Name, Vec<i64>), Number>>,
}

impl<'a> Plain<'a> {
    pub fn new(program: &'a Program) -> Self {
        Self {
            program,
            steps_left: Cell::new(0),
            on_words: RefCell::default(),
            at_numbers: RefCell::default(),
        }
    }

    /// The value of a series on a word.
    pub fn on(&self, series: &Words, word: &[Letter]) -> Option<Number> {
        self.steps_left.set(STEPS);
        self.words(series, word)
    }

    /// The term of a sequence.
    pub fn at(&self, name: Name, numbers: &[i64]) -> Option<Number> {
        self.steps_left.set(STEPS);
        self.named_at(name, numbers)
    }

    pub fn value(&self, term: &Term, values: &Values) -> Option<Number> {
        self.steps_left.set(STEPS);
        self.term(term, values)
    }

    fn spend(&self, steps: usize) -> Option<()> {
        let left = self.steps_left.get().checked_sub(steps)?;
        self.steps_left.set(left);
        Some(())
    }

    fn named_on(&self, name: Name, word: &[Letter]) -> Option<Number> {
        let key = (name, word.to_vec());
        if let Some(known) = self.on_words.borrow().get(&key) {
            return Some(known.clone());
        }
        self.spend(4 * word.len())?;
        let definition = self.program.definition(name);
        let signature = &definition.signature;
        let value = match &definition.body {
            Body::Wa(wa) => blocks::wa_value(wa, &signature.alphabet, word),
            Body::Cra(cra) => blocks::cra_value(cra, &signature.alphabet, word),
            Body::Words(words) => self.words(words, word)?,
            Body::Sequence(_) | Body::Indexed { .. } => self.sequence_on(name, word)?,
        };
        self.on_words.borrow_mut().insert(key, value.clone());
        Some(value)
    }

    /// The term at the numbers that a word writes, or 0 if it is no numeral.
    fn sequence_on(&self, name: Name, word: &[Letter]) -> Option<Number> {
        let tracks = self.program.definition(name).signature.numerations()?;
        let fits = word.iter().all(|letter| letter.len() == tracks.len());
        match fits.then(|| numerals::numbers(&tracks, word)).flatten() {
            Some(numbers) => self.named_at(name, &numbers),
            None => Some(0.into()),
        }
    }

    fn named_at(&self, name: Name, numbers: &[i64]) -> Option<Number> {
        let key = (name, numbers.to_vec());
        if let Some(known) = self.at_numbers.borrow().get(&key) {
            return Some(known.clone());
        }
        let definition = self.program.definition(name);
        let Some(word) = numerals::numeral(&definition.signature.numerations()?, numbers) else {
            return Some(0.into());
        };
        let value = match &definition.body {
            Body::Wa(_) | Body::Cra(_) | Body::Words(_) => self.named_on(name, &word)?,
            Body::Sequence(block) => self.by_rules(block, numbers[0])?,
            Body::Indexed {
                variables, term, ..
            } => {
                let values = variables.iter().copied().zip(numbers.iter().copied());
                self.term(term, &values.collect::<Vec<_>>())?
            }
        };
        self.at_numbers.borrow_mut().insert(key, value.clone());
        Some(value)
    }
}

/// Every way to pick one entry of each list.
pub fn combinations<T: Clone>(lists: &[Vec<T>]) -> Vec<Vec<T>> {
    let mut all = vec![Vec::new()];
    for list in lists {
        let longer = |start: Vec<T>| {
            let extended = move |entry| [&start[..], std::slice::from_ref(entry)].concat();
            list.iter().map(extended)
        };
        all = all.into_iter().flat_map(longer).collect();
    }
    all
}

/// All words, by length.
pub fn all_words(alphabet: &[Letter]) -> impl Iterator<Item = Word> {
    (0..).flat_map(|length| combinations(&vec![alphabet.to_vec(); length]))
}
