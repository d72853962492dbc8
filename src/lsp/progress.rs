//! Shows long work in the client, and lets the user cancel it there.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};
use std::time::Duration;

use tokio::sync::oneshot;
use tokio::time::timeout;
use tower_lsp::lsp_types::*;

use super::session::Session;
use crate::budget::Budget;

/// Work shorter than this is not shown. It is also the time between two reports.
const INTERVAL: Duration = Duration::from_millis(300);

/// The work is shown until the result is dropped.
pub fn show(session: &Arc<Session>, title: String, budget: &Budget) -> oneshot::Sender<()> {
    let (shown, end) = oneshot::channel();
    if session.shared().support.progress {
        tokio::spawn(report(session.clone(), title, budget.clone(), end));
    }
    shown
}

async fn report(
    session: Arc<Session>,
    title: String,
    budget: Budget,
    mut end: oneshot::Receiver<()>,
) {
    static TOKENS: AtomicU64 = AtomicU64::new(0);
    if timeout(INTERVAL, &mut end).await.is_ok() {
        return;
    }
    let token = ProgressToken::String(format!("wa/{}", TOKENS.fetch_add(1, Ordering::Relaxed)));
    let client = &session.client;
    let create = WorkDoneProgressCreateParams {
        token: token.clone(),
    };
    let created = client.send_request::<request::WorkDoneProgressCreate>(create);
    if created.await.is_err() {
        return;
    }
    let send = |value| {
        client.send_notification::<notification::Progress>(ProgressParams {
            token: token.clone(),
            value: ProgressParamsValue::WorkDone(value),
        })
    };
    session.shared().shown.insert(token.clone(), budget.clone());
    let stage = || Some(budget.progress()).filter(|stage| !stage.is_empty());
    let begin = WorkDoneProgressBegin {
        title,
        cancellable: Some(true),
        message: stage(),
        percentage: None,
    };
    send(WorkDoneProgress::Begin(begin)).await;
    while timeout(INTERVAL, &mut end).await.is_err() {
        let report = WorkDoneProgressReport {
            message: stage(),
            ..Default::default()
        };
        send(WorkDoneProgress::Report(report)).await;
    }
    session.shared().shown.remove(&token);
    send(WorkDoneProgress::End(WorkDoneProgressEnd::default())).await;
}
