//! The library's interface: one series, and the questions that can be asked about it.

use std::borrow::Cow;
use std::fmt;
use std::path::Path;
use std::sync::Arc;
use std::time::Duration;

use clap::ValueEnum;

use crate::automata::{Automaton, CompareError, Wa, compare};
use crate::budget::{Budget, Stop};
use crate::formats::{self, FileLoader, Format, ReadError};
use crate::invariants::{Analysis, Class, Goal, Refusal, Report, Size};
use crate::meaning::{LoadError, Loader};
use crate::syntax;

/// Why there is no answer. The variants match the exit statuses 1, 2 and 3 of the command line.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// It is proved that no such automaton exists.
    #[error("{0}")]
    Impossible(String),
    /// The input is faulty. The text names the place and the cause.
    #[error("{0}")]
    Invalid(String),
    /// A time or size limit was reached first.
    #[error("{0}")]
    Unsettled(String),
}

/// The conversions stay private, so that the types of the inner layers do not show in the interface.
trait IntoError {
    fn into_error(self) -> Error;
}

impl IntoError for Stop {
    fn into_error(self) -> Error {
        Error::Unsettled(self.to_string())
    }
}

impl IntoError for ReadError {
    fn into_error(self) -> Error {
        match self {
            Self::Stopped(stop) => stop.into_error(),
            invalid => Error::Invalid(invalid.to_string()),
        }
    }
}

impl IntoError for Refusal {
    fn into_error(self) -> Error {
        match self {
            Self::Impossible(reason) => Error::Impossible(reason),
            Self::Unsettled(known) => Error::Unsettled(known),
        }
    }
}

struct NoImports;

impl Loader for NoImports {
    fn load(&self, path: &str, _: Option<&str>, _: &Budget) -> Result<Arc<Automaton>, LoadError> {
        Err(LoadError::Invalid(format!(
            "cannot import \"{path}\": this text was not read from a file"
        )))
    }
}

/// A rational series, held as a named WA or CRA. It displays as a `.wa` block.
///
/// Each method that computes takes a time limit, and returns [`Error::Unsettled`] soon after it.
#[derive(Clone, Debug)]
pub struct Series {
    name: String,
    automaton: Arc<Automaton>,
}

impl Series {
    /// Reads a file of any known format, with its imports. `name` picks one automaton of several.
    ///
    /// ```
    /// # use std::time::Duration;
    /// let series = wa::Series::open("examples/identities.wa", Some("fibonacci"), Duration::MAX)?;
    /// assert_eq!(series.value("a^10", Duration::MAX)?, "89");
    /// # Ok::<(), wa::Error>(())
    /// ```
    pub fn open(
        path: impl AsRef<Path>,
        name: Option<&str>,
        limit: Duration,
    ) -> Result<Self, Error> {
        let path = path.as_ref();
        let read = || {
            let text = formats::read_file(path)?.text;
            let format = Format::detect(Some(path), &text)?;
            Self::from_text(
                text,
                format,
                name,
                &FileLoader::new(Some(path)),
                &Budget::new(limit),
            )
        };
        read().map_err(IntoError::into_error)
    }

    /// Reads bytes in a format named as for `--from`, such as `wa` or `mpl`, or else in the format that they
    /// show. It opens no file, so an import is an error.
    ///
    /// ```
    /// # use std::time::Duration;
    /// let thue_morse = b"msd_2\n0 0\n0 -> 0\n1 -> 1\n1 1\n0 -> 1\n1 -> 0\n";
    /// let series = wa::Series::read(thue_morse, Some("walnut"), None, Duration::MAX)?;
    /// assert_eq!(series.value("1011", Duration::MAX)?, "1");
    /// # Ok::<(), wa::Error>(())
    /// ```
    pub fn read(
        bytes: &[u8],
        format: Option<&str>,
        name: Option<&str>,
        limit: Duration,
    ) -> Result<Self, Error> {
        let named = |format| {
            Format::from_str(format, true)
                .map_err(|_| ReadError::new(format!("no format is called `{format}`")))
        };
        let read = || {
            let text = formats::read_stream(bytes)?.text;
            let format = format.map_or_else(|| Format::detect(None, &text), named)?;
            Self::from_text(text, format, name, &NoImports, &Budget::new(limit))
        };
        read().map_err(IntoError::into_error)
    }

    fn from_text(
        text: String,
        format: Format,
        name: Option<&str>,
        loader: &dyn Loader,
        budget: &Budget,
    ) -> Result<Self, ReadError> {
        let (name, automaton) = formats::load(text, format, name, loader, budget)?;
        Ok(Self {
            name: name.unwrap_or_else(|| "series".into()),
            automaton,
        })
    }

    fn with(&self, automaton: Automaton) -> Self {
        Self {
            name: self.name.clone(),
            automaton: Arc::new(automaton),
        }
    }

    fn analysis(&self, budget: &Budget) -> Result<(Analysis, Cow<'_, Wa>), Error> {
        let wa = self.automaton.to_wa();
        Ok((
            Analysis::of(&self.automaton, &wa, budget).map_err(IntoError::into_error)?,
            wa,
        ))
    }

    /// The exact value of a word, as a `.wa` expression. The word is written as for `wa eval`.
    pub fn value(&self, word: &str, limit: Duration) -> Result<String, Error> {
        let word = syntax::parse_word(word, &self.automaton.signature().alphabet)
            .map_err(Error::Invalid)?;
        Ok(self
            .automaton
            .eval(&word, &Budget::new(limit))
            .map_err(IntoError::into_error)?
            .to_string())
    }

    /// The proved figures. It fails only if minimization does not end; after that, a limit only widens the bounds.
    /// Listing a hull can take time doubly exponential in the dimension.
    pub fn analyze(&self, limit: Duration) -> Result<Report, Error> {
        let budget = Budget::new(limit);
        let (mut analysis, _) = self.analysis(&budget)?;
        analysis.settle(Goal::Report, &budget);
        Ok(analysis.report())
    }

    /// A WA with the fewest states. The time is cubic in the dimension at worst.
    ///
    /// ```
    /// # use std::time::Duration;
    /// let twice = wa::Series::read(b"let f = 'a'^* + 'a'^*", None, None, Duration::MAX)?;
    /// assert_eq!(twice.minimal_wa(Duration::MAX)?.analyze(Duration::MAX)?.dimension, 1);
    /// # Ok::<(), wa::Error>(())
    /// ```
    pub fn minimal_wa(&self, limit: Duration) -> Result<Self, Error> {
        let minimal = self
            .automaton
            .to_wa()
            .minimized(&Budget::new(limit))
            .map_err(IntoError::into_error)?;
        Ok(self.with(Automaton::Wa(minimal)))
    }

    /// A CRA with the fewest registers, and the fewest states that a search of about a second finds.
    pub fn minimal_cra(&self, class: Class, limit: Duration) -> Result<Self, Error> {
        self.build(class, Size::default(), limit)
    }

    /// A CRA with at most so many states and registers, or [`Error::Impossible`]. The search is exponential in the states.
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
        limit: Duration,
    ) -> Result<Self, Error> {
        self.build(
            class,
            Size {
                states: Some(states),
                registers: Some(registers),
            },
            limit,
        )
    }

    fn build(&self, class: Class, size: Size, limit: Duration) -> Result<Self, Error> {
        let budget = Budget::new(limit);
        let (mut analysis, wa) = self.analysis(&budget)?;
        let built = analysis
            .cra(&wa, class, size, &budget)
            .map_err(IntoError::into_error)?;
        Ok(self.with(Automaton::Cra(built.cra)))
    }

    /// A shortest word on which two series differ, or `None` if they are equal.
    ///
    /// ```
    /// # use std::time::Duration;
    /// let read = |text: &str| wa::Series::read(text.as_bytes(), None, None, Duration::MAX);
    /// let (all, few) = (read("let f = 'a'^*")?, read("let g = 1 + 'a'")?);
    /// assert_eq!(all.first_difference(&few, Duration::MAX)?.as_deref(), Some("aa"));
    /// # Ok::<(), wa::Error>(())
    /// ```
    pub fn first_difference(&self, other: &Self, limit: Duration) -> Result<Option<String>, Error> {
        match compare(
            &self.automaton.to_wa(),
            &other.automaton.to_wa(),
            &Budget::new(limit),
        ) {
            Ok(difference) => Ok(difference.map(|difference| difference.shown)),
            Err(CompareError::Stopped(stop)) => Err(stop.into_error()),
            Err(mismatch) => Err(Error::Invalid(mismatch.to_string())),
        }
    }
}

impl fmt::Display for Series {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&syntax::print(&self.name, &self.automaton))
    }
}

/// Formats `.wa` text as `wa fmt` does, or returns `None` if it has a syntax error.
///
/// ```
/// assert_eq!(wa::format("wa f {\ninitial   p:2\n}").as_deref(), Some("wa f {\n  initial p : 2\n}\n"));
/// ```
pub fn format(text: &str) -> Option<String> {
    syntax::format(&syntax::parse(text.to_owned()))
}
