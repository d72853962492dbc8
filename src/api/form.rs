//! The table of forms. The command line, the editor's actions, Python and the certificates read
//! it, and the language server hands it to its clients.
//!
//! A new form takes a variant and a row here, and its construction in `convert.rs`.

use serde::Serialize;

use crate::certificate;
use crate::invariants::Class;
#[cfg(any(feature = "lsp", feature = "web"))]
use crate::{
    automata::{Automaton, System},
    budget::Budget,
    invariants::Report,
    syntax::ItemKind,
};

/// What a series can be converted to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Form {
    /// A WA, not minimized.
    Wa,
    /// A WA with the fewest states. The time is cubic in the dimension at worst.
    MinimalWa,
    /// A CRA. What has no limit is minimized: the registers first, and then the states, by a search
    /// of about a second. With a limit on states, the search is exponential in it.
    Cra {
        /// Whether updates may add constants.
        class: Class,
        /// At most so many states.
        states: Option<usize>,
        /// At most so many registers.
        registers: Option<usize>,
    },
    /// A WA with at most one run on each word.
    Sequential,
    /// A WA with at most one accepting run on each word.
    Unambiguous,
    /// The rules of a `sequence` block, for a sequence in a base k.
    Recurrences,
    /// A CRA whose updates are `X := Y + c` and whose outputs are `X + c`, with the fewest registers.
    AdditiveCra,
}

impl Form {
    /// A CRA with the fewest registers, and then the fewest states found.
    pub const fn minimal_cra(class: Class) -> Self {
        Self::Cra {
            class,
            states: None,
            registers: None,
        }
    }

    /// A CRA with at most so many states and registers.
    pub(crate) const fn cra_within(class: Class, (states, registers): (usize, usize)) -> Self {
        Self::Cra {
            class,
            states: Some(states),
            registers: Some(registers),
        }
    }

    /// Its row in the table. A CRA of any size has the row of its class.
    pub(crate) fn row(self) -> &'static FormRow {
        let without_size = match self {
            Self::Cra { class, .. } => Self::minimal_cra(class),
            other => other,
        };
        let row = FORMS.iter().find(|row| row.form == without_size);
        row.expect("every form has a row")
    }
}

/// One form and its names. It serializes to what `docs/reference/protocol.md` promises to clients.
#[derive(Serialize)]
pub(crate) struct FormRow {
    #[serde(skip)]
    pub form: Form,
    /// After `--to` and `--of`, and in the command `wa.convert`.
    pub name: &'static str,
    /// In a client's menu of forms.
    pub label: &'static str,
    /// Beside the name in the help, and beside the label in a menu.
    pub description: &'static str,
    /// Of the code action that converts to it.
    pub title: &'static str,
    /// What a certificate claims about the result, besides its series.
    #[serde(skip)]
    pub certified_as: certificate::Guarantee,
}

/// In the order of the help, the menus and the code actions.
pub(crate) const FORMS: &[FormRow] = &[
    FormRow {
        form: Form::minimal_cra(Class::Linear),
        name: "linear-cra",
        label: "Minimal CRA",
        description: "A linear CRA, by default with the fewest registers",
        title: "Convert to minimal CRA",
        certified_as: certificate::Guarantee::Cra(Class::Linear),
    },
    FormRow {
        form: Form::minimal_cra(Class::Affine),
        name: "affine-cra",
        label: "Minimal affine CRA",
        description: "An affine CRA, by default with the fewest registers",
        title: "Convert to minimal affine CRA",
        certified_as: certificate::Guarantee::Cra(Class::Affine),
    },
    FormRow {
        form: Form::AdditiveCra,
        name: "additive-cra",
        label: "Additive CRA",
        description: "A CRA whose updates are `X := Y + c`, with the fewest registers",
        title: "Convert to additive CRA",
        certified_as: certificate::Guarantee::Cra(Class::Affine),
    },
    FormRow {
        form: Form::MinimalWa,
        name: "minimal-wa",
        label: "Minimal WA",
        description: "A WA of the least dimension",
        title: "Minimize",
        certified_as: certificate::Guarantee::Any,
    },
    FormRow {
        form: Form::Sequential,
        name: "sequential",
        label: "Sequential WA",
        description: "A WA with at most one run on each word",
        title: "Determinize",
        certified_as: certificate::Guarantee::Any,
    },
    FormRow {
        form: Form::Unambiguous,
        name: "unambiguous",
        label: "Unambiguous WA",
        description: "A WA with at most one accepting run on each word",
        title: "Disambiguate",
        certified_as: certificate::Guarantee::Unambiguous,
    },
    FormRow {
        form: Form::Wa,
        name: "wa",
        label: "WA",
        description: "A WA, not minimized",
        title: "Convert to WA",
        certified_as: certificate::Guarantee::Any,
    },
    FormRow {
        form: Form::Recurrences,
        name: "recurrences",
        label: "Recurrences",
        description: "A `sequence` block, for a sequence in a base k",
        title: "Convert to recurrences",
        certified_as: certificate::Guarantee::Any,
    },
];

/// The editor offers a form that is known to be possible, unless the item has it already.
#[cfg(any(feature = "lsp", feature = "web"))]
impl Form {
    /// Whether the conversion is known to succeed, and for `MinimalWa` to remove a state.
    /// There is no `report` before the analysis has started.
    pub(crate) fn is_possible(self, automaton: &Automaton, report: Option<&Report>) -> bool {
        match self {
            Self::Wa => true,
            // The analysis says which of these to offer.
            Self::Cra { .. } | Self::AdditiveCra => report.is_some(),
            Self::MinimalWa => report.is_some_and(|it| it.minimal_dimension < it.dimension),
            Self::Sequential => report.is_some_and(|it| it.sequential == Some(true)),
            Self::Unambiguous => report.is_some_and(|it| it.unambiguous == Some(true)),
            Self::Recurrences => matches!(
                &automaton.signature().numeration[..],
                [Some(only)] if matches!(only.system, System::Base(_))
            ),
        }
    }

    /// Whether an item of this `kind` visibly has the form, so that converting would gain nothing.
    pub(crate) fn is_met_by(self, kind: ItemKind, automaton: &Automaton, budget: &Budget) -> bool {
        match (self, kind, automaton) {
            (
                Self::Cra {
                    class,
                    states: Some(states),
                    registers: Some(registers),
                },
                ItemKind::Cra,
                Automaton::Cra(cra),
            ) => {
                let in_class = class == Class::Affine || cra.is_linear();
                in_class && cra.states.len() <= states && cra.registers.len() <= registers
            }
            (Self::Wa, ItemKind::Wa, _) | (Self::Recurrences, ItemKind::Sequence, _) => true,
            (Self::Sequential, ItemKind::Wa, Automaton::Wa(wa)) => {
                wa.representation.is_sequential()
            }
            (Self::Unambiguous, ItemKind::Wa, Automaton::Wa(wa)) => {
                wa.representation.is_unambiguous(budget) == Ok(true)
            }
            _ => false,
        }
    }
}
