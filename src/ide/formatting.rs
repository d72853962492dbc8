//! Formatting as small edits, so that the cursor and marks stay where they are.

use super::edit::Edit;
use crate::syntax::{self, Document, Span};

/// `None` if the text has a syntax error.
pub fn format(document: &Document) -> Option<Vec<Edit>> {
    let formatted = syntax::format(document)?;
    let lines = |text| -> Vec<&str> { str::split_inclusive(text, '\n').collect() };
    let (old, new) = (lines(&document.text), lines(&formatted));
    let same_start = old.iter().zip(&new).take_while(|(a, b)| a == b).count();
    let mut offset = old[..same_start].iter().map(|line| line.len()).sum();
    let (old, new) = (&old[same_start..], &new[same_start..]);
    let same_end = old
        .iter()
        .rev()
        .zip(new.iter().rev())
        .take_while(|(a, b)| a == b)
        .count();
    let (old, new) = (&old[..old.len() - same_end], &new[..new.len() - same_end]);
    // With as many lines as before, each stands alone. Otherwise all that differ go as one.
    let step = if old.len() == new.len() {
        1
    } else {
        old.len().max(new.len())
    };
    let mut edits = Vec::new();
    for first in (0..old.len().max(new.len())).step_by(step) {
        let part = |lines: &[&str]| lines[first..lines.len().min(first + step)].concat();
        let (before, text) = (part(old), part(new));
        let span = Span::new(offset, offset + before.len());
        offset = span.end();
        edits.extend((before != text).then_some(Edit { span, text }));
    }
    Some(edits)
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use super::*;
    use crate::ide::fixture::lines;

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
}
