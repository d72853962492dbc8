use fastrand::Rng;

use super::{automaton, diagnostics};
use crate::automata::samples::{disguised, named, random_cra, random_representation};
use crate::automata::{Automaton, Letter};
use crate::syntax::print::print_cra;
use crate::syntax::{Layout, format, is_state_comment, parse, print, print_wa};

const NAMES: [&str; 12] = [
    "p", "on", "wa", "initial", "007", "-1", "", "a b", "\"\\", "x\ny", "é·#", "“q”",
];

fn names(rng: &mut Rng, count: usize) -> Vec<String> {
    let mut names = NAMES;
    rng.shuffle(&mut names);
    names[..count].iter().map(|name| name.to_string()).collect()
}

fn alphabet(rng: &mut Rng, count: usize) -> Vec<Letter> {
    let letter = |name: String| {
        if name.len().is_multiple_of(2) {
            Letter::Name(name)
        } else {
            Letter::Tuple(vec![name, "-2".into()])
        }
    };
    names(rng, count).into_iter().map(letter).collect()
}

/// Reads printed text back. It must be clean, and as the formatter would write it.
fn read_back(text: &str) -> Automaton {
    assert_eq!(diagnostics(text), [], "{text}");
    assert_eq!(format(&parse(text)).unwrap(), text);
    automaton(text)
}

#[test]
fn weighted_automata_round_trip() {
    let mut rng = Rng::with_seed(5);
    for _ in 0..150 {
        let (states, letters) = (rng.usize(..6), rng.usize(..4));
        let mut wa = named(disguised(
            &random_representation(&mut rng, states, letters),
            &mut rng,
        ));
        (wa.states, wa.signature.alphabet) = (names(&mut rng, states), alphabet(&mut rng, letters));
        for form in [Layout::Graph, Layout::Matrices] {
            assert_eq!(
                read_back(&print_wa(NAMES[states], &wa, form)),
                Automaton::Wa(wa.clone())
            );
        }
    }
}

#[test]
fn register_automata_round_trip() {
    let mut rng = Rng::with_seed(6);
    for round in 0..100 {
        let (states, letters) = (rng.usize(1..5), rng.usize(..4));
        let mut cra = random_cra(&mut rng, states, round % 13, letters, round % 2 == 0);
        (cra.states, cra.signature.alphabet) =
            (names(&mut rng, states), alphabet(&mut rng, letters));
        let read = read_back(&print_cra("f", &cra));
        assert_eq!(read.to_wa().into_owned(), cra.to_wa());
    }
}

#[test]
fn a_cra_reads_as_a_person_would_write_it() {
    let source = "cra f {
        field Q(r) where r^2 = 2
        registers X, Y
        initial p : X := 1, Y := 0
        p -> q on a : X := 1*X + -3*Y, Y := Y
        p -> q on b : X := X - Y*3
        q -> q on a : X := (1 - r)*X - r + 1, Y := 0*X
        q -> p on b : Y := -X/2 + r*Y
        output q : X + -1
    }";
    let expected = "cra f {
  field Q(r) where r^2 = 2
  alphabet a, b
  states p, q
  registers X, Y
  initial p : X := 1

  # p: reached by ε
  p -> q on a, b : X := X - 3*Y

  # q: reached by a
  q -> q on a : X := -(r - 1)*X - r + 1, Y := 0
  q -> p on b : Y := -1/2*X + r*Y
  output q : X - 1
}
";
    assert_eq!(print("f", &automaton(source)), expected);
    assert_eq!(read_back(expected), automaton(source));
    assert!(is_state_comment("# q: reached by a") && !is_state_comment("# q: the odd words"));
}

#[test]
fn names_that_the_format_cannot_hold_are_replaced() {
    let mut cra = random_cra(&mut Rng::with_seed(7), 2, 2, 1, true);
    let series = cra.to_wa().representation;
    (cra.states, cra.registers) = (vec!["p".into(); 2], vec!["a b".into(), "1".into()]);
    assert_eq!(
        read_back(&print_cra("f", &cra)).to_wa().representation,
        series
    );
}
