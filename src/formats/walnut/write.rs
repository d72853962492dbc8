//! Writes a CRA without registers as a Walnut word automaton.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt::Write;

use indexmap::IndexSet;

use super::tracks;
use crate::automata::{Automaton, Cra, Explorer, NumeralReader, Numerals};
use crate::budget::{Budget, Stop};
use crate::formats::letters::{digits, tuples};
use crate::formats::limits::TRANSITIONS;
use crate::formats::{Exported, WriteError};
use crate::sequences;
use crate::syntax::limits::LETTERS;
use crate::syntax::quote;

const NO_LETTER: &str = "a word automaton needs at least one letter";

/// A total automaton on every tuple of the tracks' digits.
struct WordAutomaton<'a> {
    cra: &'a Cra,
    /// Each tuple, and its index in the series' alphabet.
    letters: Vec<(Vec<i64>, Option<usize>)>,
    /// Where the other tuples lead: a state that gives 0 for ever, which may be a new one.
    sink: usize,
}

/// The word automaton of a CRA without registers. A track with no numeration system gets the set
/// of its digits. States that only invalid numerals reach are left out.
pub fn write(automaton: &Automaton, budget: &Budget) -> Result<Exported, WriteError> {
    let cra = match automaton {
        Automaton::Cra(cra) if cra.registers.is_empty() => cra,
        _ => return Err(unsupported("a word automaton is a CRA without registers")),
    };
    if cra.signature.alphabet.is_empty() && cra.signature.numeration.is_empty() {
        return sentence(cra);
    }
    let machine = WordAutomaton::new(cra)?;
    let stopped = |stop: Stop| WriteError::TooLarge(stop.to_string());
    let kept = machine.reached_by_numerals(budget).map_err(stopped)?;
    let tokens =
        (0..machine.letters[0].0.len()).filter_map(|at| tracks::track_token(&cra.signature, at));
    let mut text = tokens.collect::<Vec<_>>().join(" ") + "\n";
    let label = |digits: &[i64]| Vec::from_iter(digits.iter().map(i64::to_string)).join(" ");
    let labels: Vec<String> = machine.letters.iter().map(|x| label(&x.0)).collect();
    for (number, &state) in kept.iter().enumerate() {
        let _ = writeln!(text, "\n{number} {}", machine.output(state)?);
        for (letter, label) in labels.iter().enumerate() {
            if let Some(target) = kept.get_index_of(&machine.step(state, letter)) {
                let _ = writeln!(text, "{label} -> {target}");
            }
        }
    }
    let mut warnings = Vec::from_iter(leading_zeros(cra, budget));
    let is_lost = |state: usize| !kept.contains(&state) && !cra.outputs[state].constant.is_zero();
    if (0..cra.states.len()).any(is_lost) {
        warnings.push(
            "some values on words that are no numerals are left out, which changes no term".into(),
        );
    }
    Ok(Exported { text, warnings })
}

fn unsupported(message: impl Into<String>) -> WriteError {
    WriteError::Unsupported(message.into())
}

/// A series with no letter and no track is `true` or `false`.
fn sentence(cra: &Cra) -> Result<Exported, WriteError> {
    match cra.outputs[cra.start].constant.to_i64() {
        Some(value @ (0 | 1)) => Ok(Exported {
            text: format!("{}\n", value == 1),
            warnings: Vec::new(),
        }),
        _ => Err(unsupported(NO_LETTER)),
    }
}

fn leading_zeros(cra: &Cra, budget: &Budget) -> Option<String> {
    match sequences::leading_zeros(&cra.to_wa(), budget) {
        Ok(None) => None,
        Ok(Some([(short, before), (long, after)])) => Some(format!(
            "values change with leading zeros: {short} gives {before}, and {long} gives {after}. Walnut assumes that they do not, and can then prove contradictions. Export `let g[n] = f[n]` in place of f"
        )),
        Err(error) => Some(format!(
            "Walnut assumes that leading zeros change no value, and that was not checked: {error}"
        )),
    }
}

impl<'a> WordAutomaton<'a> {
    fn new(cra: &'a Cra) -> Result<Self, WriteError> {
        let signature = &cra.signature;
        let width = match signature.alphabet.first() {
            Some(letter) => letter.tracks().len(),
            None => signature.numeration.len(),
        };
        let mut positions = BTreeMap::new();
        for (position, letter) in signature.alphabet.iter().enumerate() {
            let Some(digits) = digits(letter).filter(|digits| digits.len() == width) else {
                return Err(unsupported(format!(
                    "Walnut's letters have one integer for each track, unlike {}: change it with `rename` in a `let`",
                    quote(&letter.to_string())
                )));
            };
            positions.insert(digits, position);
        }
        let mut all: Vec<Vec<i64>> = Vec::new();
        for track in 0..width {
            let used: BTreeSet<i64> = positions.keys().map(|digits| digits[track]).collect();
            let numeration = signature.numeration.get(track).and_then(Option::as_ref);
            let known = numeration.and_then(|numeration| tracks::digits(&numeration.system));
            if let Some((numeration, known)) = numeration.zip(known.as_ref())
                && let Some(digit) = used.difference(known).next()
            {
                return Err(unsupported(format!(
                    "{digit} is not a digit of `{numeration}`"
                )));
            }
            all.push(known.unwrap_or(used).into_iter().collect());
        }
        let count = all.iter().map(Vec::len).fold(1, usize::saturating_mul);
        if count == 0 {
            return Err(unsupported(NO_LETTER));
        }
        if count > LETTERS || count.saturating_mul(cra.states.len()) > TRANSITIONS {
            return Err(WriteError::TooLarge(format!(
                "a word automaton has at most {LETTERS} tuples of digits and {TRANSITIONS} transitions"
            )));
        }
        let with_position = |digits: Vec<i64>| {
            let position = positions.get(&digits).copied();
            (digits, position)
        };
        let letters = tuples(&all).into_iter().map(with_position).collect();
        let is_sink = |&state: &usize| {
            let mut steps = cra.transitions[state].iter();
            cra.outputs[state].constant.is_zero() && steps.all(|step| step.target == state)
        };
        let sink = (0..cra.states.len())
            .find(is_sink)
            .unwrap_or(cra.states.len());
        Ok(Self { cra, letters, sink })
    }

    fn step(&self, state: usize, letter: usize) -> usize {
        match (self.cra.transitions.get(state), self.letters[letter].1) {
            (Some(row), Some(position)) => row[position].target,
            _ => self.sink,
        }
    }

    fn output(&self, state: usize) -> Result<i32, WriteError> {
        let Some(output) = self.cra.outputs.get(state) else {
            return Ok(0);
        };
        let value = &output.constant;
        let small = value.to_i64().and_then(|value| value.try_into().ok());
        small.ok_or_else(|| {
            WriteError::Impossible(format!(
                "the series takes the value {value}, and Walnut's outputs are 32-bit integers"
            ))
        })
    }

    /// The states that the start of some numerals reaches: the initial one, then the others in
    /// their order. It searches the product with each track's automaton of numerals.
    fn reached_by_numerals(&self, budget: &Budget) -> Result<IndexSet<usize>, Stop> {
        let mut readers: Vec<(usize, NumeralReader)> = Vec::new();
        for (track, numeration) in self.cra.signature.numeration.iter().enumerate() {
            if let Some(numeration) = numeration
                && let Ok(numerals) = Numerals::new(&numeration.system)
            {
                readers.push((track, numerals.reader(numeration.order, budget)?));
            }
        }
        let mut seen = Explorer::new([(self.cra.start, vec![0; readers.len()])]);
        while let Some(source) = seen.visit(budget)? {
            let (state, positions) = seen[source].clone();
            if seen.found() > TRANSITIONS {
                let limit =
                    format!("the numerals of all tracks take more than {TRANSITIONS} states");
                return Err(Stop::TooLarge(limit));
            }
            for (letter, (digits, _)) in self.letters.iter().enumerate() {
                let step = |((track, reader), &at): (&(usize, NumeralReader), &usize)| {
                    reader.step(at, usize::try_from(*digits.get(*track)?).ok()?)
                };
                if let Some(next) = readers.iter().zip(&positions).map(step).collect() {
                    seen.number((self.step(state, letter), next));
                }
            }
        }
        let others: BTreeSet<usize> = seen.states().map(|(state, _)| *state).collect();
        Ok([self.cra.start].into_iter().chain(others).collect())
    }
}
