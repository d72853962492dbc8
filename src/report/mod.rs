//! Proved figures in plain words, shared by the editor and the command line.

mod components;
pub(crate) mod limits;
mod reasons;
#[cfg(test)]
mod tests;

pub use components::{ComponentStyle, components, point_and_directions};
pub use reasons::{Reason, explain};

use crate::invariants::{Built, Class, ClassReport, Front, Report, counted};

pub const UNSETTLED: &str = "not settled";

impl Report {
    /// The figures of one class of CRAs.
    pub(crate) fn of_class(&self, class: Class) -> &ClassReport {
        match class {
            Class::Linear => &self.linear,
            Class::Affine => &self.affine,
        }
    }
}

/// A property that a series has or lacks: its key in JSON, and the answer if that is settled.
pub type Verdict = (&'static str, Option<bool>);

/// All such properties, for `wa analyze` and the hover. Without a report, none is settled.
pub fn verdicts(report: Option<&Report>) -> Vec<Verdict> {
    vec![
        ("sequential", report.and_then(|it| it.sequential)),
        ("unambiguous", report.and_then(|it| it.unambiguous)),
    ]
}

pub fn yes_or_no(answer: Option<bool>) -> &'static str {
    answer.map_or(UNSETTLED, |holds| if holds { "yes" } else { "no" })
}

/// A piece of the inlay hint.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct HintPart {
    pub label: String,
    pub tooltip: String,
}

/// The minimal dimension, the registers, and the linear hull.
pub fn hint_parts(report: &Report) -> [HintPart; 3] {
    let Report {
        dimension,
        minimal_dimension,
        linear,
        affine,
        ..
    } = report;
    let minimal = HintPart {
        label: format!("minimal {minimal_dimension}"),
        tooltip: format!(
            "The smallest weighted automaton for this series has {}. As a WA, this one has {dimension}.",
            counted(*minimal_dimension, "state")
        ),
    };
    let need = |class: &ClassReport| match class.registers.settled() {
        Some(count) => counted(count, "register"),
        None => format!(
            "between {} and {} registers (proved bounds; the search has not ended)",
            class.registers.min, class.registers.max
        ),
    };
    let registers = HintPart {
        label: format!(
            "registers {} (affine {})",
            linear.registers, affine.registers
        ),
        tooltip: format!(
            "A cost register automaton with linear updates needs {}. If updates may add constants, it needs {}.",
            need(linear),
            need(affine)
        ),
    };
    let meaning = "The linear hull is the least finite union of subspaces that holds every vector that the minimal WA reaches.";
    let hull = match linear.hull {
        Some(hull) => HintPart {
            label: format!("hull dim {}, length {}", hull.dimension, hull.length),
            tooltip: format!(
                "{meaning} It has {}, of dimension {} at most.",
                counted(hull.length, "component"),
                hull.dimension
            ),
        },
        None => HintPart {
            label: format!("hull dim {}, length ?", linear.registers),
            tooltip: format!(
                "{meaning} Its dimension is the number of registers. Its components have not all been listed."
            ),
        },
    };
    [minimal, registers, hull]
}

/// At most `limit` characters, and a mark if there were more.
pub fn shortened(line: &str, limit: usize) -> String {
    match line.char_indices().nth(limit) {
        Some((end, _)) => format!("{}…", &line[..end]),
        None => line.into(),
    }
}

/// Such as `2 states, 1 register`.
pub fn size(states: usize, registers: usize) -> String {
    format!(
        "{}, {}",
        counted(states, "state"),
        counted(registers, "register")
    )
}

/// Each pair of states and registers of a front, as [`size`] writes it.
pub fn sizes(front: &Front) -> Vec<String> {
    let pairs = front.pairs.iter();
    pairs
        .map(|&(states, registers)| size(states, registers))
        .collect()
}

/// What is proved about the size of a generated CRA, in one line.
pub fn minimality(built: &Built) -> String {
    let (states, registers) = (
        counted(built.cra.states.len(), "state"),
        counted(built.cra.registers.len(), "register"),
    );
    let class = built.class;
    let about_registers = match (built.fewest_registers, built.fewest_registers_for_states) {
        (true, _) => format!("proved least for any {class} CRA"),
        (false, true) => format!("proved least for any {class} CRA with {states}"),
        (false, false) => "not proved least".into(),
    };
    let about_states = if built.fewest_states {
        format!("proved least with {registers}")
    } else {
        "not proved least".into()
    };
    format!("{registers}: {about_registers}. {states}: {about_states}.")
}
