//! Work that no request waits for: diagnostics, the schedule's tasks, hint refreshes, watching
//! imports and giving memory back.

use std::sync::Arc;
use std::time::Duration;

use tokio::sync::Notify;
use tokio::task::spawn_blocking;
use tokio::time::{sleep, timeout};
use tower_lsp::lsp_types::Url;

use super::session::{OpenDocument, Session};
use super::snapshot::Snapshot;
use super::{features, memory, progress};
use crate::budget::Budget;
use crate::ide::schedule::{Event, Instruction, Task};
use crate::ide::{File, Keep};

/// Publishing results takes time linear in a file's items. So after each time, the server waits one
/// millisecond for every so many items, and a large file gets its results in batches.
const ITEMS_PER_MILLISECOND: usize = 64;
const LONGEST_ANNOUNCE_GAP: Duration = Duration::from_millis(250);
const IMPORT_POLL: Duration = Duration::from_millis(500);
/// Some clients ask for all their hints again at each refresh.
const REFRESH_GAP: Duration = Duration::from_millis(20);
const REFRESH_PATIENCE: Duration = Duration::from_millis(500);
/// Memory is kept through a shorter pause than this, since the next keystroke would need it again.
const QUIET: Duration = Duration::from_secs(1);

pub fn start(session: &Arc<Session>) {
    tokio::spawn(follow_schedule(session.clone()));
    tokio::spawn(announce(session.clone()));
    tokio::spawn(refresh_hints(session.clone()));
    tokio::spawn(tidy(session.clone()));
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
        let (snapshot, saved) = match session.shared().documents.get(&uri) {
            Some(open) if Arc::ptr_eq(&open.diagnostics_outdated, &outdated) => {
                (open.current.clone(), open.save_pending)
            }
            _ => return,
        };
        let finished_before = session.shared().finished_tasks;
        let parsing = snapshot.clone();
        let parse = spawn_blocking(move || {
            if saved {
                parsing.file().mark_saved();
            }
            (parsing.file().clone(), features::diagnostics(&parsing))
        });
        let parsed = parse.await.ok().filter(|_| session.is_current(&snapshot));
        // Requests that wait for this parse go on once this task next waits.
        session.wake_requests();
        let Some((file, diagnostics)) = parsed else {
            continue;
        };
        // Tasks that ended during the parse were not announced for this version, since the schedule
        // did not know it yet. So publish once more.
        if schedule(&session, &snapshot, file, saved)
            && session.shared().finished_tasks != finished_before
        {
            outdated.notify_one();
        }
        let latest = Some((snapshot.version, diagnostics.clone()));
        if saved || latest != published {
            published = latest;
            let (client, version) = (&session.client, Some(snapshot.version));
            client
                .publish_diagnostics(uri.clone(), diagnostics, version)
                .await;
        }
    }
}

/// Tells the schedule of a new version or a save, and returns whether there was one.
fn schedule(session: &Session, snapshot: &Snapshot, file: Arc<File>, saved: bool) -> bool {
    let uri = &snapshot.uri;
    let scheduled = session.shared().schedule.file(uri).cloned();
    if !saved && scheduled.is_some_and(|scheduled| snapshot.has(&scheduled)) {
        return false;
    }
    if let Some(document) = session.shared().documents.get_mut(uri) {
        document.save_pending &= !saved;
    }
    session.tell(Event::Changed(uri.clone(), file));
    true
}

async fn follow_schedule(session: Arc<Session>) {
    let mut budgets: [Budget; 3] = Default::default();
    loop {
        let instruction = session.shared().schedule.next_instruction();
        match instruction {
            Some(Instruction::Start(task)) => {
                let budget = Budget::unlimited();
                budgets[task.pass as usize] = budget.clone();
                tokio::spawn(run(session.clone(), task, budget));
            }
            Some(Instruction::Cancel(pass)) => budgets[pass as usize].cancel(),
            None => session.schedule_changed.notified().await,
        }
    }
}

async fn run(session: Arc<Session>, task: Task, budget: Budget) {
    let (pass, for_task) = (task.pass, budget.clone());
    let _shown = progress::show(&session, task.title(), &budget);
    spawn_blocking(move || task.run(&for_task)).await.ok();
    session.tell(match budget.check() {
        Ok(()) => Event::Finished(pass),
        Err(_) => Event::Cancelled(pass),
    });
    session.shared().finished_tasks += 1;
    session.task_finished.notify_one();
}

/// Passes new results on to diagnostics, hints and waiting requests.
async fn announce(session: Arc<Session>) {
    loop {
        session.task_finished.notified().await;
        let mut items = 0;
        let news = session.shared().schedule.take_news();
        for uri in news {
            let shared = session.shared();
            if let Some((open, file)) = shared.documents.get(&uri).zip(shared.schedule.file(&uri)) {
                open.diagnostics_outdated.notify_one();
                items += file.document.items.len();
            }
        }
        session.wake_requests();
        session.hints_outdated.notify_one();
        let gap = Duration::from_millis((items / ITEMS_PER_MILLISECOND) as u64);
        if !gap.is_zero() {
            sleep(gap.min(LONGEST_ANNOUNCE_GAP)).await;
        }
    }
}

async fn refresh_hints(session: Arc<Session>) {
    while session.shared().support.hint_refresh {
        session.hints_outdated.notified().await;
        // In a task of its own, since tower-lsp panics on the answer to a dropped request.
        let client = session.client.clone();
        let answer = tokio::spawn(async move { client.inlay_hint_refresh().await });
        timeout(REFRESH_PATIENCE, answer).await.ok();
        sleep(REFRESH_GAP).await;
    }
}

/// After a pause, drops the results that are of no more use and gives their memory back.
async fn tidy(session: Arc<Session>) {
    loop {
        session.work_ended.notified().await;
        while timeout(QUIET, session.work_ended.notified()).await.is_ok() {}
        let keep = match std::mem::take(&mut session.shared().has_closed) {
            true => Keep::Nothing,
            false => Keep::Small,
        };
        let cache = session.cache.clone();
        let release = move || {
            cache.sweep(keep);
            memory::give_back();
        };
        spawn_blocking(release).await.ok();
    }
}

/// Takes a new snapshot of each document that has read a file which has changed since.
/// Polling works in every client, and for files outside the workspace.
pub async fn reload_imports(session: &Session) {
    for (uri, file) in importers(session) {
        let changed = spawn_blocking(move || file.imports_changed()).await;
        if changed.unwrap_or(false) {
            session.update(&uri, |document| {
                let current = &document.current;
                document.current = current.next(current.version, current.text.clone());
                document.save_pending = true;
            });
            session.hints_outdated.notify_one();
        }
    }
}

fn importers(session: &Session) -> Vec<(Url, Arc<File>)> {
    let shared = session.shared();
    let importer = |(uri, open): (&Url, &OpenDocument)| {
        // One that waits to be parsed is left alone, or a slow parse would never catch up.
        let file = shared.schedule.file(uri).filter(|_| !open.save_pending)?;
        file.may_have_imports().then(|| (uri.clone(), file.clone()))
    };
    shared.documents.iter().filter_map(importer).collect()
}
