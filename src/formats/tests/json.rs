use super::{CRA, assert_refused, try_read};
use crate::budget::Budget;
use crate::formats::{Export, export, json};
use crate::syntax::tests::automaton;

#[test]
fn json_keeps_a_cra_and_its_field() {
    assert_eq!(
        try_read(&json("f", &automaton(CRA)), None).unwrap(),
        automaton(CRA)
    );
    assert!(
        export(Export::Mpl, "f", &automaton(CRA), &Budget::unlimited())
            .unwrap_err()
            .to_string()
            .contains("Q(r)")
    );
}

#[test]
fn faults_in_json_have_a_place() {
    let text = json("f", &automaton(CRA));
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
