use expect_test::expect;

use super::support::{DIGITS, EVEN_POWERS, WASTEFUL, at_cursor};
use crate::budget::Budget;
use crate::ide::evaluation::{Question, evaluate};

fn run(source: &str, word: &str) -> String {
    ask(source, Question::Word(word.into()))
}

fn ask(source: &str, question: Question) -> String {
    let (file, offset) = at_cursor(source);
    let item = file.choose(None, Some(offset)).unwrap();
    match evaluate(&file, item, &question, &Budget::unlimited()) {
        Ok(evaluation) => serde_json::to_string(&evaluation).unwrap(),
        Err(refusal) => refusal,
    }
}

#[test]
fn a_cra_runs_itself_and_a_wa_its_minimal_cra() {
    expect![[r#"{"name":"wasteful","value":"4","graph":"source","registers":["X","Y"],"steps":[{"letter":null,"state":"only","values":["1","1"]},{"letter":"a","state":"only","values":["2","2"]}]}"#]].assert_eq(&run(&format!("{EVEN_POWERS}|{WASTEFUL}"), "a"));
    expect![[r#"{"name":"even_powers","value":"4","graph":"cra","registers":["X"],"steps":[{"letter":null,"state":"q0","values":["1"]},{"letter":"a","state":"q1","values":["2"]},{"letter":"a","state":"q0","values":["4"]}]}"#]].assert_eq(&run(&format!("|{EVEN_POWERS}{WASTEFUL}"), "aa"));
    expect!["The editor takes words of at most 10000 letters. `wa eval` takes longer ones."]
        .assert_eq(&run(&format!("|{EVEN_POWERS}"), "a^10001"));
}

#[test]
fn a_number_runs_as_its_numeral() {
    let at = |text: &str, typed: &str| ask(&format!("|{text}"), Question::At(typed.into()));
    expect![[r#"{"name":"digits","value":"2","graph":"source","registers":["X"],"steps":[{"letter":null,"state":"q","values":["0"]},{"letter":"0","state":"q","values":["1"]},{"letter":"1","state":"q","values":["2"]}]}"#]].assert_eq(&at(DIGITS, "2^2 - 2"));
    expect![[r#"{"name":"digits","value":"0","graph":"source","registers":[],"steps":[]}"#]]
        .assert_eq(&at(DIGITS, "-1"));
    expect!["the series takes 1 number, and is given 2"].assert_eq(&at(DIGITS, "1, 2"));
    expect!["`1/2` is not a whole number such as 12 or 2^10-1"].assert_eq(&at(DIGITS, "1/2"));
    expect!["`even_powers` has no numeration system. State one: `numeration msd_2` in a block, or `as msd_2` after a definition."].assert_eq(&at(EVEN_POWERS, "2"));
}
