//! Writes the JSON form, with one transition on each line.

use serde_json::Value;

use super::{CONSTANT, VERSION};
use crate::algebra::Scalar;
use crate::automata::{Affine, Automaton, Cra, Letter, Wa};
use crate::formats::walnut;
use crate::formats::writing::{list, table};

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
    if let Some(field) = &signature.field {
        members.push(("field", string(&field.to_string())));
    }
    members.push(("alphabet", list(letters)));
    if !signature.numeration.is_empty() {
        let token = |track| Value::from(walnut::track_token(signature, track)).to_string();
        let tokens = (0..signature.numeration.len()).map(token);
        members.push(("numeration", list(tokens)));
    }
    let lines: Vec<String> = members
        .into_iter()
        .chain(body)
        .map(|(key, value)| format!("  \"{key}\": {value}"))
        .collect();
    format!("{{\n{}\n}}\n", lines.join(",\n"))
}

fn wa_members(wa: &Wa, letters: &[String]) -> JsonMembers {
    let (states, representation) = (&wa.states, &wa.representation);
    let mut transitions = Vec::new();
    for source in 0..states.len() {
        for (matrix, letter) in representation.matrices.iter().zip(letters) {
            for (target, value) in matrix.row(source) {
                let effect = ("weight", weight(value));
                transitions.push(transition(states, source, letter, target, effect));
            }
        }
    }
    vec![
        ("states", strings(states)),
        ("initial", weights(states, representation.initial.iter())),
        ("transitions", lines(&transitions)),
        ("final", weights(states, representation.terminal.iter())),
    ]
}

fn cra_members(cra: &Cra, letters: &[String]) -> JsonMembers {
    let (states, registers) = (&cra.states, &cra.registers);
    let terms = [registers.as_slice(), &[CONSTANT.to_owned()]].concat();
    let affine = |expression: &Affine| weights(&terms, expression.terms(registers.len()));
    let mut transitions = Vec::new();
    for (source, row) in cra.transitions.iter().enumerate() {
        for (step, letter) in row.iter().zip(letters) {
            let updates = step.updates.iter().map(|(at, form)| (*at, affine(form)));
            let effect = ("updates", object(registers, updates));
            transitions.push(transition(states, source, letter, step.target, effect));
        }
    }
    let outputs = cra.outputs.iter().map(affine).enumerate();
    vec![
        ("states", strings(states)),
        ("registers", strings(registers)),
        ("start", string(&states[cra.start])),
        (
            "initial",
            weights(registers, cra.initial.iter().enumerate()),
        ),
        ("transitions", lines(&transitions)),
        ("final", object(states, outputs)),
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

fn lines(transitions: &[String]) -> String {
    format!("[{}\n  ]", transitions.join(","))
}

fn object(keys: &[String], members: impl Iterator<Item = (usize, String)>) -> String {
    table(members.map(|(key, value)| (string(&keys[key]), value)))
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
    list(names.iter().map(|name| string(name)))
}

fn string(text: &str) -> String {
    Value::from(text).to_string()
}
