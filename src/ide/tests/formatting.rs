use expect_test::expect;

use super::support::lines;
use crate::ide::edit::Edit;
use crate::ide::formatting::format;
use crate::syntax;

fn edits(text: &str) -> Option<String> {
    let document = syntax::parse(text);
    let show = |edit: Edit| format!("{:?} ⇒ {:?}", document.slice(edit.span), edit.text);
    Some(lines(format(&document)?.into_iter().map(show)))
}

#[test]
fn only_the_lines_that_change_are_replaced() {
    expect![[r#"
        "initial p\n" ⇒ "  initial p\n"
        "  p->p on a\n" ⇒ "  p -> p on a\n"
    "#]]
    .assert_eq(&edits("wa f {\ninitial p\n  final p\n  p->p on a\n}\n").unwrap());
    expect![[r#"
        "\n\n" ⇒ ""
    "#]]
    .assert_eq(&edits("wa f {\n  final p\n\n\n\n  initial p\n}\n").unwrap());
    assert_eq!(edits("wa f { final }"), None);
}
