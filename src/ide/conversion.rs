//! Replacing an automaton by another form of its series.

use super::cached_analysis::Model;
use super::edit::{Edit, add_item, replace_item, sequence_name};
use super::file::File;
use super::limits;
use super::replaceable;
use crate::api::{Converted, Error, Form, Series};
use crate::automata::{Automaton, Cra, Wa};
use crate::budget::Budget;
use crate::invariants::{Analysis, Class};
use crate::syntax::{ItemKind, quote, show_letter};

/// A printed state takes at least this much for its declaration and its comment.
const STATE_BYTES: usize = 24;

/// States and registers.
pub type CraSize = (usize, usize);

/// The size of the best CRA found with the fewest registers, once those are settled.
pub(super) fn minimal_size(analysis: &Analysis, class: Class) -> Option<CraSize> {
    let fewest = analysis.report().of_class(class).registers.min;
    analysis
        .sizes(class)
        .into_iter()
        .filter(|&(_, registers)| registers == fewest)
        .min()
}

/// The linear CRA of one of the sizes that `analysis` has found.
pub(super) fn linear_cra(
    analysis: Analysis,
    model: &Model,
    size: CraSize,
    budget: &Budget,
) -> Result<Automaton, String> {
    let series = Series::new(String::new(), model.automaton.clone());
    let form = Form::cra_within(Class::Linear, size);
    let converted = series
        .resume(analysis)
        .convert(form, budget)
        .map_err(|error| error.to_string())?;
    Ok(Automaton::clone(&converted.series().automaton))
}

/// Converts on the user's command, settling whatever that needs.
#[cfg(feature = "lsp")]
pub fn convert(file: &File, item: usize, form: Form, budget: &Budget) -> Result<Vec<Edit>, String> {
    let analysis = file.series(item, budget)?.analysis.so_far();
    rewrite(file, item, form, analysis, budget)
}

pub(super) fn rewrite(
    file: &File,
    item: usize,
    form: Form,
    analysis: Option<Analysis>,
    budget: &Budget,
) -> Result<Vec<Edit>, String> {
    let series = file.series(item, budget)?;
    let (name, kind, wa) = (
        file.name(item),
        file.document.items[item].kind,
        series.model.wa(),
    );
    let require_change = |met: bool| match met {
        true => Err(format!("{} has that form already.", quote(&name))),
        false => Ok(()),
    };
    require_change(form.is_met_by(kind, &series.model.automaton, budget))?;
    check_size(
        analysis
            .as_ref()
            .map_or(0, |analysis| least_bytes(form, analysis, wa)),
    )?;
    let source = file.named(item, &series, budget);
    replaceable::check(file, item, &series.model, budget)?;
    let converted = match (form, analysis) {
        (Form::Recurrences, _) => {
            let edit = recurrences(file, item, &source, budget);
            return within_limit(vec![edit.map_err(|error| error.to_string())?]);
        }
        (Form::Wa, _) => source.convert(Form::Wa, budget),
        (_, Some(analysis)) => source.resume(analysis).convert(form, budget),
        (_, None) => {
            let started = series
                .analysis
                .start(budget)
                .map_err(|_| series.analysis.obstacle())?;
            source.resume(started).convert(form, budget)
        }
    };
    let converted = converted.map_err(|error| error.to_string())?;
    require_change(gains_nothing(form, &converted, kind, &series.model, budget))?;
    // The comment on the size would become false with the next edit. So it is written only when
    // the states are not proved least, which the action's title does not say.
    let text = match converted.least() {
        Some(least) if !least.states => converted.to_string(),
        _ => converted.block(),
    };
    let edits = within_limit(vec![replace_item(&file.document, item, &text, budget)])?;
    let confirmed = converted.reads_back(&text, None, budget);
    confirmed.map(|()| edits).map_err(|error| error.to_string())
}

/// Recurrences define a series that ignores leading zeros. If the item's series does not, they are
/// added below it under a new name, so that the items that use it keep their meaning.
fn recurrences(file: &File, item: usize, source: &Series, budget: &Budget) -> Result<Edit, Error> {
    let (document, sequence) = (&file.document, source.to_sequence(budget)?);
    let rules = |sequence: &Series| -> Result<String, Error> {
        let converted = sequence.convert(Form::Recurrences, budget)?;
        let text = converted.block();
        converted.reads_back(&text, None, budget).map(|()| text)
    };
    let is_digit = |letter| sequence.alphabet().contains(letter);
    if source.alphabet().iter().all(is_digit)
        && source.compare(&sequence, budget)?.difference.is_none()
    {
        return Ok(replace_item(document, item, &rules(&sequence)?, budget));
    }
    let sequence = sequence.named(&sequence_name(document, source.name()));
    Ok(add_item(
        document,
        item,
        &format!("\n{}", rules(&sequence)?),
    ))
}

/// Whether the item already has the form and the size of the result.
fn gains_nothing(
    form: Form,
    converted: &Converted,
    kind: ItemKind,
    model: &Model,
    budget: &Budget,
) -> bool {
    let states = converted.series().states().len();
    match (form, converted.series().cra()) {
        (Form::Cra { class, .. }, Some(cra)) => {
            let built = Form::cra_within(class, (states, cra.registers().len()));
            built.is_met_by(kind, &model.automaton, budget)
        }
        (Form::AdditiveCra, Some(built)) => {
            let has_size = |cra: &Cra| {
                cra.states.len() <= states && cra.registers.len() <= built.registers().len()
            };
            kind == ItemKind::Cra
                && model
                    .cra()
                    .is_some_and(|cra| cra.is_additive() && has_size(cra))
        }
        (Form::MinimalWa, _) => kind == ItemKind::Wa && states == model.wa().states.len(),
        _ => false,
    }
}

/// A lower bound on the length of the result, from the states that it is known to need. With it, a
/// result that is too large is refused before it is built.
fn least_bytes(form: Form, analysis: &Analysis, wa: &Wa) -> usize {
    let letters = wa
        .signature
        .alphabet
        .iter()
        .map(|letter| show_letter(letter).len() + 1);
    let report = analysis.report();
    let (states, letter_bytes) = match (form, report.sequential, report.unambiguous) {
        // Every state of a CRA lists every letter.
        (Form::Cra { class, states, .. }, ..) => {
            let optimal = || {
                minimal_size(analysis, class)
                    .filter(|size| analysis.front(class).pairs.contains(size))
            };
            let states = states.or_else(|| optimal().map(|(states, _)| states));
            (states.unwrap_or(0), letters.sum())
        }
        // These are built from a linear CRA. A letter leads to each of its states, but for the
        // start and a sink.
        (Form::Sequential, Some(true), _) | (Form::Unambiguous, _, Some(true)) => {
            let states = minimal_size(analysis, Class::Linear).map_or(0, |(states, _)| states);
            (states.saturating_sub(2), letters.min().unwrap_or(0))
        }
        _ => return 0,
    };
    states.saturating_mul(STATE_BYTES + letter_bytes)
}

pub(super) fn within_limit(edits: Vec<Edit>) -> Result<Vec<Edit>, String> {
    check_size(edits.iter().map(|edit| edit.text.len()).sum()).map(|()| edits)
}

fn check_size(bytes: usize) -> Result<(), String> {
    if bytes <= limits::EDIT_BYTES {
        return Ok(());
    }
    let limit = limits::EDIT_BYTES;
    Err(format!(
        "The result is too large: an action inserts at most {limit}. `wa convert` writes it to a file."
    ))
}
