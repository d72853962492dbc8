//! Proved figures in plain words, shared by the editor and the command line.

mod components;
#[cfg(any(feature = "cli", feature = "web"))]
mod figures;
pub(crate) mod limits;
mod reasons;
#[cfg(test)]
mod tests;

pub use components::{ComponentStyle, basis, components, point_and_directions, register_equations};
#[cfg(any(feature = "cli", feature = "web"))]
pub use figures::{UNSETTLED, sizes, verdicts, yes_or_no};
pub use reasons::{Reason, explain};

use crate::invariants::{Built, Class, ClassReport, Report, counted};

impl Report {
    /// The figures of one class of CRAs.
    pub(crate) fn of_class(&self, class: Class) -> &ClassReport {
        match class {
            Class::Linear => &self.linear,
            Class::Affine => &self.affine,
        }
    }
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

/// What is proved about the size of a generated CRA, in one line.
pub fn minimality(built: &Built) -> String {
    let (states, registers) = (
        counted(built.cra.states.len(), "state"),
        counted(built.cra.registers.len(), "register"),
    );
    let class = match built.is_additive {
        true => "additive".into(),
        false => built.class.to_string(),
    };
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
