//! Decides, modulo a prime, whether an invariant of a given length and dimension exists.
//!
//! The search keeps a list of subspaces, and the needs that no member holds yet: parts of the hull, and images of
//! members. It picks the need with the fewest options and branches on the first member that is to hold it, or on a
//! new member. Each branch raises a dimension, so the search ends, and some branch follows any given invariant.

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::lattice::{Id, Lattice};
use crate::budget::Stop;
use crate::invariants::effort::{Effort, MILLISECOND};
use crate::invariants::limits;

/// A set of members_in in `PartialInvariant::open`.
type MemberSet = u128;

/// With fewer members than this, branching finds a long orbit as quickly as looking ahead does.
const ORBITS_FROM: usize = 5;

/// Looking ahead only prunes, so it is dropped once a step has taken this much work without a look at the clock.
const LOOKAHEAD_WORK: usize = 5 * MILLISECOND as usize;

/// The work of a node, and for each of its needs.
const NODE_WORK: usize = 100;
const NEED_WORK: usize = 10;

#[derive(Clone, Copy)]
struct Need {
    space: Id,
    /// The open members that can grow to hold it.
    options: MemberSet,
}

#[derive(Clone, Default)]
struct PartialInvariant {
    /// The members that had room to grow when they came.
    open: Vec<Id>,
    /// The members that came with the largest dimension.
    full: Vec<Id>,
    needs: Vec<Need>,
    /// Earlier branches have covered every invariant in which this open member holds this subspace.
    excluded: Vec<(usize, Id)>,
}

fn members_in(mut set: MemberSet) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let index = (set != 0).then_some(set.trailing_zeros() as usize);
        set &= set.wrapping_sub(1);
        index
    })
}

pub struct Backtrack<'a, 'b> {
    lattice: &'a mut Lattice,
    effort: &'a mut Effort<'b>,
    length: usize,
    dimension: usize,
    /// For a subspace of the largest dimension, whether its images of that dimension are few enough.
    viable: FxHashMap<Id, bool>,
    /// How often branching on a need has failed. Such needs go first.
    failures: FxHashMap<Id, u32>,
}

impl<'a, 'b> Backtrack<'a, 'b> {
    pub fn new(
        lattice: &'a mut Lattice,
        length: usize,
        dimension: usize,
        effort: &'a mut Effort<'b>,
    ) -> Self {
        Self {
            lattice,
            effort,
            length,
            dimension,
            viable: FxHashMap::default(),
            failures: FxHashMap::default(),
        }
    }

    /// The members of an invariant that holds each seed, or `None` if there is none.
    pub fn run(&mut self, seeds: &[Id]) -> Result<Option<Vec<Id>>, Stop> {
        if seeds
            .iter()
            .any(|seed| self.lattice.dimension(*seed) > self.dimension)
        {
            return Ok(None);
        }
        let needs = seeds
            .iter()
            .map(|seed| Need {
                space: *seed,
                options: 0,
            })
            .collect();
        self.solve(
            PartialInvariant {
                needs,
                ..PartialInvariant::default()
            },
            0,
        )
    }

    fn solve(&mut self, mut node: PartialInvariant, depth: usize) -> Result<Option<Vec<Id>>, Stop> {
        loop {
            self.effort
                .spend(self.lattice.take_work() + NODE_WORK + NEED_WORK * node.needs.len())?;
            if depth > limits::BRANCH_DEPTH
                || self.lattice.is_full()
                || node.open.len() == limits::OPEN_STATES
            {
                return Err(Stop::TooLarge("the search for states is too large".into()));
            }
            let Some(need) = self.pick(&node) else {
                return Ok(Some([node.open, node.full].concat()));
            };
            let has_room = node.open.len() + node.full.len() < self.length;
            let mut options: Vec<_> = members_in(need.options).collect();
            options.sort_by_cached_key(|index| {
                let member = node.open[*index];
                self.lattice.sum_dimension(member, need.space) - self.lattice.dimension(member)
            });
            // The last option goes on in this frame, so that forced moves cost no copy.
            let last = if has_room { None } else { options.pop() };
            for index in options {
                let mut child = node.clone();
                if self.grow(&mut child, index, need.space)
                    && let Some(members) = self.solve(child, depth + 1)?
                {
                    return Ok(Some(members));
                }
                node.excluded.push((index, need.space));
            }
            let alive = match last {
                Some(index) => self.grow(&mut node, index, need.space),
                None => has_room && self.open(&mut node, need.space),
            };
            if !alive {
                *self.failures.entry(need.space).or_default() += 1;
                return Ok(None);
            }
        }
    }

    fn pick(&self, node: &PartialInvariant) -> Option<Need> {
        let fewest = node
            .needs
            .iter()
            .map(|need| need.options.count_ones())
            .min()?;
        let urgency = |need: &&Need| {
            (
                self.lattice.dimension(need.space),
                self.failures.get(&need.space).copied(),
            )
        };
        node.needs
            .iter()
            .rev()
            .filter(|need| need.options.count_ones() == fewest)
            .max_by_key(urgency)
            .copied()
    }

    /// Adds a member. Like `grow`, it returns false at a dead end.
    fn open(&mut self, node: &mut PartialInvariant, space: Id) -> bool {
        if self.lattice.dimension(space) == self.dimension {
            node.full.push(space);
            node.needs
                .retain(|need| !self.lattice.includes(space, need.space));
            return self.add_images(node, space);
        }
        let index = node.open.len();
        node.open.push(space);
        node.needs
            .iter_mut()
            .for_each(|need| need.options |= 1 << index);
        self.revise(node, index) && self.add_images(node, space)
    }

    fn grow(&mut self, node: &mut PartialInvariant, index: usize, space: Id) -> bool {
        let sum = self.lattice.sum(node.open[index], space);
        if node
            .excluded
            .iter()
            .any(|(at, excluded)| *at == index && self.lattice.includes(sum, *excluded))
        {
            return false;
        }
        node.open[index] = sum;
        self.revise(node, index) && self.add_images(node, sum)
    }

    /// Brings the needs up to date with a changed member.
    fn revise(&mut self, node: &mut PartialInvariant, index: usize) -> bool {
        let (member, mut alive) = (node.open[index], true);
        let has_room = node.open.len() + node.full.len() < self.length;
        node.needs.retain_mut(|need| {
            if !alive || need.options >> index & 1 == 0 {
                return true;
            }
            if self.lattice.includes(member, need.space) {
                return false;
            }
            if !self.fits(member, need.space) {
                need.options &= !(1 << index);
                alive = has_room || need.options != 0;
            }
            true
        });
        alive
    }

    fn add_images(&mut self, node: &mut PartialInvariant, member: Id) -> bool {
        for letter in 0..self.lattice.letters() {
            let space = self.lattice.image(member, letter);
            if node.needs.iter().any(|need| need.space == space)
                || node
                    .open
                    .iter()
                    .chain(&node.full)
                    .any(|member| self.lattice.includes(*member, space))
            {
                continue;
            }
            let fitting = node
                .open
                .iter()
                .enumerate()
                .filter(|(_, member)| self.fits(**member, space));
            let options = fitting.fold(0, |options, (index, _)| options | 1 << index);
            if options == 0 && node.open.len() + node.full.len() == self.length {
                return false;
            }
            node.needs.push(Need { space, options });
        }
        true
    }

    /// Whether a member can grow to hold a subspace that it does not hold yet.
    fn fits(&mut self, member: Id, space: Id) -> bool {
        if self.lattice.dimension(member) == self.dimension {
            return false;
        }
        let most = self.lattice.dimension(member) + self.lattice.dimension(space);
        if most < self.dimension || (most == self.dimension && self.length < ORBITS_FROM) {
            return true;
        }
        let dimension = self.lattice.sum_dimension(member, space);
        dimension < self.dimension || (dimension == self.dimension && self.is_viable(member, space))
    }

    /// A member of the largest dimension makes a member of each of its images of that dimension.
    fn is_viable(&mut self, member: Id, space: Id) -> bool {
        if self.length < ORBITS_FROM {
            return true;
        }
        let sum = self.lattice.sum(member, space);
        if let Some(known) = self.viable.get(&sum) {
            return *known;
        }
        let (mut orbit, mut next, mut viable) =
            (IndexSet::<_, FxBuildHasher>::from_iter([sum]), 0, true);
        while viable && next < orbit.len() {
            if self.lattice.work > LOOKAHEAD_WORK {
                return true;
            }
            for letter in 0..self.lattice.letters() {
                let image = self.lattice.image(orbit[next], letter);
                if self.lattice.dimension(image) == self.dimension && orbit.insert(image) {
                    viable &= orbit.len() <= self.length && self.viable.get(&image) != Some(&false);
                }
            }
            next += 1;
        }
        self.viable.insert(sum, viable);
        viable
    }
}
