//! Replacing an automaton by another form of its series.

use super::edit::{Edit, replace_item};
use super::file::File;
use super::study::Model;
use crate::automata::Wa;
use crate::budget::Budget;
use crate::invariants::{self, Analysis, Built, Class, Refusal};
use crate::report;
use crate::syntax::{Form, ItemKind, print_cra, print_wa, quote, show_letter};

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
            (Self::Wa, ItemKind::Wa, _) => true,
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

pub(super) fn build_cra(
    analysis: &mut Analysis,
    wa: &Wa,
    class: Class,
    size: Option<CraSize>,
    budget: &Budget,
) -> Result<Built, String> {
    let (states, registers) = size.unzip();
    analysis
        .cra(wa, class, invariants::Size { states, registers }, budget)
        .map_err(refusal)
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
    let analysis = || match analysis {
        Some(analysis) => Ok(analysis),
        None => series
            .study
            .start(budget)
            .map_err(|_| series.study.obstacle()),
    };
    let print = |wa: &Wa| print_wa(&name, wa, Form::best(wa));
    let text = match conversion {
        Conversion::Cra(class, size) => {
            let built = build_cra(&mut analysis()?, wa, class, size, budget)?;
            let size = (built.cra.states.len(), built.cra.registers.len());
            require_change(Conversion::Cra(class, Some(size)).is_met(kind, &series.model, budget))?;
            let block = print_cra(&name, &built.cra);
            // A comment would outlive the next edit, so it is only there when the title needs a caveat.
            if built.fewest_states {
                block
            } else {
                format!("# {}\n{block}", report::minimality(&built))
            }
        }
        Conversion::MinimalWa => {
            let minimal = analysis()?.minimal_wa(wa);
            require_change(kind == ItemKind::Wa && minimal.states.len() == wa.states.len())?;
            print(&minimal)
        }
        Conversion::Wa => print(wa),
        Conversion::Sequential => print_wa(
            &name,
            &analysis()?.sequential_wa(wa, budget).map_err(refusal)?,
            Form::Graph,
        ),
        Conversion::Unambiguous => print_wa(
            &name,
            &analysis()?.unambiguous_wa(wa, budget).map_err(refusal)?,
            Form::Graph,
        ),
    };
    within_limit(vec![replace_item(&file.document, item, &text)])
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

fn refusal(refusal: Refusal) -> String {
    let (Refusal::Impossible(message) | Refusal::Unsettled(message)) = refusal;
    message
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
