use expect_test::expect;

use super::support::{Editor, table};
use crate::ide::navigation::{NameKind, definition, import_at, name_at_cursor, references};
use crate::syntax::tests::with_cursor;

/// The text with brackets around each reference, and a star on the definition.
fn marked(source: &str) -> String {
    let (document, offset) = with_cursor(source);
    let mut text = document.text.to_string();
    for found in references(&document, offset).iter().rev() {
        text.insert(found.span.end(), '>');
        text.insert_str(
            found.span.start(),
            if definition(&document, offset) == Some(found.span) {
                "<*"
            } else {
                "<"
            },
        );
    }
    text
}

#[test]
fn a_name_is_followed_as_far_as_it_reaches_even_through_errors() {
    let sources = [
        "wa f { p| -> \"p\" on p\n states p\n p -> }\nwa g { final p }",
        "cra f { registers X\n X -> X on X : X := 2*|X",
        "let g = |f + f\nwa f { final f }",
        "wa f { alphabet a }\nwa g { alphabet a }\nassert f == '|a'",
        "sequence s {\n s[2*n] = |s[n]\n}\nassert s[1] == 0",
        "sequence s {\n s[2*n] = s[n]\n s[2*n + 1] = |n for n >= 1\n}",
        "let f[n] = sum(i < n, f[|i]) + sum(i < n, i)",
        "let f[n] = |n + sum(i + n == 3, n) + sum(i < n, n)",
    ];
    expect![[r#"
        wa f { p| -> "p" on p⏎ states p⏎ p -> }⏎wa g { final p }  ⇒  wa f { <p> -> <"p"> on p⏎ states <*p>⏎ <p> -> }⏎wa g { final p }
        cra f { registers X⏎ X -> X on X : X := 2*|X  ⇒  cra f { registers <*X>⏎ X -> X on X : <X> := 2*<X>
        let g = |f + f⏎wa f { final f }  ⇒  let g = <f> + <f>⏎wa <*f> { final f }
        wa f { alphabet a }⏎wa g { alphabet a }⏎assert f == '|a'  ⇒  wa f { alphabet <*a> }⏎wa g { alphabet a }⏎assert f == '<a>'
        sequence s {⏎ s[2*n] = |s[n]⏎}⏎assert s[1] == 0  ⇒  sequence <*s> {⏎ <s>[2*n] = <s>[n]⏎}⏎assert <s>[1] == 0
        sequence s {⏎ s[2*n] = s[n]⏎ s[2*n + 1] = |n for n >= 1⏎}  ⇒  sequence s {⏎ s[2*n] = s[n]⏎ s[2*<*n> + 1] = <n> for <n> >= 1⏎}
        let f[n] = sum(i < n, f[|i]) + sum(i < n, i)  ⇒  let f[n] = sum(<*i> < n, f[<i>]) + sum(i < n, i)
        let f[n] = |n + sum(i + n == 3, n) + sum(i < n, n)  ⇒  let f[<*n>] = <n> + sum(i + n == 3, n) + sum(i < <n>, <n>)
    "#]].assert_eq(&table(&sources, marked));
}

#[cfg(unix)]
#[test]
fn an_import_keeps_its_links_unless_it_steps_back_out_of_one() {
    let folder = tempfile::tempdir().unwrap();
    let root = folder.path().canonicalize().unwrap();
    std::fs::create_dir_all(root.join("real/deep/below")).unwrap();
    std::fs::write(root.join("real/deep/in.wa"), "").unwrap();
    std::fs::write(root.join("real/out.wa"), "").unwrap();
    std::os::unix::fs::symlink(root.join("real/deep"), root.join("link")).unwrap();
    let mut editor = Editor::new(Some(&root.join("link/main.wa")));
    for (written, expected) in [
        ("in.wa", Some("link/in.wa")),
        ("./below/../in.wa", Some("link/in.wa")),
        ("../out.wa", Some("real/out.wa")),
        ("below", None),
        ("missing.wa", None),
    ] {
        let file = editor.write(&format!("let f = import \"{written}\""));
        let found = import_at(&file, file.document.text.len() - 1);
        assert_eq!(found, expected.map(|path| root.join(path)), "{written}");
    }
}

#[test]
fn a_word_is_a_keyword_only_in_its_place() {
    let subject = |source| {
        let (document, offset) = with_cursor(source);
        name_at_cursor(&document, offset).map(|target| target.kind)
    };
    assert!(
        matches!(subject("wa f { fi|nal final }"), Some(NameKind::Keyword(text)) if text.contains("final weight"))
    );
    assert_eq!(
        subject("wa f { final fi|nal }"),
        Some(NameKind::State("final".into()))
    );
    assert_eq!(subject("wa f { final p : |2 }"), None);
}
