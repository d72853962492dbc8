use expect_test::expect;

use super::support::lines;
use crate::ide::selection::selection_ranges;
use crate::syntax::tests::with_cursor;

fn chain(source: &str) -> String {
    let (document, offset) = with_cursor(source);
    let spans = selection_ranges(&document, offset);
    lines(spans.iter().map(|span| document.slice(*span)))
}

#[test]
fn grows_through_expressions_and_rows() {
    expect![[r#"
        Y
        2*Y
        2*Y + 1
        X := 2*Y + 1
        initial q : X := 2*Y + 1
        cra f { initial q : X := 2*Y + 1 }
    "#]]
    .assert_eq(&chain("cra f { initial q : X := 2*|Y + 1 }"));
    expect![[r#"
        2
        [1, 2]
        [[1, 2]]
        matrix a [[1, 2]]
        wa f { matrix a [[1, 2]]
    "#]]
    .assert_eq(&chain("wa f { matrix a [[1, |2]]"));
    assert_eq!(chain("|"), "\n");
}
