//! A CRA whose registers are still being chosen.

use std::collections::VecDeque;

use super::Machine;
use super::cost::Cost;
use crate::algebra::{Exact, Scalar, SparseMatrix, SparseVec};

/// For each state, the forms that its registers hold. For the affine class, the first is the
/// constant 1.
pub type Forms = Vec<Vec<SparseVec>>;

/// A CRA in which each state numbers its registers on its own. For the affine class, register 0 is
/// the constant 1. A *side* is the right side of an assignment, or an output: a vector of
/// coefficients on a state's registers.
#[derive(Clone)]
pub struct CraDraft<'a> {
    pub machine: &'a Machine,
    /// They span all forms of their state, and need not be independent.
    pub forms: Forms,
    /// By state, then by letter: a side for each register of the target.
    pub updates: Vec<Vec<SparseVec>>,
    pub outputs: Vec<SparseVec>,
    pub initial: SparseVec,
    /// For each state and register, the register of the source CRA that has the same value.
    /// Such a register is not changed any more.
    pub kept: Vec<Vec<Option<usize>>>,
}

/// Replaces one register X of a state by `scale`·X + `factor`·Y, for another register Y.
#[derive(Clone)]
pub struct Exchange {
    pub register: usize,
    pub scale: Scalar,
    pub other: usize,
    pub factor: Scalar,
}

impl Exchange {
    pub fn scaling(register: usize, scale: Scalar) -> Self {
        Self {
            register,
            scale,
            other: register,
            factor: Scalar::ZERO,
        }
    }

    pub fn adding(register: usize, factor: Scalar, other: usize) -> Self {
        Self {
            register,
            scale: Scalar::ONE,
            other,
            factor,
        }
    }

    /// The same exchange, with the new register multiplied by a number.
    pub fn times(&self, x: &Scalar) -> Self {
        Self {
            scale: &self.scale * x,
            factor: &self.factor * x,
            ..*self
        }
    }

    pub fn inverse(&self) -> Self {
        Self {
            scale: Scalar::ONE.over(&self.scale),
            factor: -self.factor.over(&self.scale),
            ..*self
        }
    }

    /// Changes a list that has a value for each register.
    fn combine(&self, values: &mut [SparseVec]) {
        let mut value = std::mem::take(&mut values[self.register]);
        if !self.scale.is_one() {
            value = value.scaled(&self.scale);
        }
        for (column, x) in values[self.other].iter() {
            value.add_at(column, &(x * &self.factor));
        }
        values[self.register] = value;
    }

    /// Puts the new register's definition in the place of the register, in a side that reads it.
    fn substitute(&self, side: &mut SparseVec) {
        if let Some(x) = side.get(self.register) {
            side.add_at(self.other, &(x * &self.factor));
            side.scale_at(self.register, &self.scale);
        }
    }
}

/// A register, and the side that leads to it first on the way back from the outputs.
pub struct FirstReading {
    pub state: usize,
    pub register: usize,
    /// A letter and a register of its target, or `None` for the output.
    by: Option<(usize, usize)>,
}

impl<'a> CraDraft<'a> {
    /// `express` writes a form of a state as a side.
    pub fn new(
        machine: &'a Machine,
        forms: Forms,
        express: impl Fn(usize, SparseVec) -> SparseVec,
    ) -> Self {
        let (mut updates, mut outputs) = (Vec::new(), Vec::new());
        for state in 0..machine.states() {
            for letter in 0..machine.letters() {
                let side = |form| express(state, machine.pull_back(form, state, letter));
                let target = machine.skeleton.target(state, letter);
                let (constant, registers) = forms[target].split_at(machine.class.constants());
                let sides = constant.iter().cloned().chain(registers.iter().map(side));
                updates.push(sides.collect());
            }
            outputs.push(express(state, machine.outputs[state].clone()));
        }
        Self {
            machine,
            initial: SparseVec::from_dense(forms[0].iter().map(|form| form.dot(&machine.initial))),
            kept: forms.iter().map(|forms| vec![None; forms.len()]).collect(),
            forms,
            updates,
            outputs,
        }
    }

    /// The registers are the machine's coordinates.
    pub fn on_coordinates(machine: &'a Machine) -> Self {
        let units = |state| (0..machine.size(state)).map(SparseVec::unit).collect();
        let forms = (0..machine.states()).map(units).collect();
        Self::new(machine, forms, |_, form| form)
    }

    /// The forms of each state must be a basis.
    pub fn on_bases(machine: &'a Machine, forms: Forms) -> Self {
        let invert =
            |basis: &Vec<SparseVec>| SparseMatrix::from_rows(basis.len(), basis.clone()).inverse();
        let inverses: Vec<_> = forms.iter().map(invert).collect();
        let express = |state: usize, form: SparseVec| form.times(Exact, &inverses[state]);
        Self::new(machine, forms, express)
    }

    /// The number of the first true register: 1 for the affine class, and else 0.
    pub fn first(&self) -> usize {
        self.machine.class.constants()
    }

    /// A state's registers, without the constant.
    pub fn registers(&self, state: usize) -> std::ops::Range<usize> {
        self.first()..self.forms[state].len()
    }

    /// The registers that a side reads, with their coefficients.
    pub fn reads<'s>(
        &self,
        side: &'s SparseVec,
    ) -> impl Iterator<Item = (usize, &'s Scalar)> + use<'s> {
        let first = self.first();
        side.iter().filter(move |entry| entry.0 >= first)
    }

    pub fn update(&self, state: usize, letter: usize) -> &[SparseVec] {
        &self.updates[state * self.machine.letters() + letter]
    }

    /// The sides that read a state's registers.
    pub fn leaving(&self, state: usize) -> impl Iterator<Item = &SparseVec> {
        let letters = self.machine.letters();
        let updates = self.updates[state * letters..][..letters].iter().flatten();
        updates.chain([&self.outputs[state]])
    }

    /// The updates that write a state's registers.
    pub fn arriving(&self, state: usize) -> impl Iterator<Item = &[SparseVec]> {
        let edges = self.machine.incoming[state].iter();
        edges.map(|&(source, letter)| self.update(source, letter))
    }

    pub fn exchange(&mut self, state: usize, exchange: &Exchange) {
        exchange.combine(&mut self.forms[state]);
        self.rewrite(state, exchange);
    }

    /// What [`Self::cost_at`] would be after an exchange.
    pub fn cost_after(&mut self, state: usize, exchange: &Exchange) -> Cost {
        self.rewrite(state, exchange);
        let cost = self.cost_at(state);
        self.rewrite(state, &exchange.inverse());
        cost
    }

    /// Makes an exchange in the text of the CRA, and leaves the forms as they are.
    fn rewrite(&mut self, state: usize, exchange: &Exchange) {
        let (letters, inverse) = (self.machine.letters(), exchange.inverse());
        for (source, letter) in &self.machine.incoming[state] {
            exchange.combine(&mut self.updates[source * letters + letter]);
        }
        let updates = self.updates[state * letters..][..letters].iter_mut();
        for side in updates.flatten().chain([&mut self.outputs[state]]) {
            inverse.substitute(side);
        }
        if state == 0 {
            let added = &self.initial.at(exchange.other) * &exchange.factor;
            self.initial.scale_at(exchange.register, &exchange.scale);
            self.initial.add_at(exchange.register, &added);
        }
    }

    pub fn cost(&self) -> Cost {
        let mut cost = Cost::default();
        (0..self.machine.states()).for_each(|state| self.count_state(state, &mut cost));
        cost
    }

    /// The part of the cost that depends on the registers of one state.
    pub fn cost_at(&self, state: usize) -> Cost {
        let mut cost = Cost::default();
        self.count_state(state, &mut cost);
        for &(source, letter) in &self.machine.incoming[state] {
            if source != state {
                cost.count_update(self.update(source, letter), self.first(), false);
            }
        }
        cost
    }

    fn count_state(&self, state: usize, cost: &mut Cost) {
        for letter in 0..self.machine.letters() {
            let is_loop = self.machine.skeleton.target(state, letter) == state;
            cost.count_update(self.update(state, letter), self.first(), is_loop);
        }
        cost.count_output(&self.outputs[state], self.first());
        cost.count_new(
            self.kept[state]
                .iter()
                .filter(|kept| kept.is_none())
                .count(),
        );
        if state == 0 {
            let values = self.reads(&self.initial);
            values.for_each(|(_, value)| cost.count_initial(value));
        }
    }

    /// The registers in the order in which a breadth-first search from the outputs reads them.
    pub fn readings(&self) -> Vec<FirstReading> {
        let unseen = |forms: &Vec<SparseVec>| vec![false; forms.len()];
        let mut seen: Vec<_> = self.forms.iter().map(unseen).collect();
        let mut sides: VecDeque<_> = (0..seen.len()).map(|state| (state, None)).collect();
        let mut readings = Vec::new();
        while let Some((state, by)) = sides.pop_front() {
            for (register, _) in self.reads(self.side(state, by)) {
                if !std::mem::replace(&mut seen[state][register], true) {
                    readings.push(FirstReading {
                        state,
                        register,
                        by,
                    });
                    let edges = self.machine.incoming[state].iter();
                    sides.extend(edges.map(|&(source, letter)| (source, Some((letter, register)))));
                }
            }
        }
        readings
    }

    fn side(&self, state: usize, by: Option<(usize, usize)>) -> &SparseVec {
        match by {
            Some((letter, register)) => &self.update(state, letter)[register],
            None => &self.outputs[state],
        }
    }

    /// Scales each register so that its first reading has the coefficient 1. If some scaling leaves
    /// no minus sign, this mostly does.
    pub fn normalize(&mut self) {
        for reading in self.readings() {
            let scale = self.side(reading.state, reading.by).at(reading.register);
            if !scale.is_one() {
                self.exchange(reading.state, &Exchange::scaling(reading.register, scale));
            }
        }
    }
}
