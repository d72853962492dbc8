//! Additive CRAs, whose updates are `X := Y + c` and whose outputs are `X + c`.
//!
//! Count the suffix forms μ(w)·v on a component of the affine hull, up to constants. The fewest additive
//! registers are the largest such count, and there is no additive CRA if one is infinite.

use std::sync::Arc;

use fastrand::Rng;

use super::construct::{self, Closure, Machine, Source, Updates};
use super::effort::{Effort, out_of_memory};
use super::goal::Wanted;
use super::{Analysis, Built, Class, Goal, Invariant, Refusal, counted, limits};
use crate::algebra::{Exact, Field, Scalar, SparseVec};
use crate::automata::{Representation, Signature, Wa};
use crate::budget::{Budget, Stop};

/// At first, forms are listed up to this many for each register of the affine CRA. The bound grows by
/// the same factor in each round.
const FORMS_GROWTH: usize = 8;

/// A search for infinitely many forms gets one part in this many of the time.
const PUMPING_SHARE: usize = 3;

/// The largest coefficient of a random direction.
const RANDOM_COEFFICIENT: i64 = 100;

/// A quick look is taken only at a hull whose images take at most this many products.
const QUICK_PRODUCTS: usize = 1 << 18;

/// The work that is counted for each byte of a listed form.
const WORK_PER_BYTE: u64 = 2;

fn no_additive_cra() -> Refusal {
    Refusal::Impossible(
        "the series has no additive CRA: on one component of the affine hull, suffixes read the vector \
         through infinitely many linear forms, and each would need a register of its own"
            .into(),
    )
}

impl Analysis {
    /// The fewest registers of an additive CRA.
    pub fn additive_registers(&mut self, budget: &Budget) -> Result<usize, Refusal> {
        // Finitely many values take one register, even if they are too many to list.
        let wanted = Goal::Registers(Class::Affine).into();
        self.settle_until(wanted, &|_| false, budget);
        if self.known(Class::Affine).at_most() == 0 {
            return Ok(1);
        }
        Ok(self.fewest_additive(budget)?.0)
    }

    /// An additive CRA with the fewest registers, checked exactly. It has the fewest states that the
    /// known invariants allow.
    pub fn additive_cra<'a>(
        &mut self,
        source: impl Into<Source<'a>>,
        budget: &Budget,
    ) -> Result<Built, Refusal> {
        let (source, searching) = (source.into(), budget.most());
        let (registers, proved_on) = self.fewest_additive(&searching)?;
        let fewest_affine = self.known(Class::Affine).lower;
        self.reduce_states_briefly(Class::Affine, fewest_affine..=registers, &searching);
        let most_states = proved_on.length();
        let own = self.on_skeleton_of(source, Class::Affine, most_states, budget)?;
        let known = self.known(Class::Affine).best.clone();
        let mut invariants: Vec<_> = own.iter().chain(&known).chain([&proved_on]).collect();
        invariants.retain(|invariant| invariant.dimension <= registers);
        invariants.sort_by_key(|invariant| invariant.length());
        for invariant in invariants {
            let invariant = self.strengthened(invariant, budget)?;
            let machine = self.machine(&invariant, budget)?;
            if let Some(closure) = suffix_forms(&machine, registers, budget)? {
                let known = self.known(Class::Affine);
                return Ok(Built {
                    cra: construct::additive_cra(&closure, self.minimal(), source, budget)?,
                    fewest_states: known.states_needed(registers) == invariant.length(),
                    fewest_registers: true,
                    fewest_registers_for_states: true,
                    class: Class::Affine,
                    is_additive: true,
                });
            }
        }
        unreachable!("the registers were counted on one of these invariants")
    }

    /// Whether a quick look at what is known shows an additive CRA that the affine CRA with the fewest
    /// registers is not. If so, this gives the fewest additive registers.
    #[cfg_attr(not(any(feature = "lsp", feature = "web")), expect(dead_code))]
    pub fn distinct_additive_registers<'a>(
        &self,
        source: impl Into<Source<'a>>,
        budget: &Budget,
    ) -> Result<Option<usize>, Stop> {
        let is_quick = |hull: &&Invariant| {
            let entries = (hull.dimension + 1) * self.minimal().nonzeros();
            hull.length().saturating_mul(entries) <= QUICK_PRODUCTS
        };
        let Some(hull) = self.hull(Class::Affine).filter(is_quick) else {
            return Ok(None);
        };
        let (machine, most) = (
            self.machine(hull, budget)?,
            FORMS_GROWTH * (hull.dimension + 1),
        );
        let Some(registers) = suffix_forms(&machine, most, budget)?.map(|forms| forms.registers())
        else {
            return Ok(None);
        };
        let (source, mut analysis) = (source.into(), self.clone());
        let shortest = self.known(Class::Affine).fewest_registers();
        let invariant = analysis.invariant_to_build_on(shortest, source, budget)?;
        let machine = self.machine(&invariant, budget)?;
        let is_same = suffix_forms(&machine, invariant.dimension, budget)?.is_some()
            && construct::cra(&invariant, self.minimal(), source, budget)?.is_additive();
        Ok((!is_same).then_some(registers))
    }

    /// The fewest additive registers, and an invariant on which so many do.
    fn fewest_additive(&mut self, budget: &Budget) -> Result<(usize, Arc<Invariant>), Refusal> {
        self.settle_until(Wanted::invariant(Class::Affine), &|_| false, budget);
        if self.hull(Class::Affine).is_none() && self.known(Class::Affine).is_settled() {
            if let Some(found) = self.decide_without_hull(budget)? {
                return Ok(found);
            }
            self.settle(Goal::Hull(Class::Affine), budget);
        }
        match self.shared_hull(Class::Affine) {
            Some(hull) => Ok((self.count_on_hull(&hull, budget)?, hull)),
            None => Err(self.additive_unsettled(self.stop().unwrap_or(&Stop::Timeout))),
        }
    }

    /// Takes turns to list the forms, which ends if they are finitely many, and to pump them, which
    /// ends if they are not.
    fn count_on_hull(&self, hull: &Invariant, budget: &Budget) -> Result<usize, Refusal> {
        if hull.dimension == 0 {
            // On a point, all forms are constant.
            return Ok(1);
        }
        let count = || {
            let machine = self.machine(hull, budget)?;
            let (mut most, mut rng) = (hull.dimension, Rng::with_seed(0));
            loop {
                most = most.saturating_mul(FORMS_GROWTH);
                if let Some(closure) = suffix_forms(&machine, most, budget)? {
                    return Ok(Some(closure.registers()));
                }
                if self.shows_infinitely_many(hull, 0..hull.length(), &mut rng, budget)? {
                    return Ok(None);
                }
            }
        };
        match count() {
            Ok(count) => count.ok_or_else(no_additive_cra),
            Err(stop) => Err(self.additive_unsettled(&stop)),
        }
    }

    /// An invariant with the fewest affine registers shares one of its largest components with the hull.
    /// So what holds on each of those holds on a component of the hull.
    fn decide_without_hull(
        &self,
        budget: &Budget,
    ) -> Result<Option<(usize, Arc<Invariant>)>, Refusal> {
        let invariant = self.known(Class::Affine).fewest_registers();
        let machine = self.machine(invariant, budget)?;
        let most = FORMS_GROWTH * (invariant.dimension + 1);
        if let Some(closure) = suffix_forms(&machine, most, budget)? {
            let registers = closure.registers();
            let mut largest = invariant.largest();
            let is_least = registers == invariant.dimension
                || largest.all(|state| closure.count(state) == registers);
            return Ok(is_least.then(|| (registers, invariant.clone())));
        }
        let mut rng = Rng::with_seed(0);
        for state in invariant.largest() {
            if !self.shows_infinitely_many(invariant, state..state + 1, &mut rng, budget)? {
                return Ok(None);
            }
        }
        Err(no_additive_cra())
    }

    /// Whether a random sum e of directions of these components proves that one of them has infinitely
    /// many forms. It does if the series e·μ(w)·v has infinitely many values, and so needs an affine register.
    fn shows_infinitely_many(
        &self,
        invariant: &Invariant,
        states: std::ops::Range<usize>,
        rng: &mut Rng,
        budget: &Budget,
    ) -> Result<bool, Stop> {
        let minimal = self.minimal();
        let mut initial = SparseVec::default();
        for state in states {
            budget.check()?;
            // The first row is a point, and the others are directions.
            for row in &invariant.component(state).basis()[1..] {
                let direction = row.renumbered(|column| column.checked_sub(1));
                let factor = Scalar::from(rng.i64(1..=RANDOM_COEFFICIENT));
                let terms = [
                    (&Scalar::ONE, initial.entries()),
                    (&factor, direction.entries()),
                ];
                initial = Exact.combine(minimal.dimension, terms.into_iter());
            }
        }
        let representation = Representation {
            initial,
            ..minimal.clone()
        };
        let differences = Wa::numbered(Signature::default(), representation);
        let mut analysis = Self::new(&differences, budget)?;
        let needs_register = |analysis: &Self| analysis.known(Class::Affine).lower > 0;
        let wanted = Goal::Registers(Class::Affine).into();
        analysis.settle_until(wanted, &needs_register, &budget.share(PUMPING_SHARE));
        Ok(needs_register(&analysis))
    }

    fn machine(&self, invariant: &Invariant, budget: &Budget) -> Result<Machine, Stop> {
        Machine::new(invariant, &self.representation(Class::Affine), budget)
    }

    fn additive_unsettled(&self, cause: &Stop) -> Refusal {
        if let Stop::Internal(_) = cause {
            return cause.clone().into();
        }
        let least = counted(self.known(Class::Affine).lower.max(1), "register");
        Refusal::Unsettled(format!(
            "the fewest additive registers are not settled, as {cause}: if there is an additive CRA, it needs at least {least}"
        ))
    }
}

/// The suffix forms up to constants, unless a state has more than `most`.
fn suffix_forms<'a>(
    machine: &'a Machine,
    most: usize,
    budget: &Budget,
) -> Result<Option<Closure<'a>>, Stop> {
    let memory = budget.memory_or(limits::HULL);
    let list =
        |effort: &mut Effort| Closure::of_outputs(machine, Updates::StrictlyAdditive, most, effort);
    let allowance = (memory as u64).saturating_mul(WORK_PER_BYTE * machine.letters().max(1) as u64);
    let listed = Effort::unlimited(budget).within(allowance, list)?;
    listed.ok_or_else(|| out_of_memory(memory))
}
