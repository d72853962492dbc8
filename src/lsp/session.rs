//! What handlers and background work share: the open documents, the settings and the schedule.

use std::collections::HashMap;
use std::sync::{Arc, Mutex, MutexGuard};

use tokio::sync::{Notify, Semaphore, watch};
use tower_lsp::Client;
use tower_lsp::lsp_types::{ProgressToken, Url};

use super::settings::Settings;
use super::snapshot::Snapshot;
use super::support::Support;
use super::{errors, uri};
use crate::budget::Budget;
use crate::formats::Disk;
use crate::ide::schedule::{Event, Schedule};
use crate::ide::{Cache, lock};

/// So many requests compute at once, which leaves the other workers free for diagnostics.
const SLOW_REQUESTS: usize = 6;

pub struct Session {
    pub client: Client,
    pub cache: Arc<Cache>,
    /// Ticks whenever a version has been parsed, or a setting or a result has changed.
    pub changes: watch::Sender<()>,
    /// The schedule may have instructions.
    pub schedule_changed: Notify,
    pub task_finished: Notify,
    pub hints_outdated: Notify,
    /// Some work has ended, and may have left memory to give back.
    pub work_ended: Notify,
    pub slow_requests: Arc<Semaphore>,
    /// Versions that an edit has replaced are parsed one at a time.
    pub old_versions: Arc<Semaphore>,
    shared: Mutex<Shared>,
}

#[derive(Default)]
pub struct Shared {
    pub support: Support,
    pub settings: Settings,
    pub folders: Vec<Url>,
    pub documents: HashMap<Url, OpenDocument>,
    pub schedule: Schedule<Url>,
    pub finished_tasks: u64,
    /// The work whose progress the client shows, and may cancel.
    pub shown: HashMap<ProgressToken, Budget>,
    /// A document was closed, and the cache may still hold its results.
    pub has_closed: bool,
}

pub struct OpenDocument {
    pub current: Arc<Snapshot>,
    /// There was a save, and the schedule has not heard of it.
    pub save_pending: bool,
    pub diagnostics_outdated: Arc<Notify>,
}

impl Drop for OpenDocument {
    /// Wakes the task that publishes its diagnostics, to end it.
    fn drop(&mut self) {
        self.diagnostics_outdated.notify_one();
    }
}

impl Session {
    pub fn new(client: Client) -> Arc<Self> {
        Arc::new(Self {
            client,
            cache: Cache::new(Arc::new(Disk)),
            changes: watch::Sender::new(()),
            schedule_changed: Notify::new(),
            task_finished: Notify::new(),
            hints_outdated: Notify::new(),
            work_ended: Notify::new(),
            slow_requests: Arc::new(Semaphore::new(SLOW_REQUESTS)),
            old_versions: Arc::new(Semaphore::new(1)),
            shared: Mutex::default(),
        })
    }

    pub fn shared(&self) -> MutexGuard<'_, Shared> {
        lock(&self.shared)
    }

    pub fn settings(&self) -> Settings {
        self.shared().settings
    }

    pub fn snapshot(&self, uri: &Url) -> Option<Arc<Snapshot>> {
        Some(self.shared().documents.get(uri)?.current.clone())
    }

    pub fn is_current(&self, snapshot: &Snapshot) -> bool {
        let current = self.snapshot(&snapshot.uri);
        current.is_some_and(|current| current.revision == snapshot.revision)
    }

    /// Changes an open document, and has it parsed and its diagnostics published again.
    pub fn update(&self, uri: &Url, change: impl FnOnce(&mut OpenDocument)) {
        match self.shared().documents.get_mut(uri) {
            Some(document) => {
                change(document);
                document.diagnostics_outdated.notify_one();
            }
            None => errors::log(&format!("{} is not open", uri::written(uri))),
        }
    }

    pub fn close(&self, uri: &Url) {
        self.shared().documents.remove(uri);
        self.shared().has_closed = true;
        self.tell(Event::Closed(uri.clone()));
        self.wake_requests();
    }

    pub fn tell(&self, event: Event<Url>) {
        self.shared().schedule.handle(event);
        self.schedule_changed.notify_one();
        self.work_ended.notify_one();
    }

    /// Lets each waiting request see whether its wait is over.
    pub fn wake_requests(&self) {
        self.changes.send_replace(());
    }
}
