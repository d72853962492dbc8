//! Writes the JSON form, with one transition on each line.

use serde_json::Value;

use super::{CONSTANT, VERSION};
use crate::algebra::Scalar;
use crate::automata::{Affine, Automaton, Cra, Letter, Wa};
use crate::formats::walnut;

type JsonMembers = Vec<(&'static str, String)>;

pub fn json(name: &str, automaton: &Automaton) -> String {
    let signature = automaton.signature();
    let letters: Vec<String> = signature.alphabet.iter().map(letter).collect();
    let (kind, body) = match automaton {
        Automaton::Wa(wa) => ("wa", wa_members(wa, &letters)),
        Automaton::Cra(cra) => ("cra", cra_members(cra, &letters)),
    };
    let mut members = vec![
        ("version", VERSION.to_owned()),
        ("kind", string(kind)),
        ("name", string(name)),
    ];
    members.extend(
        signature
            .field
            .iter()
            .map(|field| ("field", string(&field.to_string()))),
    );
    members.push(("alphabet", format!("[{}]", letters.join(", "))));
    if !signature.numeration.is_empty() {
        let token = |track| {
            walnut::track_token(signature, track)
                .map_or(Value::Null, Value::from)
                .to_string()
        };
        let tokens: Vec<String> = (0..signature.numeration.len()).map(token).collect();
        members.push(("numeration", format!("[{}]", tokens.join(", "))));
    }
    let lines: Vec<String> = members
        .into_iter()
        .chain(body)
        .map(|(key, value)| format!("  \"{key}\": {value}"))
        .collect();
    format!("{{\n{}\n}}\n", lines.join(",\n"))
}

fn wa_members(wa: &Wa, letters: &[String]) -> JsonMembers {
    let representation = &wa.representation;
    let transitions = (0..wa.states.len()).flat_map(|source| {
        representation
            .matrices
            .iter()
            .zip(letters)
            .flat_map(move |(matrix, letter)| {
                let row = matrix.row(source);
                row.map(move |(target, value)| {
                    transition(
                        &wa.states,
                        source,
                        letter,
                        target,
                        ("weight", weight(value)),
                    )
                })
            })
    });
    vec![
        ("states", strings(&wa.states)),
        (
            "initial",
            weights(&wa.states, representation.initial.iter()),
        ),
        ("transitions", lines(transitions)),
        ("final", weights(&wa.states, representation.terminal.iter())),
    ]
}

fn cra_members(cra: &Cra, letters: &[String]) -> JsonMembers {
    let terms = [cra.registers.as_slice(), &[CONSTANT.to_owned()]].concat();
    let affine = |expression: &Affine| weights(&terms, expression.terms(cra.registers.len()));
    let transitions = cra
        .transitions
        .iter()
        .enumerate()
        .flat_map(|(source, row)| {
            row.iter().zip(letters).map(move |(step, letter)| {
                let updates = object(
                    &cra.registers,
                    step.updates
                        .iter()
                        .map(|(register, update)| (*register, affine(update))),
                );
                transition(
                    &cra.states,
                    source,
                    letter,
                    step.target,
                    ("updates", updates),
                )
            })
        });
    vec![
        ("states", strings(&cra.states)),
        ("registers", strings(&cra.registers)),
        ("start", string(&cra.states[cra.start])),
        (
            "initial",
            weights(&cra.registers, cra.initial.iter().enumerate()),
        ),
        ("transitions", lines(transitions)),
        (
            "final",
            object(&cra.states, cra.outputs.iter().map(affine).enumerate()),
        ),
    ]
}

fn transition(
    states: &[String],
    source: usize,
    letter: &str,
    target: usize,
    (key, value): (&str, String),
) -> String {
    let (source, target) = (string(&states[source]), string(&states[target]));
    format!("\n    {{\"from\": {source}, \"on\": {letter}, \"to\": {target}, \"{key}\": {value}}}")
}

fn lines(transitions: impl Iterator<Item = String>) -> String {
    format!("[{}\n  ]", transitions.collect::<Vec<_>>().join(","))
}

fn object(keys: &[String], members: impl Iterator<Item = (usize, String)>) -> String {
    let members: Vec<String> = members
        .map(|(key, value)| format!("{}: {value}", string(&keys[key])))
        .collect();
    format!("{{{}}}", members.join(", "))
}

fn weights<'a>(keys: &[String], values: impl Iterator<Item = (usize, &'a Scalar)>) -> String {
    object(keys, values.map(|(key, value)| (key, weight(value))))
}

/// A string, since most readers would round a JSON number.
fn weight(value: &Scalar) -> String {
    string(&value.to_string())
}

fn letter(letter: &Letter) -> String {
    match letter {
        Letter::Name(name) => string(name),
        Letter::Tuple(names) => strings(names),
    }
}

fn strings(names: &[String]) -> String {
    format!(
        "[{}]",
        names
            .iter()
            .map(|name| string(name))
            .collect::<Vec<_>>()
            .join(", ")
    )
}

fn string(text: &str) -> String {
    Value::from(text).to_string()
}
