//! How a request waits for its text and its analysis, and runs on a worker.
//!
//! Cancelling a request drops its future. While it waits it has started nothing, and once it works
//! the drop cancels its budget.

use std::sync::Arc;
use std::time::Duration;

use tokio::task::spawn_blocking;
use tokio::time::timeout;
use tower_lsp::jsonrpc::Result;

use super::errors;
use super::session::Session;
use super::snapshot::Snapshot;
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
    /// Waits until the snapshot is parsed. The latest version is parsed for its diagnostics anyway,
    /// and an older one waits for that, by when most requests about it have been cancelled.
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
        let _shown = title.and_then(|title| self.show_progress(title, &budget));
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

#[cfg(test)]
mod tests {
    use std::sync::{Mutex, mpsc};

    use futures::FutureExt;
    use tower_lsp::LspService;
    use tower_lsp::lsp_types::Url;

    use super::*;
    use crate::ide::lock;
    use crate::lsp::server::Server;
    use crate::lsp::session::OpenDocument;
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
}
