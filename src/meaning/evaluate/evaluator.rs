//! Evaluating the items of a whole document, each after those that it uses.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::{Notes, Outcome, Standing, Step};
use crate::automata::Automaton;
use crate::budget::Budget;
use crate::meaning::Loader;
use crate::meaning::arithmetic::Computed;
use crate::syntax::{Code, Diagnostic, Document, Severity};

pub struct Evaluator<'a> {
    pub step: Step<'a>,
    /// One for each item.
    outcomes: Vec<Outcome>,
    /// Why an item has no series or does not hold, where the cause lies in that item.
    causes: Vec<Option<Diagnostic>>,
}

impl<'a> Evaluator<'a> {
    pub fn new(document: &'a Document, loader: &'a dyn Loader) -> Self {
        let items = document.items.iter();
        Self {
            step: Step::new(document, loader),
            outcomes: items.map(|_| Outcome::default()).collect(),
            causes: vec![None; document.items.len()],
        }
    }

    pub fn standing(&self, index: usize) -> &Standing {
        &self.outcomes[index].standing
    }

    /// Takes the notes on an item that was evaluated.
    pub fn notes(&mut self, index: usize) -> Notes {
        std::mem::take(&mut self.outcomes[index].notes)
    }

    /// Evaluates one item, from what is known of those that it uses.
    pub fn evaluate(&mut self, index: usize, budget: &Budget) {
        let standing = |used: usize| self.standing(used).clone();
        let outcome = self.step.take(index, standing, budget);
        if !outcome.standing.is_open() {
            self.step.bytes += outcome.bytes;
        }
        let is_cause =
            |found: &&Diagnostic| found.severity == Severity::Error || found.code.is_unsettled();
        self.causes[index] = outcome.notes.diagnostics.iter().find(is_cause).cloned();
        self.outcomes[index] = outcome;
    }

    /// The automaton of a block, a `sequence` or a `let`. The error is the first one that it rests on.
    pub fn automaton(&mut self, index: usize, budget: &Budget) -> Computed<Arc<Automaton>> {
        self.settle(index, budget)?;
        match self.standing(index) {
            Standing::Series(automaton) => Ok(automaton.clone()),
            _ => Err(self.cause(index)),
        }
    }

    /// Evaluates an item and all that it depends on. For an `assert`, success means that it is proved.
    pub fn settle(&mut self, index: usize, budget: &Budget) -> Computed<()> {
        let is_done =
            |standing: &Standing| matches!(standing, Standing::Series(_) | Standing::Holds);
        let known = |item| is_done(self.standing(item));
        let order = (self.step.document).evaluation_order(index, &mut FxHashSet::default(), known);
        for item in order {
            if matches!(self.standing(item), Standing::Pending) {
                self.evaluate(item, budget);
            }
            if !is_done(self.standing(item)) {
                let cause = self.cause(item);
                // A later call may have more time.
                if self.standing(item).is_open() && budget.check().is_err() {
                    self.outcomes[item] = Outcome::default();
                }
                return Err(cause);
            }
        }
        Ok(())
    }

    fn cause(&self, index: usize) -> Diagnostic {
        let (document, item) = (self.step.document, &self.step.document.items[index]);
        let is_here = |found: &&Diagnostic| {
            item.broken && found.severity == Severity::Error && found.span.meets(item.span)
        };
        let cause = (document.diagnostics.iter().find(is_here)).or(self.causes[index].as_ref());
        let unreported = || Diagnostic::new(Code::Syntax, item.header, "this has an error");
        cause.cloned().unwrap_or_else(unreported)
    }
}
