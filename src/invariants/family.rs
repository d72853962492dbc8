//! A growing set of subspaces that is closed under the letters step by step. Pumping grows one
//! modulo a prime, and Algorithm 1 an exact one.

use std::collections::{BTreeMap, VecDeque};
use std::sync::Arc;

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::arithmetic::Arithmetic;
use super::dynamics::Dynamics;
use super::effort::Effort;
use super::sieve::{Probe, Sieve};
use super::skeleton::Skeleton;
use crate::algebra::{Exact, Modular, Subspace};
use crate::budget::{Budget, Stop};

/// The bytes of a member in the tables, and in the derivation that its owner may keep.
const MEMBER_BYTES: usize = 192;

/// The work of drawing a probe, for each coordinate.
const PROBE_WORK: usize = 5;

/// Members are numbered in the order in which they come, and the first is the line of the start.
pub struct Family<F: Arithmetic> {
    pub dynamics: Arc<Dynamics>,
    pub modular: Arc<Modular>,
    spaces: IndexSet<Subspace<F::Element>, FxBuildHasher>,
    members: Vec<Member>,
    /// The members whose images may be still to add, by dimension.
    waiting: BTreeMap<usize, VecDeque<u32>>,
    sieve: Sieve,
    /// Roughly the memory held.
    pub bytes: usize,
}

struct Member {
    /// A larger member that contains this one.
    cover: Option<u32>,
    /// No member before this one is a cover.
    compared: u32,
    /// For each letter, a member that contains the image, once they are added.
    targets: Option<Box<[u32]>>,
}

impl<F: Arithmetic> Family<F> {
    /// The start must not be zero in the field.
    pub fn new(field: F, dynamics: Arc<Dynamics>, modular: Arc<Modular>) -> Self {
        let start = Subspace::span(field, [F::start(&dynamics, &modular)]);
        let mut family = Self {
            sieve: Sieve::new(&modular),
            spaces: IndexSet::default(),
            members: Vec::new(),
            waiting: BTreeMap::new(),
            bytes: 0,
            modular,
            dynamics,
        };
        family.push(start);
        family
    }

    /// The number of members so far, covered or not.
    pub fn size(&self) -> usize {
        self.members.len()
    }

    pub fn space(&self, member: usize) -> &Subspace<F::Element> {
        &self.spaces[member]
    }

    /// The members that have no known cover.
    pub fn uncovered(&self) -> impl Iterator<Item = usize> {
        (0..self.size()).filter(|member| self.members[*member].cover.is_none())
    }

    /// The member itself, or the last in the chain of its known covers.
    pub fn top(&self, mut member: usize) -> usize {
        while let Some(cover) = self.members[member].cover {
            member = cover as usize;
        }
        member
    }

    pub fn has_targets(&self, member: usize) -> bool {
        self.members[member].targets.is_some()
    }

    /// Whether a member of at least this dimension, which is 2 or more, seems to hold a vector
    /// modulo the prime.
    pub fn seems_to_hold(
        &self,
        vector: &[u64],
        dimension: usize,
        effort: &mut Effort,
    ) -> Result<bool, Stop> {
        let probe = Probe {
            vector,
            pivots: &[],
        };
        let (holder, work) = self.sieve.find(probe, dimension - 1, 0, |_| true);
        effort.spend(work)?;
        Ok(holder.is_some())
    }

    fn find_cover(
        &self,
        space: &Subspace<F::Element>,
        first: u32,
        effort: &mut Effort,
    ) -> Result<Option<u32>, Stop> {
        if !self.sieve.has_above(space.dimension(), first) {
            return Ok(None);
        }
        let rows = space.basis().iter();
        let residues = rows.map(|row| F::residues(&self.modular, row));
        let mut rng = fastrand::Rng::with_seed(2);
        let vector = &self.modular.random_combination(residues, &mut rng);
        let pivots = &space.pivots().collect::<Vec<_>>();
        let probe = Probe { vector, pivots };
        let covers = |member: u32| F::confirms(&self.spaces[member as usize], space);
        let (cover, work) = self.sieve.find(probe, space.dimension(), first, covers);
        effort.spend(work + PROBE_WORK * (vector.len() + space.nonzeros()))?;
        Ok(cover)
    }

    fn push(&mut self, space: Subspace<F::Element>) -> usize {
        let member = self.size() as u32;
        let targets = size_of::<u32>() * self.dynamics.letters();
        self.bytes += F::heap_size(&space) + MEMBER_BYTES + targets;
        let layer = self.waiting.entry(space.dimension()).or_default();
        layer.push_back(member);
        self.members.push(Member {
            cover: None,
            compared: member,
            targets: None,
        });
        let member = self.spaces.insert_full(space).0;
        self.add_to_sieve(member);
        member
    }

    /// Lines are left out, since they contain no other member.
    fn add_to_sieve(&mut self, member: usize) {
        let space = &self.spaces[member];
        if space.dimension() > 1 {
            let residues = |row| F::residues(&self.modular, row);
            let rows = space.pivots().zip(space.basis().iter().map(residues));
            self.sieve.add(member as u32, space.dimension(), rows);
        }
    }

    /// A member that contains a non-zero subspace: the subspace itself, as the last member, if
    /// there was none.
    pub fn add(&mut self, space: Subspace<F::Element>, effort: &mut Effort) -> Result<usize, Stop> {
        if let Some(member) = self.spaces.get_index_of(&space) {
            return Ok(member);
        }
        let cover = self.find_cover(&space, 0, effort)?;
        Ok(cover.map_or_else(|| self.push(space), |cover| cover as usize))
    }

    /// Adds non-zero subspaces of which none lies in another, without comparing them, and returns
    /// their members. The start's line must be the only member so far.
    pub fn add_maximal(&mut self, spaces: Vec<Subspace<F::Element>>) -> Vec<usize> {
        let mut members = Vec::with_capacity(spaces.len());
        for space in spaces {
            let known = self.spaces.get_index_of(&space);
            members.push(known.unwrap_or_else(|| self.push(space)));
        }
        let size = self.size() as u32;
        self.members[1..]
            .iter_mut()
            .for_each(|member| member.compared = size);
        members
    }

    /// Takes for each letter a member that is known to contain this one's image.
    pub fn set_targets(&mut self, member: usize, targets: impl Iterator<Item = usize>) {
        self.members[member].targets = Some(targets.map(|target| target as u32).collect());
    }

    fn is_covered(&mut self, member: usize, effort: &mut Effort) -> Result<bool, Stop> {
        if self.members[member].cover.is_none() {
            let first = self.members[member].compared;
            self.members[member].cover = self.find_cover(&self.spaces[member], first, effort)?;
            self.members[member].compared = self.size() as u32;
        }
        Ok(self.members[member].cover.is_some())
    }

    /// Takes the oldest of the largest uncovered members that wait. If there is none, the family
    /// is an invariant.
    pub fn next_waiting(&mut self, effort: &mut Effort) -> Result<Option<usize>, Stop> {
        while let Some(mut layer) = self.waiting.last_entry() {
            let Some(member) = layer.get_mut().pop_front().map(|member| member as usize) else {
                layer.remove();
                continue;
            };
            if !self.has_targets(member) && !self.is_covered(member, effort)? {
                return Ok(Some(member));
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
        let mut targets = vec![member as u32; self.dynamics.letters()];
        if self.spaces[member].dimension() < self.dynamics.dimension {
            for (letter, target) in targets.iter_mut().enumerate() {
                let (space, size) = (&self.spaces[member], self.size());
                let image = F::image(&self.dynamics, &self.modular, space, letter, effort)?;
                if image.dimension() > 0 {
                    *target = self.add(image, effort)? as u32;
                }
                if self.size() > size {
                    added(letter);
                }
            }
        }
        self.members[member].targets = Some(targets.into());
        Ok(())
    }

    fn find_covers(&mut self, effort: &mut Effort) -> Result<(), Stop> {
        (0..self.size()).try_for_each(|member| self.is_covered(member, effort).map(drop))
    }

    /// Finds every covered member, and takes those out of the sieve.
    pub fn sweep(&mut self, effort: &mut Effort) -> Result<(), Stop> {
        self.find_covers(effort)?;
        self.sieve = Sieve::new(&self.modular);
        for member in self.uncovered().collect::<Vec<_>>() {
            self.add_to_sieve(member);
        }
        Ok(())
    }

    /// The maximal members, once each of them has its targets.
    pub fn into_closed(mut self, budget: &Budget) -> Result<Closed<F::Element>, Stop> {
        self.find_covers(&mut Effort::unlimited(budget))?;
        let next = |member: usize, letter: usize| {
            let targets = self.members[member].targets.as_ref();
            self.top(targets.expect("the family is closed")[letter] as usize)
        };
        let letters = self.dynamics.letters();
        let (skeleton, members) = Skeleton::explore(self.size(), letters, self.top(0), next);
        let mut all: Vec<_> = self.spaces.into_iter().collect();
        let take = |member: &usize| std::mem::take(&mut all[*member]);
        Ok(Closed {
            spaces: members.iter().map(take).collect(),
            skeleton,
            members,
        })
    }
}

/// The components of a closed family. None lies in another.
pub struct Closed<E> {
    pub skeleton: Skeleton,
    pub spaces: Vec<Subspace<E>>,
    /// The member behind each state.
    pub members: Vec<usize>,
}

impl Family<Exact> {
    pub fn exact(dynamics: Arc<Dynamics>) -> Self {
        let modular = dynamics.modular(None);
        Self::new(Exact, dynamics, modular)
    }
}
