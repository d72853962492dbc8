use expect_test::expect;

use super::support::lines;
use crate::ide::folding::{Fold, folds};
use crate::syntax::parse;

#[test]
fn folds_what_covers_several_lines() {
    let document =
        parse("# a\n# b\n\n# c\nwa f {}\nsequence s {\n}\nwa g { # d\n # e\n matrix a [\n]");
    let show = |fold: Fold| format!("{:?}", (document.slice(fold.span), fold.comment));
    expect![[r##"
        ("# a\n# b", true)
        ("sequence s {\n}", false)
        ("wa g { # d\n # e\n matrix a [\n]", false)
        ("matrix a [\n]", false)
    "##]]
    .assert_eq(&lines(folds(&document).into_iter().map(show)));
}
