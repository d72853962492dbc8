//! The automata that an analysis can build: CRAs of a wanted size, and sequential and unambiguous WAs.

use std::ops::RangeInclusive;
use std::sync::Arc;
use std::time::Duration;

use super::ambiguity::{Ambiguity, Directions};
use super::construct::{self, Machine, Source};
use super::goal::Wanted;
use super::knowledge::{Knowledge, NEVER};
use super::search::StateSearch;
use super::skeleton::Skeleton;
use super::{Analysis, Class, Invariant, SizeLimit, limits};
use crate::automata::{Cra, Wa};
use crate::budget::{Budget, Stop};

/// Before a search for a given number of states, the hull gets one part in this many of the time.
/// It makes the search much stronger, but the search can end without it.
const HULL_SHARE: usize = 8;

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
    /// Whether the claims are about the additive CRAs of the class alone.
    pub is_additive: bool,
}

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Refusal {
    /// It is proved that there is no such automaton.
    #[error("{0}")]
    Impossible(String),
    /// The text says what is known.
    #[error("{0}")]
    Unsettled(String),
    /// A generated automaton failed its check.
    #[error("{0}")]
    Internal(String),
}

impl From<Stop> for Refusal {
    fn from(stop: Stop) -> Self {
        match stop {
            Stop::Internal(_) => Self::Internal(stop.to_string()),
            _ => Self::Unsettled(stop.to_string()),
        }
    }
}

/// Such as `1 state` or `2 states`.
pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

impl Analysis {
    /// A CRA for the series, checked exactly. `source` is the automaton that was analysed.
    pub fn cra<'a>(
        &mut self,
        source: impl Into<Source<'a>>,
        class: Class,
        size: SizeLimit,
        budget: &Budget,
    ) -> Result<Built, Refusal> {
        // Searches leave a part of the time for building what they have found.
        let searching = budget.most();
        match (size.states, size.registers) {
            (None, None) => self.find_fewest_registers(class, &searching)?,
            (None, Some(registers)) => self.find_fewest_states(class, registers, &searching),
            (Some(_), _) => self.find_within(class, size, &searching),
        }
        let known = self.known(class);
        let invariant = if size == SizeLimit::default() {
            known.fewest_registers().clone()
        } else {
            size.best_fit(known)
                .ok_or_else(|| self.refusal(class, size))?
        };
        let source = source.into();
        let invariant = self.invariant_to_build_on(&invariant, source, budget)?;
        let cra = construct::cra(&invariant, self.minimal(), source, budget)?;
        let known = self.known(class);
        let (states, registers) = (invariant.length(), invariant.dimension);
        Ok(Built {
            cra,
            fewest_states: known.states_needed(registers) == states,
            fewest_registers: known.lower == registers,
            fewest_registers_for_states: known.needs_all(states, registers),
            class,
            is_additive: false,
        })
    }

    /// An invariant that is no larger than `found`. It has the source's own states if those will do.
    pub(super) fn invariant_to_build_on(
        &mut self,
        found: &Arc<Invariant>,
        source: Source,
        budget: &Budget,
    ) -> Result<Arc<Invariant>, Stop> {
        match self.on_skeleton_of(source, found.class, found.length(), budget)? {
            Some(own) if own.dimension <= found.dimension => Ok(own),
            _ => self.strengthened(found, budget),
        }
    }

    /// The strongest invariant on the states of the source, if that is a CRA with at most so many.
    pub(super) fn on_skeleton_of(
        &mut self,
        source: Source,
        class: Class,
        most_states: usize,
        budget: &Budget,
    ) -> Result<Option<Arc<Invariant>>, Stop> {
        let skeleton = source.cra.map(Skeleton::of);
        let Some(skeleton) = skeleton.filter(|skeleton| skeleton.states() <= most_states) else {
            return Ok(None);
        };
        let mut known = self.known(class).best.iter();
        match known
            .find(|invariant| invariant.skeleton == skeleton)
            .cloned()
        {
            Some(same) => self.strengthened(&same, budget).map(Some),
            None => self.strongest_on(skeleton, class, budget).map(Some),
        }
    }

    /// An invariant that comes from the other class may have components that are larger than they
    /// need be, and smaller ones allow simpler updates. That matters only where the CRA is read.
    pub(super) fn strengthened(
        &mut self,
        invariant: &Arc<Invariant>,
        budget: &Budget,
    ) -> Result<Arc<Invariant>, Stop> {
        match construct::is_small(&invariant.skeleton, invariant.dimension) {
            true => self.strongest_on(invariant.skeleton.clone(), invariant.class, budget),
            false => Ok(invariant.clone()),
        }
    }

    fn strongest_on(
        &mut self,
        skeleton: Skeleton,
        class: Class,
        budget: &Budget,
    ) -> Result<Arc<Invariant>, Stop> {
        let invariant = Arc::new(Invariant::on(skeleton, &self.dynamics(class), budget)?);
        self.known[class as usize].offer(invariant.clone());
        Ok(invariant)
    }

    /// Narrows the bounds, and remembers why that ended early.
    pub(super) fn settle_until(
        &mut self,
        wanted: Wanted,
        is_enough: &dyn Fn(&Self) -> bool,
        budget: &Budget,
    ) {
        self.stop = self.narrow_bounds(wanted, is_enough, budget).err();
    }

    /// The same for a search.
    fn run_search(
        &mut self,
        class: Class,
        budget: &Budget,
        run: impl FnOnce(&mut StateSearch) -> Result<(), Stop>,
    ) {
        self.stop = self.search(class, budget, run).err();
    }

    fn find_fewest_registers(&mut self, class: Class, budget: &Budget) -> Result<(), Refusal> {
        self.settle_until(Wanted::invariant(class), &|_| false, budget);
        let known = self.known(class);
        if known.is_settled() {
            self.reduce_states_briefly(class, known.lower..=known.lower, budget);
            Ok(())
        } else if known.at_most() == known.lower {
            Err(self.unsettled(class, "no CRA with the fewest registers was listed"))
        } else {
            Err(self.unsettled(class, "the fewest registers are not settled"))
        }
    }

    /// The hull is sought until some CRA has so few registers, and after that for at most half the time.
    fn find_fewest_states(&mut self, class: Class, registers: usize, budget: &Budget) {
        let registers = registers.min(self.known(class).one_state_registers());
        if self.known(class).is_undecided(NEVER - 1, registers) {
            let half = budget.share(2);
            let is_enough = |analysis: &Self| {
                let known = analysis.known(class);
                known.lower > registers || (known.upper() <= registers && half.check().is_err())
            };
            self.settle_until(Wanted::invariant(class), &is_enough, budget);
        }
        self.reduce_states(class, registers..=registers, budget);
    }

    /// Decides a size that limits the states. Registers that it leaves open are minimized.
    fn find_within(&mut self, class: Class, size: SizeLimit, budget: &Budget) {
        let (states, most) = (size.most_states(), size.most_registers(self.known(class)));
        let is_open =
            |known: &Knowledge| size.registers.is_none() || known.is_undecided(states, most);
        if is_open(self.known(class)) {
            self.settle_until(
                Wanted::invariant(class),
                &|_| false,
                &budget.share(HULL_SHARE),
            );
        }
        if is_open(self.known(class)) {
            let least = size.registers.map_or(self.known(class).lower, |_| most);
            self.run_search(class, budget, |search| search.decide(states, least..=most));
        }
        if let (None, Some(found)) = (size.registers, size.best_fit(self.known(class))) {
            self.reduce_states_briefly(class, found.dimension..=found.dimension, budget);
        }
    }

    fn reduce_states(&mut self, class: Class, registers: RangeInclusive<usize>, budget: &Budget) {
        if registers
            .clone()
            .any(|count| self.known(class).is_open(count))
        {
            self.run_search(class, budget, |search| search.fewest_states(registers));
        }
    }

    pub(super) fn reduce_states_briefly(
        &mut self,
        class: Class,
        registers: RangeInclusive<usize>,
        budget: &Budget,
    ) {
        let time = Duration::from_secs(limits::BRIEF_SEARCH_SECONDS.get() as u64);
        self.reduce_states(class, registers, &budget.share(2).at_most(time));
    }

    /// Why no known invariant has this size.
    fn refusal(&self, class: Class, size: SizeLimit) -> Refusal {
        let (known, wanted) = (self.known(class), size.described(class));
        let registers = size.most_registers(known);
        let cause = if registers < known.lower {
            format!(
                "the series needs at least {}",
                counted(known.lower, "register")
            )
        } else if known.states_needed(registers) > size.most_states() {
            format!(
                "it takes at least {}",
                counted(known.states_needed(registers), "state")
            )
        } else {
            let question = format!("it is not settled whether there is any {wanted}");
            return self.unsettled(class, &question);
        };
        Refusal::Impossible(format!("there is no {wanted}: {cause}"))
    }

    fn unsettled(&self, class: Class, question: &str) -> Refusal {
        let (known, cause) = (
            self.known(class),
            self.stop.as_ref().unwrap_or(&Stop::Timeout),
        );
        let (states, registers) = (
            counted(known.fewest_registers().length(), "state"),
            counted(known.upper(), "register"),
        );
        let least = counted(known.lower, "register");
        Refusal::Unsettled(format!(
            "{question}, as {cause}: any {class} CRA needs at least {least}, and one has {states} and {registers}"
        ))
    }

    /// A deterministic WA. It has the fewest states if the hull can be listed.
    pub fn sequential_wa(&mut self, names: &Wa, budget: &Budget) -> Result<Wa, Refusal> {
        let is_refuted = |analysis: &Self| analysis.report().sequential == Some(false);
        self.settle_until(
            Wanted::invariant(Class::Linear),
            &is_refuted,
            &budget.most(),
        );
        let known = self.known(Class::Linear);
        if known.upper() <= 1 {
            return Ok(numbered_wa(&construct::cra(
                known.fewest_registers(),
                self.minimal(),
                names.into(),
                budget,
            )?));
        }
        let question = match self.report().sequential {
            Some(false) => {
                return Err(Refusal::Impossible(format!(
                    "the series is not sequential: a deterministic WA is a linear CRA with 1 register, and the series needs at least {}",
                    known.lower
                )));
            }
            Some(true) => "the series is sequential, but no deterministic WA was listed",
            None => "it is not settled whether the series is sequential",
        };
        Err(self.unsettled(Class::Linear, question))
    }

    /// A WA with at most one accepting path for each word.
    pub fn unambiguous_wa(&mut self, names: &Wa, budget: &Budget) -> Result<Wa, Refusal> {
        let wanted = Wanted {
            ambiguity: true,
            ..Wanted::invariant(Class::Linear)
        };
        let is_decided = |analysis: &Self| analysis.report().unambiguous.is_some();
        self.settle_until(wanted, &is_decided, &budget.most());
        if self.report().sequential == Some(true) {
            return self.sequential_wa(names, budget);
        }
        match &self.ambiguity {
            Ambiguity::Avoidable(invariant) => {
                let machine = Machine::new(invariant, self.minimal(), budget)?;
                let directions = Directions::of(&machine, self.residues(), budget)?;
                let bases = directions.expect("they were found before").into_bases();
                let cra =
                    construct::cra_on_bases(&machine, bases, self.minimal(), names.into(), budget)?;
                Ok(numbered_wa(&cra))
            }
            Ambiguity::Inherent(excess) => Err(Refusal::Impossible(format!(
                "the series has no unambiguous WA: on one component of the hull, suffixes read the vector in {} directions, which exceeds its dimension",
                excess.suffixes.len()
            ))),
            Ambiguity::Unknown(_) => Err(self.unsettled(
                Class::Linear,
                "it is not settled whether an unambiguous WA exists",
            )),
        }
    }
}

/// The WA on a CRA's pairs of a state and a register, with plain names.
fn numbered_wa(cra: &Cra) -> Wa {
    let wa = cra.to_wa();
    Wa::numbered(wa.signature, wa.representation)
}
