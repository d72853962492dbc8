//! Reads the states and transitions of a Walnut automaton.

use rustc_hash::FxHashMap;

use super::subsets::{Graph, determinize};
use super::tracks::{self, Track};
use crate::algebra::Scalar;
use crate::automata::{Letter, Signature, Wa};
use crate::budget::Budget;
use crate::formats::draft::{Draft, MAX_LETTERS, MAX_STATES, MAX_TRANSITIONS, check_size, within};
use crate::formats::{ReadError, number, tuples};
use crate::syntax::quote;

/// A line `digits -> targets`.
struct Rule<'a> {
    source: u32,
    /// The place of its digits in `Reader::patterns`.
    pattern: u32,
    targets: &'a str,
}

struct Reader<'a> {
    text: &'a str,
    tracks: Vec<Track>,
    numbers: FxHashMap<u64, usize>,
    names: Vec<String>,
    outputs: Vec<Scalar>,
    rules: Vec<Rule<'a>>,
    /// The distinct lists of digits, each read once. `None` is `*`.
    patterns: Vec<Vec<Option<i64>>>,
    spellings: FxHashMap<&'a str, u32>,
}

pub fn read(text: &str, budget: &Budget) -> Result<Wa, ReadError> {
    let mut lines = text
        .lines()
        .map(without_comment)
        .filter(|line| !line.is_empty());
    let header = lines
        .next()
        .ok_or_else(|| ReadError::new("the file holds no automaton"))?;
    if let Ok(holds) = header.to_ascii_lowercase().parse::<bool>() {
        if let Some(line) = lines.next() {
            return Err(ReadError::on(
                text,
                line,
                format!("nothing can follow `{header}`"),
            ));
        }
        return constant(holds);
    }
    let mut reader = Reader {
        text,
        tracks: tracks::read(text, header)?,
        numbers: FxHashMap::default(),
        names: Vec::new(),
        outputs: Vec::new(),
        rules: Vec::new(),
        patterns: Vec::new(),
        spellings: FxHashMap::default(),
    };
    for line in lines {
        budget.check()?;
        match memchr::memchr(b'>', line.as_bytes()) {
            Some(at) if line[..at].ends_with('-') => {
                reader.rule(line, &line[..at - 1], &line[at + 1..])?
            }
            _ => reader.state(line)?,
        }
    }
    if reader.names.is_empty() {
        return Err(ReadError::on(
            text,
            header,
            "no state follows this line: is the file cut short?",
        ));
    }
    reader.finish(budget)
}

fn without_comment(line: &str) -> &str {
    line[..memchr::memchr(b'#', line.as_bytes()).unwrap_or(line.len())].trim_ascii()
}

/// A sentence has no free variable, so its only word is the empty one.
fn constant(holds: bool) -> Result<Wa, ReadError> {
    let weight = |value: i64| vec![(0, Scalar::from(value))];
    let draft = Draft {
        states: vec!["0".into()],
        initial: weight(1),
        matrices: Vec::new(),
        terminal: weight(holds.into()),
    };
    draft.finish(Signature::default())
}

impl<'a> Reader<'a> {
    fn error(&self, part: &str, message: impl Into<String>) -> ReadError {
        ReadError::on(self.text, part, message)
    }

    fn state(&mut self, line: &'a str) -> Result<(), ReadError> {
        let mut words = line.split_ascii_whitespace();
        let (Some(Ok(number)), Some(output), None) =
            (words.next().map(str::parse), words.next(), words.next())
        else {
            return Err(self.error(
                line,
                "expected a state and its output, as in `0 1`, or a transition, as in `0 -> 1`",
            ));
        };
        if self.numbers.insert(number, self.names.len()).is_some() {
            return Err(self.error(line, format!("the state {number} is defined twice")));
        }
        self.outputs
            .push(number::rational(output).map_err(|message| self.error(output, message))?);
        self.names.push(number.to_string());
        within(self.names.len(), MAX_STATES, "states")
    }

    fn rule(&mut self, line: &'a str, digits: &'a str, targets: &'a str) -> Result<(), ReadError> {
        let Some(source) = self.names.len().checked_sub(1) else {
            return Err(self.error(line, "a transition belongs under a state, such as `0 1`"));
        };
        if targets.is_empty() {
            return Err(self.error(line, "this transition has no target"));
        }
        let pattern = match self.spellings.get(digits) {
            Some(&known) => known,
            None => self.pattern(digits)?,
        };
        self.rules.push(Rule {
            source: source as u32,
            pattern,
            targets,
        });
        within(self.rules.len(), MAX_TRANSITIONS, "transitions")
    }

    fn pattern(&mut self, digits: &'a str) -> Result<u32, ReadError> {
        let (text, count) = (self.text, digits.split_ascii_whitespace().count());
        if count != self.tracks.len() {
            let message = format!(
                "expected one digit for each track: {}, not {count}",
                self.tracks.len()
            );
            return Err(self.error(digits.trim_end(), message));
        }
        let read = |(word, track): (&str, &mut Track)| match number::integer(word) {
            None if word == "*" => Ok(None),
            Some(digit) if !track.closed || track.digits.contains(&digit) => {
                track.digits.insert(digit);
                Ok(Some(digit))
            }
            Some(digit) => Err(ReadError::on(
                text,
                word,
                format!("{digit} is not a digit of {}", quote(&track.token)),
            )),
            None => Err(ReadError::on(
                text,
                word,
                format!("{} is not a digit or `*`", quote(word)),
            )),
        };
        let number = self.patterns.len() as u32;
        self.patterns.push(
            digits
                .split_ascii_whitespace()
                .zip(&mut self.tracks)
                .map(read)
                .collect::<Result<_, _>>()?,
        );
        self.spellings.insert(digits, number);
        within(
            self.patterns.len(),
            10 * MAX_LETTERS,
            "ways to write a letter",
        )?;
        Ok(number)
    }

    fn target(&self, word: &str) -> Result<usize, ReadError> {
        match word.parse() {
            Ok(number) => self.numbers.get(&number).copied().ok_or_else(|| {
                self.error(
                    word,
                    format!("the state {number} is never defined: is the file cut short?"),
                )
            }),
            Err(_) if word.contains('/') => {
                Err(self.error(word, "this is a transducer, which has no weights to read"))
            }
            Err(_) => Err(self.error(word, format!("{} is not a state's number", quote(word)))),
        }
    }

    /// The transitions as (source, letter, target), with letters numbered in the order of their digits.
    fn transitions(
        &mut self,
        digits: &[Vec<i64>],
        budget: &Budget,
    ) -> Result<Vec<(usize, usize, usize)>, ReadError> {
        let (mut transitions, mut letters) = (Vec::with_capacity(self.rules.len()), Vec::new());
        for rule in std::mem::take(&mut self.rules) {
            budget.check()?;
            letters.clear();
            letters.push(0);
            for (digit, known) in self.patterns[rule.pattern as usize].iter().zip(digits) {
                let base = known.len();
                match digit {
                    Some(digit) => {
                        let rank = known.partition_point(|other| other < digit);
                        letters
                            .iter_mut()
                            .for_each(|letter| *letter = *letter * base + rank);
                    }
                    None => {
                        letters = letters
                            .iter()
                            .flat_map(|letter| letter * base..(letter + 1) * base)
                            .collect()
                    }
                }
            }
            for word in rule.targets.split_ascii_whitespace() {
                let target = self.target(word)?;
                within(
                    transitions.len() + letters.len(),
                    MAX_TRANSITIONS,
                    "transitions",
                )?;
                transitions.extend(
                    letters
                        .iter()
                        .map(|&letter| (rule.source as usize, letter, target)),
                );
            }
        }
        transitions.sort_unstable();
        transitions.dedup();
        Ok(transitions)
    }

    fn finish(mut self, budget: &Budget) -> Result<Wa, ReadError> {
        tracks::share_digits(&mut self.tracks);
        let digits: Vec<Vec<i64>> = self
            .tracks
            .iter()
            .map(|track| track.digits.iter().copied().collect())
            .collect();
        let letters = digits.iter().fold(1, |letters: usize, known| {
            letters.saturating_mul(known.len())
        });
        check_size(self.names.len(), letters)?;
        let transitions = self.transitions(&digits, budget)?;
        let graph = determinize(
            Graph {
                names: self.names,
                outputs: self.outputs,
                transitions,
            },
            budget,
        )?;

        let mut matrices = vec![Vec::new(); letters];
        for (source, letter, target) in graph.transitions {
            matrices[letter].push((source, target, Scalar::ONE));
        }
        let names: Vec<Vec<String>> = digits
            .iter()
            .map(|known| known.iter().map(i64::to_string).collect())
            .collect();
        let signature = Signature {
            field: None,
            alphabet: tuples(&names)
                .into_iter()
                .map(Letter::from_tracks)
                .collect(),
            numeration: self
                .tracks
                .into_iter()
                .map(|track| track.numeration())
                .collect(),
        };
        let terminal = graph.outputs.into_iter().enumerate().collect();
        Draft {
            states: graph.names,
            initial: vec![(0, Scalar::ONE)],
            matrices,
            terminal,
        }
        .finish(signature)
    }
}
