//! The outline of a document.

use super::limits;
use crate::meaning::Scope;
use crate::syntax::{Document, Item, ItemKind, Span};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SymbolKind {
    Automaton,
    Definition,
    Claim,
    State,
    Register,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Symbol {
    /// As written, so never empty.
    pub name: String,
    pub detail: String,
    pub kind: SymbolKind,
    pub span: Span,
    pub selection: Span,
    pub children: Vec<Symbol>,
}

pub fn symbols(document: &Document) -> Vec<Symbol> {
    document
        .items
        .iter()
        .map(|item| outline(document, item))
        .collect()
}

/// The automata whose names hold the characters of `query` in order, in any case.
pub fn matching(document: &Document, query: &str) -> impl Iterator<Item = Symbol> {
    symbols(document).into_iter().filter(move |symbol| {
        let mut name = symbol.name.chars().flat_map(char::to_lowercase);
        let mut wanted = query.chars().flat_map(char::to_lowercase);
        symbol.kind != SymbolKind::Claim && wanted.all(|wanted| name.any(|c| c == wanted))
    })
}

fn symbol(document: &Document, kind: SymbolKind, detail: &str, span: Span) -> Symbol {
    let words = document
        .slice(span)
        .split_whitespace()
        .flat_map(|word| " ".chars().chain(word.chars()));
    let name = words
        .skip(1)
        .take(limits::OUTLINE_NAME_CHARS.get())
        .collect();
    Symbol {
        name,
        detail: detail.into(),
        kind,
        span,
        selection: span,
        children: Vec::new(),
    }
}

fn outline(document: &Document, item: &Item) -> Symbol {
    let (kind, detail) = match item.kind {
        ItemKind::Wa => (SymbolKind::Automaton, "weighted automaton"),
        ItemKind::Cra => (SymbolKind::Automaton, "cost register automaton"),
        ItemKind::Let => (SymbolKind::Definition, "series"),
        ItemKind::Sequence => (SymbolKind::Definition, "sequence"),
        ItemKind::Assert => (SymbolKind::Claim, "claim"),
    };
    let scope = Scope::of(&document.text, item);
    let states = scope
        .states
        .spans
        .iter()
        .take(limits::OUTLINE_STATES.get())
        .map(|span| symbol(document, SymbolKind::State, "state", *span));
    let registers = scope
        .registers
        .spans
        .iter()
        .map(|span| symbol(document, SymbolKind::Register, "register", *span));
    Symbol {
        span: item.span,
        children: states.chain(registers).collect(),
        ..symbol(document, kind, detail, item.name.unwrap_or(item.header))
    }
}
