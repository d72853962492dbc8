use std::sync::{Arc, Mutex, mpsc};
use std::time::Duration;

use futures::FutureExt;
use tokio::time::timeout;
use tower_lsp::LspService;
use tower_lsp::jsonrpc::Result;
use tower_lsp::lsp_types::Url;

use crate::budget::Budget;
use crate::ide::lock;
use crate::lsp::errors;
use crate::lsp::server::Server;
use crate::lsp::session::{OpenDocument, Session};
use crate::lsp::snapshot::Snapshot;
use crate::lsp::text::{ColumnUnit, Text};

/// A session without its background work, and two versions of its one document.
fn edited() -> (Arc<Session>, Arc<Snapshot>, Arc<Snapshot>) {
    let found = Mutex::new(None);
    LspService::new(|client| {
        *lock(&found) = Some(Session::new(client.clone()));
        Server::new(client)
    });
    let session = lock(&found).take().unwrap();
    let uri = Url::parse("untitled:1").unwrap();
    let text = |text| Text::new(text, ColumnUnit::Utf8);
    let (support, cache) = (Default::default(), session.cache.clone());
    let old = Snapshot::new(uri.clone(), 1, text("wa f {}"), support, cache);
    let latest = old.next(2, text("wa g {}"));
    let document = OpenDocument {
        current: latest.clone(),
        save_pending: false,
        diagnostics_outdated: Arc::default(),
    };
    session.shared().documents.insert(uri, document);
    (session, old, latest)
}

#[tokio::test]
async fn an_old_version_is_parsed_after_the_latest_and_only_if_it_is_still_wanted() {
    let (session, old, latest) = edited();
    let name = |snapshot: &Snapshot, _: &Budget| snapshot.file().name(0);
    let mut request = Box::pin(session.query(old.clone(), name));
    let moment = Duration::from_millis(50);
    assert!(timeout(moment, &mut request).await.is_err());
    assert!(!old.is_parsed() && !latest.is_parsed());
    latest.file();
    session.wake_requests();
    assert_eq!(request.await, Ok("f".into()));
}

#[tokio::test]
async fn dropping_a_request_stops_its_work() {
    let (session, _, latest) = edited();
    latest.file();
    let (sender, budgets) = mpsc::channel();
    let (resume, resumed) = mpsc::channel::<()>();
    let work = move |_: &Snapshot, budget: &Budget| {
        sender.send(budget.clone()).unwrap();
        resumed.recv().ok();
    };
    let mut request = Box::pin(session.query(latest, work));
    assert!(request.as_mut().now_or_never().is_none());
    let budget = budgets.recv().unwrap();
    assert!(budget.check().is_ok());
    drop(request);
    assert!(budget.check().is_err());
    drop(resume);
}

#[tokio::test]
async fn a_panic_fails_one_request_and_leaves_the_document_usable() {
    let (session, _, latest) = edited();
    latest.file();
    let panicking = |snapshot: &Snapshot, _: &Budget| {
        let _held = lock(&snapshot.offered);
        panic!("on purpose")
    };
    let failed: Result<()> = session.query(latest.clone(), panicking).await;
    assert_eq!(failed, Err(errors::panicked()));
    let after = session.query(latest, |snapshot, _| lock(&snapshot.offered).len());
    assert_eq!(after.await, Ok(0));
}
