//! Shows long work in the client, and lets the user cancel it there.

use std::collections::HashMap;
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, Mutex};
use std::time::Duration;

use tokio::sync::oneshot;
use tokio::time::timeout;
use tower_lsp::Client;
use tower_lsp::lsp_types::{
    ProgressParams, ProgressParamsValue, ProgressToken, WorkDoneProgress, WorkDoneProgressBegin,
    WorkDoneProgressCreateParams, WorkDoneProgressEnd, WorkDoneProgressReport, notification,
    request,
};

use crate::budget::Budget;
use crate::ide::lock;

/// Work shorter than this is not shown. It is also the time between two reports.
const INTERVAL: Duration = Duration::from_millis(300);

pub struct ProgressReporter {
    client: Client,
    next_token: AtomicU64,
    shown: Mutex<HashMap<ProgressToken, Budget>>,
}

/// The work is shown until this is dropped.
pub struct Shown {
    _alive: oneshot::Sender<()>,
}

impl ProgressReporter {
    pub fn new(client: Client) -> Arc<Self> {
        Arc::new(Self {
            client,
            next_token: AtomicU64::new(0),
            shown: Mutex::default(),
        })
    }

    pub fn show(self: &Arc<Self>, title: String, budget: &Budget) -> Shown {
        let (alive, ended) = oneshot::channel();
        tokio::spawn(self.clone().report(title, budget.clone(), ended));
        Shown { _alive: alive }
    }

    pub fn cancel(&self, token: &ProgressToken) {
        if let Some(budget) = lock(&self.shown).get(token) {
            budget.cancel();
        }
    }

    async fn report(
        self: Arc<Self>,
        title: String,
        budget: Budget,
        mut end: oneshot::Receiver<()>,
    ) {
        if timeout(INTERVAL, &mut end).await.is_ok() {
            return;
        }
        let number = self.next_token.fetch_add(1, Ordering::Relaxed);
        let token = ProgressToken::String(format!("wa/{number}"));
        let create = WorkDoneProgressCreateParams {
            token: token.clone(),
        };
        let created = self
            .client
            .send_request::<request::WorkDoneProgressCreate>(create);
        if created.await.is_err() {
            return;
        }
        lock(&self.shown).insert(token.clone(), budget.clone());
        let stage = || Some(budget.progress()).filter(|stage| !stage.is_empty());
        let begin = WorkDoneProgressBegin {
            title,
            cancellable: Some(true),
            message: stage(),
            percentage: None,
        };
        self.send(&token, WorkDoneProgress::Begin(begin)).await;
        while timeout(INTERVAL, &mut end).await.is_err() {
            let report = WorkDoneProgressReport {
                message: stage(),
                ..Default::default()
            };
            self.send(&token, WorkDoneProgress::Report(report)).await;
        }
        lock(&self.shown).remove(&token);
        let end = WorkDoneProgress::End(WorkDoneProgressEnd::default());
        self.send(&token, end).await;
    }

    async fn send(&self, token: &ProgressToken, value: WorkDoneProgress) {
        let params = ProgressParams {
            token: token.clone(),
            value: ProgressParamsValue::WorkDone(value),
        };
        self.client
            .send_notification::<notification::Progress>(params)
            .await;
    }
}
