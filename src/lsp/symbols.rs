//! Symbols of one document, and of all `.wa` files of the workspace.

#![expect(
    deprecated,
    reason = "the protocol's symbols have a deprecated field, and no default"
)]

use std::path::PathBuf;
use std::sync::Arc;
use std::time::Duration;

use tower_lsp::jsonrpc::Result;
use tower_lsp::lsp_types::{
    self as lsp, DocumentSymbol, DocumentSymbolResponse, Location, SymbolInformation, Url,
};

use super::limits;
use super::outline::{Symbol, SymbolKind, matching, symbols};
use super::requests::on_worker;
use super::session::Session;
use super::snapshot::Snapshot;
use super::text::{ColumnUnit, Text};
use super::uri;
use super::workspace::Walk;
use crate::budget::Budget;
use crate::formats::{Disk, read_text};
use crate::syntax::{Document, parse};

/// The search runs at each keystroke, and the workspace may be a whole home folder.
const SEARCH_TIME: Duration = Duration::from_secs(1);

pub fn in_document(snapshot: &Snapshot) -> DocumentSymbolResponse {
    let all = symbols(snapshot.document());
    let (uri, text) = (&snapshot.uri, &snapshot.text);
    if snapshot.support.nested_symbols {
        let nested = all.iter().map(|symbol| nested(symbol, text));
        return DocumentSymbolResponse::Nested(nested.collect());
    }
    let mut listed = Vec::new();
    for parent in &all {
        listed.push(flat(parent, None, uri, text));
        let children = parent.children.iter();
        listed.extend(children.map(|child| flat(child, Some(parent), uri, text)));
    }
    DocumentSymbolResponse::Flat(listed)
}

/// The automata whose names match. An open document counts as it is in the editor.
pub async fn in_workspace(session: &Session, query: String) -> Result<Vec<SymbolInformation>> {
    let search = SymbolSearch::new(session, query);
    for snapshot in &search.open {
        session.parsed(snapshot).await?;
    }
    on_worker(Budget::new(SEARCH_TIME), move |budget| search.run(budget)).await
}

struct SymbolSearch {
    query: String,
    open: Vec<Arc<Snapshot>>,
    folders: Vec<PathBuf>,
    unit: ColumnUnit,
}

impl SymbolSearch {
    fn new(session: &Session, query: String) -> Self {
        let shared = session.shared();
        let open = shared.documents.values();
        Self {
            query,
            open: open.map(|document| document.current.clone()).collect(),
            folders: shared.folders.iter().filter_map(uri::path).collect(),
            unit: shared.support.unit,
        }
    }

    fn run(&self, budget: &Budget) -> Vec<SymbolInformation> {
        let open = self.open.iter();
        let open_paths: Vec<_> = open.clone().filter_map(|s| uri::path(&s.uri)).collect();
        let in_open = open.flat_map(|s| self.matches(s.document(), &s.uri, &s.text));
        let closed = Walk::new(&self.folders, &open_paths, budget);
        let in_closed = closed.filter_map(|path| self.on_disk(path)).flatten();
        in_open
            .chain(in_closed)
            .take(limits::WORKSPACE_SYMBOLS.get())
            .collect()
    }

    fn on_disk(&self, path: PathBuf) -> Option<Vec<SymbolInformation>> {
        let document = parse(read_text(&Disk, &path).ok()?.text);
        let text = Text::new(&document.text, self.unit);
        Some(self.matches(&document, &Url::from_file_path(path).ok()?, &text))
    }

    fn matches(&self, document: &Document, uri: &Url, text: &Text) -> Vec<SymbolInformation> {
        let found = matching(document, &self.query).take(limits::WORKSPACE_SYMBOLS.get());
        found.map(|symbol| flat(&symbol, None, uri, text)).collect()
    }
}

fn nested(symbol: &Symbol, text: &Text) -> DocumentSymbol {
    let children = symbol.children.iter().map(|child| nested(child, text));
    DocumentSymbol {
        name: symbol.name.clone(),
        detail: Some(symbol.detail.clone()),
        kind: kind(symbol),
        range: text.range(symbol.span),
        selection_range: text.range(symbol.selection),
        children: Some(children.collect()),
        tags: None,
        deprecated: None,
    }
}

fn flat(symbol: &Symbol, parent: Option<&Symbol>, uri: &Url, text: &Text) -> SymbolInformation {
    SymbolInformation {
        name: symbol.name.clone(),
        kind: kind(symbol),
        location: Location::new(uri.clone(), text.range(symbol.span)),
        container_name: parent.map(|parent| parent.name.clone()),
        tags: None,
        deprecated: None,
    }
}

fn kind(symbol: &Symbol) -> lsp::SymbolKind {
    match symbol.kind {
        SymbolKind::Automaton => lsp::SymbolKind::CLASS,
        SymbolKind::Definition => lsp::SymbolKind::FUNCTION,
        SymbolKind::Claim => lsp::SymbolKind::BOOLEAN,
        SymbolKind::State => lsp::SymbolKind::ENUM,
        SymbolKind::Register => lsp::SymbolKind::VARIABLE,
    }
}
