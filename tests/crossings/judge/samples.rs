//! Values of a series by the plain evaluator, which every form of it must have.

use wa::Series;

use super::{Fault, fault};
use crate::engine;
use crate::plain::number::Number;
use crate::plain::{Plain, all_words, combinations};
use crate::program::{Definition, Program, Word, Words};

const SHORT_WORDS: usize = 7;
const LONGER_WORDS: u32 = 9;

pub struct Samples<'a> {
    pub program: &'a Program,
    pub plain: &'a Plain<'a>,
    pub definition: &'a Definition,
    words: Vec<(Word, Number)>,
    indices: Vec<Vec<i64>>,
    terms: Vec<Number>,
}

impl<'a> Samples<'a> {
    pub fn new(program: &'a Program, plain: &'a Plain, definition: &'a Definition) -> Self {
        let (name, signature) = (definition.name, &definition.signature);
        let mut rng = fastrand::Rng::with_seed(0);
        let letters = signature.alphabet.len() as u32;
        let mut letter = || signature.alphabet[rng.u32(..letters) as usize].clone();
        let longer = (0..LONGER_WORDS).map(|x| (0..2 + x / 3).map(|_| letter()).collect());
        let words = all_words(&signature.alphabet)
            .take(SHORT_WORDS)
            .chain(longer);
        let with_value = |word: Word| plain.on(&Words::Named(name), &word).map(|x| (word, x));
        let numbers = match (signature.numerations(), signature.tracks()) {
            (None, _) => Vec::new(),
            (_, 1) => (-2..12).chain([17, 28]).collect(),
            (_, 2) => vec![0, 1, 2, -1, 5],
            _ => vec![0, 1, 3],
        };
        let indices = combinations(&vec![numbers; signature.tracks()]).into_iter();
        let with_term = |numbers: Vec<i64>| plain.at(name, &numbers).map(|x| (numbers, x));
        let (indices, terms) = indices.map_while(with_term).unzip();
        Self {
            program,
            plain,
            definition,
            words: words.map_while(with_value).collect(),
            indices,
            terms,
        }
    }

    /// Whether brute force reached far enough for agreement to mean something.
    pub fn is_telling(&self) -> bool {
        self.words.len() > SHORT_WORDS && self.words.iter().any(|sample| !sample.1.is_zero())
    }

    pub fn check_words(&self, series: &Series, what: &str) -> Result<(), Fault> {
        for (word, expected) in &self.words {
            let got = engine::on_word(self.program, series, word);
            if got.as_ref() != Ok(expected) {
                let got = got.map_or_else(|error| error.to_string(), |got| got.to_string());
                let particulars = format!("on {word:?}, expected {expected} and got {got}");
                return fault(format!("{what} has a wrong value"), particulars);
            }
        }
        Ok(())
    }

    pub fn check_terms(&self, series: &Series, what: &str) -> Result<(), Fault> {
        if self.indices.is_empty() {
            return Ok(());
        }
        let terms = engine::terms(self.program, series, &self.indices);
        let terms = terms.or_else(|error| fault(format!("{what} has no terms"), error))?;
        for ((index, expected), got) in self.indices.iter().zip(&self.terms).zip(&terms) {
            if got != expected {
                let particulars = format!("at {index:?}, expected {expected} and got {got}");
                return fault(format!("{what} has a wrong term"), particulars);
            }
        }
        Ok(())
    }

    pub fn check_systems(&self, series: &Series, what: &str) -> Result<(), Fault> {
        let systems = self.definition.signature.systems.iter();
        let expected: Vec<_> = systems.map(|x| x.map(|x| x.to_string())).collect();
        let got = series.numeration();
        if got == expected || got.iter().chain(&expected).all(Option::is_none) {
            return Ok(());
        }
        let particulars = format!("expected {expected:?} and got {got:?}");
        fault(format!("{what} has the wrong system"), particulars)
    }
}
