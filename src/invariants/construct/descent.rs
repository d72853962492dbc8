//! Local search: exchanges one register at a time, as long as that lowers a cost.

use super::cost::{Cost, Count};
use super::draft::{CraDraft, Exchange};
use crate::algebra::{Scalar, SparseVec};
use crate::budget::Stop;
use crate::invariants::effort::Effort;

/// How many factors are tried for one pair of registers.
const TRIED_FACTORS: usize = 4;

/// The work of trying an exchange: in any case, and for each read and each unit of the numbers' sizes.
const TRIAL_WORK: i64 = 200;
const READ_WORK: i64 = 25;
const NUMBER_WORK: i64 = 3;

/// The exchanges that a descent may make.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Moves {
    /// Adding a multiple of another register.
    Additions,
    /// Those, and changes of sign.
    Signs,
    /// Adding a constant.
    Shifts,
    /// All of these, and scaling.
    All,
}

impl CraDraft<'_> {
    /// Makes exchanges that lower `measure`, until there is none. It starts at the states in `pending`,
    /// and goes on to the neighbours of each state that changes. The state `frozen` is left alone.
    pub fn descend<M: Ord>(
        &mut self,
        mut pending: Vec<usize>,
        frozen: Option<usize>,
        moves: Moves,
        measure: impl Fn(&Cost) -> M,
        effort: &mut Effort,
    ) -> Result<(), Stop> {
        let mut total = self.cost();
        effort.spend(self.work(&total))?;
        while let Some(state) = pending.pop() {
            if Some(state) != frozen && self.improve(state, &mut total, moves, &measure, effort)? {
                for other in self.around(state) {
                    if !pending.contains(&other) {
                        pending.insert(0, other);
                    }
                }
            }
        }
        Ok(())
    }

    /// The same from all states.
    pub fn descend_everywhere<M: Ord>(
        &mut self,
        moves: Moves,
        measure: impl Fn(&Cost) -> M,
        effort: &mut Effort,
    ) -> Result<(), Stop> {
        let states = (0..self.machine.states()).collect();
        self.descend(states, None, moves, measure, effort)
    }

    /// A state and its neighbours.
    pub fn around(&self, state: usize) -> Vec<usize> {
        let machine = self.machine;
        let targets = (0..machine.letters()).map(|letter| machine.skeleton.target(state, letter));
        let sources = machine.incoming[state].iter().map(|edge| edge.0);
        let mut states: Vec<_> = targets.chain(sources).chain([state]).collect();
        states.sort_unstable();
        states.dedup();
        states
    }

    /// The work of going once over the part of the CRA that has this cost.
    pub fn work(&self, cost: &Cost) -> usize {
        let numbers = cost[Count::Coefficients] + cost[Count::Constants];
        (TRIAL_WORK + READ_WORK * cost[Count::Reads] + NUMBER_WORK * numbers) as usize
    }

    /// Makes the best exchange for each register of a state, if it lowers the measure. Says whether
    /// any did.
    fn improve<M: Ord>(
        &mut self,
        state: usize,
        total: &mut Cost,
        moves: Moves,
        measure: impl Fn(&Cost) -> M,
        effort: &mut Effort,
    ) -> Result<bool, Stop> {
        let here = self.cost_at(state);
        let (elsewhere, work) = (*total - here, self.work(&here));
        let mut improved = false;
        for register in self.registers(state) {
            effort.spend(work)?;
            let mut best = None;
            for exchange in self.exchanges(state, register, moves) {
                effort.spend(work)?;
                let cost = elsewhere + self.cost_after(state, &exchange);
                if measure(&cost) < measure(total) {
                    (*total, best) = (cost, Some(exchange));
                }
            }
            if let Some(exchange) = best {
                self.exchange(state, &exchange);
                improved = true;
            }
        }
        Ok(improved)
    }

    /// The exchanges of one register that are worth trying.
    pub fn exchanges(&self, state: usize, register: usize, moves: Moves) -> Vec<Exchange> {
        let mut exchanges = Vec::new();
        if self.kept[state][register].is_some() {
            return exchanges;
        }
        let others = match moves {
            Moves::Additions | Moves::Signs => self.registers(state),
            Moves::Shifts => 0..self.first(),
            Moves::All => 0..self.forms[state].len(),
        };
        for other in others.filter(|other| *other != register) {
            let factors = simplest(self.clearing_factors(state, register, other));
            exchanges.extend(factors.map(|factor| Exchange::adding(register, factor, other)));
        }
        if matches!(moves, Moves::Signs | Moves::All) && self.meets_minus(state, register) {
            let minus = Scalar::from(-1);
            let negated: Vec<_> = exchanges.iter().map(|x| x.times(&minus)).collect();
            exchanges.extend(negated);
            exchanges.push(Exchange::scaling(register, minus));
        }
        if moves == Moves::All {
            let scales = self.scales(state, register);
            exchanges.extend(scales.map(|scale| Exchange::scaling(register, scale)));
        }
        exchanges
    }

    /// The numbers c for which the register plus c times the other makes a coefficient 0, and the
    /// integers nearest to them.
    fn clearing_factors(&self, state: usize, register: usize, other: usize) -> Vec<Scalar> {
        let mut factors = Vec::new();
        let mut add = |x: Scalar| {
            if !x.is_integer() {
                factors.extend(x.rounded());
            }
            factors.push(x);
        };
        for side in self.leaving(state) {
            if let Some((x, y)) = side.get(register).zip(side.get(other)) {
                add(y.over(x));
            }
        }
        let is_shift = other < self.first();
        for sides in self.arriving(state) {
            for (column, y) in sides[other].iter() {
                if let Some(x) = sides[register].get(column)
                    && (is_shift || column >= self.first())
                {
                    add(-x.over(y));
                }
            }
        }
        if state == 0 && is_shift {
            add(-self.initial.at(register));
        }
        factors
    }

    /// The coefficients with which a register is read, and those that it is written with.
    fn coefficients(
        &self,
        state: usize,
        register: usize,
    ) -> (impl Iterator<Item = &Scalar>, impl Iterator<Item = &Scalar>) {
        let read = self
            .leaving(state)
            .filter_map(move |side| side.get(register));
        let sides = self.arriving(state).map(move |sides| &sides[register]);
        let written = sides.flat_map(SparseVec::iter).map(|entry| entry.1);
        (read, written)
    }

    fn meets_minus(&self, state: usize, register: usize) -> bool {
        let (read, written) = self.coefficients(state, register);
        read.chain(written).any(Scalar::is_negative)
    }

    /// The scales that make one number 1, or take out a common divisor.
    fn scales(&self, state: usize, register: usize) -> impl Iterator<Item = Scalar> + use<> {
        let initial = self.initial.get(register).filter(|_| state == 0);
        let (read, written) = self.coefficients(state, register);
        let with_divisor = |numbers: Vec<&Scalar>| {
            let divisor = numbers.iter().fold(Scalar::ZERO, |all, x| all.gcd(x));
            let mut numbers: Vec<_> = numbers.into_iter().cloned().collect();
            numbers.push(divisor);
            numbers.retain(|x| !x.is_one());
            simplest(numbers)
        };
        let inverses = with_divisor(written.chain(initial).collect()).filter_map(|x| x.inverse());
        with_divisor(read.collect()).chain(inverses)
    }
}

/// A few distinct non-zero numbers, small integers first.
fn simplest(mut numbers: Vec<Scalar>) -> impl Iterator<Item = Scalar> {
    numbers.retain(|x| !x.is_zero());
    numbers.sort_by_key(|x| (!x.is_integer(), x.bits(), x.to_i64()));
    numbers.dedup();
    numbers.into_iter().take(TRIED_FACTORS)
}
