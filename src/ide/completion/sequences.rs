//! What only sequences have: systems, variables and rules.

use indexmap::IndexSet;

use super::offer::{Completion, CompletionKind, plain, statement_before};
use crate::syntax::{Document, Item, Role, Span, show_series};

/// The systems to offer besides those that the file names.
const SYSTEMS: [&str; 7] = ["2", "3", "10", "fib", "trib", "pell", "neg_2"];

/// The usual systems in both digit orders, after those that the file names.
pub(super) fn systems(document: &Document, replace: Span) -> Vec<Completion> {
    let mentions = document
        .items
        .iter()
        .flat_map(|item| item.mentions_of(Role::Numeration));
    let elsewhere = mentions.filter(|mention| !mention.span.meets(replace));
    let mut names =
        IndexSet::<String>::from_iter(elsewhere.map(|mention| document.slice(mention.span).into()));
    for order in ["msd", "lsd"] {
        names.extend(SYSTEMS.map(|system| format!("{order}_{system}")));
    }
    let offer = |name| plain(name, CompletionKind::Numeration, "numeration", replace);
    names.into_iter().map(offer).collect()
}

/// The variables in scope at the cursor. An index that finds none gets `n`.
pub(super) fn variables(
    document: &Document,
    item: &Item,
    wanted: Role,
    replace: Span,
) -> Vec<Completion> {
    let Some(statement) = statement_before(item, replace.start()) else {
        return Vec::new();
    };
    // While a line is typed, a scope that is still open ends at the last token before the cursor.
    let cursor = replace.start().min(statement.span.end());
    let in_scope = item
        .variables
        .iter()
        .filter(|variable| variable.scope.touches(cursor));
    let spans = in_scope.map(|variable| item.mentions[variable.mention].span);
    let others = spans.filter(|span| !span.meets(replace));
    let mut names = IndexSet::<&str>::from_iter(others.map(|span| document.slice(span)));
    if names.is_empty() && wanted == Role::Variable {
        names.insert(if document.text[..replace.start()].ends_with('^') {
            "k"
        } else {
            "n"
        });
    }
    let offer = |name: &str| plain(name.into(), CompletionKind::Variable, "variable", replace);
    names.into_iter().map(offer).collect()
}

/// The name of a `sequence`, and a rule for it.
pub(super) fn rule(document: &Document, item: &Item, replace: Span) -> Vec<Completion> {
    let Some(name) = item.name.map(|span| document.name_at(span)) else {
        return Vec::new();
    };
    let name = show_series(&name);
    let text = format!("{name}[2*n] = {name}[n]");
    let literal = name
        .replace('\\', r"\\")
        .replace('$', r"\$")
        .replace('}', r"\}");
    let rule = Completion {
        label: "rule".into(),
        snippet: Some(format!("{literal}[${{1:2*n}}] = ${{0:{literal}[n]}}")),
        ..plain(text.clone(), CompletionKind::Snippet, &text, replace)
    };
    vec![
        plain(name.into_owned(), CompletionKind::Series, "series", replace),
        rule,
    ]
}
