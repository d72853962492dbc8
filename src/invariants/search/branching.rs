//! Chooses what to decide next, by trying every option of every open choice.
//!
//! The best choice has few options, each of which adds many dimensions, since little room is left
//! below such an option.

use super::partial::{Choice, PartialInvariant};
use super::shortcuts::{OrbitCheck, can_stand_for};
use crate::budget::Stop;
use crate::invariants::effort::Effort;

/// The work of looking at a choice, and of trying an option, besides their lookups.
const CHOICE_WORK: usize = 50;
const OPTION_WORK: usize = 30;

/// What each added dimension multiplies the cost of an option by: with more states than dimensions,
/// and otherwise.
const DIMENSION_FACTOR_WITH_MANY_STATES: f64 = 0.5;
const DIMENSION_FACTOR: f64 = 0.85;

/// A new state leaves fewer for the other choices, so that option costs less.
const NEW_STATE_FACTOR: f64 = 0.3;

/// With more states than dimensions, a choice that has just failed this often costs half as much.
/// That takes two thirds off the nodes for sums of deterministic automata, and adds to those for CRAs.
const FAILURES_TO_HALVE: f64 = 5.0;

/// Each failure counts this much more than the one before it.
const FAILURE_GROWTH: f64 = 1.02;

/// A choice, and its options that do not fail at once. The most promising one is last.
#[derive(Clone)]
pub struct Branch {
    pub choice: Choice,
    pub options: Vec<usize>,
}

/// What earlier nodes have shown of a choice.
#[derive(Clone, Copy, Default)]
struct History {
    /// Its last cost. Cheap choices are tried first, so that the others are given up sooner.
    cost: f64,
    /// How often it had no option left, with recent times counting more.
    failures: f64,
}

pub struct Lookahead {
    /// By the index of a choice.
    histories: Vec<History>,
    /// What the next failure counts.
    failure_weight: f64,
    takes_shortcuts: bool,
    order: Vec<(f64, Choice)>,
    live: Vec<usize>,
    /// The options that fit, each after the dimensions that it adds.
    fitting: Vec<(usize, usize)>,
    orbits: OrbitCheck,
}

impl Lookahead {
    pub fn with_shortcuts() -> Self {
        Self {
            takes_shortcuts: true,
            ..Self::plain()
        }
    }

    /// It drops only the options that make a subspace too large.
    pub fn plain() -> Self {
        Self {
            histories: Vec::new(),
            failure_weight: 1.0,
            takes_shortcuts: false,
            orbits: OrbitCheck::default(),
            order: Vec::new(),
            live: Vec::new(),
            fitting: Vec::new(),
        }
    }

    /// `None` if no choice is open, so that the states form an invariant.
    pub fn branch(
        &mut self,
        partial: &mut PartialInvariant,
        effort: &mut Effort,
    ) -> Result<Option<Branch>, Stop> {
        self.list_open_choices(partial);
        self.orbits.reset(partial);
        let (mut best, mut least) = (None, f64::INFINITY);
        for position in 0..self.order.len() {
            let choice = self.order[position].1;
            effort.spend(partial.table.take_work() + CHOICE_WORK)?;
            if self.is_met(partial, choice) {
                continue;
            }
            let cost = self.try_options(partial, choice, least, effort)?;
            self.histories[partial.index(choice)].cost = cost;
            if self.fitting.is_empty() {
                self.note_failure(partial.index(choice));
            }
            let is_forced = self.fitting.len() <= 1;
            if cost < least || is_forced {
                self.fitting.sort_unstable_by(|x, y| y.cmp(x));
                let options = self.fitting.iter().map(|fit| fit.1).collect();
                (best, least) = (Some(Branch { choice, options }), cost);
            }
            if is_forced || partial.table.is_nearly_full() {
                break;
            }
        }
        Ok(best)
    }

    fn list_open_choices(&mut self, partial: &PartialInvariant) {
        self.order.clear();
        for (index, choice) in partial.choices().enumerate() {
            if index == self.histories.len() {
                self.histories.push(History::default());
            }
            if !partial.is_closed(choice) {
                self.order.push((self.histories[index].cost, choice));
            }
        }
        self.order.sort_by(|x, y| x.0.total_cmp(&y.0));
    }

    /// Lists the live options of a choice, and says whether one of them holds it already. Such a
    /// transition may need a decision later, if its source grows.
    fn is_met(&mut self, partial: &mut PartialInvariant, choice: Choice) -> bool {
        self.live.clear();
        partial.live_options(choice, &mut self.live);
        let is_met = self.live.iter().any(|state| partial.holds(*state, choice));
        let may_grow = matches!(choice, Choice::Transition(source, _) if !partial.is_full(source));
        if is_met && !may_grow {
            partial.close(choice);
        }
        is_met
    }

    /// Lists the options that fit, and returns a guess at the size of the search below them. It
    /// stops early once that is above `bound` and the choice is not forced.
    fn try_options(
        &mut self,
        partial: &mut PartialInvariant,
        choice: Choice,
        bound: f64,
        effort: &mut Effort,
    ) -> Result<f64, Stop> {
        let has_many_states = partial.size.states > partial.size.dimension;
        let takes_shortcuts = self.takes_shortcuts && has_many_states;
        let new_state = partial.states();
        let is_needless = takes_shortcuts
            && self
                .live
                .iter()
                .any(|other| can_stand_for(partial, choice, *other));
        if new_state < partial.size.states && !is_needless {
            self.live.push(new_state);
        }
        let (factor, scale) = if has_many_states {
            let failures = self.histories[partial.index(choice)].failures / self.failure_weight;
            (
                DIMENSION_FACTOR_WITH_MANY_STATES,
                1.0 / (1.0 + failures / FAILURES_TO_HALVE),
            )
        } else {
            (DIMENSION_FACTOR, 1.0)
        };
        self.fitting.clear();
        let mut cost = 0.0;
        for &option in self.live.iter().rev() {
            effort.spend(partial.table.take_work() + OPTION_WORK)?;
            if partial.table.is_full() {
                return Err(Stop::TooLarge("the search for states is too large".into()));
            }
            let is_viable = |partial: &mut PartialInvariant| {
                !takes_shortcuts || self.orbits.has_room(partial, option)
            };
            let Some(gain) = partial.try_option(choice, option, is_viable) else {
                continue;
            };
            self.fitting.push((gain, option));
            let share = if option == new_state {
                NEW_STATE_FACTOR
            } else {
                1.0
            };
            cost += scale * share * factor.powi(gain as i32);
            if cost >= bound && self.fitting.len() > 1 {
                break;
            }
        }
        Ok(cost)
    }

    fn note_failure(&mut self, index: usize) {
        self.histories[index].failures += self.failure_weight;
        self.failure_weight *= FAILURE_GROWTH;
        if self.failure_weight > 1e100 {
            for history in &mut self.histories {
                history.failures /= self.failure_weight;
            }
            self.failure_weight = 1.0;
        }
    }
}
