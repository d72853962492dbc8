//! The helpers that the tests of `syntax` share with those of other parts.

mod diagnostic;
mod format;
mod parser;
mod print;
mod word;

use fastrand::Rng;

use crate::automata::Automaton;
use crate::budget::Budget;
use crate::meaning::lower;
use crate::syntax::{Diagnostic, parse};

/// A file with every kind of statement.
pub const SAMPLE: &str = r#"# A sample.
wa graph { # on the header
  alphabet a, -1, (0, "x y")
  states p, "q 1", final
  initial p : -1/2
  final p, final

  # Transitions.
  p -> "q 1" on a, -1 : 2^3 - 1
  "q 1" -> final on (0, "x y") # last
}

wa table {
  field Q(r) where r^2 = 2
  initial [1, -r]
  final [0.5, 0]
  matrix a [
    [r + 1,  0], # first row
    [   -2, 10],
  ]
}

cra machine {
  registers X, Y
  initial even : X := 1
  even -> odd on a : X := 2*(X - Y),
    Y := X + 1
  odd -> even on a
  output even : X
}

let e = ('a' + 2 * '(0, 1) -1')^* & mirror(graph) - -table
let c = count(import f from "pairs.wa", 2) + rename(e, a -> b)
assert machine(a a^2) != table()
assert registers(machine) <= 2
assert e is not sequential
"#;

/// What an editor shows as one types.
pub fn diagnostics(text: &str) -> Vec<Diagnostic> {
    let document = parse(text);
    let lowered = (0..document.items.len()).flat_map(|index| {
        lower(&document, index, &Budget::unlimited())
            .unwrap()
            .diagnostics
    });
    document
        .diagnostics
        .iter()
        .cloned()
        .chain(lowered)
        .collect()
}

/// The automaton of each block that has one.
pub fn automata(text: &str) -> Vec<Automaton> {
    let document = parse(text);
    (0..document.items.len())
        .filter_map(|index| {
            lower(&document, index, &Budget::unlimited())
                .unwrap()
                .automaton
        })
        .collect()
}

#[track_caller]
pub fn automaton(text: &str) -> Automaton {
    automata(text)
        .pop()
        .unwrap_or_else(|| panic!("{:?} in\n{text}", diagnostics(text)))
}

/// The sample after a few random edits, most of which break it.
pub fn mutated(rng: &mut Rng) -> String {
    let pieces = [
        " ", "\n", "\n\n", "\r\n", " # c\n", ",", ",\n", "(", ")", "[", "]", "{", "}", "\"", "'",
        "-", "−", "^", "*", "0", "é", "😀", "on", "wa ", "let ", "->", ":", "\t", "\\",
    ];
    let mut text: Vec<char> = SAMPLE.chars().collect();
    for _ in 0..rng.usize(1..4) {
        let at = rng.usize(..text.len());
        let end = if rng.u8(..3) == 0 {
            text.len().min(at + rng.usize(..8))
        } else {
            at
        };
        let choices = if rng.bool() { 5 } else { pieces.len() };
        text.splice(at..end, pieces[rng.usize(..choices)].chars());
    }
    text.into_iter().collect()
}

/// Parses a text in which `|` marks the cursor.
pub fn with_cursor(source: &str) -> (super::Document, usize) {
    (
        parse(source.replacen('|', "", 1)),
        source.find('|').unwrap(),
    )
}
