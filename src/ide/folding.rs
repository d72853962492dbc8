//! What an editor can fold: blocks, statements of several lines, and runs of comment lines.

use crate::syntax::{Document, Span, line_end, line_start};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Fold {
    /// It covers two lines or more.
    pub span: Span,
    pub comment: bool,
}

pub fn folds(document: &Document) -> Vec<Fold> {
    let text = &*document.text;
    let blocks = document
        .items
        .iter()
        .filter(|item| item.has_braces())
        .map(|item| item.span);
    let statements = document
        .items
        .iter()
        .flat_map(|item| &item.statements)
        .map(|statement| statement.span);
    let alone = |comment: &&Span| {
        text[line_start(text, comment.start())..comment.start()]
            .trim_start_matches('\u{feff}')
            .trim()
            .is_empty()
    };
    let comments: Vec<Span> = document.comments.iter().filter(alone).copied().collect();
    let adjacent = |above: &Span, below: &Span| {
        matches!(
            &text[above.end()..line_start(text, below.start())],
            "\n" | "\r" | "\r\n"
        )
    };
    let runs = comments.chunk_by(adjacent).map(|run| Fold {
        span: run[0].to(run[run.len() - 1]),
        comment: true,
    });
    let mut folds: Vec<_> = blocks
        .chain(statements)
        .map(|span| Fold {
            span,
            comment: false,
        })
        .chain(runs)
        .collect();
    folds.retain(|fold| line_end(&text[..fold.span.end()], fold.span.start()) < fold.span.end());
    folds.sort_by_key(|fold| fold.span);
    folds
}
