//! Other forms of one series. Each generated automaton is checked exactly against its source.

use std::fmt;

use super::error::OrError;
use super::{Analysis, Error, Form, Series};
use crate::automata::Automaton;
use crate::budget::Budget;
use crate::invariants::{Built, Class, SizeLimit};
use crate::report;
use crate::sequences::{self, Recurrences};
use crate::syntax::{self, Layout};

/// What is proved about the size of a generated CRA, among those of its class.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Least {
    /// No CRA has fewer registers.
    pub registers: bool,
    /// No CRA with so many states has fewer registers.
    pub registers_for_states: bool,
    /// No CRA with so many registers has fewer states.
    pub states: bool,
}

/// The result of a conversion. It displays as a `.wa` block, under its comment.
#[derive(Clone, Debug)]
pub struct Converted {
    pub(super) source: Series,
    pub(super) form: Form,
    pub(super) result: Series,
    pub(super) rules: Option<Recurrences>,
    /// The analysis after it has built the result.
    pub(super) analysis: Option<Analysis>,
    least: Option<(Least, String)>,
}

impl Converted {
    pub(super) fn new(source: &Series, form: Form, result: Series) -> Self {
        Self {
            source: source.clone(),
            form,
            result,
            rules: None,
            analysis: None,
            least: None,
        }
    }

    /// The new automaton. For recurrences, it is the minimal WA of their sequence.
    pub fn series(&self) -> &Series {
        &self.result
    }

    /// For a CRA, which of its sizes are proved least.
    pub fn least(&self) -> Option<Least> {
        self.least.as_ref().map(|least| least.0)
    }

    /// What [`Converted::least`] says, as one line of text.
    pub fn comment(&self) -> Option<&str> {
        self.least.as_ref().map(|least| least.1.as_str())
    }

    /// The `.wa` block, without the comment.
    pub fn block(&self) -> String {
        let name = &self.result.name;
        match (&self.rules, self.form, &*self.result.automaton) {
            (Some(rules), ..) => super::recurrences::block(name, rules),
            (_, Form::Sequential | Form::Unambiguous, Automaton::Wa(wa)) => {
                syntax::print_wa(name, wa, Layout::Graph)
            }
            (.., automaton) => syntax::print(name, automaton),
        }
    }
}

impl fmt::Display for Converted {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(comment) = self.comment() {
            writeln!(f, "# {comment}")?;
        }
        f.write_str(&self.block())
    }
}

impl Series {
    /// The series in another form, or [`Error::Impossible`] if it is proved to have none.
    ///
    /// ```
    /// # use std::time::Duration;
    /// use wa::{Class, Form, Series};
    /// let series = Series::open("examples/even_powers.wa", Some("even_powers"), Duration::MAX)?;
    /// let converted = series.convert(Form::minimal_cra(Class::Linear), Duration::MAX)?;
    /// assert!(converted.least().is_some_and(|least| least.registers && least.states));
    /// # Ok::<(), wa::Error>(())
    /// ```
    pub fn convert(&self, form: Form, limit: impl Into<Budget>) -> Result<Converted, Error> {
        let budget = limit.into();
        let wa = match form {
            Form::Wa if self.cra().is_none() => {
                return Ok(Converted::new(self, form, self.clone()));
            }
            Form::Wa => self.automaton.to_wa().into_owned(),
            Form::MinimalWa => self.automaton.to_wa().minimized(&budget).or_error()?,
            Form::Recurrences => {
                let sequence = self.to_sequence(&budget)?;
                let rules =
                    sequences::recurrences(&sequence.automaton.to_wa(), &budget).or_error()?;
                return Ok(Converted {
                    rules: Some(rules),
                    ..Converted::new(self, form, sequence)
                });
            }
            _ => return self.analysis(&budget)?.convert(form, budget),
        };
        Ok(Converted::new(self, form, self.with(Automaton::Wa(wa))))
    }

    /// A WA with the fewest states. The time is cubic in the dimension at worst.
    ///
    /// ```
    /// # use std::time::Duration;
    /// let twice = wa::Series::read(b"let f = 'a'^* + 'a'^*", None, None, Duration::MAX)?;
    /// assert_eq!(twice.minimal_wa(Duration::MAX)?.analyze(Duration::MAX)?.dimension, 1);
    /// # Ok::<(), wa::Error>(())
    /// ```
    pub fn minimal_wa(&self, limit: impl Into<Budget>) -> Result<Self, Error> {
        Ok(self.convert(Form::MinimalWa, limit)?.result)
    }

    /// A CRA with the fewest registers, and the fewest states that a search of about a second
    /// finds.
    pub fn minimal_cra(&self, class: Class, limit: impl Into<Budget>) -> Result<Self, Error> {
        Ok(self.convert(Form::minimal_cra(class), limit)?.result)
    }

    /// A CRA with at most so many states and registers, or [`Error::Impossible`]. The search is
    /// exponential in the states.
    ///
    /// ```
    /// # use std::time::Duration;
    /// use wa::{Class, Error, Series};
    /// let series = Series::open("examples/even_powers.wa", Some("even_powers"), Duration::MAX)?;
    /// assert!(series.cra_within(Class::Linear, 2, 1, Duration::MAX).is_ok());
    /// assert!(matches!(series.cra_within(Class::Linear, 1, 1, Duration::MAX), Err(Error::Impossible(_))));
    /// # Ok::<(), Error>(())
    /// ```
    pub fn cra_within(
        &self,
        class: Class,
        states: usize,
        registers: usize,
        limit: impl Into<Budget>,
    ) -> Result<Self, Error> {
        let form = Form::cra_within(class, (states, registers));
        Ok(self.convert(form, limit)?.result)
    }
}

impl Analysis {
    /// As [`Series::convert`], from what is proved already.
    pub fn convert(&mut self, form: Form, limit: impl Into<Budget>) -> Result<Converted, Error> {
        let budget = limit.into();
        let source = &*self.series.automaton;
        let wa = || source.to_wa();
        let mut least = None;
        let mut with_least = |built: Built| {
            let proved = Least {
                registers: built.fewest_registers,
                registers_for_states: built.fewest_registers_for_states,
                states: built.fewest_states,
            };
            least = Some((proved, report::minimality(&built)));
            Automaton::Cra(built.cra)
        };
        let automaton = match form {
            Form::Wa | Form::Recurrences => return self.series.convert(form, budget),
            Form::MinimalWa => Automaton::Wa(self.proved.minimal_wa(&wa())),
            Form::Sequential => {
                Automaton::Wa(self.proved.sequential_wa(&wa(), &budget).or_error()?)
            }
            Form::Unambiguous => {
                Automaton::Wa(self.proved.unambiguous_wa(&wa(), &budget).or_error()?)
            }
            Form::Cra {
                class,
                states,
                registers,
            } => {
                let size = SizeLimit { states, registers };
                with_least(self.proved.cra(source, class, size, &budget).or_error()?)
            }
            Form::AdditiveCra => with_least(self.proved.additive_cra(source, &budget).or_error()?),
        };
        let converted = Converted::new(&self.series, form, self.series.with(automaton));
        Ok(Converted {
            least,
            analysis: Some(self.clone()),
            ..converted
        })
    }
}
