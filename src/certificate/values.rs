//! The value of an automaton on a word, or the different values of two.

use serde::Serialize;

use super::modular::with_lucky_prime;
use super::{Proved, unfounded};
use crate::automata::{Automaton, Letter};
use crate::budget::{Budget, Stop};

#[derive(Serialize)]
#[serde(untagged)]
enum LetterJson<'a> {
    Name(&'a str),
    Tuple(&'a [String]),
}

#[derive(Serialize)]
struct ValueClaims<'a> {
    word: Vec<LetterJson<'a>>,
    values: Vec<String>,
}

/// The proof is only a prime that keeps the values apart.
pub fn prove(automata: &[&Automaton], word: &[Letter], budget: &Budget) -> Result<Proved, Stop> {
    let last = automata[automata.len() - 1];
    let signature = automata[0].signature().union(last.signature());
    let signature = signature.map_err(|error| unfounded(&error.to_string()))?;
    let place = |letter| signature.alphabet.iter().position(|known| known == letter);
    let places: Option<Vec<_>> = word.iter().map(place).collect();
    let places = places.ok_or_else(|| unfounded("the word has an unknown letter"))?;
    let value = |automaton: &&Automaton| automaton.to_wa().over(&signature).eval(&places, budget);
    let values = automata.iter().map(value).collect::<Result<Vec<_>, _>>()?;
    let prime = with_lucky_prime(&signature, |prime| {
        let residues: Option<Vec<_>> = values.iter().map(|x| prime.residues.scalar(x)).collect();
        let distinct = residues.is_some_and(|residues| !residues[1..].contains(&residues[0]));
        Ok(distinct.then_some(prime))
    })?;
    let letters = word.iter().map(|letter| match letter {
        Letter::Name(name) => LetterJson::Name(name),
        Letter::Tuple(names) => LetterJson::Tuple(names),
    });
    let claims = ValueClaims {
        word: letters.collect(),
        values: values.iter().map(ToString::to_string).collect(),
    };
    Ok(Proved::new(&claims, &prime, Vec::new()))
}
