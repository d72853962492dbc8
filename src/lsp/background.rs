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
use crate::budget::Budget;
use crate::ide::{Effort, Task};

const MAX_PLANNED: usize = 1024;
/// Sets the gap between two batches of results.
const ITEMS_PER_MILLISECOND: usize = 64;
const MAX_ANNOUNCE_GAP: Duration = Duration::from_millis(250);
const IMPORT_POLL: Duration = Duration::from_millis(500);
const REFRESH_GAP: Duration = Duration::from_millis(20);
const REFRESH_PATIENCE: Duration = Duration::from_millis(500);

pub fn start(session: &Arc<Session>) {
    for effort in Effort::ALL {
        tokio::spawn(analyze(session.clone(), effort));
    }
    tokio::spawn(announce(session.clone()));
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
            session
                .client
                .publish_diagnostics(uri.clone(), diagnostics, version)
                .await;
        }
    }
}

/// Runs all tasks of one effort, one at a time. With a lane for each effort, the first look at
/// an edit never queues behind a long analysis.
async fn analyze(session: Arc<Session>, effort: Effort) {
    let mut changes = session.changes.subscribe();
    loop {
        let tasks = plan(&session, effort);
        let is_idle = tasks.is_empty();
        for task in tasks {
            run(&session, effort, task).await;
            if changes.has_changed().unwrap_or(true) {
                break;
            }
        }
        // A result can make further tasks due, and a chain of definitions must not wait for a batch at each link.
        if is_idle {
            changes.changed().await.ok();
        }
        changes.mark_unchanged();
    }
}

/// The next tasks, from the document that was edited last.
fn plan(session: &Session, effort: Effort) -> Vec<Task> {
    let state = session.state();
    let mut documents: Vec<_> = state.documents.values().collect();
    documents.sort_by_key(|document| Reverse(document.current.revision));
    documents
        .iter()
        .flat_map(|document| document.tasks(effort, &state.settings))
        .take(MAX_PLANNED)
        .collect()
}

async fn run(session: &Session, effort: Effort, task: Task) {
    let budget = Budget::unlimited();
    session
        .state()
        .running
        .insert(effort, (task.clone(), budget.clone()));
    let _shown = session.show_progress(task.title(), &budget);
    let work = (task.clone(), budget.clone());
    spawn_blocking(move || work.0.run(&work.1)).await.ok();
    // The server takes a task off the list when it cancels it, so this was the user.
    let interrupted = session.state().running.remove(&effort).is_some() && budget.check().is_err();
    if interrupted {
        for document in session.state().documents.values_mut() {
            document.paused |= document.interests().include(&task);
        }
        session.changed();
    }
    session.state().finished.push(task);
    session.task_finished.notify_one();
}

/// Passes new results on to diagnostics, hints and the lanes. Each of them then goes through all items, so a file of
/// thousands of blocks gets its results in batches.
async fn announce(session: Arc<Session>) {
    loop {
        session.task_finished.notified().await;
        let finished = std::mem::take(&mut session.state().finished);
        let mut items = 0;
        for document in session.state().documents.values() {
            let interests = document.interests();
            if finished.iter().any(|task| interests.include(task)) {
                document.diagnostics_outdated.notify_one();
                items += document
                    .parsed
                    .as_ref()
                    .map_or(0, |file| file.document.items.len());
            }
        }
        drop(finished);
        session.changed();
        session.hints_outdated.notify_one();
        if items >= ITEMS_PER_MILLISECOND {
            sleep(
                Duration::from_millis((items / ITEMS_PER_MILLISECOND) as u64).min(MAX_ANNOUNCE_GAP),
            )
            .await;
        }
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
        let idle = state
            .documents
            .iter()
            .filter(|(_, document)| !document.save_pending);
        let parsed = idle.filter_map(|(uri, d)| Some((uri, d.parsed.clone()?)));
        parsed
            .filter(|(_, file)| file.has_imports())
            .map(|(uri, file)| (uri.clone(), file))
            .collect()
    };
    for (uri, file) in importers {
        if spawn_blocking(move || file.imports_changed())
            .await
            .unwrap_or(false)
        {
            session.update(&uri, |document| {
                let current = &document.current;
                document.current = current.next(current.version, current.text.clone());
                document.save_pending = true;
            });
            session.hints_outdated.notify_one();
        }
    }
}
