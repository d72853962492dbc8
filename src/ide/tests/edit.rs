use crate::budget::Budget;
use crate::ide::edit::{apply, replace_item};
use crate::syntax::parse;

#[test]
fn a_replaced_block_leaves_its_comments_above_and_keeps_line_endings() {
    let document = parse(
        "# above\r\nwa f { # why\r\n  # p: reached by ε\r\n  initial p # how\r\n} # after\r\n",
    );
    let edit = replace_item(&document, 0, "wa f {\n}\n", &Budget::unlimited());
    assert_eq!(
        apply(&document.text, &[edit]),
        "# above\r\n# why\r\n# how\r\nwa f {\r\n} # after\r\n"
    );
}

#[test]
fn a_comment_that_only_starts_like_the_printers_is_kept() {
    let comments =
        "# p: reached by even words\n# q: reached by a, see Lemma 3\n# r: never reached\n";
    let document = parse(format!(
        "wa f {{\n{comments}# q: reached by a\ninitial p\np -> q on a\n}}"
    ));
    assert_eq!(
        replace_item(&document, 0, "wa f {}", &Budget::unlimited()).text,
        format!("{comments}wa f {{}}")
    );
}
