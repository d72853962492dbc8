//! A file's diagnostics: its errors, the verdicts on its claims, and what the analysis found.

use super::cached_analysis::CachedSeries;
use super::cached_item::{Standing, placed, relative};
use super::file::File;
use super::limits;
use super::pass::Pass;
use crate::api::findings::{on_leading_zeros, savings, useless_states};
use crate::meaning::unsettled;
use crate::syntax::{Diagnostic, Severity};

/// The diagnostics from what is known so far, in the order of the text.
pub(super) fn diagnostics(file: &File) -> Vec<Diagnostic> {
    let mut all = file.document.diagnostics.clone();
    all.extend((0..file.cached.len()).flat_map(|item| of_item(file, item)));
    all.sort_by_key(|diagnostic| diagnostic.span);
    all
}

/// The same for a client. If there are too many, errors go first and the rest is cut.
pub fn shown_diagnostics(file: &File) -> Vec<Diagnostic> {
    let mut all = diagnostics(file);
    if all.len() > limits::DIAGNOSTICS {
        all.sort_by_key(|diagnostic| diagnostic.severity != Severity::Error);
        all.truncate(limits::DIAGNOSTICS.get());
    }
    all
}

/// Those of one item, apart from its syntax errors.
pub(super) fn of_item(file: &File, item: usize) -> Vec<Diagnostic> {
    let cached = &file.cached[item];
    let had_its_time = || cached.history.was_tried(Pass::Save);
    let mut found = cached.diagnostics(file.document.items[item].span);
    match cached.standing() {
        Standing::Unsettled if !had_its_time() => found.clear(),
        Standing::Pending if had_its_time() => {
            found.push(unsettled(
                &file.document,
                item,
                "because of an internal error",
            ));
        }
        Standing::Series(series) if series.analysis.history.is_saved() => {
            advise(file, item, &series, &mut found);
        }
        _ => {}
    }
    found
}

fn advise(file: &File, item: usize, series: &CachedSeries, found: &mut Vec<Diagnostic>) {
    let (document, automaton) = (&file.document, &series.model.automaton);
    if let Some(Some(message)) = series.analysis.leading_zeros.get() {
        found.extend(on_leading_zeros(document, item, message.clone()));
    }
    if !document.items[item].is_block() {
        return;
    }
    let span = document.items[item].span;
    let useless = file.cached[item].useless_states.get_or_init(|| {
        let useless = useless_states(document, item, automaton).into_iter();
        useless.map(|finding| relative(finding, span)).collect()
    });
    found.extend(placed(useless, span));
    if let Some(report) = series.analysis.report() {
        found.extend(savings(document, item, automaton, &report));
    }
}
