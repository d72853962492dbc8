//! What handlers and background work share: the open documents and the settings.

use std::cell::LazyCell;
use std::collections::HashMap;
use std::sync::{Arc, Mutex, MutexGuard};
use std::time::Duration;

use tokio::sync::{Notify, Semaphore, watch};
use tokio::task::spawn_blocking;
use tower_lsp::Client;
use tower_lsp::jsonrpc::Result;
use tower_lsp::lsp_types::Url;

use super::capabilities::Support;
use super::errors;
use super::progress::{Progress, Shown};
use super::settings::Settings;
use super::snapshot::Snapshot;
use crate::budget::Budget;
use crate::ide::{Cache, Effort, File, Interests, Task, lock};
use crate::syntax::Span;

/// Requests that compute leave the other workers free for diagnostics.
const MAX_SLOW_REQUESTS: usize = 6;

pub struct Session {
    pub client: Client,
    pub cache: Arc<Cache>,
    pub progress: Arc<Progress>,
    /// Ticks whenever a document, a setting or a result has changed.
    pub changes: watch::Sender<()>,
    pub hints_outdated: Notify,
    pub task_finished: Notify,
    slow_requests: Arc<Semaphore>,
    state: Mutex<State>,
}

#[derive(Default)]
pub struct State {
    pub support: Support,
    pub settings: Settings,
    pub folders: Vec<Url>,
    pub documents: HashMap<Url, OpenDocument>,
    pub running: HashMap<Effort, (Task, Budget)>,
    /// The tasks whose results the documents have not been told of.
    pub finished: Vec<Task>,
}

pub struct OpenDocument {
    pub current: Arc<Snapshot>,
    /// The latest version to have been parsed.
    pub parsed: Option<Arc<File>>,
    /// The version that the last save asked to have checked.
    pub saved: Option<Arc<File>>,
    /// There was a save, and `saved` is still that of the one before.
    pub save_pending: bool,
    /// The user cancelled its analysis. An edit or a save resumes it.
    pub paused: bool,
    pub diagnostics_outdated: Arc<Notify>,
}

impl Drop for OpenDocument {
    /// Wakes the task that publishes its diagnostics, to end it.
    fn drop(&mut self) {
        self.diagnostics_outdated.notify_one();
    }
}

impl OpenDocument {
    /// The version that gets this effort.
    fn version_for(&self, effort: Effort, settings: &Settings) -> Option<&Arc<File>> {
        let as_typed = settings.analyze_on_typing && effort != Effort::Save;
        let file = if as_typed { &self.parsed } else { &self.saved };
        file.as_ref().filter(|_| !self.paused)
    }

    /// Work that a save asked for is dropped once an edit has made it pointless.
    pub fn tasks(&self, effort: Effort, settings: &Settings) -> impl Iterator<Item = Task> {
        let (allowance, interests) = (
            settings.allowance(effort),
            LazyCell::new(|| self.interests()),
        );
        let due = self
            .version_for(effort, settings)
            .into_iter()
            .flat_map(move |file| file.tasks(effort, allowance));
        due.filter(move |task| interests.include(task))
    }

    /// Whether the background is about to spend `effort`, or a lesser one, on a part of `file`.
    fn is_behind(&self, file: &Arc<File>, span: Span, effort: Effort, settings: &Settings) -> bool {
        let is_file =
            |other: Option<&Arc<File>>| other.is_some_and(|other| Arc::ptr_eq(other, file));
        let mut efforts = Effort::ALL.into_iter().filter(|&lesser| lesser <= effort);
        self.save_pending
            || !is_file(self.parsed.as_ref())
            || efforts.any(|effort| {
                is_file(self.version_for(effort, settings))
                    && file.is_behind(effort, settings.allowance(effort), span)
            })
    }

    pub fn interests(&self) -> Interests {
        self.parsed
            .as_ref()
            .map(|file| file.interests())
            .unwrap_or_default()
    }
}

/// Stops a request's work when the request is cancelled, which drops its future.
struct CancelOnDrop(Budget);

impl Drop for CancelOnDrop {
    fn drop(&mut self) {
        self.0.cancel();
    }
}

impl Session {
    pub fn new(client: Client) -> Arc<Self> {
        Arc::new(Self {
            progress: Progress::new(client.clone()),
            client,
            cache: Arc::default(),
            changes: watch::Sender::new(()),
            hints_outdated: Notify::new(),
            task_finished: Notify::new(),
            slow_requests: Arc::new(Semaphore::new(MAX_SLOW_REQUESTS)),
            state: Mutex::default(),
        })
    }

    pub fn state(&self) -> MutexGuard<'_, State> {
        lock(&self.state)
    }

    pub fn settings(&self) -> Settings {
        self.state().settings
    }

    pub fn snapshot(&self, uri: &Url) -> Option<Arc<Snapshot>> {
        Some(self.state().documents.get(uri)?.current.clone())
    }

    pub fn is_current(&self, snapshot: &Snapshot) -> bool {
        let current = self.snapshot(&snapshot.uri);
        current.is_some_and(|current| current.revision == snapshot.revision)
    }

    /// Changes an open document, and has it parsed and its diagnostics published again.
    pub fn update(&self, uri: &Url, change: impl FnOnce(&mut OpenDocument)) {
        match self.state().documents.get_mut(uri) {
            Some(document) => {
                change(document);
                document.paused = false;
                document.diagnostics_outdated.notify_one();
            }
            None => tracing::warn!("{uri} is not open"),
        }
    }

    /// Cancels the work that no document wants any more, and wakes all who wait for a change.
    pub fn changed(&self) {
        let state = &mut *self.state();
        state.running.retain(|_, (task, budget)| {
            let wanted = state
                .documents
                .values()
                .any(|document| document.interests().include(task));
            if !wanted {
                budget.cancel();
            }
            wanted
        });
        self.changes.send_replace(());
    }

    /// Waits, for at most `patience`, until the background has spent up to `effort` on `span`.
    pub async fn caught_up(
        &self,
        snapshot: &Arc<Snapshot>,
        span: Span,
        effort: Effort,
        patience: Duration,
    ) -> Result<()> {
        let mut changes = self.changes.subscribe();
        let file = query(snapshot.clone(), |snapshot| snapshot.file().clone()).await?;
        let is_behind = || {
            let state = self.state();
            let document = state.documents.get(&snapshot.uri);
            let document =
                document.filter(|document| document.current.revision == snapshot.revision);
            document
                .is_some_and(|document| document.is_behind(&file, span, effort, &state.settings))
        };
        let wait = async { while is_behind() && changes.changed().await.is_ok() {} };
        tokio::time::timeout(patience, wait).await.ok();
        Ok(())
    }

    pub fn show_progress(&self, title: String, budget: &Budget) -> Option<Shown> {
        let supported = self.state().support.progress;
        supported.then(|| self.progress.show(title, budget))
    }

    /// Runs a request that computes. With a `title`, the user sees its progress.
    pub async fn compute<T: Send + 'static>(
        &self,
        snapshot: Arc<Snapshot>,
        allowance: Duration,
        title: Option<String>,
        work: impl FnOnce(&Snapshot, &Budget) -> T + Send + 'static,
    ) -> Result<T> {
        let permit = self.slow_requests.clone().acquire_owned().await;
        let budget = Budget::new(allowance);
        let _cancel = CancelOnDrop(budget.clone());
        let _shown = title.and_then(|title| self.show_progress(title, &budget));
        query(snapshot, move |snapshot| {
            let _permit = permit;
            work(snapshot, &budget)
        })
        .await
    }
}

/// Runs `work` on a worker, where a panic costs only this request.
pub async fn query<T: Send + 'static>(
    snapshot: Arc<Snapshot>,
    work: impl FnOnce(&Snapshot) -> T + Send + 'static,
) -> Result<T> {
    let done = spawn_blocking(move || work(&snapshot)).await;
    done.map_err(|_| errors::panicked())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::lsp::text::{Encoding, Text};

    #[tokio::test]
    async fn a_panic_fails_one_request_and_leaves_the_document_usable() {
        let (uri, text) = (
            Url::parse("untitled:1").unwrap(),
            Text::new("wa f {}", Encoding::Utf8),
        );
        let snapshot = Snapshot::new(uri, 1, text, Support::default(), Arc::default());
        let failed: Result<()> = query(snapshot.clone(), |snapshot| {
            let _held = lock(&snapshot.offered);
            panic!("on purpose")
        })
        .await;
        assert_eq!(failed, Err(errors::panicked()));
        let after = query(snapshot, |snapshot| {
            (lock(&snapshot.offered).len(), snapshot.file().name(0))
        })
        .await;
        assert_eq!(after, Ok((0, "f".into())));
    }
}
