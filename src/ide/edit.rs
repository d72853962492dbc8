//! Changes to a document's text. None loses a comment that the user wrote, and all use the
//! document's line ending.

use std::cell::LazyCell;

use rustc_hash::FxHashSet;

use crate::budget::Budget;
use crate::meaning::lower;
use crate::syntax::{Document, Span, is_state_comment, line_end, line_start, print};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Edit {
    pub span: Span,
    pub text: String,
}

/// The text after edits that do not overlap.
#[cfg(feature = "lsp")]
pub fn apply(text: &str, edits: &[Edit]) -> String {
    let mut edits: Vec<_> = edits.iter().collect();
    edits.sort_by_key(|edit| edit.span);
    let (mut result, mut done) = (String::new(), 0);
    for edit in edits {
        result.extend([&text[done..edit.span.start()], &edit.text]);
        done = edit.span.end();
    }
    result + &text[done..]
}

/// Replaces an item with printed text. Its comments move above, except those that the printer wrote
/// for its states.
pub fn replace_item(document: &Document, index: usize, generated: &str, budget: &Budget) -> Edit {
    let span = document.items[index].span;
    let comments = document
        .comments_in(span)
        .iter()
        .map(|comment| document.slice(*comment));
    let printed = LazyCell::new(|| printed_comments(document, index, budget));
    let written = comments
        .filter(|comment| !(is_state_comment(comment) && printed.contains(comment.trim_end())));
    let lines: Vec<_> = written.chain(generated.lines()).collect();
    Edit {
        span,
        text: lines.join(document.line_ending()),
    }
}

/// Adds an item below the one at `index`, and below its comment.
pub(super) fn add_item(document: &Document, index: usize, generated: &str) -> Edit {
    let span = document.items[index].span;
    let mut lines: Vec<String> = generated.lines().map(String::from).collect();
    let next = document.items.get(index + 1);
    if next.is_some_and(|next| next.span.start() < line_end(&document.text, span.end())) {
        lines.push(String::new());
    }
    insert_after(document, span, &lines)
}

/// A name for the sequence of the series `name`, which the file does not use.
pub(super) fn sequence_name(document: &Document, name: &str) -> String {
    let mut fresh = format!("{name}_sequence");
    while document.find(&fresh).is_some() {
        fresh.push('_');
    }
    fresh
}

/// What the printer says of a block's states. A comment that only looks like one of these is the
/// user's.
fn printed_comments(document: &Document, index: usize, budget: &Budget) -> FxHashSet<String> {
    let text = lower(document, index, budget)
        .unwrap_or_default()
        .automaton
        .map(|automaton| print("", &automaton))
        .unwrap_or_default();
    text.lines()
        .map(str::trim)
        .filter(|line| line.starts_with('#'))
        .map(String::from)
        .collect()
}

/// A line break and the indentation of the line at `offset`.
fn next_line(document: &Document, offset: usize) -> String {
    let before = &document.text[line_start(&document.text, offset)..offset];
    let indent = &before[..before.len() - before.trim_start_matches([' ', '\t']).len()];
    [document.line_ending(), indent].concat()
}

/// Replaces a statement with others, or with none.
pub(super) fn replace_statement(document: &Document, span: Span, statements: &[String]) -> Edit {
    let (text, separator) = (&*document.text, next_line(document, span.start()));
    let comments = document
        .comments_in(span)
        .iter()
        .flat_map(|comment| [document.slice(*comment), &separator]);
    let replacement = comments.collect::<String>() + &statements.join(&separator);
    let line = Span::new(line_start(text, span.start()), line_end(text, span.end()));
    if replacement.is_empty() && document.slice(line).trim() == document.slice(span) {
        let line_break = if text[line.end()..].starts_with("\r\n") {
            2
        } else {
            usize::from(line.end() < text.len())
        };
        return Edit {
            span: Span::new(line.start(), line.end() + line_break),
            text: replacement,
        };
    }
    Edit {
        span,
        text: replacement,
    }
}

/// Adds statements after the one at `span`, and after its comment.
pub(super) fn insert_after(document: &Document, span: Span, statements: &[String]) -> Edit {
    let end = line_end(&document.text, span.end());
    let rest = document.text[span.end()..end].trim_start();
    let at = if rest.is_empty() || rest.starts_with('#') {
        end
    } else {
        span.end()
    };
    let separator = next_line(document, span.start());
    Edit {
        span: Span::at(at),
        text: statements
            .iter()
            .flat_map(|statement| [separator.as_str(), statement])
            .collect(),
    }
}

/// Adds a statement before the one at `span`.
pub(super) fn insert_before(document: &Document, span: Span, statement: &str) -> Edit {
    Edit {
        span: Span::at(span.start()),
        text: [statement, &next_line(document, span.start())].concat(),
    }
}
