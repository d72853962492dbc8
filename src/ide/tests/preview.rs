use expect_test::expect;

use super::support::{EVEN_POWERS, WASTEFUL, analyzed, at_cursor, lines, table};
use crate::budget::Budget;
use crate::ide::preview::preview;
use crate::report;
use crate::syntax::Span;

fn pictures(source: &str) -> String {
    let (file, offset) = at_cursor(source);
    let item = file.choose(None, Some(offset)).unwrap();
    let shown = preview(&file, item, Span::start, &Budget::unlimited()).unwrap();
    let pictures = shown.graphs.iter().map(|picture| {
        let states = picture
            .states
            .iter()
            .map(|state| (&state.name, state.range));
        format!("{}: {:?}", picture.title, Vec::from_iter(states))
    });
    lines(pictures) + &serde_json::to_string(&shown.fronts).unwrap()
}

#[test]
fn states_link_to_the_source_only_where_they_are_its_own() {
    expect![[r#"
        Source: 2 states: [("p", Some(27)), ("q", Some(46))]
        Minimal WA: 2 states: [("p", Some(27)), ("q", Some(46))]
        Minimal CRA: 2 states, 1 register: [("q0", None), ("q1", None)]
        {"linear":{"pairs":[[1,2],[2,1]],"complete":true},"affine":{"pairs":[[1,2],[2,1]],"complete":true}}"#]].assert_eq(&pictures(&format!("|{EVEN_POWERS}")));
    expect![[r#"
        Source: 1 state, 2 registers: [("only", Some(42))]
        Minimal WA: 1 state: [("X", None)]
        Minimal CRA: 1 state, 1 register: [("only", None)]
        {"linear":{"pairs":[[1,1]],"complete":true},"affine":{"pairs":[[1,1]],"complete":true}}"#]]
    .assert_eq(&pictures(&format!("|{WASTEFUL}")));
}

#[test]
fn a_sequence_of_one_variable_has_its_terms() {
    let sources = [
        "let f[n] = n^2 / 2 as lsd_3",
        "let f = (10^400 * '1' + '0')^* as msd_2",
        "let f[m, n] = m as msd_2",
        "let f = 'a'",
    ];
    let terms = |text: &str| {
        let shown = preview(&analyzed(text), 0, Span::start, &Budget::unlimited()).unwrap();
        let last = shown.terms.last().map(|term| report::shortened(term, 8));
        format!(
            "{:?}: {} terms, to {last:?}",
            shown.numeration,
            shown.terms.len()
        )
    };
    expect![[r#"
        let f[n] = n^2 / 2 as lsd_3  ⇒  ["lsd_3"]: 128 terms, to Some("16129/2")
        let f = (10^400 * '1' + '0')^* as msd_2  ⇒  ["msd_2"]: 7 terms, to Some("10000000…")
        let f[m, n] = m as msd_2  ⇒  ["msd_2", "msd_2"]: 0 terms, to None
        let f = 'a'  ⇒  []: 0 terms, to None
    "#]]
    .assert_eq(&table(&sources, terms));
}
