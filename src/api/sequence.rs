//! Questions about the sequence f[n]: its formula along a pattern, its bounds, and guessing it.

use std::fmt;
use std::sync::Arc;

use super::error::OrError;
use super::number::numbers;
use super::{Error, Input, LocatedError, Message, Number, Series};
use crate::automata::{Automaton, Numeration};
use crate::budget::{Budget, Stop};
use crate::formats;
use crate::invariants::counted;
use crate::meaning::{Loader, read_pattern};
use crate::sequences::{self, Guess, Suspect};
use crate::syntax::quote;

/// The values a(k) of a series along a pattern.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Formula {
    /// The least monic polynomial with a non-zero constant whose recurrence the values obey, from
    /// the constant up.
    pub polynomial: Vec<Number>,
    /// The least k from which the recurrence and the formula hold.
    pub from: usize,
    /// Such as `a(k + 2) = 4*a(k)`.
    pub recurrence: String,
    /// The polynomial in x, as a product of irreducible factors.
    pub factored: String,
    /// An exact expression in k.
    pub formula: String,
    /// a(0), a(1) and a few more.
    pub first: Vec<Number>,
}

/// Whether a sequence of integers is bounded.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Boundedness {
    /// It takes exactly these values, in rising order.
    Bounded(Vec<Number>),
    /// It grows along this pattern of digits, such as `1 0^k 1`.
    Unbounded(String),
}

/// A series that fits some terms. **It is not proved to give any others.** It displays as a `.wa`
/// block under a comment that says so.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Conjecture {
    /// A minimal WA that ignores leading zeros.
    pub series: Series,
    /// The number of terms that determined it.
    pub fitted: usize,
    /// The number of other terms, all of which it got right.
    pub predicted: usize,
    /// The n of the first term.
    first: u64,
    /// The column that held the terms in a table, from 1.
    column: Option<usize>,
}

impl Series {
    /// The minimal WA that has the same `f[n]`, ignores leading zeros, and is 0 on words that are
    /// no numerals. Its dimension is the sequence's rank.
    pub fn to_sequence(&self, limit: impl Into<Budget>) -> Result<Self, Error> {
        let budget = limit.into();
        let sequence = sequences::sequence(&*self.numbered()?, &budget).or_error()?;
        Ok(self.computed_as(sequence.minimized(&budget).or_error()?))
    }

    /// The recurrence and the closed form along a pattern such as `1 0^k 1`.
    ///
    /// ```
    /// # use std::time::Duration;
    /// let identity = wa::Series::define("let f[n] = n as msd_2", &[], Duration::MAX)?;
    /// assert_eq!(identity.formula("1 0^k", Duration::MAX)?.formula, "2^k");
    /// # Ok::<(), wa::Error>(())
    /// ```
    pub fn formula(&self, pattern: &str, limit: impl Into<Budget>) -> Result<Formula, Error> {
        let refuse =
            |cause: String| Error::Invalid(format!("in the pattern {}: {cause}", quote(pattern)));
        let (pieces, variable) = read_pattern(pattern, self.alphabet()).map_err(refuse)?;
        if variable.as_deref() != Some("k") {
            return Err(refuse("expected the exponent `k`, as in `1 0^k 1`".into()));
        }
        let found =
            sequences::formula(&self.automaton.to_wa(), &pieces, &limit.into()).or_error()?;
        Ok(Formula {
            polynomial: numbers(found.polynomial),
            from: found.from,
            recurrence: found.recurrence,
            factored: found.factored,
            formula: found.formula,
            first: numbers(found.first),
        })
    }

    /// Decides whether a sequence of integers is bounded. For fractions it can be
    /// [`Error::Unsettled`], whatever the limit.
    pub fn boundedness(&self, limit: impl Into<Budget>) -> Result<Boundedness, Error> {
        Ok(
            match sequences::bounded(&*self.numbered()?, &limit.into()).or_error()? {
                sequences::Boundedness::Bounded(values) => Boundedness::Bounded(numbers(values)),
                sequences::Boundedness::Unbounded { pattern, .. } => {
                    Boundedness::Unbounded(pattern)
                }
            },
        )
    }
}

impl Conjecture {
    /// Fits a series in a system such as `msd_2` to the terms from the index `first` on. With too
    /// few terms left over to test it, the result is [`Error::Unsettled`]. Where one term spoils
    /// the guess, that error or a warning of the series names it.
    pub fn from_terms(
        terms: &[Number],
        first: u64,
        numeration: &str,
        limit: impl Into<Budget>,
    ) -> Result<Self, Error> {
        let numeration = one_system(&super::input::read_systems(&[numeration])?)?;
        let terms: Vec<_> = terms.iter().map(|term| term.0.clone()).collect();
        Self::fit(&numeration, first, &terms, &limit.into())
    }

    fn fit(
        numeration: &Numeration,
        first: u64,
        terms: &[crate::algebra::Scalar],
        budget: &Budget,
    ) -> Result<Self, Error> {
        let guess = sequences::guess(numeration, first, terms, budget).or_error()?;
        let states = guess.states();
        let suspect =
            |most| match sequences::suspect(numeration, first, terms, most, states, budget) {
                // Naming a wrong term is only a hint, so running out of time for it is no error.
                Err(sequences::Error::Stopped(Stop::Timeout | Stop::TooLarge(_))) => Ok(None),
                found => found.or_error(),
            };
        let blame = |suspect: &Suspect| blame(suspect, &terms[(suspect.index - first) as usize]);
        match guess {
            Guess::TooFew { reason, .. } => Err(Error::Unsettled(match suspect(usize::MAX)? {
                Some(found) if found.alone => blame(&found),
                Some(found) => format!("{} If not, {reason}", blame(&found)),
                None => reason,
            })),
            Guess::Found {
                wa,
                fitted,
                predicted,
                ..
            } => {
                // A special value at n = 0 or 1 adds one state. So a term is suspected of being
                // mistyped only if correcting it saves two states or more.
                let found = match wa.states.len().checked_sub(2) {
                    Some(most @ 1..) => suspect(most)?.filter(|found| found.alone),
                    _ => None,
                };
                let mut series = Series::new("conjecture".into(), Arc::new(Automaton::Wa(wa)));
                series
                    .warnings
                    .extend(found.map(|found| Message::warning(blame(&found))));
                Ok(Self {
                    series,
                    fitted,
                    predicted,
                    first,
                    column: None,
                })
            }
        }
    }
}

fn blame(suspect: &Suspect, given: &crate::algebra::Scalar) -> String {
    let Suspect {
        index,
        expected,
        dimension,
        alone,
    } = suspect;
    let (others, question) = match alone {
        true => ("every other term", "Is it mistyped?"),
        false => (
            "every term before it",
            "Is one mistyped, missing or repeated there?",
        ),
    };
    format!(
        "the term at n = {index} is {given}, but an automaton of dimension {dimension} that gives {others} has {expected} there. {question}"
    )
}

fn one_system(stated: &[Option<Numeration>]) -> Result<Numeration, Error> {
    match stated {
        [Some(system)] => Ok(system.clone()),
        _ => Err(Error::Invalid(
            "a guess needs one numeration system, as in `--numeration msd_2`".into(),
        )),
    }
}

impl Input {
    /// States the n of the first term, for [`Input::guess`]. A list starts at 0 otherwise.
    #[must_use]
    pub fn offset(mut self, first: i64) -> Self {
        self.terms.offset = Some(first);
        self
    }

    /// Picks the column of a table that holds the terms, by its number from 1 or by its name.
    #[must_use]
    pub fn column(mut self, column: &str) -> Self {
        self.terms.column = Some(column.into());
        self
    }

    /// Reads the text as a list of terms, or as a table of n and values such as an OEIS b-file, and
    /// fits a series in the system that [`Input::numeration`] has stated.
    pub fn guess(&self, limit: impl Into<Budget>) -> Result<Conjecture, Error> {
        Ok(self.conjecture(&limit.into())?)
    }

    pub(crate) fn conjecture(&self, budget: &Budget) -> Result<Conjecture, LocatedError> {
        let numeration = self
            .loader()
            .define(&one_system(&self.numeration)?, budget)
            .or_error()?;
        let terms = formats::read_terms(&self.text, &self.terms, budget)?;
        let mut conjecture = match Conjecture::fit(&numeration, terms.first, &terms.values, budget)
        {
            // A warning about how the file was read may explain why nothing fits.
            Err(Error::Unsettled(reason)) => {
                let noted = |reason, warning| format!("{reason}\nnote: {warning}");
                Err(Error::Unsettled(terms.warnings.iter().fold(reason, noted)))
            }
            result => result,
        }?;
        let warnings = terms.warnings.into_iter().map(Message::of_reader);
        conjecture.series.warnings.splice(..0, warnings);
        conjecture.column = terms.column;
        if let Some(name) = &self.name {
            conjecture.series.name.clone_from(name);
        }
        Ok(conjecture)
    }
}

impl fmt::Display for Conjecture {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let fitted = counted(self.fitted, "term");
        writeln!(
            f,
            "# A conjecture, from finitely many terms. Any later term may refute it."
        )?;
        writeln!(
            f,
            "# It was fitted to {fitted}, and predicted {} more without being fitted to them.",
            self.predicted
        )?;
        let last = self.first + (self.fitted + self.predicted) as u64 - 1;
        write!(
            f,
            "# The terms were read as those of n = {} to {last}",
            self.first
        )?;
        match self.column {
            Some(column) => writeln!(f, ", from column {column}.")?,
            None => writeln!(f, ".")?,
        }
        if self.first > 0 {
            writeln!(
                f,
                "# No term before n = {} was given, so its values there are only what suits the fit.",
                self.first
            )?;
        }
        self.series.fmt(f)
    }
}
