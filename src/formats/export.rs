//! Picks the writer for a format, and says what that format cannot hold.

use super::{Exported, Format, WriteError, drawing, json, latex, linear, remark, vcsn, walnut};
use crate::automata::Automaton;
use crate::budget::Budget;

/// A format that is written for another program.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Export {
    Mpl,
    Walnut,
    Sage,
    Daut,
    Json,
    Dot,
    Tikz,
    Latex,
}

impl Export {
    pub const ALL: [Self; 8] = [
        Self::Mpl,
        Self::Walnut,
        Self::Sage,
        Self::Daut,
        Self::Json,
        Self::Dot,
        Self::Tikz,
        Self::Latex,
    ];

    fn entry(self) -> (&'static str, &'static str) {
        match self {
            Self::Mpl => ("mpl", "Walnut's matrices for Maple"),
            Self::Walnut => (
                "walnut",
                "A Walnut word automaton, for a series with finitely many integer values",
            ),
            Self::Sage => (
                "sage",
                "A Sage script that builds a RecognizableSeries, and in base k a RegularSequence",
            ),
            Self::Daut => ("daut", "Vcsn's list of transitions"),
            Self::Json => ("json", "The JSON form"),
            Self::Dot => ("dot", "A Graphviz drawing"),
            Self::Tikz => ("tikz", "A LaTeX document with a TikZ picture"),
            Self::Latex => ("latex", "The vectors and matrices, for a LaTeX document"),
        }
    }

    /// The word for it after `--to`.
    pub fn name(self) -> &'static str {
        self.entry().0
    }

    #[cfg(feature = "cli")]
    pub fn description(self) -> &'static str {
        self.entry().1
    }

    /// How it is read. Drawings and LaTeX are not.
    pub fn format(self) -> Option<Format> {
        match self {
            Self::Mpl => Some(Format::Mpl),
            Self::Walnut => Some(Format::Walnut),
            Self::Daut => Some(Format::Daut),
            Self::Json => Some(Format::Json),
            Self::Sage => Some(Format::Sage),
            Self::Dot | Self::Tikz | Self::Latex => None,
        }
    }

    /// The format with this name, in any letter case.
    pub fn from_name(name: &str) -> Option<Self> {
        let mut all = Self::ALL.into_iter();
        all.find(|format| format.name().eq_ignore_ascii_case(name))
    }
}

/// Writes `automaton` as it is. [`Export::Walnut`] takes a CRA without registers.
pub fn export(
    format: Export,
    name: &str,
    automaton: &Automaton,
    budget: &Budget,
) -> Result<Exported, WriteError> {
    let signature = automaton.signature();
    let text = match format {
        Export::Walnut => return walnut::write(automaton, budget),
        Export::Mpl => linear::maple::write(&automaton.to_wa())?,
        Export::Sage => linear::sage::write(name, &automaton.to_wa())?,
        Export::Daut => vcsn::daut::write(&automaton.to_wa())?,
        Export::Json => json(name, automaton),
        Export::Dot => drawing::dot(name, automaton),
        Export::Tikz => drawing::tikz(automaton)?,
        Export::Latex => latex::matrices(name, &automaton.to_wa())?,
    };
    let lacking = match format {
        Export::Mpl => Some("Maple's matrices have"),
        Export::Daut => Some("Vcsn has"),
        Export::Sage if linear::sage::regular_base(signature).is_none() => Some("Sage has"),
        _ => None,
    };
    let warning = lacking
        .zip(remark::systems(signature))
        .map(|(who, systems)| {
            format!("{who} no place for the numeration {systems}, so only a comment states it")
        });
    Ok(Exported {
        text,
        warnings: Vec::from_iter(warning),
    })
}
