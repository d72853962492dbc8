//! The outline of a document.

use crate::meaning::Scope;
use crate::syntax::{Document, Item, ItemKind, Span};

/// An outline lists no more states than this for one block.
const MAX_STATES: usize = 500;
const MAX_NAME_CHARS: usize = 80;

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

fn symbol(document: &Document, kind: SymbolKind, detail: &str, span: Span) -> Symbol {
    let words = document
        .slice(span)
        .split_whitespace()
        .flat_map(|word| " ".chars().chain(word.chars()));
    let name = words.skip(1).take(MAX_NAME_CHARS).collect();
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
        ItemKind::Assert => (SymbolKind::Claim, "claim"),
    };
    let scope = Scope::of(&document.text, item);
    let states = scope
        .states
        .spans
        .iter()
        .take(MAX_STATES)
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

#[cfg(test)]
mod tests {
    use super::*;
    use crate::syntax::parse;

    #[test]
    fn lists_items_with_their_states_and_registers_despite_errors() {
        let document =
            parse("cra f {\n registers X\n p -> \"\" on\nlet g = f +\nassert  f ==  g\nwa {}");
        let show = |symbol: &Symbol| {
            symbol
                .children
                .iter()
                .fold(symbol.name.clone(), |text, child| text + "/" + &child.name)
        };
        assert_eq!(
            symbols(&document).iter().map(show).collect::<Vec<_>>(),
            ["f/p/\"\"/X", "g", "assert f == g", "wa {"]
        );
    }
}
