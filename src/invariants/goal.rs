//! Which figures the caller needs, and how much memory a hull may take for them.

use super::{Analysis, Class, limits};
use crate::budget::Budget;

/// The bytes for each entry of a component, modulo the prime and then exact.
const ENTRY_BYTES: usize = 32;

/// What `Analysis::settle` works towards.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Goal {
    /// The report, within little memory.
    Hint,
    /// The report. Once its other figures are settled, a very long hull is left unlisted.
    Report,
    Registers(Class),
    Hull(Class),
    Front(Class),
}

/// A goal, with what else must be found for it.
#[derive(Clone, Copy)]
pub struct Wanted {
    pub goal: Goal,
    /// Whether the fewest registers count only with an invariant that has them.
    pub invariant: bool,
    /// Whether unambiguity is to be decided.
    pub ambiguity: bool,
}

impl From<Goal> for Wanted {
    fn from(goal: Goal) -> Self {
        Self {
            goal,
            invariant: matches!(goal, Goal::Front(_)),
            ambiguity: matches!(goal, Goal::Hint | Goal::Report),
        }
    }
}

impl Wanted {
    /// An invariant with the fewest registers, to build a CRA on.
    pub fn invariant(class: Class) -> Self {
        Self {
            invariant: true,
            ..Goal::Registers(class).into()
        }
    }

    /// The linear hull follows from the affine one, which therefore goes first.
    pub fn classes(self) -> Vec<Class> {
        match self.goal {
            Goal::Hint | Goal::Report => vec![Class::Affine, Class::Linear],
            Goal::Registers(class) | Goal::Hull(class) | Goal::Front(class) => vec![class],
        }
    }

    pub fn has_registers(self, analysis: &Analysis, class: Class) -> bool {
        let known = analysis.known(class);
        known.is_settled() || (!self.invariant && known.at_most() == known.lower)
    }

    /// Whether nothing more is needed of a class.
    pub fn is_met(self, analysis: &Analysis, class: Class) -> bool {
        if self.goal == Goal::Hull(class) {
            return analysis.hull(class).is_some();
        }
        let needs_ambiguity = self.ambiguity && class == Class::Linear;
        let is_open = needs_ambiguity && analysis.report().unambiguous.is_none();
        self.has_registers(analysis, class) && !is_open
    }

    /// The memory that a hull may take while it is needed.
    pub fn full_memory(self, budget: &Budget) -> usize {
        let default = if self.goal == Goal::Hint {
            limits::HULL_WHILE_TYPING
        } else {
            limits::HULL
        };
        budget.memory_or(default)
    }

    /// The memory that a class's hull may take now. Once the registers are settled, a short hull is
    /// still worth finishing: it has a length to show, and it bounds the states.
    pub fn memory(self, analysis: &Analysis, class: Class, budget: &Budget) -> usize {
        let full = self.full_memory(budget);
        if !self.is_met(analysis, class) {
            return full;
        }
        full.min(match self.goal {
            Goal::Report => match fits(analysis, class, full) {
                Some(true) => full,
                Some(false) => limits::OPTIONAL_HULL_WHILE_TYPING.get(),
                None => limits::OPTIONAL_HULL.get().max(full / 12),
            },
            Goal::Front(_) => limits::OPTIONAL_HULL_FOR_FRONT.get(),
            _ => limits::OPTIONAL_HULL_WHILE_TYPING.get(),
        })
    }
}

/// Whether the hull fits in this memory. That is known beforehand only with one letter, and even
/// then a hull of lines may fit against the estimate, since lines are stored packed.
fn fits(analysis: &Analysis, class: Class, memory: usize) -> Option<bool> {
    let periodic = analysis.periodic(class)?;
    let rows = periodic.registers + class.constants();
    let bytes = &periodic.period * rows * analysis.minimal().dimension * ENTRY_BYTES;
    Some(bytes <= memory.into()).filter(|fits| *fits || rows > 1)
}
