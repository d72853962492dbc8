//! The parts of a cost register automaton.

use super::number::numbers;
use super::{Number, Series};
use crate::algebra::{Scalar, SparseVec};
use crate::automata::{self, Affine, Automaton};

/// A view of a series that is held as a CRA. States, letters and registers go by their indices in
/// [`Series::states`], [`Series::alphabet`] and [`Cra::registers`]. An index past the end panics.
///
/// ```
/// # use std::time::Duration;
/// let series = wa::Series::read(b"let f = (3 * 'a')^*", None, None, Duration::MAX)?;
/// let minimal = series.minimal_cra(wa::Class::Linear, Duration::MAX)?;
/// let cra = minimal.cra().unwrap();
/// assert_eq!(cra.target(cra.start(), 0), cra.start());
/// assert_eq!(cra.updates(cra.start(), 0)[0].coefficients, [3.into()]);
/// # Ok::<(), wa::Error>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Cra<'a>(&'a automata::Cra);

/// A sum of multiples of the registers, plus a constant.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Update {
    /// One for each register.
    pub coefficients: Vec<Number>,
    /// It is 0 in a linear CRA.
    pub constant: Number,
}

impl Series {
    /// The CRA, unless the series is held as a WA.
    pub fn cra(&self) -> Option<Cra<'_>> {
        match &*self.automaton {
            Automaton::Cra(cra) => Some(Cra(cra)),
            Automaton::Wa(_) => None,
        }
    }
}

impl<'a> Cra<'a> {
    /// The names of the registers.
    pub fn registers(self) -> &'a [String] {
        &self.0.registers
    }

    /// Whether no update or output has a constant.
    pub fn is_linear(self) -> bool {
        self.0.is_linear()
    }

    /// The initial state.
    pub fn start(self) -> usize {
        self.0.start
    }

    /// The first value of each register.
    pub fn initial(self) -> Vec<Number> {
        numbers(self.0.initial.iter().cloned())
    }

    /// The state that a letter leads to.
    pub fn target(self, state: usize, letter: usize) -> usize {
        self.0.transitions[state][letter].target
    }

    /// The new value of each register on that transition, in terms of the old values.
    pub fn updates(self, state: usize, letter: usize) -> Vec<Update> {
        let assigned = &self.0.transitions[state][letter].updates;
        let update = |register| match assigned.iter().find(|update| update.0 == register) {
            Some((_, form)) => self.written_out(form),
            None => self.written_out(&Affine {
                linear: SparseVec::unit(register),
                constant: Scalar::ZERO,
            }),
        };
        (0..self.0.registers.len()).map(update).collect()
    }

    /// The value of a word that ends in `state`.
    pub fn output(self, state: usize) -> Update {
        self.written_out(&self.0.outputs[state])
    }

    fn written_out(self, form: &Affine) -> Update {
        Update {
            coefficients: numbers(form.linear.to_dense(self.0.registers.len())),
            constant: Number(form.constant.clone()),
        }
    }
}
