use super::{assert_refused, try_read};
use crate::algebra::{Scalar, SparseMatrix, SparseVec};
use crate::automata::{Automaton, Letter, Representation, Signature, Wa, compare};
use crate::budget::Budget;
use crate::formats::{daut, dot, json, maple, sage, tikz, word_automaton};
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
    &[
        &["up"],
        &["été"],
        &["ε"],
        &[""],
        &["a\nb"],
        &["007"],
        &["# //"],
    ],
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

fn block(text: &str) -> Automaton {
    crate::meaning::lower(&syntax::parse(text), 0)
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
        assert_same_series(&wa, &maple(&wa).unwrap());
        assert_same_series(&wa, &daut(&wa).unwrap());
        let automaton = Automaton::Wa(wa);
        assert_eq!(try_read(&json("f", &automaton), None).unwrap(), automaton);
    }
}

const CRA: &str = "cra f {\n field Q(r) where r^2 = 2\n registers X, Y\n initial p : Y := r\n p -> q on a : X := (r + 1)*Y - 1/2\n\
                   q -> p on a : X := 0, Y := X\n output q : X + 3\n}";

#[test]
fn json_keeps_a_cra_and_its_field() {
    assert_eq!(try_read(&json("f", &block(CRA)), None).unwrap(), block(CRA));
    assert!(
        maple(&block(CRA).to_wa())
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

#[test]
fn a_word_automaton_starts_with_its_initial_state() {
    let text = "cra f {\n states p, q\n initial q\n p -> p on 0, 2\n q -> p on 2\n q -> q on 0\n output q : -4\n}";
    let Automaton::Cra(mut cra) = block(text) else {
        panic!("a cra block")
    };
    assert_eq!(
        word_automaton(&cra).unwrap(),
        "{0,2}\n\n0 -4\n0 -> 0\n2 -> 1\n\n1 0\n0 -> 1\n2 -> 1\n"
    );
    cra.signature.numeration = vec!["msd_3".parse().ok()];
    assert_same_series(&cra.to_wa(), &word_automaton(&cra).unwrap());
    cra.signature.numeration = vec!["msd_2".parse().ok()];
    assert_eq!(
        word_automaton(&cra).unwrap_err().to_string(),
        "2 is not a digit of `msd_2`"
    );
}

#[test]
fn the_sage_script_keys_its_matrices_by_escaped_letters() {
    let script = sage(
        "f\u{2028}quit()",
        &block("wa f {\n p -> p on b, \"a\\\"\" : 1/2\n}").to_wa(),
    );
    assert!(
        script.starts_with(r#"# Builds the series "f\U00002028quit()" as"#),
        "{script}"
    );
    assert!(
        script.contains(r#""a\"": matrix(K, n, n, {(0, 0): QQ("1/2")}, sparse=False),"#),
        "{script}"
    );
}

#[test]
fn tikz_draws_a_cra_and_refuses_what_tex_cannot_hold() {
    let picture = tikz(&block(CRA)).unwrap();
    assert!(
        picture.contains(r"(s1) edge[bend left=20] node {$a$ $\mid$ $X := 0$ \\ $Y := X$} (s0);"),
        "{picture}"
    );
    let chain: String = (0..100)
        .map(|state| format!("{state} -> {} on a\n", state + 1))
        .collect();
    assert!(
        tikz(&block(&format!("wa f {{\n{chain}}}")))
            .unwrap_err()
            .to_string()
            .contains("at most 100 states")
    );
}

#[test]
fn names_stay_text_in_dot() {
    let drawing = dot(
        "f",
        &block("wa f {\n initial \"\\\\N\\\"]&lt;\"\n p -> p on a, b : 2\n}"),
    );
    assert!(
        drawing.contains(r#"s0 [id="state0", label="\\N\"]&amp;lt;""#),
        "{drawing}"
    );
    assert!(
        drawing.contains(r#"s1 -> s1 [label="a, b | 2"]"#),
        "{drawing}"
    );
}
