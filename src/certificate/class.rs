//! The proof for one class of CRAs: invariants from above, and members and searches from below.

use serde::Serialize;

use super::members::{DerivedSpaces, MoveJson};
use super::modular::CheckedPrime;
use super::search::{ProofByCases, refute};
use super::strides::Strides;
use super::text::{self, RawJson, raw};
use crate::algebra::Modular;
use crate::automata::{Representation, Signature};
use crate::budget::{Budget, Stop};
use crate::invariants::{Analysis, Bounds, Class, ClassReport, Front, HullSize, Invariant};

/// The invariants that bound a class from above. They do not depend on the prime.
pub struct UpperBounds<'a> {
    analysis: &'a Analysis,
    class: Class,
    /// The minimal WA, with the constant coordinate of the affine class.
    wa: Representation,
    /// The first one is the hull if that is listed, and else has the fewest registers.
    invariants: Vec<&'a Invariant>,
    lists_hull: bool,
    strides: Strides,
}

pub fn is_listable(invariant: &Invariant) -> bool {
    let mut sizes = invariant
        .components()
        .map(|space| space.nonzeros() + invariant.skeleton.letters());
    let total = sizes.try_fold(0, |total, size| {
        Some(total + size).filter(|sum| *sum <= super::limits::INVARIANT_ENTRIES)
    });
    total.is_some()
}

impl<'a> UpperBounds<'a> {
    /// With `front`, it lists each of the best invariants, and else only the one with the fewest registers.
    pub fn new(
        analysis: &'a Analysis,
        class: Class,
        front: bool,
        budget: &Budget,
    ) -> Result<Self, Stop> {
        let hull = analysis.hull(class).filter(|hull| is_listable(hull));
        let best = analysis.invariants(class).iter().rev().map(|best| &**best);
        let size = |invariant: &Invariant| (invariant.length(), invariant.dimension);
        // The invariant of one component is no larger than the minimal WA can be.
        let others = best.filter(|best| {
            hull.is_none_or(|hull| size(hull) != size(best))
                && (best.length() == 1 || is_listable(best))
        });
        let count = if front { usize::MAX } else { 1 };
        let mut upper = Self {
            analysis,
            class,
            wa: analysis.representation(class),
            invariants: hull.into_iter().chain(others).take(count).collect(),
            lists_hull: hull.is_some(),
            strides: Strides::default(),
        };
        if upper.invariants[0].dimension > upper.reported().registers.max {
            upper.strides = Strides::new(analysis, class, upper.wa.dimension, budget)?;
        }
        Ok(upper)
    }

    /// What the analysis has proved.
    fn reported(&self) -> ClassReport {
        *self.analysis.report().of_class(self.class)
    }

    /// Derives the members. `None` if the prime is unlucky, unless the caller will `make_do` with what it gives.
    pub fn with_members(
        &'a self,
        signature: &Signature,
        prime: CheckedPrime,
        make_do: bool,
        budget: &Budget,
    ) -> Result<Option<ClassProof<'a>>, Stop> {
        let Some(modular) = Modular::new(self.wa.system(), prime.residues) else {
            return Ok(None);
        };
        let degree = signature.field.as_ref().map_or(1, |field| field.degree());
        let mut members = DerivedSpaces::new(modular, self.invariants[0], degree);
        let has_hull = self.lists_hull && self.derive_hull(&mut members, budget)?;
        let wanted = self.reported().registers.min + self.class.constants();
        if members.top() < wanted {
            members.replay(self.analysis.lower_witness(self.class), budget)?;
        }
        let unlisted = self.strides.dimension(self.wa.dimension, prime);
        let unlisted = unlisted.map(|dimension| dimension - self.class.constants());
        let is_lucky = members.top() >= wanted
            && has_hull == self.lists_hull
            && unlisted.is_none_or(|registers| registers <= self.reported().registers.max);
        Ok((is_lucky || make_do).then(|| ClassProof {
            upper: self,
            members,
            has_hull,
            unlisted,
            searches: Vec::new(),
        }))
    }

    /// Steps alone reach every component of a hull of lines or points. Other hulls need the analysis's pumps.
    fn derive_hull(&self, members: &mut DerivedSpaces, budget: &Budget) -> Result<bool, Stop> {
        if self.invariants[0].dimension + self.class.constants() > 1
            && let Some(derivation) = self.analysis.hull_derivation(self.class)
        {
            let mut numbers = vec![0];
            for (parent, factor) in &derivation.moves {
                numbers.push(members.apply(numbers[*parent], factor, budget)?);
            }
        }
        members.fill(budget)
    }
}

/// The whole proof for one class. It derives its figures by the rules that the checker follows.
pub struct ClassProof<'a> {
    upper: &'a UpperBounds<'a>,
    pub members: DerivedSpaces<'a>,
    has_hull: bool,
    /// The upper bound that the strides give.
    unlisted: Option<usize>,
    searches: Vec<ProofByCases>,
}

#[derive(Serialize)]
struct ComponentJson {
    basis: Vec<RawJson>,
    targets: Vec<usize>,
}

#[derive(Serialize)]
struct ClassJson<'a> {
    invariants: Vec<Vec<RawJson>>,
    strides: Vec<(usize, Vec<RawJson>)>,
    moves: &'a [MoveJson],
    hull: bool,
    searches: &'a [ProofByCases],
}

impl ClassProof<'_> {
    pub fn class(&self) -> Class {
        self.upper.class
    }

    pub fn reported(&self) -> ClassReport {
        self.upper.reported()
    }

    /// The states and registers of the CRAs that exist, by rising states.
    fn sizes(&self) -> Vec<(usize, usize)> {
        let listed = self
            .upper
            .invariants
            .iter()
            .map(|each| (each.length(), each.dimension));
        let mut sizes: Vec<_> = listed.collect();
        sizes.sort_unstable();
        sizes.dedup();
        sizes
    }

    fn lower(&self) -> usize {
        self.members.top() - self.class().constants()
    }

    pub fn report(&self) -> ClassReport {
        let first = self.upper.invariants[0];
        let listed = self.upper.invariants.iter().map(|each| each.dimension);
        ClassReport {
            registers: Bounds {
                min: self.lower(),
                max: listed
                    .chain(self.unlisted)
                    .fold(first.dimension, usize::min),
            },
            hull: self.has_hull.then(|| HullSize {
                dimension: first.dimension,
                length: first.length(),
            }),
        }
    }

    /// Whether it shows that each CRA with fewer than `states` states has at least `registers` registers.
    pub fn excludes_below(&self, states: usize, registers: usize) -> bool {
        if states <= 1 || registers <= self.lower() {
            return true;
        }
        let (states, registers, constants) = (states - 1, registers - 1, self.class().constants());
        let rank = self.upper.wa.dimension - constants;
        let covers =
            |search: &ProofByCases| states <= search.states && registers <= search.registers;
        states.saturating_mul(registers + constants) < rank
            || (registers == self.lower() && states < self.members.count_largest())
            || self.searches.iter().any(covers)
    }

    /// The same, after a search for a proof by cases if there is no shorter one.
    pub fn exclude_below(&mut self, states: usize, registers: usize, budget: &Budget) -> bool {
        if self.excludes_below(states, registers) {
            return true;
        }
        let size = (states - 1, registers - 1);
        let found = refute(&self.members, size, self.class().constants(), budget);
        found.map(|search| self.searches.push(search)).is_some()
    }

    /// Proves as much of the analysis's front as the limits allow, and returns that.
    pub fn prove_front(&mut self, budget: &Budget) -> Front {
        let Front { pairs, complete } = self.upper.analysis.front(self.class());
        let corners = pairs
            .windows(2)
            .filter(|_| complete)
            .map(|two| (two[1].0, two[0].1));
        let sides = pairs.iter().flat_map(|&(n, k)| [(n, k + 1), (n + 1, k)]);
        for (states, registers) in corners.chain(sides) {
            self.exclude_below(states, registers, &budget.share(4));
        }

        let mut pairs = self.sizes();
        pairs.retain(|&(n, k)| self.excludes_below(n, k + 1) && self.excludes_below(n + 1, k));
        let complete = pairs.first().is_some_and(|first| first.0 == 1)
            && pairs.last().is_some_and(|last| last.1 == self.lower())
            && pairs
                .windows(2)
                .all(|two| self.excludes_below(two[1].0, two[0].1));
        Front { pairs, complete }
    }

    pub fn written(&self) -> RawJson {
        let list = |invariant: &&Invariant| {
            let skeleton = &invariant.skeleton;
            let components = invariant.components().enumerate().map(|(state, space)| {
                raw(&ComponentJson {
                    basis: text::basis(&space),
                    targets: (0..skeleton.letters())
                        .map(|letter| skeleton.target(state, letter))
                        .collect(),
                })
            });
            components.collect()
        };
        raw(&ClassJson {
            invariants: self.upper.invariants.iter().map(list).collect(),
            strides: self.upper.strides.written(),
            moves: &self.members.moves,
            hull: self.has_hull,
            searches: &self.searches,
        })
    }
}
