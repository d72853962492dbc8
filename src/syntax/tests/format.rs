use super::{SAMPLE, automata, diagnostics, mutated};
use crate::syntax::lexer::{Kind, tokens};
use crate::syntax::{Span, format, parse};

fn formatted(text: &str) -> String {
    format(&parse(text)).unwrap_or_else(|| panic!("{:?} in\n{text}", diagnostics(text)))
}

#[test]
fn tidy_text_stays() {
    assert_eq!(formatted(SAMPLE), SAMPLE);
    assert_eq!(formatted(""), "");
    for ending in ["\r\n", "\r"] {
        let text = format!("\u{feff}{}", SAMPLE.replace('\n', ending));
        assert_eq!(formatted(&text), text);
    }
}

#[test]
fn spaces_lines_and_signs_are_tidied() {
    let text = "\n\nwa f\n{\n\n\tinitial[1,2,]\nmatrix a[[1,−20],[3 * 4,5]]  \n\n\n#c  \nfinal [ 1 , - 1 ]}let g=2*f^2\n\n\nassert g( a )==1";
    let tidy = "wa f {\n  initial [1, 2]\n  matrix a [\n    [  1, -20],\n    [3*4,   5],\n  ]\n\n  #c\n  final [1, -1]\n}\n\nlet g = 2 * f^2\n\nassert g(a) == 1\n";
    assert_eq!(formatted(text), tidy);
}

#[test]
fn the_letter_hash_is_told_from_a_comment_on_its_line() {
    let tidy = formatted("let f = ('#'+'a')^* # note\n");
    assert!(tidy.starts_with("let f = ('#' + 'a')^* "), "{tidy}");
    assert!(tidy.ends_with(" # note\n"), "{tidy}");
}

#[test]
fn one_long_entry_does_not_pad_its_column() {
    let text = format!(
        "wa f {{\n  matrix a [\n    [{}, 10],\n    [1,  2],\n  ]\n}}\n",
        "7".repeat(41)
    );
    assert_eq!(formatted(&text), text);
}

#[test]
fn text_with_a_syntax_error_is_left_alone() {
    assert_eq!(format(&parse("wa f { initial }")), None);
}

/// The comments, and the tokens other than commas.
fn content(text: &str) -> (Vec<&str>, Vec<(Kind, &str)>) {
    let all = || tokens(text, Span::new(0, text.len()));
    let code =
        all().filter(|token| !matches!(token.kind, Kind::Comment | Kind::Newline | Kind::Comma));
    (
        all()
            .filter(|token| token.kind == Kind::Comment)
            .map(|token| text[token.span.range()].trim_end())
            .collect(),
        code.map(
            |token| match token.kind.is_name() || token.kind == Kind::Decimal {
                true => (token.kind, &text[token.span.range()]),
                false => (token.kind, ""),
            },
        )
        .collect(),
    )
}

#[test]
fn formatting_is_idempotent_and_keeps_comments_and_meaning() {
    let (mut rng, mut tried) = (fastrand::Rng::with_seed(4), 0);
    for _ in 0..3000 {
        let text = mutated(&mut rng);
        let Some(once) = format(&parse(text.as_str())) else {
            continue;
        };
        assert_eq!(formatted(&once), once, "from\n{text}");
        assert_eq!(content(&once), content(&text));
        assert_eq!(automata(&once), automata(&text));
        tried += 1;
    }
    assert!(tried > 200, "{tried}");
}
