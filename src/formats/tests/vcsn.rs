use super::{assert_refused, values};

pub const DAUT: &str = "context = lal_char(a-d), q // ranges\n$ -> p <3>\np q <1/2>a, [b-c]\nq -> q <-1>[^a]\nq -> $ <2>\n";

pub const GV: &str = r#"/* The same series. */ digraph { vcsn_context = "letterset<char_letters(abcd)>, q"
  { node [shape = point]; I0 F }  // marks
  I0 -> p [label = "<3>"]; p -> q [color = red, label = "<1/2>a, " + "b, c"]
  subgraph loops { edge [label = "<-1>[b-d]"] q -> q }
  { q } -> F [label = "<2>"]
}"#;

#[test]
fn both_formats_read_weights_and_classes() {
    for text in [DAUT, GV] {
        assert_eq!(
            values(text, &["", "a", "c", "d", "ad", "aa"]),
            "0 3 6 0 -3 0"
        );
    }
}

#[test]
fn other_semirings_are_refused_by_name() {
    assert_refused(
        &DAUT.replace(", q ", ", zmin "),
        "line 1, column 11: the weights `zmin` are tropical",
    );
    assert_refused(&GV.replace(", q\"", ", b\""), "Boolean");
    assert_refused(
        &DAUT.replace("lal_char", "law_char"),
        "`law_char` are not single letters",
    );
    assert_refused("digraph { 0 -> 1 }", "no `vcsn_context`");
}

#[test]
fn without_a_context_only_an_unambiguous_reading_is_taken() {
    assert_eq!(values("$ 0\n0 0 <2>a\n0 1 a\n0 $\n1 $", &["a"]), "3");
    assert_eq!(values("$ 0\n0 1 a\n1 $", &["a"]), "1");
    assert_refused("$ 0\n0 0 a\n0 1 a\n0 $\n1 $", "Boolean");
}

#[test]
fn empty_word_transitions_are_summed_exactly() {
    let text = |lines: &str| format!("context = lan_char, q\n$ 0\n{lines}\n2 $");
    assert_eq!(
        values(&text("0 1 <2>\\e, a\n1 2 <3>\\e, a"), &["", "a", "aa"]),
        "6 5 1"
    );
    // The cycle has weight -1/6, so each visit to it is worth 6/7.
    assert_eq!(
        values(&text("0 1 <1/2>\\e\n1 0 <-1/3>\\e\n1 2 a"), &["", "a"]),
        "0 3/7"
    );
    assert_eq!(values(&text("0 2 a\n0 3 a\n3 3 \\e"), &["a"]), "1");
}

#[test]
fn a_sum_that_does_not_converge_absolutely_is_refused() {
    let text = |lines: &str| format!("context = lan_char, q\n$ 0\n{lines}\n0 $");
    assert_refused(&text("0 0 <-1>\\e"), "does not converge");
    assert_refused(&text("0 0 <2>\\e"), "does not converge");
    // The two cycles cancel, but only in one order of summation.
    assert_refused(
        &text("0 1 \\e\n1 0 <2/3>\\e\n0 2 \\e\n2 0 <-2/3>\\e"),
        "does not converge",
    );
}

#[test]
fn faults_name_their_cause() {
    assert_refused(
        &DAUT.replace("<1/2>a", "<1/2>e"),
        "`e` is not in the context's alphabet",
    );
    assert_refused(
        &DAUT.replace("<1/2>a", "<0,5>a"),
        "`0,5` is not an exact number",
    );
    assert_refused(&DAUT.replace("<1/2>a", "ab"), "one letter");
    assert_refused(&DAUT.replace("<1/2>a", "\\e"), "lan_char");
    assert_refused(&DAUT.replace("$ <2>", "$ a"), "no letter");
    assert_refused(
        &format!("digraph {}", "{".repeat(200_000)),
        "levels of subgraphs",
    );
    assert_refused(&GV[..GV.len() - 1], "cut short");
}
