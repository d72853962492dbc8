//! The work on one hull: pumping, and beside it the search for a finite orbit while there may be one.

use std::sync::Arc;

use super::dynamics::Dynamics;
use super::knowledge::FoundHull;
use super::orbit::{Orbit, OrbitStatus};
use super::pumping::Pumping;
use crate::algebra::Modular;
use crate::budget::{Budget, Stop};

/// While the orbit may be finite, pumping gets one part in this many of the work and the memory.
/// Long orbits take twice as long with equal shares, and seven times as long by pumping alone.
const ORBIT_ADVANTAGE: u64 = 8;

pub struct HullSearch {
    pub pumping: Pumping,
    orbit: Option<Orbit>,
    /// The work offered so far.
    offered: u64,
}

/// Which of the two has closed.
pub enum ClosedBy {
    Pumping,
    Orbit,
}

impl HullSearch {
    pub fn new(dynamics: Arc<Dynamics>, modular: Arc<Modular>) -> Self {
        Self {
            orbit: Orbit::new(&dynamics),
            pumping: Pumping::new(dynamics, modular),
            offered: 0,
        }
    }

    /// Whether the hull may still be a finite orbit of small integers.
    pub fn is_on_orbit(&self) -> bool {
        self.orbit.is_some()
    }

    pub fn is_full(&self, memory: usize) -> bool {
        !self.is_on_orbit() && self.pumping.bytes() >= memory
    }

    /// Works for about `work`, and allows a first pump `patience`. After an error it must not run again.
    pub fn run(
        &mut self,
        work: u64,
        memory: usize,
        patience: u64,
        budget: &Budget,
    ) -> Result<Option<ClosedBy>, Stop> {
        self.offered += work;
        let Some(orbit) = &mut self.orbit else {
            let closed = self.pumping.run(work, memory, patience, budget)?;
            self.pumping.announce(budget);
            return Ok(closed.then_some(ClosedBy::Pumping));
        };
        let due = (self.offered / ORBIT_ADVANTAGE).saturating_sub(self.pumping.spent());
        let share = memory / ORBIT_ADVANTAGE as usize;
        if self.pumping.run(due, share, patience, budget)? {
            return Ok(Some(ClosedBy::Pumping));
        }
        let status = if self.pumping.has_only_lines() {
            orbit.run(work, memory.saturating_sub(self.pumping.bytes()), budget)?
        } else {
            OrbitStatus::Abandoned
        };
        self.orbit.take_if(|_| status == OrbitStatus::Abandoned);
        Ok((status == OrbitStatus::Closed).then_some(ClosedBy::Orbit))
    }

    /// The exact hull, or `None` if the prime turns out unlucky.
    pub fn finish(
        self,
        closed_by: ClosedBy,
        memory: usize,
        budget: &Budget,
    ) -> Result<Option<FoundHull>, Stop> {
        match closed_by {
            ClosedBy::Pumping => self.pumping.into_hull(memory, budget),
            ClosedBy::Orbit => Ok(self.orbit.map(|orbit| FoundHull {
                invariant: orbit.into_hull(),
                derivation: None,
            })),
        }
    }
}
