//! Writes a CRA without registers as a Walnut word automaton.

use std::collections::BTreeSet;
use std::fmt::Write;

use super::tracks::Track;
use crate::automata::Cra;
use crate::formats::{WriteError, digits};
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
    let mut out = header(&letters, &super::track_tokens(&cra.signature))? + "\n";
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

fn header(letters: &[Vec<i64>], numeration: &[String]) -> Result<String, WriteError> {
    let tracks = letters[0].len();
    if !numeration.is_empty() && numeration.len() != tracks {
        let message = format!(
            "expected one numeration system for each track: {tracks}, not {}",
            numeration.len()
        );
        return Err(WriteError::Unsupported(message));
    }
    let token = |index: usize| {
        let used: BTreeSet<i64> = letters.iter().map(|digits| digits[index]).collect();
        let Some(token) = numeration.get(index) else {
            return Ok(format!("{{{}}}", join(&used, ",")));
        };
        let track = Track::new(token)?;
        match used
            .difference(&track.digits)
            .next()
            .filter(|_| track.closed)
        {
            Some(digit) => Err(format!("{digit} is not a digit of {}", quote(token))),
            None => Ok(track.token),
        }
    };
    let tokens: Result<Vec<String>, String> = (0..tracks).map(token).collect();
    Ok(tokens.map_err(WriteError::Unsupported)?.join(" "))
}

fn join<'a>(digits: impl IntoIterator<Item = &'a i64>, separator: &str) -> String {
    digits
        .into_iter()
        .map(i64::to_string)
        .collect::<Vec<_>>()
        .join(separator)
}
