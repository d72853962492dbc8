//! Replacing an automaton by another form of its series.

use super::File;
use super::edit::{Edit, replace_item};
use super::study::Model;
use crate::automata::Wa;
use crate::budget::Budget;
use crate::invariants::{self, Analysis, Built, Class, Refusal};
use crate::report;
use crate::syntax::{Form, ItemKind, print_cra, print_wa, quote, show_letter};

/// Editors stall on more, and the command line writes a file of any size.
const MAX_EDIT_BYTES: usize = 4 << 20;

/// States and registers.
pub type Size = (usize, usize);

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Conversion {
    /// Without a size: the fewest registers, and then the fewest states found.
    Cra(Class, Option<Size>),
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
            (Self::Unambiguous, ItemKind::Wa, _) => representation.is_unambiguous(budget) == Ok(true),
            _ => false,
        }
    }
}

/// The size of the best CRA found with the fewest registers, once those are settled.
pub(super) fn minimal_size(analysis: &Analysis, class: Class) -> Option<Size> {
    let report = analysis.report();
    let fewest = match class {
        Class::Linear => report.linear.registers.min,
        Class::Affine => report.affine.registers.min,
    };
    analysis.sizes(class).into_iter().filter(|&(_, registers)| registers == fewest).min()
}

pub(super) fn build_cra(
    analysis: &mut Analysis,
    wa: &Wa,
    class: Class,
    size: Option<Size>,
    budget: &Budget,
) -> Result<Built, String> {
    let (states, registers) = size.unzip();
    analysis.cra(wa, class, invariants::Size { states, registers }, budget).map_err(refusal)
}

/// Converts on the user's command, settling whatever that needs.
pub fn convert(file: &File, item: usize, conversion: Conversion, budget: &Budget) -> Result<Vec<Edit>, String> {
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
    let (name, kind, wa) = (file.name(item), file.document.items[item].kind, series.model.wa());
    let require_change = |met: bool| match met {
        true => Err(format!("{} has that form already.", quote(&name))),
        false => Ok(()),
    };
    require_change(conversion.is_met(kind, &series.model, budget))?;
    let analysis = || match analysis {
        Some(analysis) => Ok(analysis),
        None => series.study.start(budget).map_err(|_| series.study.obstacle()),
    };
    let print = |wa: &Wa| print_wa(&name, wa, Form::best(wa));
    let text = match conversion {
        Conversion::Cra(class, size) => {
            // Every state lists every letter, so most results that are too large need not be built.
            let per_state: usize = wa.signature.alphabet.iter().map(|letter| show_letter(letter).len() + 1).sum();
            check_size(size.map_or(0, |(states, _)| states.saturating_mul(per_state)))?;
            let built = build_cra(&mut analysis()?, wa, class, size, budget)?;
            let size = (built.cra.states.len(), built.cra.registers.len());
            require_change(Conversion::Cra(class, Some(size)).is_met(kind, &series.model, budget))?;
            let block = print_cra(&name, &built.cra);
            // A comment would outlive the next edit, so it is only there when the title needs a caveat.
            if built.fewest_states { block } else { format!("# {}\n{block}", report::minimality(&built)) }
        }
        Conversion::MinimalWa => {
            let minimal = analysis()?.minimal_wa(wa);
            require_change(kind == ItemKind::Wa && minimal.states.len() == wa.states.len())?;
            print(&minimal)
        }
        Conversion::Wa => print(wa),
        Conversion::Sequential => {
            print_wa(&name, &analysis()?.sequential_wa(wa, budget).map_err(refusal)?, Form::Graph)
        }
        Conversion::Unambiguous => {
            print_wa(&name, &analysis()?.unambiguous_wa(wa, budget).map_err(refusal)?, Form::Graph)
        }
    };
    within_limit(vec![replace_item(&file.document, item, &text)])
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
    Err(format!("The result is too large: an action inserts at most {limit} MiB. `wa convert` writes it to a file."))
}
