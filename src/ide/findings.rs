//! A file's diagnostics: its errors, the verdicts on its claims, and what the analysis found.

use std::collections::HashMap;
use std::path::Path;
use std::sync::Arc;
use std::time::Duration;

use super::meaning::Outcome;
use super::navigation::state_spans;
use super::study::{Model, Series};
use super::{Effort, File, lock};
use crate::budget::Budget;
use crate::invariants::{Class, Goal, Report, counted};
use crate::syntax::{Code, Diagnostic, ItemKind, quote};

/// What [`check`] spends at most on the advice for one block, as the editor does on a save.
const ADVICE_BUDGET: Duration = Duration::from_secs(10);

pub struct Checked {
    pub diagnostics: Vec<Diagnostic>,
    /// Whether a definition or a claim ran out of time or size.
    pub unsettled: bool,
}

/// Every diagnostic that the editor shows once the text is saved at `path`.
pub fn check(text: &str, path: Option<&Path>, budget: &Budget) -> Checked {
    let file = File::new(text, path, &Arc::default());
    file.mark_saved();
    let items = &file.document.items;
    // Claims come first: a hard block must not use up their time.
    for item in (0..items.len()).flat_map(|item| file.document.dependencies(item)) {
        let meaning = &file.meanings[item];
        if matches!(meaning.outcome(), Outcome::Pending) {
            meaning.evaluate(&file, item, budget);
            lock(&meaning.attempts).record(Effort::Save, Duration::MAX);
        }
    }
    let blocks = items
        .iter()
        .zip(&file.meanings)
        .filter(|(item, _)| item.is_block());
    let blocks: Vec<_> = blocks.filter_map(|(_, meaning)| meaning.series()).collect();
    for (done, Series { study, .. }) in blocks.iter().enumerate() {
        let budget = budget.share(blocks.len() - done).at_most(ADVICE_BUDGET);
        if let Ok(mut analysis) = study.start(&budget) {
            study.narrow(
                &mut analysis,
                Goal::Registers(Class::Linear),
                &budget.share(2),
            );
            study.narrow(&mut analysis, Goal::Registers(Class::Affine), &budget);
        }
    }
    Checked {
        diagnostics: diagnostics(&file),
        unsettled: file
            .meanings
            .iter()
            .any(|meaning| meaning.outcome().is_open()),
    }
}

/// The diagnostics from what is known so far, in the order of the text.
pub fn diagnostics(file: &File) -> Vec<Diagnostic> {
    let mut all = file.document.diagnostics.clone();
    for (index, (item, meaning)) in file.document.items.iter().zip(&file.meanings).enumerate() {
        let had_its_time = lock(&meaning.attempts).was_tried(Effort::Save);
        match meaning.outcome() {
            Outcome::Unsettled if !had_its_time => continue,
            Outcome::Pending if had_its_time => {
                let code = if item.kind == ItemKind::Assert {
                    Code::UnsettledClaim
                } else {
                    Code::Unsettled
                };
                all.push(Diagnostic::new(
                    code,
                    item.header,
                    "not settled, because of an internal error",
                ));
            }
            Outcome::Series(Series { model, study }) if item.is_block() && study.is_saved() => {
                all.extend(useless_states(file, index, &model));
                let advice = study
                    .analysis()
                    .map(|analysis| advice(&analysis.report(), &model));
                let span = item.name.unwrap_or(item.header);
                all.extend(
                    advice
                        .into_iter()
                        .flatten()
                        .map(|(code, message)| Diagnostic::new(code, span, message)),
                );
            }
            _ => {}
        }
        all.extend(meaning.diagnostics(item.span));
    }
    all.sort_by_key(|diagnostic| diagnostic.span);
    all
}

fn useless_states(file: &File, index: usize, model: &Model) -> Vec<Diagnostic> {
    let (names, useless, cause) = match model.cra() {
        Some(cra) => (&cra.states, cra.unreachable_states(), "no word reaches it"),
        None => (
            &model.wa().states,
            model.wa().useless_states(),
            "it lies on no path from an initial state to a final one",
        ),
    };
    if useless.is_empty() {
        return Vec::new();
    }
    let spans: HashMap<_, _> = state_spans(&file.document, index).into_iter().collect();
    let item = &file.document.items[index];
    let finding = |state: usize| {
        let name = &names[state];
        let span = spans
            .get(name)
            .copied()
            .or(item.name)
            .unwrap_or(item.header);
        Diagnostic::new(
            Code::UselessState,
            span,
            format!("the state {} is useless: {cause}", quote(name)),
        )
    };
    useless.into_iter().map(finding).collect()
}

fn advice(report: &Report, model: &Model) -> Vec<(Code, String)> {
    let (linear, affine) = (&report.linear.registers, &report.affine.registers);
    let is_affine = model.cra().is_some_and(|cra| !cra.is_linear());
    let mut advice = Vec::new();
    if let Some(cra) = model.cra() {
        let (enough, used) = (
            if is_affine { affine.max } else { linear.max },
            cra.registers.len(),
        );
        if enough < used {
            let message = format!(
                "{} would do, and this CRA has {used}",
                counted(enough, "register")
            );
            advice.push((Code::FewerRegisters, message));
        }
    } else if report.minimal_dimension < report.dimension {
        let (enough, used) = (counted(report.minimal_dimension, "state"), report.dimension);
        advice.push((
            Code::NotMinimal,
            format!("not minimal: {enough} would do, and this automaton has {used}"),
        ));
    }
    if !is_affine && affine.max < linear.min {
        let (enough, needed) = (counted(affine.max, "register"), linear.min);
        let message = format!(
            "affine updates save a register: {enough} would do, and linear updates need {needed}"
        );
        advice.push((Code::AffineSavesRegister, message));
    }
    advice
}
