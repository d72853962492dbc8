//! Symbols of one document, and of all `.wa` files of the workspace.

use std::path::PathBuf;
use std::time::Duration;

use tower_lsp::jsonrpc::Result;
use tower_lsp::lsp_types::*;

use super::outline::{matching, symbols};
use super::requests::on_worker;
use super::session::Session;
use super::snapshot::Snapshot;
use super::text::Text;
use super::workspace::Walk;
use super::{limits, uri};
use crate::budget::Budget;
use crate::formats::{Disk, read_text};
use crate::syntax::{Document, parse};

/// The search runs at each keystroke, and the workspace may be a whole home folder.
const SEARCH_TIME: Duration = Duration::from_secs(1);

pub fn in_document(snapshot: &Snapshot) -> DocumentSymbolResponse {
    let all = symbols(snapshot.document(), &snapshot.text);
    if snapshot.support.nested_symbols {
        return DocumentSymbolResponse::Nested(all);
    }
    let mut listed = Vec::new();
    for parent in &all {
        listed.push(flat(parent, None, &snapshot.uri));
        let children = parent.children.iter().flatten();
        listed.extend(children.map(|child| flat(child, Some(parent), &snapshot.uri)));
    }
    DocumentSymbolResponse::Flat(listed)
}

/// The automata whose names match. An open document counts as it is in the editor.
pub async fn in_workspace(session: &Session, query: String) -> Result<Vec<SymbolInformation>> {
    let open = Vec::from_iter(
        session
            .shared()
            .documents
            .values()
            .map(|d| d.current.clone()),
    );
    let folders = Vec::from_iter(session.shared().folders.iter().filter_map(uri::path));
    let (unit, most) = (
        session.shared().support.unit,
        limits::WORKSPACE_SYMBOLS.get(),
    );
    for snapshot in &open {
        session.parsed(snapshot).await?;
    }
    let search = move |budget: &Budget| {
        let matches = |document: &Document, text: &Text, uri: &Url| {
            let found = matching(document, text, &query).take(most);
            Vec::from_iter(found.map(|symbol| flat(&symbol, None, uri)))
        };
        let on_disk = |path: PathBuf| {
            let document = parse(read_text(&Disk, &path).ok()?.text);
            let text = Text::new(&document.text, unit);
            Some(matches(&document, &text, &Url::from_file_path(path).ok()?))
        };
        let open_paths = Vec::from_iter(open.iter().filter_map(|s| uri::path(&s.uri)));
        let in_open = open.iter().map(|s| matches(s.document(), &s.text, &s.uri));
        let in_closed = Walk::new(&folders, &open_paths, budget).filter_map(on_disk);
        in_open.chain(in_closed).flatten().take(most).collect()
    };
    on_worker(Budget::new(SEARCH_TIME), search).await
}

#[expect(
    deprecated,
    reason = "the struct has a deprecated field, and no default"
)]
fn flat(symbol: &DocumentSymbol, parent: Option<&DocumentSymbol>, uri: &Url) -> SymbolInformation {
    SymbolInformation {
        name: symbol.name.clone(),
        kind: symbol.kind,
        location: Location::new(uri.clone(), symbol.range),
        container_name: parent.map(|parent| parent.name.clone()),
        tags: None,
        deprecated: None,
    }
}
