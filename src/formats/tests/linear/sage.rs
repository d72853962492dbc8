use crate::automata::Automaton;
use crate::budget::Budget;
use crate::formats::tests::{CRA, assert_refused, try_read, values, values_of, warnings};
use crate::formats::{Export, export};
use crate::syntax::tests::automaton;

/// The number that a binary word writes, from its least significant digit.
pub const IDENTITY: [&str; 6] = [
    "R = RegularSequenceRing(2, QQ)\nf = R((matrix([[2, 0], [0, 1]]), matrix([[2, 1], [0, 1]])), vector([1, 0]), vector([0, 1]))",
    "sage: Seq2 = kRegularSequenceSpace(2, ZZ)\nsage: S = Seq2([Matrix(ZZ, 2, [2,0,0,1]), Matrix([[2,1],[0,1]])],\n....: right=vector([0, 1]), left=vector([1, 0])); S\n2-regular sequence 0, 1, 2, ...",
    "RegularSequenceRing(k=2, coefficient_ring=ZZ)(([[2, 0], [0, 1]], [[2, 1], [0, 1]]), (1, 0), (0, 1))",
    "from sage.combinat.regular_sequence import RegularSequenceRing\nK = QQ; d = 2\nM1 = matrix(K, d, d, [2, 0, 0, 1])\nM0 = matrix([[2, 0], [1, 1]])\nright = vector([1, 0])\nleft = vector([0, 1])\nf = RegularSequenceRing(2, K)([M1, M0.transpose()], right, left).minimized()",
    "mu = {}\nmu[1] = matrix(2, 2, {(0, 0): 2, (0, 1): QQ('2/2'), (1, 1): 1})\nmu[0] = matrix([[2, 0], [0, 1]])\nf = RegularSequenceRing(2, QQ)(mu, [1, 0], right=[0, 1])",
    "R = RegularSequenceRing(2, QQ, minimize_results=False)\nf = R({1: [[2, 1], [0, 1]], 0: [[2, 0], [0, 1]]}, [1, 0], [0, 1], allow_degenerated_sequence=True)",
];

fn script(automaton: &Automaton) -> String {
    export(Export::Sage, "f", automaton, &Budget::unlimited())
        .unwrap()
        .text
}

#[test]
fn a_regular_sequence_is_read_in_sages_order() {
    for text in IDENTITY {
        assert_eq!(values(text, &["011", "110"]), "6 3", "{text}");
        let read = try_read(text, None).unwrap();
        assert_eq!(read.signature().numeration, ["lsd_2".parse().ok()]);
        assert_eq!(warnings(text), "");
    }
    let most_significant_first =
        "RegularSequenceRing(2, ZZ)(([[1, 0], [0, 2]], [[1, 1], [0, 2]]), (1, 0), (0, 1))";
    assert!(warnings(most_significant_first).contains("the other order"));
}

#[test]
fn a_recognizable_series_takes_the_letters_of_its_space() {
    let text = "Rec = RecognizableSeriesSpace(ZZ, 'ab')\nmu = (identity_matrix(2), matrix([[0, 3], [0, 0]]))\nf = Rec(mu, (1, 0), (0, 1))\ng = Rec(mu, (0, 1), (0, 1))";
    assert_refused(text, "line 4, column 1: this is a second series");
    let f = try_read(text, Some("f")).unwrap();
    assert_eq!(values_of(&f, &["a", "aba", "bb"]), "0 3 0");
    assert!(f.signature().numeration.is_empty());
    assert_refused(&text.replace("'ab'", "[1, 0]"), "a dictionary");
    let mention =
        "# For RegularSequenceRing(2, ZZ)\nv = vector([2])\nM0 = matrix([[3]])\nw = vector([1])";
    assert_eq!(values(mention, &["0"]), "6");
}

#[test]
fn a_call_that_could_mean_another_series_is_refused() {
    let text = IDENTITY[0];
    for (old, new, cause) in [
        ("2, QQ", "2, GF(2)", "`GF` is not defined"),
        ("2, QQ", "3, QQ", "each of the 3 letters"),
        (", vector([0, 1])", "", "lacks the argument `right`"),
        ("vector([0, 1])", "left=vector([0, 1])", "once each"),
        ("vector([0, 1])", "vector([0, 1, 0])", "expected 2 entries"),
        (
            "[[2, 1], [0, 1]]",
            "[[2]]",
            "2 by 2 matrix for the letter 1",
        ),
        ("1]))\n", "1])).partial_sums()", "not understood"),
        ("1]))\n", "1])) * 2", "not understood"),
        ("1]))\n", "1]))\nf = 2", "defined twice"),
        ("R =", "# numeration: msd_2\nR =", "contradicts"),
    ] {
        assert_refused(&format!("{text}\n").replace(old, new), cause);
    }
}

#[test]
fn the_export_reads_back_with_its_field_and_system() {
    for text in [
        &CRA.replace("Q(r) where r^2", "Q(phi) where phi^2")
            .replace(":= r", ":= phi")
            .replace("(r +", "(-2/3*phi +"),
        "wa f {\n numeration msd_3\n initial p\n final q\n p -> q on 2 : -1/2\n q -> q on 0, 1 : 3\n}",
        "wa f {\n initial p\n final p\n p -> p on (0, a), 0 : 3\n}",
        "wa f {\n numeration lsd_2\n initial p\n final p\n p -> p on 0, 1 : 3\n}",
        "wa f {\n numeration msd_fib\n initial p\n final p\n p -> p on (1, 0), (0, 0) : 3\n}",
    ] {
        let automaton = automaton(text);
        let (wa, read) = (
            automaton.to_wa(),
            try_read(&script(&automaton), None).unwrap(),
        );
        assert_eq!(read.signature(), &wa.signature);
        assert_eq!(read.to_wa().representation, wa.representation);
    }
}

#[test]
fn the_export_needs_regular_sequence_only_after_series() {
    let text = script(&automaton(
        "wa f {\n numeration msd_2\n initial p\n final p\n p -> p on 0, 1\n}",
    ));
    let (before, after) = text.split_once("\nseries = ").unwrap();
    assert!(!before.contains("regular_sequence") && after.contains("except ImportError"));
    for edited in [
        text.replace("msd_2", "lsd_2"),
        text.replace(".transpose()", ""),
    ] {
        assert_refused(&edited, "only as `wa` exports them");
    }
    assert_refused(&format!("{text}series = 2 * series"), "not understood");
}

#[test]
fn the_sage_script_keys_its_matrices_by_escaped_letters() {
    let script = export(
        Export::Sage,
        "f\u{2028}quit()",
        &automaton("wa f {\n p -> p on b, \"a\\\"\" : 1/2\n}"),
        &Budget::unlimited(),
    )
    .unwrap()
    .text;
    assert!(
        script.starts_with(r#"# Builds the series "f\U00002028quit()" as"#),
        "{script}"
    );
    assert!(
        script.contains(r#""a\"": matrix(K, n, n, {(0, 0): QQ("1/2")}, sparse=False),"#),
        "{script}"
    );
}
