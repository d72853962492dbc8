use expect_test::expect;

use super::round_trip::{CRA, block};
use super::try_read;
use crate::automata::Automaton;
use crate::budget::Budget;
use crate::formats::{Export, Exported, WriteError, dot, export};

fn written(format: Export, automaton: &Automaton) -> Result<Exported, WriteError> {
    export(format, "f", automaton, &Budget::unlimited())
}

/// `systems` has a name for each track, and any other word for a track without a system.
fn in_systems(text: &str, systems: &str) -> Automaton {
    let mut automaton = block(text);
    automaton.signature_mut().numeration = systems
        .split_whitespace()
        .map(|name| name.parse().ok())
        .collect();
    automaton
}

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

#[test]
fn a_word_automaton_starts_with_its_initial_state_and_has_every_digit() {
    let text = "cra f {\n states p, q\n initial q\n p -> p on 0, 2\n q -> p on 2\n q -> q on 0\n output q : -4\n}";
    let walnut = |systems| written(Export::Walnut, &in_systems(text, systems)).map(|out| out.text);
    assert_eq!(
        walnut("").unwrap(),
        "{0,2}\n\n0 -4\n0 -> 0\n2 -> 1\n\n1 0\n0 -> 1\n2 -> 1\n"
    );
    assert_eq!(
        walnut("msd_3").unwrap(),
        "msd_3\n\n0 -4\n0 -> 0\n1 -> 1\n2 -> 1\n\n1 0\n0 -> 1\n1 -> 1\n2 -> 1\n"
    );
    assert_eq!(
        walnut("msd_2").unwrap_err().to_string(),
        "2 is not a digit of `msd_2`"
    );
}

#[test]
fn a_word_automaton_has_no_state_that_only_invalid_numerals_reach() {
    let text = "cra f {\n initial p\n p -> p on 0\n p -> q on 1\n q -> p on 0\n q -> r on 1\n r -> r on 0, 1\n output q : 1\n}";
    let expected = "msd_fib\n\n0 0\n0 -> 0\n1 -> 1\n\n1 1\n0 -> 0\n";
    let exported = written(Export::Walnut, &in_systems(text, "msd_fib")).unwrap();
    assert_eq!((&*exported.text, exported.warnings.len()), (expected, 0));

    let valued = text.replace("\n}", "\n output r : 5\n}");
    let exported = written(Export::Walnut, &in_systems(&valued, "msd_fib")).unwrap();
    assert_eq!(exported.text, expected);
    assert!(exported.warnings[0].contains("no numerals"));
    assert!(
        written(Export::Walnut, &in_systems(&valued, "msd_2"))
            .unwrap()
            .text
            .contains("\n2 5\n")
    );
}

#[test]
fn walnut_is_warned_of_leading_zeros() {
    let parity = "cra f {\n initial p\n p -> q on 0\n q -> p on 0\n p -> p on 1\n q -> q on 1\n output q : 1\n}";
    let exported = written(Export::Walnut, &in_systems(parity, "msd_2")).unwrap();
    assert!(
        exported.warnings[0]
            .starts_with("values change with leading zeros: ε gives 0, and 0 gives 1")
    );
}

#[test]
fn latex_shows_the_vectors_and_matrices() {
    let text = "wa f {\n initial [1, 0]\n matrix 0 [[1, -1/2], [0, 2]]\n final [0, 1]\n}";
    expect![[r#"
        A word's value is $f(a_1 \cdots a_n) = \lambda\, \mu(a_1) \cdots \mu(a_n)\, \rho$.
        The words are numerals in $\mbox{msd\_2}$.
        \[ \lambda = \left(\begin{array}{rr}
          1 & 0
        \end{array}\right) \]
        \[ \mu(0) = \left(\begin{array}{rr}
          1 & -\frac{1}{2} \\
          0 & 2
        \end{array}\right) \]
        \[ \rho = \left(\begin{array}{r}
          0 \\
          1
        \end{array}\right) \]
    "#]]
    .assert_eq(
        &written(Export::Latex, &in_systems(text, "msd_2"))
            .unwrap()
            .text,
    );
}

#[test]
fn the_sage_script_keys_its_matrices_by_escaped_letters() {
    let script = export(
        Export::Sage,
        "f\u{2028}quit()",
        &block("wa f {\n p -> p on b, \"a\\\"\" : 1/2\n}"),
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

#[test]
fn tikz_draws_a_cra_and_refuses_what_tex_cannot_hold() {
    let picture = written(Export::Tikz, &block(CRA)).unwrap().text;
    assert!(
        picture.contains(r"(s1) edge[bend left=20] node {$a$ $\mid$ $X := 0$ \\ $Y := X$} (s0);"),
        "{picture}"
    );
    let chain: String = (0..100)
        .map(|state| format!("{state} -> {} on a\n", state + 1))
        .collect();
    assert!(
        written(Export::Tikz, &block(&format!("wa f {{\n{chain}}}")))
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
