//! Sets of forms that are closed under pulling back. As registers, they make each update read one register.

use std::collections::VecDeque;

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use super::Machine;
use super::draft::CraDraft;
use crate::algebra::{Exact, Scalar, SparseVec};
use crate::budget::Stop;
use crate::invariants::Class;
use crate::invariants::effort::Effort;

/// The work of pulling a form back: in any case, and for each byte of the result.
const PULL_WORK: usize = 200;
const BYTE_WORK: usize = 2;

/// The updates that the forms are to allow. It says which forms can share a register.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Updates {
    /// `X := Y + c` alone, so the constant forms need a register too.
    StrictlyAdditive,
    /// `X := Y + c` and `X := c`.
    Additive,
    /// `X := a*Y + c`.
    Scaling,
}

/// For each state, a form for each class of forms that can share a register.
pub struct Closure<'a> {
    machine: &'a Machine,
    updates: Updates,
    classes: Vec<IndexMap<SparseVec, SparseVec, FxBuildHasher>>,
}

impl<'a> Closure<'a> {
    /// The suffix forms μ(w)·v, unless some state has more than `most` classes of them.
    pub fn of_outputs(
        machine: &'a Machine,
        updates: Updates,
        most: usize,
        effort: &mut Effort,
    ) -> Result<Option<Self>, Stop> {
        let output = |state: usize| Some(&machine.outputs[state]);
        Self::of(machine, output, updates, most, effort)
    }

    /// The same for all that some forms pull back to. `seed` gives a state's form, if it has one.
    pub fn of<'s>(
        machine: &'a Machine,
        seed: impl Fn(usize) -> Option<&'s SparseVec>,
        updates: Updates,
        most: usize,
        effort: &mut Effort,
    ) -> Result<Option<Self>, Stop> {
        let mut closure = Self {
            machine,
            updates,
            classes: vec![IndexMap::default(); machine.states()],
        };
        let (mut queue, mut is_seeded) = (VecDeque::new(), vec![false; machine.states()]);
        // A state gets its seed when it is first met, so that a failure is found without seeing all states.
        let mut add = |closure: &mut Self, queue: &mut VecDeque<_>, state: usize, form| {
            let first = seed(state).filter(|_| !std::mem::replace(&mut is_seeded[state], true));
            for form in first.cloned().into_iter().chain::<Option<_>>(form) {
                queue.extend(closure.insert(state, form).map(|index| (state, index)));
            }
        };
        for start in 0..machine.states() {
            add(&mut closure, &mut queue, start, None);
            while let Some((state, index)) = queue.pop_front() {
                for &(source, letter) in &machine.incoming[state] {
                    let form = machine.pull_back(&closure.classes[state][index], source, letter);
                    effort.spend(PULL_WORK + BYTE_WORK * form.heap_size())?;
                    add(&mut closure, &mut queue, source, Some(form));
                    if closure.count(source) > most {
                        return Ok(None);
                    }
                }
            }
        }
        Ok((closure.registers() <= most).then_some(closure))
    }

    /// What the forms of one class have in common, or `None` if the form needs no register.
    fn class(&self, form: &SparseVec) -> Option<SparseVec> {
        let linear = self.machine.linear_part(form);
        match self.updates {
            Updates::StrictlyAdditive => Some(linear),
            _ if linear.is_zero() => None,
            Updates::Additive => Some(linear),
            Updates::Scaling => Some(linear.normalized(Exact)),
        }
    }

    /// Returns the number of the form's class, if that is new.
    fn insert(&mut self, state: usize, form: SparseVec) -> Option<usize> {
        let class = self.class(&form)?;
        if self.classes[state].contains_key(&class) {
            return None;
        }
        // A form that is kept at its own scale would grow along each path.
        let form = match self.updates == Updates::Scaling || class.is_zero() {
            true => class.clone(),
            false => form,
        };
        Some(self.classes[state].insert_full(class, form).0)
    }

    /// The number of classes of one state.
    pub fn count(&self, state: usize) -> usize {
        self.classes[state].len()
    }

    pub fn registers(&self) -> usize {
        self.classes.iter().map(IndexMap::len).max().unwrap_or(0)
    }

    /// The CRA with a register for each class. The closure must be that of the outputs.
    pub fn draft(&self) -> CraDraft<'a> {
        let first = self.machine.class.constants();
        let forms = self.classes.iter().map(|classes| {
            let constant = (0..first).map(SparseVec::unit);
            constant.chain(classes.values().cloned()).collect()
        });
        let express = |state: usize, form: SparseVec| {
            let Some(class) = self.class(&form) else {
                return form;
            };
            let (index, _, held) = self.classes[state]
                .get_full(&class)
                .expect("the classes are closed under pulling back");
            let factor = match class.iter().next() {
                Some((column, _)) => form.at(column).over(&held.at(column)),
                None => Scalar::ONE,
            };
            let mut side = SparseVec::unit(first + index).scaled(&factor);
            if self.machine.class == Class::Affine {
                side.add_at(0, &(&form.at(0) - &(&factor * &held.at(0))));
            }
            side
        };
        CraDraft::new(self.machine, forms.collect(), express)
    }
}
