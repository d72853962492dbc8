//! The hulls from below and short invariants from above, taking turns until the bounds meet.

use std::sync::Arc;

use super::effort::{Effort, MILLISECOND, out_of_memory};
use super::goal::Wanted;
use super::hull_search::{ClosedBy, HullSearch};
use super::pumping::Periodic;
use super::{Analysis, Class};
use crate::algebra::closure::PLAIN_UP_TO;
use crate::algebra::{Modular, SparseMatrix};
use crate::budget::{Budget, Stop};

/// Turns double from a millisecond, so that a short hull waits for nothing long: without that, a
/// hull of 2,310 lines takes 2.6 times as long. The limit keeps the reports of progress coming.
const LONGEST_TURN: u64 = 32 * MILLISECOND;

/// The second class gets one part in this many of the first one's work, since its hull mostly follows
/// from the first one's. Equal shares take twice as long on the harder automata.
const SECOND_CLASS_SHARE: u64 = 8;

/// Most hulls are complete within this much work. Only after it are bounds sought in other ways, and
/// then again whenever the work has doubled. Seeking at once is 15 times as slow over number fields.
const SEEK_FROM: u64 = 31 * MILLISECOND;

/// Each of those searches gets one part in this many of the work so far. Beside a finite orbit, which
/// has the fewest registers there are, it gets less: that saves a sixth of the time on long orbits.
const SEEK_SHARE: u64 = 16;
const SEEK_SHARE_ON_ORBIT: u64 = 128;

/// The bound for one letter is sure to be found, so it gets this many times the work so far. With an
/// equal share, counting partitions into parts up to 17 takes twice as long.
const PERIODIC_ADVANTAGE: u64 = 4;

/// A pump takes up to `PUMP_WORK`·d³. The first pump is not interrupted if that is below `PATIENCE`,
/// or below so many passes through the matrices for each dimension. A dense automaton's first pump
/// mostly gives the whole space, so this saves it a third of the time.
const PUMP_WORK: u64 = 4;
const PATIENCE: u64 = 1000 * MILLISECOND;
const PATIENCE_SWEEPS: u64 = 8;

/// From this many bytes on, divided by the square of the field's degree, a hull is slow to lift. Then
/// unambiguity is first tried modulo the prime, which saves such automata a third of their time.
const SLOW_LIFT_BYTES: usize = 1 << 16;

/// How many subspaces of an unfinished hull are kept for the searches.
const KEPT: usize = 64;

struct Settling<'a> {
    analysis: &'a mut Analysis,
    wanted: Wanted,
    budget: &'a Budget,
    /// By class.
    searches: [Option<HullSearch>; 2],
    /// By class, the last prime of the bound for one letter.
    periodic_primes: [Option<Arc<Modular>>; 2],
    spent: u64,
}

impl Analysis {
    /// Works on the hulls and the figures that the aim needs, until they are settled or `is_enough`.
    pub(super) fn narrow_bounds(
        &mut self,
        wanted: Wanted,
        is_enough: &dyn Fn(&Self) -> bool,
        budget: &Budget,
    ) -> Result<(), Stop> {
        if is_enough(self) {
            return Ok(());
        }
        let mut settling = Settling {
            analysis: self,
            wanted,
            budget,
            searches: [None, None],
            periodic_primes: [None, None],
            spent: 0,
        };
        let outcome = settling.take_turns(is_enough);
        settling.keep_subspaces();
        self.share_knowledge();
        outcome
    }
}

impl Settling<'_> {
    /// Starts on a hull, at the first prime or at the one after `last`.
    fn start(&mut self, class: Class, last: Option<&Modular>) {
        let dynamics = self.analysis.dynamics(class);
        let modular = dynamics.modular(last);
        self.searches[class as usize] = Some(HullSearch::new(dynamics, modular));
    }

    fn take_turns(&mut self, is_enough: &dyn Fn(&Analysis) -> bool) -> Result<(), Stop> {
        let (mut turn, mut next_seek) = (MILLISECOND, SEEK_FROM);
        self.project_hull()?;
        while !is_enough(self.analysis) {
            let mut running = false;
            let shares = [turn, turn / SECOND_CLASS_SHARE];
            for (class, work) in self.wanted.classes().into_iter().zip(shares) {
                if self.may_run(class) {
                    running = true;
                    self.advance(class, work)?;
                }
            }
            self.spent += turn;
            turn = LONGEST_TURN.min(2 * turn);
            if self.spent >= next_seek || !running {
                next_seek = self.spent.saturating_mul(2);
                self.seek_other_bounds()?;
            }
            if !running {
                return self.final_outcome();
            }
        }
        Ok(())
    }

    /// The outcome once no hull can grow further.
    fn final_outcome(&self) -> Result<(), Stop> {
        let is_met = |class| self.wanted.is_met(self.analysis, class);
        if self.wanted.classes().into_iter().all(is_met) {
            Ok(())
        } else {
            Err(out_of_memory(self.wanted.full_memory(self.budget)))
        }
    }

    fn memory(&self, class: Class) -> usize {
        self.wanted.memory(self.analysis, class, self.budget)
    }

    fn is_on_orbit(&self, class: Class) -> bool {
        let search = self.searches[class as usize].as_ref();
        search.is_some_and(HullSearch::is_on_orbit)
    }

    fn has_orbit(&self) -> bool {
        self.searches.iter().flatten().any(HullSearch::is_on_orbit)
    }

    /// The work of one pass through the matrices for each dimension.
    fn sweeps(&self) -> u64 {
        let minimal = self.analysis.minimal();
        let entries: usize = minimal.matrices.iter().map(SparseMatrix::nonzeros).sum();
        entries as u64 * minimal.dimension as u64
    }

    /// The work that a first pump may take. It gets nothing extra while the orbit may be finite, since
    /// no pump can succeed then.
    fn patience(&self) -> u64 {
        let dimension = self.analysis.minimal().dimension as u64 + 1;
        let whole_pump = PUMP_WORK.saturating_mul(dimension.saturating_pow(3));
        let limit = PATIENCE.max(PATIENCE_SWEEPS * self.sweeps());
        if whole_pump <= limit && !self.has_orbit() {
            limit
        } else {
            0
        }
    }

    fn may_run(&self, class: Class) -> bool {
        let search = self.searches[class as usize].as_ref();
        let is_full = search.is_some_and(|search| search.is_full(self.memory(class)));
        // Finitely many points would give the lines at once. Waiting for them saves a tenth of the time.
        let waits = class == Class::Linear && self.is_on_orbit(Class::Affine);
        self.analysis.hull(class).is_none() && !is_full && !waits
    }

    fn advance(&mut self, class: Class, work: u64) -> Result<(), Stop> {
        if self.searches[class as usize].is_none() {
            self.start(class, None);
        }
        let (memory, patience) = (self.memory(class), self.patience());
        let search = self.searches[class as usize]
            .as_mut()
            .expect("it has started");
        let outcome = search.run(work, memory, patience, self.budget);
        for known in &mut self.analysis.known {
            let lower = search.pumping.lower_bound(known.class);
            if lower > known.lower {
                known.raise_lower(lower, search.pumping.lower_witness(known.class));
            }
        }
        match outcome? {
            Some(closed_by) => self.finish(class, closed_by),
            None => Ok(()),
        }
    }

    /// Turns a closed runner into the hull, or starts it again at the next prime.
    fn finish(&mut self, class: Class, closed_by: ClosedBy) -> Result<(), Stop> {
        if self.is_slow_to_lift(class) {
            // The time may end during the lift, and unambiguity should not be lost with it.
            self.keep_subspaces();
            self.refute_unambiguity()?;
        }
        let search = self.searches[class as usize].take().expect("it has closed");
        let modular = search.pumping.modular().clone();
        let memory = self.wanted.full_memory(self.budget);
        let Some(hull) = search.finish(closed_by, memory, self.budget)? else {
            self.start(class, Some(&modular));
            return Ok(());
        };
        self.analysis.known[class as usize].set_hull(hull);
        self.project_hull()
    }

    fn is_slow_to_lift(&self, class: Class) -> bool {
        let dynamics = self.analysis.dynamics(class);
        let degree = dynamics.field.as_ref().map_or(1, |field| field.degree());
        let search = self.searches[class as usize].as_ref();
        let bytes = search.map_or(0, |search| search.pumping.bytes());
        dynamics.dimension > PLAIN_UP_TO && bytes >= SLOW_LIFT_BYTES / degree.pow(2)
    }

    /// Takes the linear hull from the affine one, if it is wanted and only that is known. Growing both
    /// hulls takes twice as long.
    fn project_hull(&mut self) -> Result<(), Stop> {
        let is_wanted = self.wanted.classes().contains(&Class::Linear);
        if is_wanted && let Some(hull) = self.analysis.projected_hull(self.budget)? {
            self.searches[Class::Linear as usize] = None;
            self.analysis.known[Class::Linear as usize].set_hull(hull);
        }
        Ok(())
    }

    /// Hands the largest parts of the unfinished hulls to the searches.
    fn keep_subspaces(&mut self) {
        for (known, search) in self.analysis.known.iter_mut().zip(&self.searches) {
            if let Some(search) = search {
                known.parts = Some(Arc::new(search.pumping.largest(KEPT)));
            }
        }
    }

    fn allowance(&self) -> u64 {
        let share = if self.has_orbit() {
            SEEK_SHARE_ON_ORBIT
        } else {
            SEEK_SHARE
        };
        self.spent.max(SEEK_FROM) / share
    }

    /// Tries to settle the figures without the hulls, or from those that are known.
    fn seek_other_bounds(&mut self) -> Result<(), Stop> {
        self.keep_subspaces();
        for class in self.wanted.classes() {
            self.seek_periodic(class)?;
            if !self.wanted.has_registers(self.analysis, class) {
                // This settles a series whose hull is far too long to list, but has a short invariant.
                let allowance = self.allowance();
                self.analysis.search(class, self.budget, |search| {
                    search.fewer_registers(allowance)
                })?;
            }
        }
        self.refute_unambiguity()?;
        if self.wanted.ambiguity {
            self.analysis.count_directions(self.budget)?;
        }
        Ok(())
    }

    /// Looks for a witness of ambiguity on the known parts of the hulls. For a hull that is too long
    /// to list, nothing else finds one.
    fn refute_unambiguity(&mut self) -> Result<(), Stop> {
        if !self.wanted.ambiguity {
            return Ok(());
        }
        self.analysis
            .refute_unambiguity(self.allowance(), self.budget)
    }

    /// With one letter, bounds the registers by the period of the hull, which may be too long to list.
    fn seek_periodic(&mut self, class: Class) -> Result<(), Stop> {
        let (known, minimal) = (self.analysis.known(class), self.analysis.minimal());
        if minimal.matrices.len() != 1 || known.at_most() == known.lower {
            return Ok(());
        }
        let (dynamics, last) = (
            self.analysis.dynamics(class),
            &mut self.periodic_primes[class as usize],
        );
        let modular = last.insert(dynamics.modular(last.as_deref()));
        let allowance = self.spent.max(SEEK_FROM).saturating_mul(PERIODIC_ADVANTAGE);
        let find = |effort: &mut Effort| Periodic::find(&dynamics, modular, effort);
        if let Some(periodic) = Effort::unlimited(self.budget).within(allowance, find)? {
            self.analysis.known[class as usize].offer_periodic(periodic);
        }
        Ok(())
    }
}
