//! Writes a CRA without registers as a Walnut word automaton.

use std::fmt::Write;

use super::tracks;
use crate::automata::{Automaton, Cra, Signature};
use crate::budget::Budget;
use crate::formats::{Exported, WriteError, digits};
use crate::syntax::quote;

/// The word automaton of `cra`, which has no register. A track without a numeration system gets
/// the set of its digits.
pub fn word_automaton(cra: &Cra) -> Result<String, WriteError> {
    debug_assert!(cra.registers.is_empty());
    let letters = letters(cra)?;
    let mut outputs = Vec::new();
    for output in &cra.outputs {
        let value = &output.constant;
        outputs.push(value.to_i64().and_then(|value| i32::try_from(value).ok()).ok_or_else(|| {
            WriteError::Impossible(format!(
                "the series takes the value {value}, and Walnut's outputs are 32-bit integers"
            ))
        })?);
    }
    if letters.is_empty() {
        return match outputs[cra.start] {
            value @ (0 | 1) => Ok(format!("{}\n", value == 1)),
            _ => Err(WriteError::Unsupported(
                "a word automaton needs at least one letter".into(),
            )),
        };
    }
    let mut out = header(&letters, &cra.signature)? + "\n";
    let labels: Vec<String> = letters.iter().map(|digits| join(digits, " ")).collect();
    // The first state is the initial one, so it trades numbers with state 0.
    let swap = |state: usize| {
        if state == cra.start {
            0
        } else if state == 0 {
            cra.start
        } else {
            state
        }
    };
    for number in 0..cra.states.len() {
        let _ = writeln!(out, "\n{number} {}", outputs[swap(number)]);
        for (label, transition) in labels.iter().zip(&cra.transitions[swap(number)]) {
            let _ = writeln!(out, "{label} -> {}", swap(transition.target));
        }
    }
    Ok(out)
}

fn letters(cra: &Cra) -> Result<Vec<Vec<i64>>, WriteError> {
    let mut letters: Vec<Vec<i64>> = Vec::new();
    for letter in &cra.signature.alphabet {
        let fits = |digits: &Vec<i64>| {
            letters
                .first()
                .is_none_or(|first| first.len() == digits.len())
        };
        letters.push(digits(letter).filter(fits).ok_or_else(|| {
            WriteError::Unsupported(format!(
                "Walnut's letters have one integer for each track, unlike {}: change it with `rename` in a `let`",
                quote(&letter.to_string())
            ))
        })?);
    }
    Ok(letters)
}

fn header(letters: &[Vec<i64>], signature: &Signature) -> Result<String, WriteError> {
    for (track, numeration) in signature.numeration.iter().enumerate() {
        let Some(numeration) = numeration else {
            continue;
        };
        let Some(known) = tracks::digits(&numeration.system) else {
            continue;
        };
        let mut used = letters.iter().filter_map(|digits| digits.get(track));
        if let Some(digit) = used.find(|digit| !known.contains(digit)) {
            let message = format!("{digit} is not a digit of `{numeration}`");
            return Err(WriteError::Unsupported(message));
        }
    }
    let tokens = (0..letters[0].len()).filter_map(|track| tracks::track_token(signature, track));
    Ok(tokens.collect::<Vec<_>>().join(" "))
}

pub fn write(automaton: &Automaton, _budget: &Budget) -> Result<Exported, WriteError> {
    match automaton {
        Automaton::Cra(cra) if cra.registers.is_empty() => Ok(Exported {
            text: word_automaton(cra)?,
            warnings: Vec::new(),
        }),
        _ => Err(WriteError::Unsupported(
            "a word automaton is a CRA without registers".into(),
        )),
    }
}

fn join<'a>(digits: impl IntoIterator<Item = &'a i64>, separator: &str) -> String {
    digits
        .into_iter()
        .map(i64::to_string)
        .collect::<Vec<_>>()
        .join(separator)
}
