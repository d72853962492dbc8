use super::{in_systems, try_read, written};
use crate::algebra::{Scalar, SparseMatrix, SparseVec};
use crate::automata::{Automaton, Letter, Representation, Signature, Wa, compare};
use crate::budget::Budget;
use crate::formats::{Export, Exported, export, json};

#[test]
fn every_export_keeps_the_system_or_says_that_it_cannot() {
    let text = "cra f {\n initial p\n p -> p on (0, 0), (1, 0), (0, 1), (1, 1)\n output p : 3\n}";
    let automaton = in_systems(text, "lsd_fib none");
    for format in Export::ALL {
        let Exported { text, warnings } = written(format, &automaton).unwrap();
        assert!(text.replace('\\', "").contains("lsd_fib"), "{text}");
        let in_comment = matches!(format, Export::Mpl | Export::Daut | Export::Sage);
        assert_eq!(warnings.len(), usize::from(in_comment), "{format:?}");
        if matches!(
            format,
            Export::Mpl | Export::Daut | Export::Sage | Export::Walnut | Export::Json
        ) {
            let read = try_read(&text, None).unwrap();
            assert_eq!(
                read.signature().numeration,
                automaton.signature().numeration
            );
        }
    }
}

#[test]
fn json_keeps_a_system_beside_a_track_of_words() {
    let automaton = in_systems("wa f {\n p -> p on (up, 0)\n}", "none msd_2");
    let text = written(Export::Json, &automaton).unwrap().text;
    assert_eq!(try_read(&text, None).unwrap(), automaton);
}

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
        signature: Signature::over_q(alphabet.iter().map(letter).collect()),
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
