//! Which work runs when: a state machine that takes [`Event`]s and gives [`Instruction`]s.
//!
//! It has no thread and no clock. Each [`Pass`] runs one task at a time, beside the other passes,
//! so the first pass over an edit never waits for a long analysis. A caller with threads takes
//! instructions until there are none. A caller with one thread takes one, runs its task, and
//! reports.

mod queue;
mod task;

use std::cmp::Reverse;
use std::sync::Arc;

use self::queue::{Priority, WorkQueue};
pub use self::task::Task;
use self::task::Work;
use super::file::File;
use super::pass::{Allowance, Pass, Policy};
#[cfg(feature = "lsp")]
use crate::syntax::Span;

/// What the caller tells the schedule. `K` names a document.
#[cfg_attr(not(feature = "lsp"), expect(dead_code))]
pub enum Event<K> {
    /// A document has a new version, or the same one after [`File::mark_saved`].
    Changed(K, Arc<File>),
    Closed(K),
    Configured(Policy),
    /// The task of this pass has returned.
    Finished(Pass),
    /// The same, after its budget was cancelled. Unless the schedule asked for that, it was
    /// the user's wish, and the documents that wanted the task pause until they change.
    Cancelled(Pass),
}

/// What the schedule asks of the caller.
pub enum Instruction {
    Start(Task),
    /// Cancel the budget of the task of this pass.
    #[cfg_attr(not(feature = "lsp"), expect(dead_code))]
    Cancel(Pass),
}

pub struct Schedule<K> {
    policy: Policy,
    /// The one that changed last is at the end.
    documents: Vec<Tracked<K>>,
    /// The task of each pass.
    running: [Option<Running>; 3],
}

struct Tracked<K> {
    key: K,
    queue: WorkQueue,
    paused: bool,
    /// There are results that the caller has not been told of.
    has_news: bool,
}

struct Running {
    work: Work,
    allowance: Allowance,
    /// `None` if no document holds the work.
    rank: Option<Rank>,
    /// It was told to stop, and has not returned yet.
    is_cancelled: bool,
}

/// The least goes first: by priority, and then the document that changed last.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Rank {
    priority: Priority,
    document: Reverse<usize>,
}

impl<K> Default for Schedule<K> {
    fn default() -> Self {
        Self {
            policy: Policy::default(),
            documents: Vec::new(),
            running: Default::default(),
        }
    }
}

impl<K: Clone + PartialEq> Schedule<K> {
    /// A new version costs time linear in its items, and a task that returns a constant on average.
    pub fn handle(&mut self, event: Event<K>) {
        let brings_results = matches!(event, Event::Finished(_) | Event::Cancelled(_));
        match event {
            Event::Changed(key, file) => self.change(key, file),
            Event::Closed(key) => self.documents.retain(|document| document.key != key),
            Event::Configured(policy) => {
                self.policy = policy;
                self.rewind();
            }
            Event::Finished(pass) => self.finish(pass, false),
            Event::Cancelled(pass) => self.finish(pass, true),
        }
        for document in &mut self.documents {
            let has_moved = document.queue.advance(&self.policy);
            document.has_news |= has_moved && brings_results;
        }
        for running in self.running.iter_mut().flatten() {
            if !brings_results || running.rank.is_none() {
                running.rank = ranks(&self.documents, &running.work).min();
            }
        }
    }

    /// The next thing to do, from the earliest pass that has one.
    pub fn next_instruction(&mut self) -> Option<Instruction> {
        Pass::ALL
            .into_iter()
            .find_map(|pass| self.instruction_for(pass))
    }

    /// The pass of the task that an idle caller would be given next.
    #[cfg(any(feature = "web", test))]
    pub fn next_pass(&self) -> Option<Pass> {
        Pass::ALL
            .into_iter()
            .find(|&pass| self.most_urgent(pass).is_some())
    }

    /// The documents whose diagnostics or hints may have changed since the last call.
    pub fn take_news(&mut self) -> Vec<K> {
        let documents = self.documents.iter_mut();
        let take = |document: &mut Tracked<K>| {
            std::mem::take(&mut document.has_news).then(|| document.key.clone())
        };
        documents.filter_map(take).collect()
    }

    /// The latest version of a document.
    #[cfg(feature = "lsp")]
    pub fn file(&self, key: &K) -> Option<&Arc<File>> {
        Some(&self.tracked(key)?.queue.file)
    }

    /// Whether a pass up to `last` could still change a hint in that part of a document.
    #[cfg(feature = "lsp")]
    pub fn is_behind(&self, key: &K, span: Span, last: Pass) -> bool {
        let active = self.tracked(key).filter(|document| !document.paused);
        active.is_some_and(|document| document.queue.is_behind(span, last, &self.policy))
    }

    #[cfg(feature = "lsp")]
    fn tracked(&self, key: &K) -> Option<&Tracked<K>> {
        self.documents.iter().find(|document| document.key == *key)
    }

    fn change(&mut self, key: K, file: Arc<File>) {
        let index = self.documents.iter().position(|known| known.key == key);
        let previous = index.map(|index| self.documents.remove(index));
        let previous = previous.as_ref();
        self.documents.push(Tracked {
            key,
            queue: WorkQueue::new(file, previous.map(|previous| &previous.queue)),
            paused: false,
            has_news: previous.is_some_and(|previous| previous.has_news),
        });
    }

    fn rewind(&mut self) {
        for document in &mut self.documents {
            document.queue.rewind();
        }
    }

    fn finish(&mut self, pass: Pass, cancelled: bool) {
        let Some(running) = self.running[pass as usize].take() else {
            return;
        };
        let by_user = cancelled && !running.is_cancelled;
        if let Some(Rank { document, .. }) = running.rank {
            self.documents[document.0].has_news = true;
        }
        // A series that a later pass has computed still needs the earlier passes of its analysis.
        let has_series =
            matches!(&running.work, Work::Evaluation(cached) if cached.analysis().is_some());
        if has_series && pass != Pass::First {
            self.rewind();
        }
        for document in self.documents.iter_mut().filter(|_| by_user) {
            document.paused |= document.queue.priority_of(&running.work).is_some();
        }
    }

    fn instruction_for(&mut self, pass: Pass) -> Option<Instruction> {
        if let Some(running) = &self.running[pass as usize] {
            if running.is_cancelled || !self.must_stop(pass, running) {
                return None;
            }
            self.running[pass as usize].as_mut()?.is_cancelled = true;
            return Some(Instruction::Cancel(pass));
        }
        let (rank, task) = self.most_urgent(pass)?;
        self.running[pass as usize] = Some(Running {
            work: task.work.clone(),
            allowance: task.allowance,
            rank: Some(rank),
            is_cancelled: false,
        });
        Some(Instruction::Start(task))
    }

    fn most_urgent(&self, pass: Pass) -> Option<(Rank, Task)> {
        let documents = self.documents.iter().enumerate();
        let active = documents.filter(|(_, document)| !document.paused);
        let heads = active.filter_map(|(index, document)| {
            let (priority, task) = document.queue.next(pass, &self.policy)?;
            let document = Reverse(index);
            Some((Rank { priority, document }, task))
        });
        heads.min_by_key(|(rank, _)| *rank)
    }

    fn must_stop(&self, pass: Pass, running: &Running) -> bool {
        let allowed = self.policy.allowance(pass);
        if allowed.time < running.allowance.time || allowed.memory != running.allowance.memory {
            return true;
        }
        match (running.rank, &running.work) {
            (Some(rank), work) => self.most_urgent(pass).is_some_and(|(rival, task)| {
                rival < rank && rival.priority != Priority::Rest && !task.work.is(work)
            }),
            (None, Work::Evaluation(_)) => true,
            // No document holds this analysis now, but a definition that is still to be evaluated
            // may turn out to have its series.
            (None, Work::Analysis(_)) => {
                let mut queues = self.documents.iter().map(|document| &document.queue);
                pass == Pass::First || !queues.any(|queue| queue.has_unknown_series(&self.policy))
            }
        }
    }
}

/// The rank of the work in each document that holds it.
fn ranks<K>(documents: &[Tracked<K>], work: &Work) -> impl Iterator<Item = Rank> {
    documents.iter().enumerate().filter_map(|(index, tracked)| {
        let priority = tracked.queue.priority_of(work)?;
        let document = Reverse(index);
        Some(Rank { priority, document })
    })
}
