//! The size that is asked of a CRA.

use std::sync::Arc;

use super::knowledge::{Knowledge, NEVER};
use super::{Class, Invariant, counted};

/// Upper limits on a CRA. What is left open is minimized, the registers first.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct SizeLimit {
    pub states: Option<usize>,
    pub registers: Option<usize>,
}

impl SizeLimit {
    pub(super) fn most_states(self) -> usize {
        self.states.unwrap_or(NEVER).min(NEVER - 1)
    }

    pub(super) fn most_registers(self, known: &Knowledge) -> usize {
        self.registers
            .unwrap_or(usize::MAX)
            .min(known.one_state_registers())
    }

    /// The known invariant within the limits that has the fewest registers if the states are
    /// limited, and else the fewest states.
    pub(super) fn best_fit(self, known: &Knowledge) -> Option<Arc<Invariant>> {
        let (states, registers) = (self.most_states(), self.most_registers(known));
        let fits =
            |found: &&Arc<Invariant>| found.length() <= states && found.dimension <= registers;
        match self.states {
            Some(_) => known.best.iter().rfind(fits).cloned(),
            None => known.best.iter().find(fits).cloned(),
        }
    }

    /// Such as `linear CRA with 2 states and 1 register`.
    pub(super) fn described(self, class: Class) -> String {
        let states = self.states.map(|count| counted(count, "state"));
        let registers = self.registers.map(|count| counted(count, "register"));
        let limits: Vec<_> = states.into_iter().chain(registers).collect();
        format!("{class} CRA with {}", limits.join(" and "))
    }
}
