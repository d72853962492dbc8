//! From one item, and how far its operands have got, to its result. The editor's schedule and
//! [`Evaluator`](super::Evaluator) both take this step, so they cannot disagree.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::series::{self, ItemEvaluator};
use super::{Evidence, claim, indexed, rules, stated_order, stopped};
use crate::automata::{Automaton, Numeration, Order};
use crate::budget::Budget;
use crate::meaning::arithmetic::Computed;
use crate::meaning::{Loader, define_systems, lower, with_names_looked_up, with_systems};
use crate::syntax::tree::Shape;
use crate::syntax::{Code, Diagnostic, Document, ItemKind, limits, quote};

/// How far an item has got. `S` is what holds a series.
#[derive(Clone, Debug, Default)]
pub enum Standing<S = Arc<Automaton>> {
    #[default]
    Pending,
    Series(S),
    Holds,
    /// There is an error, here or in an operand, or the claim is false.
    Failed,
    /// It needs another file, and its document has no way to read one.
    #[cfg_attr(not(any(feature = "lsp", feature = "web")), expect(dead_code))]
    Unreachable,
    /// Time or size ran out, or the question is not decided.
    Unsettled,
}

impl<S> Standing<S> {
    pub fn is_open(&self) -> bool {
        matches!(self, Self::Pending | Self::Unsettled)
    }

    #[cfg(any(feature = "lsp", feature = "web"))]
    pub fn map<T>(self, holder: impl FnOnce(S) -> T) -> Standing<T> {
        match self {
            Self::Series(series) => Standing::Series(holder(series)),
            Self::Pending => Standing::Pending,
            Self::Holds => Standing::Holds,
            Self::Failed => Standing::Failed,
            Self::Unreachable => Standing::Unreachable,
            Self::Unsettled => Standing::Unsettled,
        }
    }
}

/// What evaluating an item had to say, whether or not it succeeded.
#[derive(Clone, Debug, Default)]
pub struct Notes {
    /// They repeat none of the document's own, and none of an operand's.
    pub diagnostics: Vec<Diagnostic>,
    /// More about a claim than its truth, such as the values of a bounded sequence.
    pub remark: Option<String>,
    /// What a claim's verdict rests on, if the step was asked to keep it.
    pub evidence: Vec<Evidence>,
}

#[derive(Debug, Default)]
pub struct Outcome {
    pub standing: Standing,
    pub notes: Notes,
    /// Roughly the memory of the series that was computed, even if there was no room to keep it.
    pub bytes: usize,
}

impl Outcome {
    fn of(standing: Standing) -> Self {
        Self {
            standing,
            ..Self::default()
        }
    }

    fn failing(mut self, cause: Diagnostic) -> Self {
        self.standing = match cause.code.is_unsettled() {
            true => Standing::Unsettled,
            false => Standing::Failed,
        };
        self.notes.diagnostics.push(cause);
        self
    }
}

/// All that an item's result depends on, apart from its operands.
pub struct Step<'a> {
    pub document: &'a Document,
    loader: &'a dyn Loader,
    /// The memory of the other definitions, which share one limit with this one.
    pub bytes: usize,
    /// Whether [`Notes::evidence`] is filled in.
    pub keeps_evidence: bool,
    /// The systems of every series that has none, and whose tracks they fit.
    pub default_systems: Vec<Option<Numeration>>,
    /// An item whose imports are read as an `as` with this digit order would have them read.
    pub stated_order: Option<(usize, Order)>,
}

impl<'a> Step<'a> {
    pub fn new(document: &'a Document, loader: &'a dyn Loader) -> Self {
        Self {
            document,
            loader,
            bytes: 0,
            keeps_evidence: false,
            default_systems: Vec::new(),
            stated_order: None,
        }
    }

    /// Lowers a block, computes a definition or decides a claim. `standing` tells of the items
    /// that it uses.
    pub fn take(
        &self,
        index: usize,
        standing: impl Fn(usize) -> Standing,
        budget: &Budget,
    ) -> Outcome {
        let item = &self.document.items[index];
        if item.is_block() {
            let lowered = self.block(index, budget);
            return lowered.unwrap_or_else(|cause| Outcome::default().failing(cause));
        }
        if item.broken {
            return Outcome::of(Standing::Failed);
        }
        let mut operands = FxHashMap::default();
        for &used in self.document.uses(index) {
            match standing(used) {
                Standing::Series(automaton) => drop(operands.insert(used, automaton)),
                Standing::Failed | Standing::Holds => return Outcome::of(Standing::Failed),
                Standing::Unreachable => return Outcome::of(Standing::Unreachable),
                Standing::Pending | Standing::Unsettled => {
                    let name = quote(&self.document.name(used).unwrap_or_default());
                    let cause = format!("since {name} could not be computed");
                    return Outcome::default().failing(unsettled(self.document, index, &cause));
                }
            }
        }
        let mut evaluator = ItemEvaluator::new(self.document, index, operands, self.loader, budget);
        let own_order = self.stated_order.filter(|stated| stated.0 == index);
        evaluator.order =
            (own_order.map(|stated| stated.1)).or(stated_order(&self.default_systems));
        evaluator.keeps_evidence = self.keeps_evidence;

        let mut outcome = Outcome::default();
        let result = self.compute(&mut evaluator, &mut outcome.bytes);
        outcome.notes = evaluator.into_notes();
        match result {
            Ok(standing) => Outcome {
                standing,
                ..outcome
            },
            Err(cause) => outcome.failing(cause),
        }
    }

    /// Even a block with a syntax error is lowered, for the errors in its other statements.
    fn block(&self, index: usize, budget: &Budget) -> Computed<Outcome> {
        let at_header = |stop| stopped(stop, self.document.items[index].header);
        let lowered = lower(self.document, index, budget).map_err(at_header)?;
        let mut outcome = Outcome::of(Standing::Failed);
        outcome.notes.diagnostics = lowered.diagnostics;
        if let Some(automaton) = lowered.automaton {
            let automaton = with_names_looked_up(Arc::new(automaton), self.loader, budget);
            outcome.standing =
                Standing::Series(self.in_default_systems(automaton.map_err(at_header)?));
        }
        Ok(outcome)
    }

    fn compute(&self, evaluator: &mut ItemEvaluator, bytes: &mut usize) -> Computed<Standing> {
        let item = evaluator.item;
        let automaton = match item.statements.first().map(|statement| &statement.shape) {
            Some(Shape::Claim(claim, lower_bounds)) => {
                return claim::check(evaluator, *claim, lower_bounds).map(|()| Standing::Holds);
            }
            Some(Shape::Definition(value)) => evaluator.automaton(*value)?,
            Some(Shape::Indexed(parameters, value)) => {
                indexed::define(evaluator, *parameters, *value)?
            }
            _ => rules::solve(evaluator)?,
        };
        let automaton = self.in_default_systems(automaton);
        // An import may name a system that only this document's folder defines.
        let defined = define_systems(automaton.clone(), self.loader, evaluator.budget);
        let automaton = defined.unwrap_or(automaton);
        *bytes = evaluator.bytes(&automaton);
        match self.bytes + *bytes > limits::SERIES_BYTES {
            true => Err(series::out_of_room(item.header)),
            false => Ok(Standing::Series(automaton)),
        }
    }

    fn in_default_systems(&self, automaton: Arc<Automaton>) -> Arc<Automaton> {
        if !self.default_systems.is_empty()
            && automaton.signature().numeration.is_empty()
            && let Ok((stated, None)) = with_systems(automaton.clone(), &self.default_systems)
        {
            return stated;
        }
        automaton
    }
}

/// For an item that was not evaluated.
pub fn unsettled(document: &Document, index: usize, cause: &str) -> Diagnostic {
    let item = &document.items[index];
    let code = match item.kind {
        ItemKind::Assert => Code::UnsettledClaim,
        _ => Code::Unsettled,
    };
    Diagnostic::new(code, item.header, format!("not settled, {cause}"))
}
