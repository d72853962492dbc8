//! A growing set of subspaces that is closed under the letters step by step. Pumping and Algorithm 1 both grow one.

use std::collections::{BTreeMap, VecDeque};
use std::sync::Arc;

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::dynamics::Dynamics;
use super::effort::Effort;
use super::invariant::{Invariant, Skeleton, linear_span};
use super::modular::Modular;
use super::sieve::Sieve;
use crate::algebra::{Exact, Subspace};
use crate::budget::{Budget, Stop};

/// Members are numbered in the order in which they come, and the first is the line of the start.
pub struct Family {
    pub dynamics: Arc<Dynamics>,
    pub modular: Modular,
    spaces: IndexSet<Subspace, FxBuildHasher>,
    members: Vec<Member>,
    /// The members whose images are still to be added, by dimension.
    waiting: BTreeMap<usize, VecDeque<u32>>,
    sieve: Sieve,
    rng: fastrand::Rng,
    /// Roughly the memory held.
    pub bytes: usize,
}

struct Member {
    /// A larger member that contains this one.
    cover: Option<u32>,
    /// No member before this one is a cover.
    compared: u32,
    /// For each letter, a member that contains the image.
    targets: Box<[u32]>,
}

impl Family {
    /// The start must not be zero.
    pub fn new(dynamics: Arc<Dynamics>) -> Self {
        let modular = dynamics.modular(None);
        let mut family = Self {
            sieve: Sieve::new(&modular),
            spaces: IndexSet::default(),
            members: Vec::new(),
            waiting: BTreeMap::new(),
            rng: fastrand::Rng::with_seed(2),
            bytes: 0,
            modular,
            dynamics,
        };
        family.push(Subspace::span(Exact, [family.dynamics.start.clone()]));
        family
    }

    /// The number of members so far, covered or not.
    pub fn size(&self) -> usize {
        self.members.len()
    }

    pub fn space(&self, member: usize) -> &Subspace {
        &self.spaces[member]
    }

    /// The members that have no known cover.
    pub fn uncovered(&self) -> impl Iterator<Item = usize> {
        (0..self.size()).filter(|member| self.members[*member].cover.is_none())
    }

    /// Whether a member of at least this dimension, which is 2 or more, seems to hold a vector modulo the prime.
    pub fn seems_to_hold(
        &self,
        vector: &[u64],
        dimension: usize,
        effort: &mut Effort,
    ) -> Result<bool, Stop> {
        effort.spend(self.sieve.cost(dimension - 1, 0))?;
        Ok(self
            .sieve
            .candidates(vector, dimension - 1, 0)
            .next()
            .is_some())
    }

    fn find_cover(
        &self,
        space: &Subspace,
        first: u32,
        effort: &mut Effort,
    ) -> Result<Option<u32>, Stop> {
        let cost = self.sieve.cost(space.dimension(), first);
        if cost == 0 {
            return Ok(None);
        }
        effort.spend(cost + 5 * self.dynamics.dimension + space.heap_size())?;
        let probe = self.modular.random_vector(space, &mut self.rng.clone());
        let mut candidates = self.sieve.candidates(&probe, space.dimension(), first);
        Ok(candidates.find(|member| self.spaces[*member as usize].includes(Exact, space)))
    }

    fn push(&mut self, space: Subspace) -> usize {
        let member = self.size() as u32;
        self.bytes += space.heap_size() + 128 + 4 * self.dynamics.letters();
        self.sieve.add(member, &space, &self.modular);
        self.waiting
            .entry(space.dimension())
            .or_default()
            .push_back(member);
        self.members.push(Member {
            cover: None,
            compared: member,
            targets: Box::default(),
        });
        self.spaces.insert_full(space).0
    }

    /// A member that contains a non-zero subspace: the subspace itself, as the last member, if there was none.
    pub fn add(&mut self, space: Subspace, effort: &mut Effort) -> Result<usize, Stop> {
        if let Some(member) = self.spaces.get_index_of(&space) {
            return Ok(member);
        }
        Ok(self
            .find_cover(&space, 0, effort)?
            .map_or_else(|| self.push(space), |cover| cover as usize))
    }

    fn is_covered(&mut self, member: usize, effort: &mut Effort) -> Result<bool, Stop> {
        if self.members[member].cover.is_none() {
            self.members[member].cover =
                self.find_cover(&self.spaces[member], self.members[member].compared, effort)?;
            self.members[member].compared = self.size() as u32;
        }
        Ok(self.members[member].cover.is_some())
    }

    /// Takes the oldest of the largest uncovered members that wait. If there is none, the family is an invariant.
    pub fn next_waiting(&mut self, effort: &mut Effort) -> Result<Option<usize>, Stop> {
        while let Some(mut layer) = self.waiting.last_entry() {
            match layer.get_mut().pop_front().map(|member| member as usize) {
                None => drop(layer.remove()),
                Some(member) if !self.is_covered(member, effort)? => return Ok(Some(member)),
                Some(_) => {}
            }
        }
        Ok(None)
    }

    /// Adds a member's images, and calls `added` with the letter of each new member.
    pub fn step(
        &mut self,
        member: usize,
        effort: &mut Effort,
        mut added: impl FnMut(usize),
    ) -> Result<(), Stop> {
        let mut targets = Vec::with_capacity(self.dynamics.letters());
        for letter in 0..self.dynamics.letters() {
            let (space, size) = (&self.spaces[member], self.size());
            if space.dimension() == self.dynamics.dimension {
                targets.push(member as u32);
                continue;
            }
            let image = self.dynamics.image(space, letter, effort.budget)?;
            let large = image.heap_size().saturating_sub(64 * image.weight());
            effort.spend(
                100 + (20 * (space.weight() + image.weight()) + 20 * large)
                    * (1 + space.dimension()),
            )?;
            targets.push(if image.dimension() == 0 {
                member
            } else {
                self.add(image, effort)?
            } as u32);
            if self.size() > size {
                added(letter);
            }
        }
        self.members[member].targets = targets.into();
        Ok(())
    }

    /// Finds every covered member, and takes those out of the sieve.
    pub fn sweep(&mut self, effort: &mut Effort) -> Result<(), Stop> {
        for member in 0..self.size() {
            self.is_covered(member, effort)?;
        }
        self.refill_sieve();
        Ok(())
    }

    fn refill_sieve(&mut self) {
        let mut sieve = Sieve::new(&self.modular);
        self.uncovered()
            .for_each(|member| sieve.add(member as u32, &self.spaces[member], &self.modular));
        self.sieve = sieve;
    }

    pub fn change_prime(&mut self) {
        self.modular = self.dynamics.modular(Some(&self.modular));
        self.refill_sieve();
    }

    /// The maximal members, once each of them has its targets.
    pub fn into_invariant(mut self, budget: &Budget) -> Result<Invariant, Stop> {
        let mut effort = Effort::unlimited(budget);
        for member in 0..self.size() {
            self.is_covered(member, &mut effort)?;
        }
        let top = |mut member: usize| {
            while let Some(cover) = self.members[member].cover {
                member = cover as usize;
            }
            member
        };
        let next =
            |member: usize, letter: usize| top(self.members[member].targets[letter] as usize);
        let (skeleton, members) =
            Skeleton::explore(self.size(), self.dynamics.letters(), top(0), next);
        let mut spaces: Vec<_> = self.spaces.into_iter().collect();
        let components = members
            .into_iter()
            .map(|member| std::mem::take(&mut spaces[member]))
            .collect();
        Ok(Invariant::new(self.dynamics.class, components, skeleton))
    }
}

/// The linear hull from the affine one. Dropping the constant coordinate is a linear map, so it maps the closure of
/// the reachable vectors onto the closure of their images.
pub fn linear_hull_from(
    affine: &Invariant,
    linear: Arc<Dynamics>,
    budget: &Budget,
) -> Result<Invariant, Stop> {
    let (mut family, mut effort) = (Family::new(linear), Effort::unlimited(budget));
    let (mut places, mut sources) = (Vec::new(), Vec::new());
    for (state, space) in affine.components.iter().map(linear_span).enumerate() {
        effort.spend(space.heap_size())?;
        // The start's line is a member already, so its source is told by equality and not by novelty.
        let is_start = &space == family.space(0);
        let size = family.size();
        let place = if space.dimension() == 0 {
            None
        } else {
            Some(family.add(space, &mut effort)?)
        };
        sources.extend(
            place
                .filter(|member| is_start || *member == size)
                .map(|member| (member, state)),
        );
        places.push(place);
    }
    for (member, state) in sources {
        let target =
            |letter| places[affine.skeleton.target(state, letter)].unwrap_or(member) as u32;
        family.members[member].targets = (0..affine.skeleton.letters()).map(target).collect();
    }
    family.into_invariant(budget)
}
