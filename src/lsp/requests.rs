//! How a request waits for its text and its analysis, and runs on a worker.
//!
//! Cancelling a request drops its future. While it waits it has started nothing, and once it works
//! the drop cancels its budget.

use std::sync::Arc;
use std::time::Duration;

use tokio::task::spawn_blocking;
use tokio::time::timeout;
use tower_lsp::jsonrpc::Result;

use super::session::Session;
use super::snapshot::Snapshot;
use super::{errors, progress};
use crate::budget::Budget;
use crate::ide::Pass;
use crate::syntax::Span;

struct CancelOnDrop(Budget);

impl Drop for CancelOnDrop {
    fn drop(&mut self) {
        self.0.cancel();
    }
}

/// Runs `work` on a worker, where a panic fails only the caller. Dropping the future cancels
/// `budget`.
pub async fn on_worker<T: Send + 'static>(
    budget: Budget,
    work: impl FnOnce(&Budget) -> T + Send + 'static,
) -> Result<T> {
    let _cancel = CancelOnDrop(budget.clone());
    let done = spawn_blocking(move || work(&budget)).await;
    done.map_err(|_| errors::panicked())
}

impl Session {
    /// Waits until the snapshot is parsed. The latest version is parsed anyway, for its
    /// diagnostics. An older one is parsed only after it, since most requests about it are
    /// cancelled by then.
    pub async fn parsed(&self, snapshot: &Arc<Snapshot>) -> Result<()> {
        let mut changes = self.changes.subscribe();
        let is_latest_pending = || {
            let latest = self.snapshot(&snapshot.uri);
            latest.is_some_and(|latest| !latest.is_parsed())
        };
        while !snapshot.is_parsed() {
            if is_latest_pending() {
                changes.changed().await.ok();
                continue;
            }
            let turn = self.old_versions.clone().acquire_owned().await;
            if !is_latest_pending() {
                let snapshot = snapshot.clone();
                let parse = move |_: &Budget| {
                    snapshot.file();
                    drop(turn);
                };
                on_worker(Budget::unlimited(), parse).await?;
            }
        }
        Ok(())
    }

    /// Waits, for at most `patience`, until `span` has had the passes up to `last`.
    pub async fn caught_up(
        &self,
        snapshot: &Arc<Snapshot>,
        span: Span,
        last: Pass,
        patience: Duration,
    ) -> Result<()> {
        self.parsed(snapshot).await?;
        let mut changes = self.changes.subscribe();
        let wait = async {
            while self.is_behind(snapshot, span, last) && changes.changed().await.is_ok() {}
        };
        timeout(patience, wait).await.ok();
        Ok(())
    }

    /// The schedule does nothing more for a version that an edit has replaced.
    fn is_behind(&self, snapshot: &Snapshot, span: Span, last: Pass) -> bool {
        let (shared, uri) = (self.shared(), &snapshot.uri);
        let is_scheduled = shared
            .schedule
            .file(uri)
            .is_some_and(|file| snapshot.has(file));
        shared.documents.get(uri).is_some_and(|document| {
            document.current.revision == snapshot.revision
                && (document.save_pending
                    || !is_scheduled
                    || shared.schedule.is_behind(uri, span, last))
        })
    }

    /// Runs a request that needs only a walk through the text.
    pub async fn query<T: Send + 'static>(
        &self,
        snapshot: Arc<Snapshot>,
        work: impl FnOnce(&Snapshot, &Budget) -> T + Send + 'static,
    ) -> Result<T> {
        self.parsed(&snapshot).await?;
        let unless_cancelled =
            move |budget: &Budget| budget.check().is_ok().then(|| work(&snapshot, budget));
        let answer = on_worker(Budget::unlimited(), unless_cancelled).await?;
        self.work_ended.notify_one();
        answer.ok_or_else(errors::panicked)
    }

    /// Runs a request that computes. With a `title`, the user sees its progress.
    pub async fn compute<T: Send + 'static>(
        self: &Arc<Self>,
        snapshot: Arc<Snapshot>,
        time: Duration,
        title: Option<String>,
        work: impl FnOnce(&Snapshot, &Budget) -> T + Send + 'static,
    ) -> Result<T> {
        self.parsed(&snapshot).await?;
        let permit = self.slow_requests.clone().acquire_owned().await;
        let allowance = self.settings().policy.allowing(time);
        let budget = allowance.within(&Budget::unlimited());
        let _shown = title.map(|title| progress::show(self, title, &budget));
        let session = self.clone();
        let compute = move |budget: &Budget| {
            let answer = work(&snapshot, budget);
            drop(permit);
            session.work_ended.notify_one();
            answer
        };
        on_worker(budget, compute).await
    }
}
