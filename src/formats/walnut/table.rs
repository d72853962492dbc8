//! The lines of a Walnut automaton under its header: states with outputs, and transitions.

use rustc_hash::FxHashMap;

use super::tracks::Track;
use crate::algebra::Scalar;
use crate::formats::draft::within;
use crate::formats::{ReadError, limits, number};
use crate::syntax::quote;

const TRANSDUCER: &str = "this is a Walnut transducer, which maps words to words and has no weights: apply it with Walnut's `transduce`, and read the result";

/// A line `digits -> targets`.
pub struct TransitionLine<'a> {
    pub source: u32,
    /// The index of its digits in `StateTable::patterns`.
    pub pattern: u32,
    pub targets: &'a str,
}

#[derive(Default)]
pub struct StateTable<'a> {
    text: &'a str,
    pub tracks: Vec<Track<'a>>,
    numbers: FxHashMap<u64, usize>,
    pub names: Vec<String>,
    pub outputs: Vec<Scalar>,
    pub rules: Vec<TransitionLine<'a>>,
    /// The distinct lists of digits, each read once. `None` is `*`.
    pub patterns: Vec<Vec<Option<i64>>>,
    spellings: FxHashMap<&'a str, u32>,
    /// The first `*` on a track whose digits are not known, and that track's token.
    pub blind_star: Option<(&'a str, &'a str)>,
}

/// The lines that are neither blank nor comments.
pub fn lines(text: &str) -> impl Iterator<Item = &str> {
    let lines = text.lines().map(|line| {
        let end = memchr::memchr(b'#', line.as_bytes()).unwrap_or(line.len());
        line[..end].trim_ascii()
    });
    lines.filter(|line| !line.is_empty())
}

/// The value of a file that is just `true` or `false`.
pub fn truth(header: &str) -> Option<bool> {
    header.to_ascii_lowercase().parse().ok()
}

/// The digits and stars of `text`. As in Walnut, a blank may follow a sign, and a star or a sign
/// needs none before it.
fn symbols(mut text: &str) -> impl Iterator<Item = &str> {
    std::iter::from_fn(move || {
        text = text.trim_ascii_start();
        let length = if text.starts_with('*') {
            1
        } else {
            let unsigned = text
                .strip_prefix(['-', '+'])
                .unwrap_or(text)
                .trim_ascii_start();
            let ends = |c: char| c.is_ascii_whitespace() || "*+-".contains(c);
            text.len() - unsigned.len() + unsigned.find(ends).unwrap_or(unsigned.len())
        };
        let symbol;
        (symbol, text) = text.split_at(length);
        (length > 0).then_some(symbol)
    })
}

fn without_blanks(text: &str) -> String {
    text.split_ascii_whitespace().collect()
}

impl<'a> StateTable<'a> {
    pub fn new(text: &'a str, tracks: Vec<Track<'a>>) -> Self {
        Self {
            text,
            tracks,
            ..Self::default()
        }
    }

    fn error(&self, part: &str, message: impl Into<String>) -> ReadError {
        ReadError::on(self.text, part, message)
    }

    pub fn add(&mut self, line: &'a str) -> Result<(), ReadError> {
        match memchr::memchr(b'>', line.as_bytes()) {
            Some(at) if line[..at].ends_with('-') => {
                self.rule(line, &line[..at - 1], &line[at + 1..])
            }
            _ => self.state(line),
        }
    }

    fn state(&mut self, line: &'a str) -> Result<(), ReadError> {
        let (name, output) = line.split_once([' ', '\t']).unwrap_or((line, ""));
        let output = output.trim_ascii_start();
        let unsigned = output.trim_start_matches(['-', '+']).trim_ascii_start();
        let (Ok(number), 1) = (name.parse(), unsigned.split_ascii_whitespace().count()) else {
            // A transducer's states have no output, and its transitions do.
            let is_transducer =
                lines(self.text).any(|line| line.contains("->") && line.contains('/'));
            let message = match is_transducer {
                true => TRANSDUCER,
                false => {
                    "expected a state and its output, as in `0 1`, or a transition, as in `0 -> 1`"
                }
            };
            return Err(self.error(line, message));
        };
        if self.numbers.insert(number, self.names.len()).is_some() {
            return Err(self.error(line, format!("the state {number} is defined twice")));
        }
        let value = match unsigned.len() == output.len() {
            true => number::rational(output),
            false => number::rational(&without_blanks(output)),
        };
        self.outputs
            .push(value.map_err(|message| self.error(output, message))?);
        self.names.push(number.to_string());
        within(self.names.len(), limits::STATES, "states")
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
        self.rules.push(TransitionLine {
            source: source as u32,
            pattern,
            targets: targets.trim_ascii_start(),
        });
        within(self.rules.len(), limits::TRANSITIONS, "transitions")
    }

    fn pattern(&mut self, digits: &'a str) -> Result<u32, ReadError> {
        let (count, tracks) = (symbols(digits).count(), self.tracks.len());
        if count != tracks {
            let message = format!("expected one digit for each track: {tracks}, not {count}");
            return Err(self.error(digits.trim_end(), message));
        }
        let read = |(track, symbol)| self.digit(track, symbol);
        let pattern = symbols(digits)
            .enumerate()
            .map(read)
            .collect::<Result<_, _>>()?;
        let number = self.patterns.len() as u32;
        self.patterns.push(pattern);
        self.spellings.insert(digits, number);
        within(
            self.patterns.len(),
            limits::WALNUT_LABELS,
            "ways to write a letter",
        )?;
        Ok(number)
    }

    fn digit(&mut self, track: usize, symbol: &'a str) -> Result<Option<i64>, ReadError> {
        let track = &mut self.tracks[track];
        let message = match number::integer(&without_blanks(symbol)) {
            None if symbol == "*" => {
                if !track.closed {
                    self.blind_star.get_or_insert((symbol, track.token));
                }
                return Ok(None);
            }
            Some(digit) if !track.closed || track.digits.contains(&digit) => {
                track.digits.insert(digit);
                return Ok(Some(digit));
            }
            Some(digit) => format!("{digit} is not a digit of {}", quote(track.token)),
            None => format!("{} is not a digit or `*`", quote(symbol)),
        };
        Err(self.error(symbol, message))
    }

    /// The state that `word`, one of a rule's targets, names.
    pub fn target(&self, word: &str) -> Result<usize, ReadError> {
        let message = match word
            .parse()
            .map(|number| (number, self.numbers.get(&number)))
        {
            Ok((_, Some(&state))) => return Ok(state),
            Ok((number, None)) => {
                format!("the state {number} is never defined: is the file cut short?")
            }
            Err(_) if word.contains('/') => TRANSDUCER.to_owned(),
            Err(_) => format!("{} is not a state's number", quote(word)),
        };
        Err(self.error(word, message))
    }
}
