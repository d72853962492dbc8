//! Chooses the registers that make a CRA easiest to read.

use fastrand::Rng;

use super::Machine;
use super::candidates::{eigenforms, grow};
use super::cost::{Cost, Count, Preference, UpdateShape};
use super::descent::Moves;
use super::draft::{CraDraft, Exchange};
use super::integral::integral;
use super::source::SourceForms;
use super::suffixes::{Closure, Updates};
use crate::algebra::Scalar;
use crate::budget::{Budget, Stop};
use crate::invariants::effort::{Effort, MILLISECOND};
use crate::invariants::skeleton::Skeleton;

/// Nobody reads a CRA with more transitions, more registers or longer numbers than these. It gets
/// additive or scaling updates if the suffix forms give them, and no search.
const READABLE_TRANSITIONS: usize = 400;
const READABLE_REGISTERS: usize = 16;
const READABLE_BITS: u64 = 300;

/// The work for each starting point, for the random walk, and for finishing each of the best drafts.
const START_WORK: u64 = 10 * MILLISECOND;
const WALK_WORK: u64 = 40 * MILLISECOND;
const FINISH_WORK: u64 = 10 * MILLISECOND;

/// How much slower the arithmetic of a number field is.
const FIELD_SLOWDOWN: u64 = 8;

/// The walk ends after this many fruitless steps for each register of each state.
const STEPS_PER_REGISTER: usize = 4;

/// Weights for a descent. The order of preference is a poor guide, since it does not see the removal
/// of a copy or of a minus sign until the last one goes.
#[derive(Clone, Copy)]
struct Guide {
    minus: i64,
    copy: i64,
}

/// The weights of a read and of an awkward number, next to 1 for each unit of a coefficient's size.
const READ_WEIGHT: i64 = 16;
const AWKWARD_WEIGHT: i64 = 4;

/// Looks at the number of reads alone. The signs are chosen afterwards.
const SPARSE: Guide = Guide { minus: 0, copy: 2 };

/// One guide towards copyless updates, and one towards those without a minus sign.
const GUIDES: [Guide; 2] = [Guide { minus: 8, copy: 16 }, Guide { minus: 24, copy: 1 }];

impl Guide {
    fn weigh(self, cost: &Cost) -> i64 {
        READ_WEIGHT * cost[Count::Reads]
            + self.minus * cost[Count::Minuses]
            + self.copy * cost[Count::Copies]
            + AWKWARD_WEIGHT * cost[Count::Awkward]
            + cost[Count::Coefficients]
    }
}

/// Whether a CRA of this size is small enough to be read.
pub fn is_small(skeleton: &Skeleton, registers: usize) -> bool {
    skeleton.states() * skeleton.letters() <= READABLE_TRANSITIONS
        && registers <= READABLE_REGISTERS
}

/// Whether a person might read the CRA, so that a search for good registers is worth its time.
pub fn is_readable(machine: &Machine) -> bool {
    is_small(&machine.skeleton, machine.registers())
        && machine.numbers().all(|x| x.bits() <= READABLE_BITS)
}

/// The best draft found with as many registers as the machine needs. Each part of the search has
/// its allowance of work, and a part that runs out leaves what it has found.
pub fn choose<'a>(
    machine: &'a Machine,
    source: &SourceForms,
    budget: &Budget,
) -> Result<CraDraft<'a>, Stop> {
    if machine.registers() == 0 {
        return Ok(CraDraft::on_coordinates(machine));
    }
    let closed = |updates| {
        let mut effort = Effort::unlimited(budget);
        let closure = Closure::of_outputs(machine, updates, machine.registers(), &mut effort)?;
        Ok(closure.map(|closure| closure.draft()))
    };
    if !is_readable(machine) {
        let mut draft = CraDraft::on_coordinates(machine);
        let shape = draft.cost().rank().structure.shape;
        if shape > UpdateShape::Additive {
            draft = match closed(Updates::Additive)? {
                Some(additive) => additive,
                None if shape > UpdateShape::Scaling => closed(Updates::Scaling)?.unwrap_or(draft),
                None => draft,
            };
        }
        source.recognize(&mut draft);
        return Ok(draft);
    }
    let Some(additive) = closed(Updates::Additive)? else {
        return Ok(search(machine, closed(Updates::Scaling)?, source, budget));
    };
    let additive = finish_additive(additive, source, true, budget);
    // Updates that are additive only with the help of `X := c` give way to copyless ones.
    let copies = |draft: &CraDraft| draft.cost()[Count::Copies] > 0;
    if copies(&additive) && closed(Updates::StrictlyAdditive)?.is_none() {
        let other = search(machine, None, source, budget);
        if !copies(&other) {
            return Ok(other);
        }
    }
    Ok(additive)
}

/// Descends from several starting points, walks on from the best, and finishes the best of all.
fn search<'a>(
    machine: &'a Machine,
    scaling: Option<CraDraft<'a>>,
    source: &SourceForms,
    budget: &Budget,
) -> CraDraft<'a> {
    let is_irrational = machine.numbers().any(|x| x.field().is_some());
    let mut chooser = Chooser {
        machine,
        budget: &budget.share(2),
        slowdown: if is_irrational { FIELD_SLOWDOWN } else { 1 },
        best: [None, None],
        walkers: [None, None],
    };
    let familiar = chooser.start_from_candidates(scaling, source);
    chooser.within(WALK_WORK, Chooser::walk);
    let best = std::mem::take(&mut chooser.best).into_iter().flatten();
    let mut finalists: Vec<_> = familiar
        .into_iter()
        .chain(best.map(|best| best.1))
        .collect();
    finalists.dedup_by(|a, b| a.forms == b.forms);
    let mut finished = Vec::new();
    for draft in finalists {
        for mut draft in source.variants(draft, true) {
            chooser.within(FINISH_WORK, |_, effort| finish(&mut draft, effort));
            source.recognize(&mut draft);
            finished.push(draft);
        }
    }
    least(finished)
}

fn least(drafts: Vec<CraDraft>) -> CraDraft {
    let best = drafts.into_iter().min_by_key(|draft| draft.cost().rank());
    best.expect("there is a draft")
}

/// Chooses the constants of a draft with additive updates. `may_scale` allows a coefficient in the
/// outputs, where that keeps a register of the source.
pub fn finish_additive<'a>(
    mut draft: CraDraft<'a>,
    source: &SourceForms,
    may_scale: bool,
    budget: &Budget,
) -> CraDraft<'a> {
    if !is_readable(draft.machine) {
        source.adopt(&mut draft, false);
        return draft;
    }
    let mut variants = source.variants(draft.without_copies().unwrap_or(draft), may_scale);
    let budget = &budget.share(2);
    for draft in &mut variants {
        // Constants that are left when the allowance ends are only larger than they need be.
        let _ = draft.reduce_constants(&mut Effort::new(budget, FINISH_WORK));
        source.recognize(draft);
    }
    least(variants)
}

/// Makes the numbers small, by the order of preference itself.
fn finish(draft: &mut CraDraft, effort: &mut Effort) -> Result<(), Stop> {
    draft.reduce_constants(effort)?;
    draft.descend_everywhere(Moves::All, Cost::rank, effort)?;
    draft.scale_together();
    draft.descend_everywhere(Moves::All, Cost::rank, effort)
}

struct Chooser<'a, 'b> {
    machine: &'a Machine,
    budget: &'b Budget,
    slowdown: u64,
    /// The constants are chosen last, and they decide whether updates such as `X := 2*Y + 1` become
    /// scaling ones. So these are the best drafts if they do, and if they do not.
    best: [Option<(Preference, CraDraft<'a>)>; 2],
    /// The lightest draft for each guide, with its weight.
    walkers: [Option<(i64, CraDraft<'a>)>; 2],
}

impl<'a> Chooser<'a, '_> {
    /// Runs a part of the search, and gives `None` if its allowance or the time ends first.
    fn within<T>(
        &mut self,
        work: u64,
        run: impl FnOnce(&mut Self, &mut Effort) -> Result<T, Stop>,
    ) -> Option<T> {
        run(self, &mut Effort::new(self.budget, work / self.slowdown)).ok()
    }

    /// Descends from each kind of candidate. Returns the draft on the source's registers, if it has any.
    fn start_from_candidates(
        &mut self,
        scaling: Option<CraDraft<'a>>,
        source: &SourceForms,
    ) -> Option<CraDraft<'a>> {
        let machine = self.machine;
        let mut grown = |groups: &dyn Fn(&mut Effort) -> Result<_, Stop>| {
            let bases = self.within(START_WORK, |_, effort| {
                let groups: Vec<_> = groups(effort)?;
                grow(machine, groups, effort)
            });
            bases.map(|bases| CraDraft::on_bases(machine, bases))
        };
        let known = Some(source.candidates()).filter(|known| !known.is_empty());
        let familiar = known.and_then(|known| grown(&|_| Ok(vec![known.clone()])));
        let suffixes = grown(&|_| Ok(Vec::new()));
        let eigenforms = grown(&|effort| {
            let forms = eigenforms(machine, effort)?;
            Ok(forms.into_iter().map(|form| vec![form]).collect())
        });
        let integral = self.within(START_WORK, |_, effort| Ok(integral(machine, effort)));
        let integral = integral
            .flatten()
            .map(|bases| CraDraft::on_bases(machine, bases));
        let coordinates = Some(CraDraft::on_coordinates(machine));
        let starts = [
            familiar.clone(),
            scaling,
            coordinates,
            integral,
            suffixes,
            eigenforms,
        ];
        for draft in starts.into_iter().flatten() {
            self.offer(&draft);
            self.within(START_WORK, |chooser, effort| chooser.start(draft, effort));
        }
        familiar
    }

    fn start(&mut self, mut draft: CraDraft<'a>, effort: &mut Effort) -> Result<(), Stop> {
        let outcome = draft.descend_everywhere(Moves::Additions, |cost| SPARSE.weigh(cost), effort);
        self.offer(&draft);
        outcome?;
        draft.normalize();
        for guide in GUIDES {
            let mut draft = draft.clone();
            draft.descend_everywhere(Moves::Signs, |cost| guide.weigh(cost), effort)?;
            self.offer(&draft);
        }
        Ok(())
    }

    /// Keeps a draft wherever it is as good as the best so far. Says whether it is the best in the
    /// order of preference.
    fn offer(&mut self, draft: &CraDraft<'a>) -> bool {
        let cost = draft.cost().without_constants();
        for (guide, walker) in GUIDES.iter().zip(&mut self.walkers) {
            let weight = guide.weigh(&cost);
            if walker.as_ref().is_none_or(|old| weight <= old.0) {
                *walker = Some((weight, draft.clone()));
            }
        }
        let copyless = (cost[Count::Copies] > 0).then(|| draft.without_copies());
        let (draft, cost) = match &copyless {
            Some(Some(copyless)) => (copyless, copyless.cost().without_constants()),
            _ => (draft, cost),
        };
        let mut ranks = [cost.rank(); 2];
        if draft.first() > 0 {
            ranks[1].structure.shape = UpdateShape::General;
        }
        let mut is_best = false;
        for (rank, best) in ranks.into_iter().zip(&mut self.best) {
            if best.as_ref().is_none_or(|old| rank < old.0) {
                (*best, is_best) = (Some((rank, draft.clone())), true);
            }
        }
        is_best
    }

    /// Leaves local minima. Each step makes a random exchange in one state, lets the other states
    /// follow it, and then descends again.
    fn walk(&mut self, effort: &mut Effort) -> Result<(), Stop> {
        let mut rng = Rng::with_seed(0);
        let first = self.machine.class.constants();
        let sizes = (0..self.machine.states()).map(|state| self.machine.size(state) - first);
        let registers: usize = sizes.filter(|size| *size > 1).sum();
        let mut fruitless = 0;
        while fruitless < STEPS_PER_REGISTER * registers {
            let index = rng.usize(..GUIDES.len());
            let (_, mut draft) = self.walkers[index].clone().expect("a draft was offered");
            let guide = if rng.bool() { SPARSE } else { GUIDES[index] };
            let moves = if guide.minus == 0 {
                Moves::Additions
            } else {
                Moves::Signs
            };
            let state = draft.disturb(&mut rng);
            let weigh = |cost: &Cost| guide.weigh(cost);
            draft.descend(draft.around(state), Some(state), moves, weigh, effort)?;
            draft.descend(vec![state], None, moves, weigh, effort)?;
            if guide.minus == 0 {
                draft.normalize();
                draft.descend_everywhere(Moves::Signs, |cost| GUIDES[index].weigh(cost), effort)?;
            }
            effort.spend(4 * draft.work(&draft.cost()))?;
            fruitless = if self.offer(&draft) { 0 } else { fruitless + 1 };
        }
        Ok(())
    }
}

impl CraDraft<'_> {
    /// Multiplies all registers by one number, if that is better. It moves a common factor between the
    /// outputs and the constants, which no exchange of a single register can.
    fn scale_together(&mut self) {
        if self.kept.iter().flatten().any(Option::is_some) {
            return;
        }
        let gcd = |all: Scalar, (_, x): (usize, &Scalar)| all.gcd(x);
        let read = self.outputs.iter().flat_map(|side| self.reads(side));
        let sides = self.updates.iter().flat_map(|sides| &sides[self.first()..]);
        let constants = sides.flat_map(|side| side.iter().take_while(|x| x.0 < self.first()));
        let written = constants.chain(self.reads(&self.initial));
        let scales = [
            Some(read.fold(Scalar::ZERO, gcd)),
            written.fold(Scalar::ZERO, gcd).inverse(),
        ];
        let original = self.clone();
        for scale in scales
            .into_iter()
            .flatten()
            .filter(|scale| !scale.is_zero())
        {
            let mut scaled = original.clone();
            for state in 0..self.machine.states() {
                for register in self.registers(state) {
                    scaled.exchange(state, &Exchange::scaling(register, scale.clone()));
                }
            }
            if scaled.cost().rank() < self.cost().rank() {
                *self = scaled;
            }
        }
    }

    /// Makes a random exchange in a state with several registers, and returns that state.
    fn disturb(&mut self, rng: &mut Rng) -> usize {
        let states = (0..self.machine.states()).filter(|state| self.registers(*state).len() > 1);
        let state = rng.choice(states.collect::<Vec<_>>());
        let state = state.expect("a state has several registers");
        let mut registers: Vec<_> = self.registers(state).collect();
        rng.shuffle(&mut registers);
        let mut exchanges = self.exchanges(state, registers[0], Moves::Additions);
        let sign = Scalar::from(if rng.bool() { 1 } else { -1 });
        exchanges.push(Exchange::adding(registers[0], sign, registers[1]));
        self.exchange(state, &exchanges[rng.usize(..exchanges.len())]);
        state
    }
}
