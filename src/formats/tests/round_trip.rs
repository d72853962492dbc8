use super::{assert_refused, try_read};
use crate::algebra::{Scalar, SparseMatrix, SparseVec};
use crate::automata::{Automaton, Letter, Representation, Signature, Wa, compare};
use crate::budget::Budget;
use crate::formats::{Export, export, json};
use crate::syntax;

const ALPHABETS: [&[&[&str]]; 6] = [
    &[&["0"], &["1"], &["-1"]],
    &[&["0", "1"], &["10", "-2"]],
    &[
        &["a"],
        &["e"],
        &["-"],
        &[","],
        &["]"],
        &["\\"],
        &["\""],
        &["'"],
        &[" "],
        &["/"],
        &["<"],
        &["$"],
    ],
    &[&["up"], &["été"], &["ε"], &["a\nb"], &["007"], &["# //"]],
    &[&["a", "x y"], &["|", "0"]],
    &[],
];

fn random_wa(random: &mut fastrand::Rng, alphabet: &[&[&str]]) -> Wa {
    let dimension = random.usize(..5);
    let mut weight = || {
        let fraction = Scalar::from(random.i64(-3..4)).over(&random.i64(1..4).into());
        if random.bool() {
            Scalar::ZERO
        } else {
            fraction.pow(if random.u8(..8) == 0 { 71 } else { 1 })
        }
    };
    let mut vector = || SparseVec::from_dense((0..dimension).map(|_| weight()));
    let matrices = alphabet
        .iter()
        .map(|_| SparseMatrix::from_rows(dimension, (0..dimension).map(|_| vector())))
        .collect();
    let letter =
        |tracks: &&[&str]| Letter::from_tracks(tracks.iter().map(|&name| name.into()).collect());
    Wa {
        signature: Signature {
            alphabet: alphabet.iter().map(letter).collect(),
            ..Signature::default()
        },
        states: (0..dimension)
            .map(|state| format!("q\"{state} −"))
            .collect(),
        representation: Representation {
            dimension,
            initial: vector(),
            matrices,
            terminal: vector(),
        },
    }
}

pub fn block(text: &str) -> Automaton {
    crate::meaning::lower(&syntax::parse(text), 0, &Budget::unlimited())
        .unwrap()
        .automaton
        .expect("the block is valid")
}

#[track_caller]
fn assert_same_series(wa: &Wa, text: &str) {
    let read = try_read(text, None).unwrap_or_else(|error| panic!("{error} in\n{text}"));
    assert!(
        compare(wa, &read.to_wa(), &Budget::unlimited())
            .unwrap()
            .is_none(),
        "{text}"
    );
}

#[test]
fn every_readable_export_gives_the_series_back() {
    let mut random = fastrand::Rng::with_seed(3);
    for alphabet in ALPHABETS.iter().cycle().take(60) {
        let wa = random_wa(&mut random, alphabet);
        let automaton = Automaton::Wa(wa.clone());
        for format in [Export::Mpl, Export::Daut, Export::Sage] {
            let exported = export(format, "f", &automaton, &Budget::unlimited());
            assert_same_series(&wa, &exported.unwrap().text);
        }
        assert_eq!(try_read(&json("f", &automaton), None).unwrap(), automaton);
    }
}

pub const CRA: &str = "cra f {\n field Q(r) where r^2 = 2\n registers X, Y\n initial p : Y := r\n p -> q on a : X := (r + 1)*Y - 1/2\n\
                   q -> p on a : X := 0, Y := X\n output q : X + 3\n}";

#[test]
fn json_keeps_a_cra_and_its_field() {
    assert_eq!(try_read(&json("f", &block(CRA)), None).unwrap(), block(CRA));
    assert!(
        export(Export::Mpl, "f", &block(CRA), &Budget::unlimited())
            .unwrap_err()
            .to_string()
            .contains("Q(r)")
    );
}

#[test]
fn faults_in_json_have_a_place() {
    let text = json("f", &block(CRA));
    assert_refused(
        &text.replace(r#""to": "q""#, r#""to": "z""#),
        r#"line 12, column 36: `"z"` is not in "states""#,
    );
    assert_refused(
        &text.replace(r#""from": "q""#, r#""from": "p""#),
        "already has a transition",
    );
    assert_refused(&text.replace(r#""X": "0""#, r#""Y": "0""#), "repeated");
    assert_refused(
        &text.replace("\"updates\"", "\"update\""),
        "unknown field `update`",
    );
    assert_refused(
        &text.replace("\"version\": 1", "\"version\": 2"),
        "only version 1",
    );
}
