//! Work that no request waits for: diagnostics, analysis, hint refreshes and watching imports.

use std::cmp::Reverse;
use std::sync::Arc;
use std::time::Duration;

use tokio::sync::Notify;
use tokio::task::spawn_blocking;
use tokio::time::{sleep, timeout};
use tower_lsp::lsp_types::Url;

use super::features;
use super::session::{Session, query};
use crate::budget::{Budget, Stop};
use crate::ide::{Effort, Task};

const IMPORT_POLL: Duration = Duration::from_millis(500);
const REFRESH_GAP: Duration = Duration::from_millis(20);
const REFRESH_PATIENCE: Duration = Duration::from_millis(500);

pub fn start(session: &Arc<Session>) {
    for effort in Effort::ALL {
        tokio::spawn(analyze(session.clone(), effort));
    }
    tokio::spawn(refresh_hints(session.clone()));
    let session = session.clone();
    tokio::spawn(async move {
        loop {
            sleep(IMPORT_POLL).await;
            reload_imports(&session).await;
        }
    });
}

/// Parses one document's latest version and publishes its diagnostics, until it is closed.
/// The versions of a burst that arrive meanwhile are skipped.
pub async fn publish_diagnostics(session: Arc<Session>, uri: Url, outdated: Arc<Notify>) {
    let mut published = None;
    loop {
        outdated.notified().await;
        let (snapshot, saved) = match session.state().documents.get(&uri) {
            Some(open) if Arc::ptr_eq(&open.diagnostics_outdated, &outdated) => {
                (open.current.clone(), open.save_pending)
            }
            _ => return,
        };
        let parse = query(snapshot.clone(), move |snapshot| {
            if saved {
                snapshot.file().mark_saved();
            }
            (snapshot.file().clone(), features::diagnostics(snapshot))
        });
        let Ok((file, diagnostics)) = parse.await else {
            continue;
        };
        if !session.is_current(&snapshot) {
            continue;
        }
        if let Some(document) = session.state().documents.get_mut(&uri) {
            if saved {
                document.save_pending = false;
                document.saved = Some(file.clone());
            }
            document.parsed = Some(file);
        }
        session.changed();
        let latest = Some((snapshot.version, diagnostics.clone()));
        if saved || latest != published {
            published = latest;
            let version = Some(snapshot.version);
            session.client.publish_diagnostics(uri.clone(), diagnostics, version).await;
        }
    }
}

/// Runs all tasks of one effort, one at a time. With a lane for each effort, the first look at
/// an edit never queues behind a long analysis.
async fn analyze(session: Arc<Session>, effort: Effort) {
    let mut changes = session.changes.subscribe();
    loop {
        let Some((task, budget)) = claim(&session, effort) else {
            changes.changed().await.ok();
            continue;
        };
        let shown = session.show_progress(task.title(), &budget);
        let work = (task.clone(), budget.clone());
        spawn_blocking(move || work.0.run(&work.1)).await.ok();
        drop(shown);
        finish(&session, effort, &task, &budget);
        session.changed();
        session.hints_outdated.notify_one();
    }
}

/// Takes the next task, from the document that was edited last.
fn claim(session: &Session, effort: Effort) -> Option<(Task, Budget)> {
    let mut state = session.state();
    let mut documents: Vec<_> = state.documents.values().collect();
    documents.sort_by_key(|document| Reverse(document.current.revision));
    let mut tasks = documents.iter().filter_map(|d| d.next_task(effort, &state.settings));
    let work = (tasks.next()?, Budget::new(state.settings.allowance(effort)));
    state.running.insert(effort, work.clone());
    Some(work)
}

fn finish(session: &Session, effort: Effort, task: &Task, budget: &Budget) {
    let mut state = session.state();
    // The server takes a task off the list when it cancels it, so this was the user.
    let was_listed = state.running.remove(&effort).is_some();
    let interrupted = was_listed && matches!(budget.check(), Err(Stop::Cancelled));
    for document in state.documents.values_mut().filter(|d| d.wants(task)) {
        document.paused |= interrupted;
        document.diagnostics_outdated.notify_one();
    }
}

async fn refresh_hints(session: Arc<Session>) {
    while session.state().support.hint_refresh {
        session.hints_outdated.notified().await;
        // In a task of its own, since tower-lsp panics on the answer to a dropped request.
        let client = session.client.clone();
        let answer = tokio::spawn(async move { client.inlay_hint_refresh().await });
        timeout(REFRESH_PATIENCE, answer).await.ok();
        sleep(REFRESH_GAP).await;
    }
}

/// Takes a new snapshot of each document that has read a file which has changed since.
/// Polling works in every client, and for files outside the workspace.
pub async fn reload_imports(session: &Session) {
    let importers: Vec<_> = {
        let state = session.state();
        // One that waits to be parsed is left alone, or a slow parse would never catch up.
        let idle = state.documents.iter().filter(|(_, document)| !document.save_pending);
        let parsed = idle.filter_map(|(uri, d)| Some((uri, d.parsed.clone()?)));
        parsed.filter(|(_, file)| file.has_imports()).map(|(uri, file)| (uri.clone(), file)).collect()
    };
    for (uri, file) in importers {
        if spawn_blocking(move || file.imports_changed()).await.unwrap_or(false) {
            session.update(&uri, |document| {
                let current = &document.current;
                document.current = current.next(current.version, current.text.clone());
                document.save_pending = true;
            });
            session.hints_outdated.notify_one();
        }
    }
}
