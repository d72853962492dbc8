//! Replacing an automaton by another form of its series.

use super::edit::{Edit, add_item, replace_item, sequence_name};
use super::file::File;
use super::replaceable;
use super::study::Model;
use crate::api::{Converted, Error, Form, Series};
use crate::automata::{Automaton, Wa};
use crate::budget::Budget;
use crate::invariants::{Analysis, Class};
use crate::syntax::{ItemKind, quote, show_letter};

/// Editors stall on more, and the command line writes a file of any size.
const MAX_EDIT_BYTES: usize = 4 << 20;
/// A printed state takes at least this much for its declaration and its comment.
const STATE_BYTES: usize = 24;

/// States and registers.
pub type CraSize = (usize, usize);

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Conversion {
    /// Without a size: the fewest registers, and then the fewest states found.
    Cra(Class, Option<CraSize>),
    MinimalWa,
    Wa,
    Sequential,
    Unambiguous,
    Recurrences,
}

impl Conversion {
    pub const LINEAR_CRA: Self = Self::Cra(Class::Linear, None);
    pub const AFFINE_CRA: Self = Self::Cra(Class::Affine, None);

    pub fn title(self) -> &'static str {
        match self {
            Self::Cra(Class::Linear, _) => "Convert to minimal CRA",
            Self::Cra(Class::Affine, _) => "Convert to minimal affine CRA",
            Self::MinimalWa => "Minimize",
            Self::Wa => "Convert to WA",
            Self::Sequential => "Determinize",
            Self::Unambiguous => "Disambiguate",
            Self::Recurrences => "Convert to recurrences",
        }
    }

    fn form(self) -> Form {
        match self {
            Self::Cra(class, size) => {
                let (states, registers) = size.unzip();
                Form::Cra {
                    class,
                    states,
                    registers,
                }
            }
            Self::MinimalWa => Form::MinimalWa,
            Self::Wa => Form::Wa,
            Self::Sequential => Form::Sequential,
            Self::Unambiguous => Form::Unambiguous,
            Self::Recurrences => Form::Recurrences,
        }
    }

    /// Whether the item is visibly of this form already, so that converting would gain nothing.
    pub(super) fn is_met(self, kind: ItemKind, model: &Model, budget: &Budget) -> bool {
        let representation = &model.wa().representation;
        match (self, kind, model.cra()) {
            (Self::Cra(class, Some((states, registers))), ItemKind::Cra, Some(cra)) => {
                let in_class = class == Class::Affine || cra.is_linear();
                in_class && cra.states.len() <= states && cra.registers.len() <= registers
            }
            (Self::Wa, ItemKind::Wa, _) | (Self::Recurrences, ItemKind::Sequence, _) => true,
            (Self::Sequential, ItemKind::Wa, _) => representation.is_sequential(),
            (Self::Unambiguous, ItemKind::Wa, _) => {
                representation.is_unambiguous(budget) == Ok(true)
            }
            _ => false,
        }
    }
}

/// The size of the best CRA found with the fewest registers, once those are settled.
pub(super) fn minimal_size(analysis: &Analysis, class: Class) -> Option<CraSize> {
    let report = analysis.report();
    let fewest = match class {
        Class::Linear => report.linear.registers.min,
        Class::Affine => report.affine.registers.min,
    };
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
    let form = Conversion::Cra(Class::Linear, Some(size)).form();
    let converted = series
        .resume(analysis)
        .convert(form, budget)
        .map_err(|error| error.to_string())?;
    Ok(Automaton::clone(&converted.series().automaton))
}

/// Converts on the user's command, settling whatever that needs.
pub fn convert(
    file: &File,
    item: usize,
    conversion: Conversion,
    budget: &Budget,
) -> Result<Vec<Edit>, String> {
    let analysis = file.series(item, budget)?.study.analysis();
    rewrite(file, item, conversion, analysis, budget)
}

pub(super) fn rewrite(
    file: &File,
    item: usize,
    conversion: Conversion,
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
    require_change(conversion.is_met(kind, &series.model, budget))?;
    check_size(
        analysis
            .as_ref()
            .map_or(0, |analysis| least_bytes(conversion, analysis, wa)),
    )?;
    let source = file.named(item, &series, budget);
    replaceable::check(file, item, &series.model, budget)?;
    let converted = match (conversion, analysis) {
        (Conversion::Recurrences, _) => {
            let edit = recurrences(file, item, &source, budget);
            return within_limit(vec![edit.map_err(|error| error.to_string())?]);
        }
        (Conversion::Wa, _) => source.convert(Form::Wa, budget),
        (_, Some(analysis)) => source.resume(analysis).convert(conversion.form(), budget),
        (_, None) => {
            let started = series
                .study
                .start(budget)
                .map_err(|_| series.study.obstacle())?;
            source.resume(started).convert(conversion.form(), budget)
        }
    };
    let converted = converted.map_err(|error| error.to_string())?;
    require_change(gains_nothing(
        conversion,
        &converted,
        kind,
        &series.model,
        budget,
    ))?;
    // A comment would outlive the next edit, so it is only there when the title needs a caveat.
    let text = match converted.least() {
        Some(least) if !least.states => converted.to_string(),
        _ => converted.block(),
    };
    let edits = within_limit(vec![replace_item(&file.document, item, &text, budget)])?;
    let confirmed = converted.reads_back(&text, None, budget);
    confirmed.map(|()| edits).map_err(|error| error.to_string())
}

/// Rules define a series that ignores leading zeros. If that is another series than the item's,
/// they go below it, so that nothing changes for those who use it.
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

/// Whether the item is as small as its conversion has turned out.
fn gains_nothing(
    conversion: Conversion,
    converted: &Converted,
    kind: ItemKind,
    model: &Model,
    budget: &Budget,
) -> bool {
    let states = converted.series().states().len();
    match (conversion, converted.series().cra()) {
        (Conversion::Cra(class, _), Some(cra)) => {
            Conversion::Cra(class, Some((states, cra.registers().len())))
                .is_met(kind, model, budget)
        }
        (Conversion::MinimalWa, _) => kind == ItemKind::Wa && states == model.wa().states.len(),
        _ => false,
    }
}

/// A lower bound on the text, from the states that are known to be needed. It spares building what would be refused.
fn least_bytes(conversion: Conversion, analysis: &Analysis, wa: &Wa) -> usize {
    let letters = wa
        .signature
        .alphabet
        .iter()
        .map(|letter| show_letter(letter).len() + 1);
    let report = analysis.report();
    let (states, letter_bytes) = match (conversion, report.sequential, report.unambiguous) {
        // Every state of a CRA lists every letter.
        (Conversion::Cra(class, size), ..) => {
            let optimal = || {
                minimal_size(analysis, class)
                    .filter(|size| analysis.front(class).pairs.contains(size))
            };
            (
                size.or_else(optimal).map_or(0, |(states, _)| states),
                letters.sum(),
            )
        }
        // These are built from a linear CRA. A letter leads to each of its states, but for the start and a sink.
        (Conversion::Sequential, Some(true), _) | (Conversion::Unambiguous, _, Some(true)) => {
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
    if bytes <= MAX_EDIT_BYTES {
        return Ok(());
    }
    let limit = MAX_EDIT_BYTES >> 20;
    Err(format!(
        "The result is too large: an action inserts at most {limit} MiB. `wa convert` writes it to a file."
    ))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::ide::fixture;
    use crate::invariants::Goal;

    /// Cycles of 5 and 7 states, so that one register takes 35 states. With no time, nothing can be built.
    fn refusal_without_time(letter: &str, conversion: Conversion) -> String {
        let mut text = String::from("wa f {\n");
        for length in [5, 7] {
            text += &format!("initial c{length}_0\nfinal c{length}_0 : {length}\n");
            for state in 0..length {
                text += &format!(
                    "c{length}_{state} -> c{length}_{} on {letter}\n",
                    (state + 1) % length
                );
            }
        }
        let (file, budget) = (fixture::unanalyzed(&(text + "}")), Budget::unlimited());
        let study = file.series(0, &budget).unwrap().study;
        study.narrow(&mut study.start(&budget).unwrap(), Goal::Report, &budget);
        budget.cancel();
        convert(&file, 0, conversion, &budget).unwrap_err()
    }

    #[test]
    fn a_result_that_is_too_large_is_refused_before_it_is_built() {
        let (sized, long) = (
            Conversion::Cra(Class::Linear, Some((35, 1))),
            "a".repeat(MAX_EDIT_BYTES / 30),
        );
        for conversion in [
            sized,
            Conversion::LINEAR_CRA,
            Conversion::Sequential,
            Conversion::Unambiguous,
        ] {
            assert!(
                refusal_without_time(&long, conversion).contains("too large"),
                "{}",
                conversion.title()
            );
            assert!(
                refusal_without_time("a", conversion).contains("cancelled"),
                "{}",
                conversion.title()
            );
        }
    }
}
