//! Symbols of one document, and of all `.wa` files of the workspace.

use serde::de::DeserializeOwned;
use serde_json::{Value, json};
use tokio::task::spawn_blocking;
use tower_lsp::jsonrpc::{Error, Result};
use tower_lsp::lsp_types::{self as lsp, DocumentSymbolResponse, SymbolInformation, Url};

use super::errors;
use super::session::Session;
use super::snapshot::Snapshot;
use super::text::Text;
use crate::ide::symbols::{Symbol, SymbolKind, symbols};
use crate::ide::workspace;

const MAX_MATCHES: usize = 500;

pub fn in_document(snapshot: &Snapshot) -> Result<DocumentSymbolResponse> {
    let all = symbols(snapshot.document());
    let (uri, text) = (&snapshot.uri, &snapshot.text);
    if snapshot.support.nested_symbols {
        return typed(all.iter().map(|symbol| nested(symbol, text)).collect())
            .map(DocumentSymbolResponse::Nested);
    }
    let flat = all.iter().flat_map(|parent| {
        let children = parent
            .children
            .iter()
            .map(|child| flat(child, Some(&parent.name), uri, text));
        std::iter::once(flat(parent, None, uri, text)).chain(children)
    });
    typed(flat.collect()).map(DocumentSymbolResponse::Flat)
}

/// The automata whose names match. An open document counts as it is in the editor.
pub async fn in_workspace(session: &Session, query: String) -> Result<Vec<SymbolInformation>> {
    let (open, folders, encoding) = {
        let state = session.state();
        let open: Vec<_> = state
            .documents
            .values()
            .map(|d| d.current.clone())
            .collect();
        let folders: Vec<_> = state
            .folders
            .iter()
            .filter_map(|uri| uri.to_file_path().ok())
            .collect();
        (open, folders, state.support.encoding)
    };
    let search = spawn_blocking(move || {
        let mut found = Vec::new();
        for snapshot in &open {
            let matches = workspace::matching(snapshot.document(), &query);
            found.extend(matches.map(|symbol| flat(&symbol, None, &snapshot.uri, &snapshot.text)));
        }
        let open: Vec<_> = open
            .iter()
            .filter_map(|s| s.uri.to_file_path().ok())
            .collect();
        for (path, document) in workspace::documents(folders, &open) {
            let Ok(uri) = Url::from_file_path(path) else {
                continue;
            };
            let text = Text::new(&document.text, encoding);
            found.extend(
                workspace::matching(&document, &query)
                    .map(|symbol| flat(&symbol, None, &uri, &text)),
            );
            if found.len() >= MAX_MATCHES {
                break;
            }
        }
        found.truncate(MAX_MATCHES);
        typed(found.into())
    });
    search.await.map_err(|_| errors::panicked())?
}

/// The symbol types have a deprecated field and no default, so they are built from JSON.
fn typed<T: DeserializeOwned>(value: Value) -> Result<T> {
    serde_json::from_value(value).map_err(|_| Error::internal_error())
}

fn nested(symbol: &Symbol, text: &Text) -> Value {
    json!({
        "name": symbol.name,
        "detail": symbol.detail,
        "kind": kind(symbol),
        "range": text.range(symbol.span),
        "selectionRange": text.range(symbol.selection),
        "children": Value::from_iter(symbol.children.iter().map(|child| nested(child, text))),
    })
}

fn flat(symbol: &Symbol, container: Option<&str>, uri: &Url, text: &Text) -> Value {
    json!({
        "name": symbol.name,
        "kind": kind(symbol),
        "containerName": container,
        "location": {"uri": uri, "range": text.range(symbol.span)},
    })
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
