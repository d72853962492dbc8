use expect_test::expect;

use super::support::table;
use crate::automata::compare;
use crate::budget::Budget;
use crate::ide::edit::apply;
use crate::ide::quick_fixes::fixes;
use crate::syntax::tests::{automata, automaton, diagnostics, mutated, with_cursor};
use crate::syntax::{Code, Span, parse};

/// The text after the fix whose title starts with `title`.
#[track_caller]
fn fixed(source: &str, title: &str) -> String {
    let (document, offset) = with_cursor(source);
    let offered = fixes(&document, Span::at(offset), &Budget::unlimited());
    let fix = offered
        .iter()
        .find(|fix| fix.title.starts_with(title))
        .unwrap_or_else(|| panic!("{offered:?}"));
    apply(&document.text, &fix.edits)
}

#[test]
fn corrects_what_is_misspelt() {
    let sources = [
        "wa f { states even, odd\n final ev|ne",
        "cra f { registers X, Y\n output q : |x }",
        "wa f { int|ial p }",
        "ass|rt f == 1",
        "wa fib {}\nlet g = fb|i",
        "let g = |a^*",
        "wa f { final p : 0,|5 }",
    ];
    expect![[r#"
        wa f { states even, odd⏎ final ev|ne  ⇒  wa f { states even, odd⏎ final even
        cra f { registers X, Y⏎ output q : |x }  ⇒  cra f { registers X, Y⏎ output q : X }
        wa f { int|ial p }  ⇒  wa f { initial p }
        ass|rt f == 1  ⇒  assert f == 1
        wa fib {}⏎let g = fb|i  ⇒  wa fib {}⏎let g = fib
        let g = |a^*  ⇒  let g = 'a'^*
        wa f { final p : 0,|5 }  ⇒  wa f { final p : 0.5 }
    "#]]
    .assert_eq(&table(&sources, |source| fixed(source, "Change to")));
}

#[test]
fn declares_a_name() {
    assert_eq!(
        fixed("wa f { states p # c\n final |q }", "Declare"),
        "wa f { states p, q # c\n final q }"
    );
    assert_eq!(
        fixed("wa f { alphabet a\n p -> p on (0,| 1) }", "Declare"),
        "wa f { alphabet a, (0, 1)\n p -> p on (0, 1) }"
    );
    assert_eq!(
        fixed("cra f {\r\n  initial q : |X := 1\r\n}", "Declare"),
        "cra f {\r\n  registers X\r\n  initial q : X := 1\r\n}"
    );
}

#[test]
fn makes_a_cra_total() {
    let source =
        "cra f {\n  states |p, sink\n  initial p\n  p -> sink on a\n  sink -> p on b # c\n}";
    let loops = fixed(source, "Add the missing transitions, as loops");
    assert!(
        loops.ends_with("# c\n  p -> p on b\n  sink -> sink on a\n}"),
        "{loops}"
    );
    let sink = fixed(source, "Add the missing transitions, to a new");
    assert!(
        sink.contains("states p, sink, sink_\n")
            && sink.ends_with("sink -> sink_ on a\n  sink_ -> sink_ on a, b\n}"),
        "{sink}"
    );
    assert_eq!((diagnostics(&loops), diagnostics(&sink)), (vec![], vec![]));
}

#[test]
fn merges_repeats_and_keeps_their_comments() {
    assert_eq!(
        fixed(
            "wa f {\n  p -> q on a, b : 1/2 # one\n  p -> p on a\n  p -> q on |b : 1/2\n  p -> q on b # two\n  final\n}",
            "Merge"
        ),
        "wa f {\n  p -> q on a : 1/2\n  p -> q on b : 2 # one\n  p -> p on a\n   # two\n  final\n}"
    );
    assert_eq!(
        fixed(
            "wa f { field Q(r) where r^2 = 2\n final p, |p : r }",
            "Merge"
        ),
        "wa f { field Q(r) where r^2 = 2\n final p : 2*r }"
    );
}

#[test]
fn removes_useless_states_and_keeps_the_alphabet() {
    assert_eq!(
        fixed(
            "wa f {\n  initial p, |q : 2\n  final p\n  q -> r on b\n  # kept\n  p -> p on a\n}",
            "Remove the 2"
        ),
        "wa f {\n  alphabet b, a\n  initial p : 2\n  final p\n  # kept\n  p -> p on a\n}"
    );
    assert!(
        fixed(
            "wa |f { initial [1, 0]\n final [3, 1] }",
            "Remove the useless"
        )
        .contains("final [3]")
    );
    assert_eq!(
        fixed(
            "cra |f {\n initial p\n p -> p on a\n q -> p on a\n}",
            "Remove"
        ),
        "cra f {\n initial p\n p -> p on a\n}"
    );
}

#[test]
fn switches_between_the_forms() {
    let source = "wa f { # why\n initial p\n final q\n p -> |q on a : 2\n}";
    let matrices = fixed(source, "Rewrite as matrices");
    assert!(
        matrices.starts_with("# why\nwa f {") && matrices.contains("[0, 2],"),
        "{matrices}"
    );
    let graph = fixed(&matrices.replace("wa f", "wa |f"), "Rewrite as a graph");
    assert_eq!(automaton(&graph), automaton(&source.replace('|', "")));
    assert_eq!(graph.matches('#').count(), 3, "{graph}");
}

#[test]
fn no_fix_changes_a_series_or_breaks_a_file() {
    let (mut rng, mut applied) = (fastrand::Rng::with_seed(9), 0);
    for _ in 0..300 {
        let text = mutated(&mut rng);
        let (document, before) = (parse(text.as_str()), automata(&text));
        for fix in document
            .items
            .iter()
            .flat_map(|item| fixes(&document, item.span, &Budget::unlimited()))
        {
            let changed = apply(&text, &fix.edits);
            assert!(
                parse(changed.as_str()).well_formed || !document.well_formed,
                "{fix:?} in\n{text}"
            );
            if matches!(
                fix.fixes,
                None | Some(Code::UselessState | Code::RepeatedTransition)
            ) {
                let after = automata(&changed);
                assert_eq!(after.len(), before.len(), "{fix:?} in\n{text}");
                assert!(before.iter().zip(&after).all(|(f, g)| compare(
                    &f.to_wa(),
                    &g.to_wa(),
                    &Budget::unlimited()
                ) == Ok(None)));
                applied += 1;
            }
        }
    }
    assert!(applied > 300, "{applied}");
}
