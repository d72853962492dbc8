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
