//! The outline of a document.

use tower_lsp::lsp_types::{DocumentSymbol, SymbolKind};

use super::limits;
use super::text::Text;
use crate::meaning::Scope;
use crate::syntax::{Document, Item, ItemKind, Span};

/// Each item, with its states and registers.
pub fn symbols(document: &Document, text: &Text) -> Vec<DocumentSymbol> {
    let outline = |item: &Item| {
        let scope = Scope::of(&document.text, item);
        let states = scope.states.spans.iter().take(limits::OUTLINE_STATES.get());
        let states = states.map(|&span| (SymbolKind::ENUM, "state", span));
        let registers = scope.registers.spans.iter();
        let registers = registers.map(|&span| (SymbolKind::VARIABLE, "register", span));
        let child = |(kind, detail, span)| symbol(document, text, kind, detail, span);
        DocumentSymbol {
            children: Some(states.chain(registers).map(child).collect()),
            ..of_item(document, text, item)
        }
    };
    document.items.iter().map(outline).collect()
}

/// The automata whose names hold the characters of `query` in order, in any case.
pub fn matching(
    document: &Document,
    text: &Text,
    query: &str,
) -> impl Iterator<Item = DocumentSymbol> {
    let automata = document
        .items
        .iter()
        .filter(|item| item.kind != ItemKind::Assert);
    let symbols = automata.map(|item| of_item(document, text, item));
    symbols.filter(|symbol| {
        let mut name = symbol.name.chars().flat_map(char::to_lowercase);
        let mut wanted = query.chars().flat_map(char::to_lowercase);
        wanted.all(|wanted| name.any(|c| c == wanted))
    })
}

fn of_item(document: &Document, text: &Text, item: &Item) -> DocumentSymbol {
    let (kind, detail) = match item.kind {
        ItemKind::Wa => (SymbolKind::CLASS, "weighted automaton"),
        ItemKind::Cra => (SymbolKind::CLASS, "cost register automaton"),
        ItemKind::Let => (SymbolKind::FUNCTION, "series"),
        ItemKind::Sequence => (SymbolKind::FUNCTION, "sequence"),
        ItemKind::Assert => (SymbolKind::BOOLEAN, "claim"),
    };
    let name = item.name.unwrap_or(item.header);
    DocumentSymbol {
        range: text.range(item.span),
        ..symbol(document, text, kind, detail, name)
    }
}

/// Its name is the text at `span`, so it is never empty.
#[expect(
    deprecated,
    reason = "the struct has a deprecated field, and no default"
)]
fn symbol(
    document: &Document,
    text: &Text,
    kind: SymbolKind,
    detail: &str,
    span: Span,
) -> DocumentSymbol {
    let words = document.slice(span).split_whitespace();
    let name = words
        .flat_map(|word| " ".chars().chain(word.chars()))
        .skip(1);
    let range = text.range(span);
    DocumentSymbol {
        name: name.take(limits::OUTLINE_NAME_CHARS.get()).collect(),
        detail: Some(detail.into()),
        kind,
        range,
        selection_range: range,
        children: Some(Vec::new()),
        tags: None,
        deprecated: None,
    }
}
