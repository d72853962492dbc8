//! `wa eval`

use num_bigint::BigUint;
use rustc_hash::FxHashMap;

use super::arguments::Eval;
use super::outcome::{Fallible, Outcome};
use super::source::load;
use crate::automata::{Automaton, Letter, Word, all_words, show_word};
use crate::budget::Budget;
use crate::formats::Numeration;
use crate::syntax::{parse_word, quote};

const DEFAULT_FIRST: usize = 16;

/// The place values below a number take memory quadratic in its length.
const MAX_NUMBER_DIGITS: usize = 5_000;

pub fn run(arguments: &Eval, budget: &Budget) -> Fallible<Outcome> {
    let automaton = &*load(&arguments.input, budget)?.automaton;
    budget.announce("evaluating".into());
    let first = arguments.first.unwrap_or(DEFAULT_FIRST);
    match arguments.base {
        Some(numeration) => by_number(automaton, numeration, &arguments.words, first, budget),
        None if arguments.words.is_empty() => first_words(automaton, first, budget),
        None => {
            let mut outcome = Outcome::default();
            for text in &arguments.words {
                let word =
                    parse_word(text, &automaton.signature().alphabet).map_err(|message| {
                        Outcome::bad_input(format!("in the word {}: {message}", quote(text)))
                    })?;
                outcome.list(&automaton.eval(&word, budget)?.to_string())?;
            }
            Ok(outcome)
        }
    }
}

/// By length, and then in the order of the alphabet.
fn first_words(automaton: &Automaton, count: usize, budget: &Budget) -> Fallible<Outcome> {
    let alphabet = &automaton.signature().alphabet;
    let mut outcome = Outcome::default();
    for word in all_words(alphabet.len()).take(count) {
        outcome.list(&format!(
            "{}\t{}",
            show_word(alphabet, &word),
            automaton.eval(&word, budget)?
        ))?;
    }
    Ok(outcome)
}

fn by_number(
    automaton: &Automaton,
    numeration: Numeration,
    numbers: &[String],
    first: usize,
    budget: &Budget,
) -> Fallible<Outcome> {
    let signature = automaton.signature();
    let declared: Vec<Numeration> = signature
        .numeration
        .iter()
        .filter_map(|token| token.as_ref()?.to_string().parse().ok())
        .collect();
    let lsd = numeration
        .lsd
        .or(declared.first().and_then(|first| first.lsd))
        .unwrap_or(false);
    let used = Numeration {
        lsd: Some(lsd),
        ..numeration
    };
    let mut outcome = match declared.iter().all(|&track| track == used) {
        true => Outcome::default(),
        false => Outcome::warning(&format!(
            "`--base` differs from the file's numeration, {}",
            signature
                .numeration
                .iter()
                .flatten()
                .map(ToString::to_string)
                .collect::<Vec<_>>()
                .join(" ")
        )),
    };
    let order = if lsd { "least" } else { "most" };
    outcome.list(&format!(
        "# n in {}, {order} significant digit first; 0 is the empty word",
        used.system
    ))?;

    let letters: FxHashMap<&Letter, usize> = signature.alphabet.iter().zip(0..).collect();
    let tracks = signature
        .alphabet
        .first()
        .map_or(1, |letter| letter.tracks().len());
    let listed = (0..first)
        .map(|number| number.to_string())
        .take_while(|_| numbers.is_empty());
    for text in listed.chain(numbers.iter().cloned()) {
        let mut word = Word::new();
        for letter in spell(&text, used, tracks).map_err(Outcome::bad_input)? {
            let missing = || {
                Outcome::bad_input(format!(
                    "{} needs the letter {letter} in {}, and the alphabet lacks it",
                    quote(&text),
                    used.system
                ))
            };
            word.push(*letters.get(&letter).ok_or_else(missing)?);
        }
        outcome.list(&format!("{text}\t{}", automaton.eval(&word, budget)?))?;
    }
    Ok(outcome)
}

/// The word for a number on each track, with the shorter numbers padded with zeros.
fn spell(text: &str, numeration: Numeration, tracks: usize) -> Result<Vec<Letter>, String> {
    if text.len() > MAX_NUMBER_DIGITS {
        return Err(format!(
            "{} is past the limit of {MAX_NUMBER_DIGITS} digits",
            quote(text)
        ));
    }
    let numbers: Result<Vec<BigUint>, _> = text
        .trim_matches(['(', ')'])
        .split(',')
        .map(|part| part.trim().parse())
        .collect();
    let numbers =
        numbers.map_err(|_| format!("{} is not a natural number in decimal", quote(text)))?;
    if numbers.len() != tracks {
        return Err(format!(
            "expected {tracks} number(s) at a time, one for each track, as in `{}`",
            vec!["5"; tracks].join(",")
        ));
    }
    let digits: Vec<Vec<u32>> = numbers
        .iter()
        .map(|number| numeration.system.digits(number))
        .collect();
    let letter = |place: usize| {
        Letter::from_tracks(
            digits
                .iter()
                .map(|track| track.get(place).unwrap_or(&0).to_string())
                .collect(),
        )
    };
    let places = 0..digits.iter().map(Vec::len).max().unwrap_or(0);
    Ok(if numeration.lsd == Some(true) {
        places.map(letter).collect()
    } else {
        places.rev().map(letter).collect()
    })
}
