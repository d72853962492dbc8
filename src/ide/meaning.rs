//! What one item means: a block's automaton, the series of a `let`, the verdict on a claim.

use std::path::Path;
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, Mutex};

use super::imports::{CachingLoader, Import};
use super::study::Series;
use super::task::Attempts;
use super::{Cache, Effort, File, lock};
use crate::budget::{Budget, Stop};
use crate::meaning::{Evaluator, Failure};
use crate::syntax::{self, Code, Diagnostic, Document, ItemKind, Span, quote};

/// All that a meaning depends on, apart from imported files.
#[derive(PartialEq, Eq, Hash)]
pub(super) struct Source {
    pub text: String,
    pub broken: bool,
    /// The name and the [`Meaning::id`] of each item that it uses.
    pub operands: Vec<(String, u64)>,
    /// Where its imports start from.
    pub path: Option<Arc<Path>>,
}

#[derive(Clone)]
pub(super) enum Outcome {
    Pending,
    Series(Series),
    Holds,
    /// There is an error, here or in an operand, or the claim is false.
    Failed,
    /// Time or size ran out.
    Unsettled,
}

impl Outcome {
    pub fn is_open(&self) -> bool {
        matches!(self, Self::Pending | Self::Unsettled)
    }
}

pub(super) struct Meaning {
    /// Blocks that differ only in comments and layout have the same, so what uses them is kept.
    pub id: u64,
    pub attempts: Mutex<Attempts>,
    state: Mutex<State>,
}

struct State {
    outcome: Outcome,
    /// Their spans count from the start of the item, which may move.
    diagnostics: Vec<Diagnostic>,
    imports: Vec<Arc<Import>>,
    /// What its series counts towards the limit on the memory of all definitions.
    bytes: usize,
}

impl Meaning {
    /// A block is lowered at once. Other items take time, and wait for [`Self::evaluate`].
    pub fn new(document: &Document, index: usize, cache: &Cache) -> Self {
        static IDS: AtomicU64 = AtomicU64::new(0);
        let item = &document.items[index];
        let lowered = crate::meaning::lower(document, index);
        let has_error = item.broken
            || lowered
                .diagnostics
                .iter()
                .any(|d| d.severity == syntax::Severity::Error);
        let done = Attempts::done_up_to;
        let (outcome, attempts) = match (lowered.automaton, item.kind) {
            (Some(automaton), _) => (
                Outcome::Series(Series::new(Arc::new(automaton), cache)),
                done(Effort::Save),
            ),
            (None, ItemKind::Let) if !has_error => (Outcome::Pending, Attempts::default()),
            (None, ItemKind::Assert) if !has_error => (Outcome::Pending, done(Effort::Typing)),
            (None, _) => (Outcome::Failed, done(Effort::Save)),
        };
        let diagnostics = lowered
            .diagnostics
            .into_iter()
            .map(|d| relative(d, item.span))
            .collect();
        let fresh = IDS.fetch_add(1, Ordering::Relaxed);
        Self {
            id: match &outcome {
                Outcome::Series(series) => series.identify(fresh),
                _ => fresh,
            },
            attempts: Mutex::new(attempts),
            state: Mutex::new(State {
                outcome,
                diagnostics,
                imports: Vec::new(),
                bytes: 0,
            }),
        }
    }

    pub fn outcome(&self) -> Outcome {
        lock(&self.state).outcome.clone()
    }

    pub fn series(&self) -> Option<Series> {
        match self.outcome() {
            Outcome::Series(series) => Some(series),
            _ => None,
        }
    }

    /// Its diagnostics, for the item at `span`.
    pub fn diagnostics(&self, span: Span) -> Vec<Diagnostic> {
        let mut diagnostics = lock(&self.state).diagnostics.clone();
        for Diagnostic { span: own, .. } in &mut diagnostics {
            *own = Span::new(span.start() + own.start(), span.start() + own.end());
        }
        diagnostics
    }

    pub fn imports_changed(&self) -> bool {
        let imports = lock(&self.state).imports.clone();
        imports.iter().any(|import| import.has_changed())
    }

    /// Evaluates a `let` or checks a claim. Returns the effort up to which nothing is left to do.
    pub fn evaluate(&self, file: &File, index: usize, budget: &Budget) -> Option<Effort> {
        if !self.outcome().is_open() {
            return Some(Effort::Save);
        }
        let loader = CachingLoader::new(file.path.clone(), &file.cache);
        let mut evaluator = Evaluator::new(&file.document, &loader);
        let others: usize = file
            .meanings
            .iter()
            .map(|meaning| lock(&meaning.state).bytes)
            .sum();
        evaluator.bytes = others;
        let (outcome, diagnostic) = compute(file, index, &mut evaluator, budget);
        let bytes = if outcome.is_open() {
            0
        } else {
            evaluator.bytes - others
        };
        let ended = !matches!(outcome, Outcome::Unsettled);
        if !ended && budget.check() == Err(Stop::Cancelled) {
            return None;
        }
        let mut state = lock(&self.state);
        if state.outcome.is_open() {
            let span = file.document.items[index].span;
            let diagnostics = Vec::from_iter(diagnostic.map(|d| relative(d, span)));
            *state = State {
                outcome,
                diagnostics,
                imports: loader.into_imports(),
                bytes,
            };
        }
        ended.then_some(Effort::Save)
    }
}

fn compute(
    file: &File,
    index: usize,
    evaluator: &mut Evaluator,
    budget: &Budget,
) -> (Outcome, Option<Diagnostic>) {
    let document = &file.document;
    let item = &document.items[index];
    let is_claim = item.kind == ItemKind::Assert;

    for &used in document.uses(index) {
        match file.meanings[used].outcome() {
            Outcome::Series(series) => evaluator.provide(used, series.model.automaton),
            Outcome::Failed | Outcome::Holds => return (Outcome::Failed, None),
            Outcome::Pending | Outcome::Unsettled => {
                let code = if is_claim {
                    Code::UnsettledClaim
                } else {
                    Code::Unsettled
                };
                let message = format!(
                    "not settled, since {} could not be computed",
                    quote(&file.name(used))
                );
                return (
                    Outcome::Unsettled,
                    Some(Diagnostic::new(code, item.header, message)),
                );
            }
        }
    }
    let result = match is_claim {
        true => evaluator.check(index, budget).map(|()| Outcome::Holds),
        false => evaluator
            .automaton(index, budget)
            .map(|a| Outcome::Series(Series::new(a, &file.cache))),
    };
    match result {
        Ok(outcome) => (outcome, None),
        Err(Failure {
            diagnostic,
            item,
            unsettled,
        }) => {
            let outcome = if unsettled {
                Outcome::Unsettled
            } else {
                Outcome::Failed
            };
            (outcome, (item == index).then_some(diagnostic))
        }
    }
}

fn relative(mut diagnostic: Diagnostic, item: Span) -> Diagnostic {
    let within = |offset: usize| offset.clamp(item.start(), item.end()) - item.start();
    diagnostic.span = Span::new(
        within(diagnostic.span.start()),
        within(diagnostic.span.end()),
    );
    diagnostic
}
