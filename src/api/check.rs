//! All that there is to say about a text: its errors, the verdicts on its claims, and advice.

use std::sync::Arc;
use std::time::Duration;

use rustc_hash::FxHashSet;

use super::error::OrError;
use super::{Error, Input, LocatedError, Message, findings};
use crate::automata::Automaton;
use crate::budget::Budget;
use crate::invariants::{Analysis, Class, Goal};
use crate::meaning::{Evaluator, Evidence, Standing, look_up};
use crate::syntax::{Code, Diagnostic, Document, Severity};

/// The most time for the advice on one series, which is what the editor spends on a save.
const ADVICE_TIME: Duration = Duration::from_secs(10);

/// The time is divided by this, and one part is kept for the later items, so that one hard claim
/// does not leave the others undecided.
const RESERVED_SHARE: u32 = 8;

/// What `wa check` finds.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Checked {
    /// In the order of the text. They are those that the editor shows once the text is saved.
    pub messages: Vec<Message>,
    /// Whether a definition or a claim ran out of time or size.
    pub unsettled: bool,
    /// Whether more time might settle more.
    #[cfg_attr(not(feature = "cli"), expect(dead_code))]
    pub(crate) is_cut_short: bool,
    /// The text of each claim that holds, and what it follows from.
    pub(super) proved: Vec<(String, Vec<Evidence>)>,
}

impl Checked {
    /// Whether the text has an error or a false claim.
    pub fn has_errors(&self) -> bool {
        let is_wrong = |message: &Message| {
            message.severity == Severity::Error
                && message.code != Some(Code::UnsettledClaim.as_str())
        };
        self.messages.iter().any(is_wrong)
    }

    /// Whether the text has no error, and every claim is proved.
    pub fn passes(&self) -> bool {
        !self.has_errors() && !self.unsettled
    }
}

impl Input {
    /// Checks a `.wa` text as a whole, claims first. Another program's file passes if it can be
    /// read.
    pub fn check(&self, limit: impl Into<Budget>) -> Result<Checked, Error> {
        Ok(self.checked(false, &limit.into())?)
    }

    pub(crate) fn checked(
        &self,
        keeps_evidence: bool,
        budget: &Budget,
    ) -> Result<Checked, LocatedError> {
        let Some(document) = self.document()? else {
            return self.check_import(budget);
        };
        if self.name.is_some() || !self.count.is_empty() {
            let message = "a `.wa` file is checked as a whole, without `--name` or `--count`";
            return Err(Error::Invalid(message.into()).into());
        }
        let loader = self.loader();
        let mut evaluator = Evaluator::new(document, &loader);
        evaluator.step.keeps_evidence = keeps_evidence;
        evaluator.step.default_systems = look_up(&self.numeration, &loader, budget).or_error()?;
        let found = Findings::of(document, evaluator, budget);
        Ok(Checked {
            unsettled: found.unsettled,
            messages: Message::located(&document.text, found.diagnostics),
            is_cut_short: found.is_cut_short,
            proved: found.proved,
        })
    }

    fn check_import(&self, budget: &Budget) -> Result<Checked, LocatedError> {
        let messages = match self.read(budget) {
            Ok(mut series) => {
                let padding = findings::leading_zeros(
                    &series.automaton.to_wa(),
                    &budget.at_most(ADVICE_TIME),
                );
                series.warnings.extend(padding.map(Message::warning));
                series.warnings
            }
            Err(LocatedError {
                error: Error::Invalid(_),
                message,
            }) => vec![*message],
            Err(located) => return Err(located),
        };
        Ok(Checked {
            messages,
            unsettled: false,
            is_cut_short: false,
            proved: Vec::new(),
        })
    }
}

#[derive(Default)]
pub(crate) struct Findings {
    pub diagnostics: Vec<Diagnostic>,
    unsettled: bool,
    is_cut_short: bool,
    proved: Vec<(String, Vec<Evidence>)>,
}

impl Findings {
    pub fn of(document: &Document, mut evaluator: Evaluator, budget: &Budget) -> Self {
        let (items, mut seen) = (0..document.items.len(), FxHashSet::default());
        let order = |root| document.evaluation_order(root, &mut seen, |_| false);
        let (blocks, others): (Vec<usize>, Vec<usize>) =
            (items.clone().flat_map(order)).partition(|&index| document.items[index].is_block());
        // Blocks come first, so that their errors are found whatever the claims take.
        for index in blocks {
            evaluator.evaluate(index, budget);
        }
        let mut is_cut_short = false;
        let reserve = budget.left() / RESERVED_SHARE / others.len().max(1) as u32;
        for (done, &index) in others.iter().enumerate() {
            let later = (others.len() - done - 1) as u32;
            let own = match budget.left().saturating_sub(reserve * later) {
                time if time < reserve => budget.overtime(reserve),
                time => budget.at_most(time),
            };
            evaluator.evaluate(index, &own);
            is_cut_short |= evaluator.standing(index).is_open() && own.check().is_err();
        }

        let mut found = Self {
            diagnostics: document.diagnostics.clone(),
            is_cut_short,
            ..Self::default()
        };
        let mut series = Vec::new();
        for index in items {
            let notes = evaluator.notes(index);
            found.diagnostics.extend(notes.diagnostics);
            match evaluator.standing(index) {
                Standing::Holds => {
                    let claim = document.slice(document.items[index].span);
                    found.proved.push((claim.to_owned(), notes.evidence));
                }
                Standing::Series(automaton) => series.push((index, automaton.clone())),
                Standing::Unsettled => found.unsettled = true,
                _ => {}
            }
        }
        // Advice comes last: a hard block must not use up the time of the claims.
        found.advise(document, &series, budget);
        found.diagnostics.sort_by_key(|diagnostic| diagnostic.span);
        found
    }

    fn advise(&mut self, document: &Document, series: &[(usize, Arc<Automaton>)], budget: &Budget) {
        // Blocks that differ only in names share their analysis.
        let mut reports = rustc_hash::FxHashMap::default();
        for (done, &(index, ref automaton)) in series.iter().enumerate() {
            let (wa, budget) = (
                automaton.to_wa(),
                budget.share(series.len() - done).at_most(ADVICE_TIME),
            );
            let padding = findings::leading_zeros(&wa, &budget.share(2));
            self.diagnostics.extend(
                padding.and_then(|message| findings::on_leading_zeros(document, index, message)),
            );
            if !document.items[index].is_block() {
                continue;
            }
            self.diagnostics
                .extend(findings::useless_states(document, index, automaton));
            let analyze = || {
                let mut analysis = Analysis::of(automaton, &wa, &budget).ok()?;
                analysis.settle(Goal::Registers(Class::Linear), &budget.share(2));
                analysis.settle(Goal::Registers(Class::Affine), &budget);
                Some(analysis.report())
            };
            let report = match &**automaton {
                Automaton::Wa(own) if own.signature.field.is_none() => {
                    *reports.entry(&own.representation).or_insert_with(analyze)
                }
                _ => analyze(),
            };
            self.diagnostics.extend(
                report
                    .iter()
                    .flat_map(|report| findings::savings(document, index, automaton, report)),
            );
        }
    }
}
