//! The automata that an analysis can build: CRAs of a wanted size, and sequential and unambiguous WAs.

use std::sync::Arc;
use std::time::Duration;

use super::ambiguity::Directions;
use super::analysis::Ambiguity;
use super::construct::Machine;
use super::dynamics::for_class;
use super::knowledge::NEVER;
use super::{Analysis, Class, Goal, Invariant};
use crate::automata::{Cra, Wa};
use crate::budget::{Budget, Stop};

/// The time for making a CRA smaller than was asked for.
const SHORT_SEARCH: Duration = Duration::from_secs(1);

/// Upper limits on a CRA. What is left open is minimized, the registers first.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Size {
    pub states: Option<usize>,
    pub registers: Option<usize>,
}

#[derive(Clone, Debug)]
pub struct Built {
    pub cra: Cra,
    /// Whether it is proved that no CRA of the class with so many registers has fewer states.
    pub fewest_states: bool,
    /// Whether it is proved that no CRA of the class has fewer registers, whatever its states.
    pub fewest_registers: bool,
    /// Whether that is proved at least for CRAs with so many states.
    pub fewest_registers_for_states: bool,
    pub class: Class,
}

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Refusal {
    /// It is proved that there is no such automaton.
    #[error("{0}")]
    Impossible(String),
    /// The text says what is known.
    #[error("{0}")]
    Unsettled(String),
}

impl From<Stop> for Refusal {
    fn from(stop: Stop) -> Self {
        Self::Unsettled(stop.to_string())
    }
}

/// Such as `1 state` or `2 states`.
pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

impl Analysis {
    /// A CRA for the series, checked exactly. `names` is the WA that was analysed.
    pub fn cra(
        &mut self,
        names: &Wa,
        class: Class,
        size: Size,
        budget: &Budget,
    ) -> Result<Built, Refusal> {
        // Searches leave a part of the time for building what they have found.
        let searching = budget.most();
        let invariant = match size {
            Size {
                states: None,
                registers: None,
            } => self.with_fewest_registers(class, &searching),
            Size { states, registers } => self.within(class, states, registers, &searching),
        }?;
        let source = for_class(self.minimal(), class);
        let cra = Machine::new(&invariant, &source, budget)?
            .polished(&budget.share(2))
            .into_cra(&names.signature, &source, budget)?;
        let (known, states, registers) =
            (self.known(class), invariant.length(), invariant.dimension);
        Ok(Built {
            cra,
            fewest_states: known.floor(registers) == states,
            fewest_registers: known.lower == registers,
            fewest_registers_for_states: known.needs_all(states, registers),
            class,
        })
    }

    fn with_fewest_registers(
        &mut self,
        class: Class,
        budget: &Budget,
    ) -> Result<Arc<Invariant>, Refusal> {
        self.settle(Goal::Registers(class), budget);
        if !self.known(class).is_settled() {
            return Err(self.unsettled(class, "the fewest registers are not settled"));
        }
        self.reduce_states(
            class,
            self.known(class).lower,
            &budget.share(2).at_most(SHORT_SEARCH),
        );
        Ok(self.known(class).leanest().clone())
    }

    fn reduce_states(&mut self, class: Class, registers: usize, budget: &Budget) {
        if self.known(class).is_open(registers) {
            self.stop = self
                .search(class, budget, |search| {
                    search.fewest_states(registers..=registers)
                })
                .err();
        }
    }

    fn within(
        &mut self,
        class: Class,
        states: Option<usize>,
        registers: Option<usize>,
        budget: &Budget,
    ) -> Result<Arc<Invariant>, Refusal> {
        let widest = self.known(class).widest();
        let (most_states, most_registers) = (
            states.unwrap_or(NEVER).min(NEVER - 1),
            registers.unwrap_or(widest).min(widest),
        );
        if self.known(class).is_undecided(most_states, most_registers) || registers.is_none() {
            // The hull makes a search much stronger, but a search can end without it.
            self.settle(
                Goal::Registers(class),
                &budget.share(if states.is_some() { 8 } else { 2 }),
            );
        }
        let lower = self.known(class).lower;
        match (states, registers) {
            (Some(_), None) => {
                self.stop = self
                    .search(class, budget, |search| {
                        search.decide(most_states, lower..=widest)
                    })
                    .err()
            }
            (Some(_), Some(_)) if self.known(class).is_undecided(most_states, most_registers) => {
                self.stop = self
                    .search(class, budget, |search| {
                        search.decide(most_states, most_registers..=most_registers)
                    })
                    .err();
            }
            (Some(_), Some(_)) => {}
            (None, _) => self.reduce_states(class, most_registers, budget),
        }
        let fitting = |analysis: &Self| {
            let mut best =
                analysis.known(class).best.iter().filter(|found| {
                    found.length() <= most_states && found.dimension <= most_registers
                });
            if states.is_some() {
                best.next_back()
            } else {
                best.next()
            }
            .cloned()
        };
        if let (None, Some(found)) = (registers, fitting(self)) {
            self.reduce_states(
                class,
                found.dimension,
                &budget.share(2).at_most(SHORT_SEARCH),
            );
        }
        let limits = [
            states.map(|n| counted(n, "state")),
            registers.map(|k| counted(k, "register")),
        ];
        let wanted = format!(
            "{class} CRA with {}",
            limits
                .into_iter()
                .flatten()
                .collect::<Vec<_>>()
                .join(" and ")
        );
        fitting(self).ok_or_else(|| match self.known(class).floor(most_registers) {
            _ if most_registers < lower => Refusal::Impossible(format!(
                "there is no {wanted}: the series needs at least {}",
                counted(lower, "register")
            )),
            floor if floor > most_states => Refusal::Impossible(format!(
                "there is no {wanted}: it takes at least {}",
                counted(floor, "state")
            )),
            _ => self.unsettled(
                class,
                &format!("it is not settled whether there is any {wanted}"),
            ),
        })
    }

    fn unsettled(&self, class: Class, question: &str) -> Refusal {
        let (known, cause) = (
            self.known(class),
            self.stop.as_ref().unwrap_or(&Stop::Timeout),
        );
        let (states, registers) = (
            counted(known.leanest().length(), "state"),
            counted(known.upper(), "register"),
        );
        let least = counted(known.lower, "register");
        Refusal::Unsettled(format!(
            "{question}, as {cause}: any {class} CRA needs at least {least}, and one has {states} and {registers}"
        ))
    }

    /// A deterministic WA. It has the fewest states if the hull can be listed.
    pub fn sequential_wa(&mut self, names: &Wa, budget: &Budget) -> Result<Wa, Refusal> {
        if self.report().sequential != Some(false) {
            self.settle(Goal::Registers(Class::Linear), &budget.most());
        }
        match self.report().sequential {
            Some(true) => {
                let invariant = self.known(Class::Linear).leanest();
                let machine =
                    Machine::new(invariant, self.minimal(), budget)?.polished(&budget.share(2));
                Ok(numbered(
                    machine
                        .into_cra(&names.signature, self.minimal(), budget)?
                        .to_wa(),
                ))
            }
            Some(false) => Err(Refusal::Impossible(format!(
                "the series is not sequential: a deterministic WA is a linear CRA with 1 register, and the series needs at least {}",
                self.known(Class::Linear).lower
            ))),
            None => Err(self.unsettled(
                Class::Linear,
                "it is not settled whether the series is sequential",
            )),
        }
    }

    /// A WA with at most one accepting path for each word.
    pub fn unambiguous_wa(&mut self, names: &Wa, budget: &Budget) -> Result<Wa, Refusal> {
        for goal in [Goal::Registers(Class::Linear), Goal::Hull(Class::Linear)] {
            if self.report().unambiguous.is_none() {
                self.settle(goal, &budget.most());
                self.decide_ambiguity(budget)?;
            }
        }
        match &self.ambiguity {
            _ if self.report().sequential == Some(true) => self.sequential_wa(names, budget),
            Ambiguity::Avoidable(invariant) => {
                let mut machine = Machine::new(invariant, self.minimal(), budget)?;
                Directions::of(&machine, self.residues(), budget)?
                    .expect("they were found before")
                    .rebase(&mut machine);
                Ok(numbered(
                    machine
                        .into_cra(&names.signature, self.minimal(), budget)?
                        .to_wa(),
                ))
            }
            Ambiguity::Inherent(excess) => Err(Refusal::Impossible(format!(
                "the series has no unambiguous WA: on one component of the hull, suffixes read the vector in {} directions, which exceeds its dimension",
                excess.suffixes.len()
            ))),
            Ambiguity::Unknown => Err(self.unsettled(
                Class::Linear,
                "it is not settled whether an unambiguous WA exists",
            )),
        }
    }
}

fn numbered(wa: Wa) -> Wa {
    Wa {
        states: (0..wa.states.len())
            .map(|state| format!("q{state}"))
            .collect(),
        ..wa
    }
}
