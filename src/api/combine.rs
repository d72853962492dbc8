//! Series from other series. No result is minimized, so each cost is about the size of the result.

use std::sync::Arc;

use super::error::OrError;
use super::input::reject_errors;
use super::{Error, LocatedError, Message, Number, Series, SeriesReader};
use crate::automata::operations;
use crate::automata::{Automaton, Letter, Numeration, Wa};
use crate::budget::{Budget, Failure};
use crate::formats::NoFiles;
use crate::meaning::{Evaluator, Import, Loaded, Loader, mismatch};
use crate::syntax::{self, show_name};

impl Series {
    pub(super) fn computed_as(&self, wa: Wa) -> Self {
        Self {
            computed: true,
            ..self.with(Automaton::Wa(wa))
        }
    }

    fn derived(&self, operation: impl FnOnce(&Wa) -> Result<Wa, Failure>) -> Result<Self, Error> {
        Ok(self.computed_as(operation(&self.automaton.to_wa()).or_error()?))
    }

    fn joined(
        &self,
        other: &Self,
        join: fn(&Wa, &Wa, &Budget) -> Result<Wa, Failure>,
        budget: &Budget,
    ) -> Result<Self, Error> {
        let mut result = self.derived(|wa| join(wa, &other.automaton.to_wa(), budget))?;
        let clash = mismatch(self.automaton.signature(), other.automaton.signature());
        for warning in other
            .warnings
            .iter()
            .cloned()
            .chain(clash.map(Message::warning))
        {
            if !result.warnings.contains(&warning) {
                result.warnings.push(warning);
            }
        }
        Ok(result)
    }

    /// The series that is `number` on the empty word, and 0 elsewhere.
    pub fn constant(number: &Number) -> Result<Self, Error> {
        let wa = operations::constant(&number.0, &super::without_limit()).or_error()?;
        Ok(Self::new("series".into(), Arc::new(Automaton::Wa(wa))))
    }

    /// `f + g`.
    pub fn sum(&self, other: &Self, limit: impl Into<Budget>) -> Result<Self, Error> {
        self.joined(other, operations::sum, &limit.into())
    }

    /// `f - g`.
    pub fn difference(&self, other: &Self, limit: impl Into<Budget>) -> Result<Self, Error> {
        let budget = limit.into();
        self.sum(&other.scaled(&(-1).into(), &budget)?, budget)
    }

    /// `c * f`.
    pub fn scaled(&self, factor: &Number, limit: impl Into<Budget>) -> Result<Self, Error> {
        self.derived(|wa| operations::scale(wa, &factor.0, &limit.into()))
    }

    /// `f * g`, the Cauchy product.
    pub fn product(&self, other: &Self, limit: impl Into<Budget>) -> Result<Self, Error> {
        self.joined(other, operations::cauchy, &limit.into())
    }

    /// `f & g`, the product of the values on each word.
    pub fn hadamard(&self, other: &Self, limit: impl Into<Budget>) -> Result<Self, Error> {
        self.joined(other, operations::hadamard, &limit.into())
    }

    /// `f^n`, by the Cauchy product.
    pub fn power(&self, exponent: u64, limit: impl Into<Budget>) -> Result<Self, Error> {
        self.derived(|wa| operations::power(wa, exponent, &limit.into()))
    }

    /// `f^*`, for a series that is 0 on the empty word.
    pub fn star(&self, limit: impl Into<Budget>) -> Result<Self, Error> {
        self.derived(|wa| operations::star(wa, &limit.into()))
    }

    /// The series on reversed words. Its digit order turns too.
    #[must_use]
    pub fn mirror(&self) -> Self {
        self.computed_as(operations::mirror(&self.automaton.to_wa()))
    }

    /// Renames letters, all at once. Words that become equal add their values.
    pub fn rename(
        &self,
        pairs: &[(Letter, Letter)],
        limit: impl Into<Budget>,
    ) -> Result<Self, Error> {
        self.derived(|wa| operations::rename(wa, pairs, &limit.into()))
    }

    /// Sums over the numerals on these tracks, numbered from 1.
    pub fn count(&self, tracks: &[usize], limit: impl Into<Budget>) -> Result<Self, Error> {
        self.derived(|wa| operations::count(wa, tracks, &limit.into()))
    }

    /// The new track i is the old track `order[i - 1]`.
    pub fn permute(&self, order: &[usize], limit: impl Into<Budget>) -> Result<Self, Error> {
        self.derived(|wa| operations::permute(wa, order, &limit.into()))
    }

    /// Exchanges two tracks, numbered from 1.
    pub fn swap(
        &self,
        first: usize,
        second: usize,
        limit: impl Into<Budget>,
    ) -> Result<Self, Error> {
        self.derived(|wa| operations::swap(wa, first, second, &limit.into()))
    }

    /// The last series that `.wa` text defines, where the names in `given` stand for those series.
    /// This reaches the whole language: indices, sums and `sequence` blocks.
    ///
    /// ```
    /// # use std::time::Duration;
    /// use wa::Series;
    /// let square = Series::define("let s[n] = n^2 as msd_2", &[], Duration::MAX)?;
    /// let odd = Series::define("let d[n] = s[n + 1] - s[n]", &[("s", &square)], Duration::MAX)?;
    /// assert_eq!(odd.at(&[10.into()], Duration::MAX)?, 21.into());
    /// # Ok::<(), wa::Error>(())
    /// ```
    pub fn define(
        text: &str,
        given: &[(&str, &Self)],
        limit: impl Into<Budget>,
    ) -> Result<Self, Error> {
        let (document, loader) = Given::document(text, given)?;
        let own = document
            .automata()
            .filter(|&index| document.items[index].span.start() < text.len());
        let index = own
            .last()
            .ok_or_else(|| Error::Invalid("the text defines no series".into()))?;
        let input = super::Input::from_text(String::new());
        Ok(SeriesReader::new(&input, &document, &loader).series(index, &limit.into())?)
    }

    /// Decides a claim, which is written as after `assert`. The names in `given` stand for those
    /// series. A false claim is [`Error::Impossible`], with its least counterexample.
    pub fn prove(
        claim: &str,
        given: &[(&str, &Self)],
        limit: impl Into<Budget>,
    ) -> Result<(), Error> {
        let (document, loader) = Given::document(&format!("assert {claim}"), given)?;
        if document.items.len() > given.len() + 1 {
            return Err(Error::Invalid("expected one claim".into()));
        }
        Evaluator::new(&document, &loader)
            .settle(0, &limit.into())
            .map_err(|failure| match failure.code {
                syntax::Code::FalseClaim => Error::Impossible(failure.message),
                _ => LocatedError::of_failure(&document.text, failure).error,
            })
    }
}

/// Makes series known to a text. Each gets a `let` that imports a path which no file can have, and
/// this loader answers those imports.
struct Given<'a>(&'a [(&'a str, &'a Series)]);

impl<'a> Given<'a> {
    fn document(
        text: &str,
        given: &'a [(&'a str, &'a Series)],
    ) -> Result<(syntax::Document, Self), Error> {
        let line = |(index, (name, _)): (usize, &(&str, _))| {
            format!("\nlet {} = import \"\\u{{0}}{index}\"", show_name(name))
        };
        let document = syntax::parse(
            text.to_owned() + &given.iter().enumerate().map(line).collect::<String>(),
        );
        reject_errors(&document).or_error()?;
        Ok((document, Self(given)))
    }
}

impl Loader for Given<'_> {
    fn load(&self, import: &Import, budget: &Budget) -> Result<Loaded, Failure> {
        let index = import
            .path
            .strip_prefix('\0')
            .and_then(|index| index.parse::<usize>().ok());
        match index.and_then(|index| self.0.get(index)) {
            Some((_, series)) => Ok(Loaded {
                automaton: series.automaton.clone(),
                warnings: Vec::new(),
            }),
            None => super::FileLoader::new(Arc::new(NoFiles), None).load(import, budget),
        }
    }

    fn define(&self, wanted: &Numeration, budget: &Budget) -> Result<Numeration, Failure> {
        let known = self
            .0
            .iter()
            .flat_map(|(_, series)| series.automaton.signature().numeration.iter().flatten());
        let mut same = known.filter(|known| known.system.to_string() == wanted.system.to_string());
        let system = same
            .next()
            .map_or(&wanted.system, |known| &known.system)
            .clone();
        super::FileLoader::new(Arc::new(NoFiles), None).define(
            &Numeration {
                order: wanted.order,
                system,
            },
            budget,
        )
    }
}
