use super::{assert_refused, values, warnings};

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

fn one_state(context: &str, label: &str) -> String {
    format!("ctx = {context}, z # weights\n$ 0\n1\n0 0{label}\n0 -> $")
}

#[test]
fn classes_and_parentheses_hold_tuples() {
    let words = ["(p,u)", "(p,v)", "(q,u)", "(q,v)"];
    for (label, expected) in [
        ("<5>[^]", "5 5 5 5"),
        ("<5>(p, u), q|v", "5 0 0 1"),
        ("[p|v-q|v]", "0 1 1 1"),
        ("[^(p,u)q|u]", "0 1 0 1"),
    ] {
        let text = one_state("lat<lal_char(pq), lal<char(uv)>>", label);
        assert_eq!(values(&text, &words), expected, "{label}");
    }
}

#[test]
fn a_range_runs_over_the_alphabet() {
    assert_eq!(
        values(&one_state("lal_char(acegi)", "[a-e]"), &["ace", "g"]),
        "1 0"
    );
    let long = one_state(r"lal<string('aa''b''cc''\xc3\xa9')>", "['aa'-'cc']");
    assert_eq!(values(&long, &["aa b cc", "é"]), "1 0");
    assert!(warnings(&one_state("lal_char", "[a-e]")).contains("code points"));
}

#[test]
fn comments_and_escapes_are_no_letters() {
    let text = one_state(r"lal_char(\nn#)", r"<2>\n, <3>n, <4>\x23 # n");
    assert_eq!(values(&text, &["n", r#""\u{a}""#, r##""#""##]), "3 2 4");
    assert_refused(&one_state("lal_char", r" \q"), "not a letter");
}

#[test]
fn a_lazy_state_is_refused() {
    assert_refused(&GV.replace("I0 -> p", "q [style = dashed] I0 -> p"), "lazy");
    assert_eq!(
        values(&GV.replace("color = red", "style = dashed"), &["a"]),
        "3"
    );
}
