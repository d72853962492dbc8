//! The inlay hint at the end of an item's first line.

use super::meaning::Outcome;
use super::{Effort, File, lock};
use crate::report::hint_parts;
use crate::syntax::lexer::{Kind, tokens};
use crate::syntax::{ItemKind, Span, line_end};

/// Whether to show the minimal dimension, the registers and the hull.
pub type HintParts = [bool; 3];

pub const SEPARATOR: &str = " · ";

pub struct Hint {
    pub offset: usize,
    pub label: String,
    pub tooltip: String,
}

pub fn hints(file: &File, span: Span, parts: HintParts) -> Vec<Hint> {
    let items = file.document.items.iter().enumerate();
    let hints = items.filter_map(|(index, item)| {
        let offset =
            Some(place(&file.document.text, item.header)).filter(|offset| span.touches(*offset))?;
        let (label, tooltip) = match item.kind {
            ItemKind::Assert => verdict(file, index)?,
            _ => figures(file, index, parts)?,
        };
        Some(Hint {
            offset,
            label,
            tooltip,
        })
    });
    hints.collect()
}

/// The end of the header's first line, before any comment.
fn place(text: &str, header: Span) -> usize {
    let end = line_end(&text[..header.end()], header.start());
    if end == header.end() {
        return end;
    }
    let code =
        tokens(text, Span::new(header.start(), end)).filter(|token| token.kind != Kind::Comment);
    code.last().map_or(end, |token| token.span.end())
}

fn verdict(file: &File, index: usize) -> Option<(String, String)> {
    match file.meanings[index].outcome() {
        Outcome::Holds => Some(("proved".into(), "This claim was checked exactly.".into())),
        Outcome::Unsettled => Some(not_settled("It is neither proved nor refuted.")),
        _ => None,
    }
}

fn figures(file: &File, index: usize, parts: HintParts) -> Option<(String, String)> {
    if !parts.contains(&true) {
        return None;
    }
    let meaning = &file.meanings[index];
    let Some(series) = meaning.series() else {
        let gave_up = matches!(meaning.outcome(), Outcome::Unsettled)
            && lock(&meaning.attempts).was_tried(Effort::Typing);
        return gave_up
            .then(|| not_settled("This series could not be computed within the limits."));
    };
    let Some(analysis) = series.study.analysis() else {
        let gave_up = lock(&series.study.attempts).was_tried(Effort::Typing);
        return gave_up.then(|| not_settled(&series.study.obstacle()));
    };
    let shown = hint_parts(&analysis.report())
        .into_iter()
        .zip(parts)
        .filter(|(_, shown)| *shown);
    let (labels, tooltips): (Vec<_>, Vec<_>) =
        shown.map(|(part, _)| (part.label, part.tooltip)).unzip();
    Some((labels.join(SEPARATOR), tooltips.join("\n\n")))
}

fn not_settled(cause: &str) -> (String, String) {
    let tooltip = format!("{cause} Its time after a save is the setting wa.analysis.saveBudgetMs.");
    ("not settled".into(), tooltip)
}
