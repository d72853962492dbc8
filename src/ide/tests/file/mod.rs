mod budget;

use expect_test::expect;

use super::support::{Editor, described, lines};
use crate::budget::Budget;
use crate::ide::imports::Home;
use crate::ide::{findings, hints};
use crate::syntax::Span;

#[test]
fn swapping_two_names_changes_what_uses_them() {
    let mut editor = Editor::new(None);
    let values = [["f", "g"], ["g", "f"]].map(|[first, second]| {
        let text = format!("let {first} = 2\nlet {second} = 3\nlet h = f - g");
        let series = editor.settle(&text).cached[2].series().unwrap();
        let value = series.model.automaton.eval(&[], &Budget::unlimited());
        value.unwrap().to_string()
    });
    assert_eq!(values, ["-1", "1"]);
}

#[test]
fn a_remote_document_has_no_import_errors() {
    let mut editor = Editor::new(None);
    editor.home = Home::Remote;
    let text = "let f = import \"x.wa\"\nlet g = f\nassert g == 1\nassert 1 == 2\n\
                let h = 1 as msd_own\nassert h[0] == 1";
    let file = editor.settle(text);
    let hints = hints::hints(&file, Span::new(0, text.len()), Default::default());
    let labels = lines(hints.iter().map(|hint| &hint.label));
    expect![[r#"
        not computed
        not computed
        not checked
        not computed
        not checked
        false-claim at `assert 1 == 2`: this claim is false: the left side is 1 and the right side is 2
    "#]].assert_eq(&(labels + &described(&file, &findings::diagnostics(&file))));
}
