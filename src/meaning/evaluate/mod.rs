//! The series of `let`s and the truth of `assert`s.

mod claim;
mod compare;
mod functions;
mod imports;
mod indexed;
mod letters;
mod names;
mod rules;
mod series;
mod term;
#[cfg(test)]
mod tests;
mod values;

pub use claim::{Evidence, Operand};
pub use compare::sequences_agree;
pub use imports::stated_order;
pub use values::read_pattern;

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::arithmetic::stopped;
use super::{Loader, define_systems, with_names_looked_up, with_systems};
use crate::automata::{Automaton, Numeration, Order};
use crate::budget::Budget;
use crate::meaning::lower;
use crate::syntax::tree::{Document, ItemKind, Shape};
use crate::syntax::{Code, Diagnostic, Severity, limits};

/// What evaluating an item had to say, whether or not it succeeded.
#[derive(Clone, Debug, Default)]
pub struct Notes {
    /// For a block, its errors are among them.
    pub warnings: Vec<Diagnostic>,
    /// More about a claim than its truth, such as the values of a bounded sequence.
    pub remark: Option<String>,
    /// What a claim's verdict rests on, if the evaluator was asked to keep it.
    pub evidence: Vec<Evidence>,
}

/// Why an item has no series, or why a claim is not proved.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Failure {
    pub diagnostic: Diagnostic,
    /// The item that holds the cause.
    pub item: usize,
    /// Whether time or room ran out, so that nothing is known either way.
    pub unsettled: bool,
}

impl Failure {
    fn of(item: usize, diagnostic: Diagnostic) -> Self {
        let unsettled = matches!(diagnostic.code, Code::Unsettled | Code::UnsettledClaim);
        Self {
            diagnostic,
            item,
            unsettled,
        }
    }
}

/// Evaluates the items of one document, each at most once.
pub struct Evaluator<'a> {
    document: &'a Document,
    loader: &'a dyn Loader,
    results: FxHashMap<usize, Result<Arc<Automaton>, Failure>>,
    /// Roughly the memory of the `let`s computed so far. Several evaluators of one file can carry it over.
    pub bytes: usize,
    /// Whether [`Notes::evidence`] is filled in.
    pub keeps_evidence: bool,
    /// The systems of every series that has none, and whose tracks they fit.
    pub default_systems: Vec<Option<Numeration>>,
    notes: FxHashMap<usize, Notes>,
    /// The item whose digit order the user states from outside the file.
    stated: Option<(usize, Order)>,
}

impl<'a> Evaluator<'a> {
    pub fn new(document: &'a Document, loader: &'a dyn Loader) -> Self {
        Self {
            document,
            loader,
            results: FxHashMap::default(),
            bytes: 0,
            keeps_evidence: false,
            default_systems: Vec::new(),
            notes: FxHashMap::default(),
            stated: None,
        }
    }

    /// Supplies the automaton of an item, from a cache.
    pub fn provide(&mut self, index: usize, automaton: Arc<Automaton>) {
        self.results.insert(index, Ok(automaton));
    }

    fn in_its_systems(&self, mut automaton: Arc<Automaton>, budget: &Budget) -> Arc<Automaton> {
        if !self.default_systems.is_empty()
            && automaton.signature().numeration.is_empty()
            && let Ok((stated, None)) = with_systems(automaton.clone(), &self.default_systems)
        {
            automaton = stated;
        }
        define_systems(automaton.clone(), self.loader, budget).unwrap_or(automaton)
    }

    /// Has the imports of an item read as `as` would have them read.
    pub fn state_order(&mut self, index: usize, order: Order) {
        self.stated = Some((index, order));
    }

    /// Takes the notes on an item that was evaluated or checked.
    pub fn notes(&mut self, index: usize) -> Notes {
        self.notes.remove(&index).unwrap_or_default()
    }

    /// The automaton of a block, a `sequence` or a `let`.
    pub fn automaton(&mut self, index: usize, budget: &Budget) -> Result<Arc<Automaton>, Failure> {
        let order = self
            .document
            .evaluation_order(index, &mut FxHashSet::default(), |item| {
                self.results.contains_key(&item)
            });
        for item in order {
            let result = self.evaluate(item, budget);
            // A later call may have more time, so a result that lacked it is not kept.
            if let Err(failure) = &result
                && failure.unsettled
                && budget.check().is_err()
            {
                return result;
            }
            self.results.insert(item, result);
        }
        self.results[&index].clone()
    }

    /// Succeeds only when the claim of an `assert` is proved.
    pub fn check(&mut self, index: usize, budget: &Budget) -> Result<(), Failure> {
        self.reject_broken(index)?;
        let item = &self.document.items[index];
        let Some(Shape::Claim(claim, floors)) =
            item.statements.first().map(|statement| &statement.shape)
        else {
            return Err(Failure::of(
                index,
                Diagnostic::new(Code::InvalidOperation, item.header, "this is not a claim"),
            ));
        };
        let operands = self.document.uses(index).iter().try_for_each(|&used| {
            match self.automaton(used, budget) {
                Ok(_) => Ok(()),
                Err(failure) if failure.unsettled => Err(failure.diagnostic),
                Err(failure) => {
                    let name =
                        crate::syntax::quote(&self.document.name(failure.item).unwrap_or_default());
                    Err(Diagnostic::new(
                        Code::UnsettledClaim,
                        item.span,
                        format!("this claim is not checked, as {name} has an error"),
                    ))
                }
            }
        });
        let verdict = operands.and_then(|()| {
            self.compute(index, budget, |expressions| {
                claim::check(expressions, *claim, floors)
            })
        });
        verdict.map_err(|diagnostic| match diagnostic.code {
            Code::Unsettled => {
                let message = format!("this claim is not settled: {}", diagnostic.message);
                Failure::of(
                    index,
                    Diagnostic::new(Code::UnsettledClaim, item.span, message),
                )
            }
            _ => Failure {
                unsettled: false,
                ..Failure::of(index, diagnostic)
            },
        })
    }

    fn reject_broken(&self, index: usize) -> Result<(), Failure> {
        let item = &self.document.items[index];
        if !item.broken {
            return Ok(());
        }
        let reported = self
            .document
            .diagnostics
            .iter()
            .find(|diagnostic| diagnostic.span.meets(item.span))
            .cloned();
        Err(Failure::of(
            index,
            reported
                .unwrap_or_else(|| Diagnostic::new(Code::Syntax, item.header, "this has an error")),
        ))
    }

    /// Every item that `index` uses has its result by now, except on a cycle, where an item is broken.
    fn evaluate(&mut self, index: usize, budget: &Budget) -> Result<Arc<Automaton>, Failure> {
        let item = &self.document.items[index];
        if item.is_block() {
            return self.block(index, budget);
        }
        self.reject_broken(index)?;
        let fail = |diagnostic| Failure::of(index, diagnostic);
        for &used in self.document.uses(index) {
            match self.results.get(&used) {
                Some(result) => drop(result.clone()?),
                None => return Err(self.reject_cycle(index)),
            }
        }
        let automaton = self.compute(index, budget, |expressions| {
            match item.statements.first().map(|statement| &statement.shape) {
                _ if item.kind == ItemKind::Sequence => rules::solve(expressions),
                Some(Shape::Definition(value)) => expressions.automaton(*value),
                Some(Shape::Indexed(parameters, value)) => {
                    indexed::define(expressions, *parameters, *value)
                }
                _ => Err(Diagnostic::new(
                    Code::InvalidOperation,
                    item.header,
                    "this is not a series",
                )),
            }
        });
        let automaton = self.in_its_systems(automaton.map_err(fail)?, budget);
        self.bytes += series::bytes(&automaton);
        if self.bytes > limits::SERIES_BYTES {
            return Err(fail(series::out_of_room(item.header)));
        }
        Ok(automaton)
    }

    /// Even a block with a syntax error is lowered, for the errors in its other statements.
    fn block(&mut self, index: usize, budget: &Budget) -> Result<Arc<Automaton>, Failure> {
        let item = &self.document.items[index];
        let unsettled = |stop| Failure::of(index, stopped(stop, item.header));
        let lowered = lower(self.document, index, budget).map_err(unsettled)?;
        let mut errors = lowered.diagnostics.iter();
        let error = errors
            .find(|found| found.severity == Severity::Error)
            .cloned();
        self.notes.entry(index).or_default().warnings = lowered.diagnostics;
        self.reject_broken(index)?;
        let Some(automaton) = lowered.automaton else {
            let unexplained =
                || Diagnostic::new(Code::InvalidOperation, item.header, "this is not a series");
            return Err(Failure::of(index, error.unwrap_or_else(unexplained)));
        };
        let automaton = with_names_looked_up(Arc::new(automaton), self.loader, budget);
        Ok(self.in_its_systems(automaton.map_err(unsettled)?, budget))
    }

    fn reject_cycle(&self, index: usize) -> Failure {
        let message = "this is defined from itself";
        Failure::of(
            index,
            Diagnostic::new(Code::Cycle, self.document.items[index].header, message),
        )
    }

    fn compute<T>(
        &mut self,
        index: usize,
        budget: &Budget,
        work: impl FnOnce(&mut series::Expressions) -> T,
    ) -> T {
        let result = |used: &usize| Some((*used, self.results.get(used)?.clone().ok()?));
        let operands = self
            .document
            .uses(index)
            .iter()
            .filter_map(result)
            .collect();
        let mut expressions =
            series::Expressions::new(self.document, index, operands, self.loader, budget);
        expressions.order = self
            .stated
            .filter(|stated| stated.0 == index)
            .map(|stated| stated.1);
        expressions.order = expressions.order.or(stated_order(&self.default_systems));
        expressions.keeps_evidence = self.keeps_evidence;
        let result = work(&mut expressions);
        self.notes.insert(index, expressions.into_notes());
        result
    }
}
