//! The series of `let`s and the truth of `assert`s.

mod claim;
mod series;
#[cfg(test)]
mod tests;

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::automata::Automaton;
use crate::budget::{Budget, Stop};
use crate::meaning::lower;
use crate::syntax::tree::{Document, Shape};
use crate::syntax::{Code, Diagnostic, Severity, Span, limits};

/// Reads the files that a document imports. It knows where the document is, and which imports are under way, so
/// it is what refuses a cycle of imports or too long a chain of them.
pub trait Loader {
    /// `name` picks one automaton of a file that holds several.
    fn load(
        &self,
        path: &str,
        name: Option<&str>,
        budget: &Budget,
    ) -> Result<Arc<Automaton>, LoadError>;
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum LoadError {
    Invalid(String),
    Stopped(Stop),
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

fn stopped(stop: Stop, span: Span) -> Diagnostic {
    Diagnostic::new(Code::Unsettled, span, stop.to_string())
}

/// Evaluates the items of one document, each at most once.
pub struct Evaluator<'a> {
    document: &'a Document,
    loader: &'a dyn Loader,
    results: FxHashMap<usize, Result<Arc<Automaton>, Failure>>,
    /// Roughly the memory of the `let`s computed so far. Several evaluators of one file can carry it over.
    pub bytes: usize,
}

impl<'a> Evaluator<'a> {
    pub fn new(document: &'a Document, loader: &'a dyn Loader) -> Self {
        Self {
            document,
            loader,
            results: FxHashMap::default(),
            bytes: 0,
        }
    }

    /// Supplies the automaton of an item, from a cache.
    pub fn provide(&mut self, index: usize, automaton: Arc<Automaton>) {
        self.results.insert(index, Ok(automaton));
    }

    /// The automaton of a block or a `let`.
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
        let Some(Shape::Claim(claim)) = item.statements.first().map(|statement| &statement.shape)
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
        let verdict =
            operands.and_then(|()| claim::check(&mut self.expressions(index, budget), *claim));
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
        self.reject_broken(index)?;
        let item = &self.document.items[index];
        let fail = |diagnostic| Failure::of(index, diagnostic);
        let Some(Shape::Definition(expr)) =
            item.statements.first().map(|statement| &statement.shape)
        else {
            let lowered = lower(self.document, index);
            let error = lowered
                .diagnostics
                .into_iter()
                .find(|diagnostic| diagnostic.severity == Severity::Error);
            let error = error.unwrap_or_else(|| {
                Diagnostic::new(Code::InvalidOperation, item.header, "this is not a series")
            });
            return lowered.automaton.map(Arc::new).ok_or_else(|| fail(error));
        };
        for &used in self.document.uses(index) {
            match self.results.get(&used) {
                Some(result) => drop(result.clone()?),
                None => return Err(self.reject_cycle(index)),
            }
        }
        let automaton = self
            .expressions(index, budget)
            .automaton(*expr)
            .map_err(fail)?;
        self.bytes += series::bytes(&automaton);
        if self.bytes > limits::SERIES_BYTES {
            return Err(fail(series::out_of_room(item.header)));
        }
        Ok(automaton)
    }

    fn reject_cycle(&self, index: usize) -> Failure {
        let message = "this is defined from itself";
        Failure::of(
            index,
            Diagnostic::new(Code::Cycle, self.document.items[index].header, message),
        )
    }

    fn expressions<'b>(&'b self, index: usize, budget: &'b Budget) -> series::Expressions<'b> {
        let operands = self
            .document
            .uses(index)
            .iter()
            .filter_map(|used| Some((*used, self.results.get(used)?.clone().ok()?)));
        series::Expressions::new(
            self.document,
            index,
            operands.collect(),
            self.loader,
            budget,
        )
    }
}
