//! Adds a number to each register of an affine CRA, so that few constants are left.

use super::cost::Cost;
use super::descent::Moves;
use super::draft::{CraDraft, Exchange};
use crate::algebra::{Exact, Scalar, SparseVec, Subspace};
use crate::budget::Stop;
use crate::invariants::effort::Effort;

/// The work of adding an equation: in any case, and for each equation before it.
const EQUATION_WORK: usize = 400;
const ROW_WORK: usize = 10;

/// Where constants stand.
#[derive(Clone, Copy)]
enum Site {
    Initial,
    Updates,
    Outputs,
}

/// The orders in which constants are cleared. The last clears all those of the updates if that is
/// possible, as scaling updates need.
const ORDERS: [[Site; 3]; 3] = [
    [Site::Outputs, Site::Initial, Site::Updates],
    [Site::Outputs, Site::Updates, Site::Initial],
    [Site::Updates, Site::Initial, Site::Outputs],
];

impl CraDraft<'_> {
    /// That a constant becomes 0 is a linear equation in the added numbers. This solves as many of
    /// them as it can, in a few orders, and keeps the best result.
    pub fn reduce_constants(&mut self, effort: &mut Effort) -> Result<(), Stop> {
        if self.first() == 0 {
            return Ok(());
        }
        self.descend_everywhere(Moves::Shifts, Cost::rank, effort)?;
        for order in ORDERS {
            let mut other = self.clone();
            other.clear_constants(order, effort)?;
            other.descend_everywhere(Moves::Shifts, Cost::rank, effort)?;
            if other.cost().rank() < self.cost().rank() {
                *self = other;
            }
        }
        Ok(())
    }

    fn clear_constants(&mut self, order: [Site; 3], effort: &mut Effort) -> Result<(), Stop> {
        let unknowns = Unknowns {
            width: self.forms.iter().map(Vec::len).max().unwrap_or(0),
            states: self.machine.states(),
        };
        // An equation is taken if its part in the unknowns is independent of those before it.
        let (mut solved, mut left_sides) = (Subspace::default(), Subspace::default());
        for site in order {
            for equation in self.equations(site, &unknowns) {
                effort.spend(EQUATION_WORK + ROW_WORK * solved.dimension())?;
                let left =
                    equation.renumbered(|column| (column != unknowns.one()).then_some(column));
                if left_sides.insert(Exact, left).is_some() {
                    solved.insert(Exact, equation);
                }
            }
        }
        // The unknowns that are no pivots stay 0.
        for row in solved.basis() {
            let (column, lead) = row.iter().next().expect("a non-zero row");
            let shift = -row.at(unknowns.one()).over(lead);
            let (state, register) = (column / unknowns.width, column % unknowns.width);
            self.exchange(state, &Exchange::adding(register, shift, 0));
        }
        Ok(())
    }

    /// Each constant in one kind of site, as an affine form in the added numbers.
    fn equations(&self, site: Site, unknowns: &Unknowns) -> Vec<SparseVec> {
        let added = |state: usize, register: usize, x: Scalar| {
            let is_free = self.kept[state][register].is_none();
            is_free.then(|| (state * unknowns.width + register, x))
        };
        let constant = |state: usize, side: &SparseVec, target: Option<(usize, usize)>| {
            let read = self
                .reads(side)
                .filter_map(|(register, x)| added(state, register, -x));
            let written = target.and_then(|(state, register)| added(state, register, Scalar::ONE));
            SparseVec::from_entries(read.chain(written).chain([(unknowns.one(), side.at(0))]))
        };
        let mut equations = Vec::new();
        match site {
            Site::Initial => {
                for register in self.registers(0) {
                    let side = SparseVec::from_dense([self.initial.at(register)]);
                    equations.push(constant(0, &side, Some((0, register))));
                }
            }
            Site::Outputs => {
                let outputs = self.outputs.iter().enumerate();
                equations.extend(outputs.map(|(state, side)| constant(state, side, None)));
            }
            Site::Updates => {
                let mut resets = Vec::new();
                for (target, edges) in self.machine.incoming.iter().enumerate() {
                    for &(state, letter) in edges {
                        for register in self.registers(target) {
                            let side = &self.update(state, letter)[register];
                            let equation = constant(state, side, Some((target, register)));
                            match self.reads(side).next() {
                                Some(_) => equations.push(equation),
                                None => resets.push(equation),
                            }
                        }
                    }
                }
                equations.extend(resets);
            }
        }
        equations
    }
}

/// The columns of the equations: `width` for each state, and then one for the constant term.
struct Unknowns {
    width: usize,
    states: usize,
}

impl Unknowns {
    fn one(&self) -> usize {
        self.width * self.states
    }
}
