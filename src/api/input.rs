//! From a text in any format to its series.

use std::fmt;
use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};

use super::error::OrError;
use super::limits;
use super::{Error, FileLoader, LocatedError, Message, Series};
use crate::automata::{Numeration, Order};
use crate::budget::Budget;
use crate::formats::{self, Disk, Files, Format, NoFiles, ReadError, ReadOptions};
use crate::meaning::{Evaluator, Loader, look_up, stated_order};
use crate::syntax::{self, Code, Document, NO_SYSTEM, Severity, quote};

/// A text, and how to read it. Its settings are the reading flags of the command line.
///
/// ```
/// # use std::time::Duration;
/// let less = "msd_2 msd_2\n0 0\n0 0 -> 0\n1 1 -> 0\n0 1 -> 1\n1 1\n* * -> 1\n";
/// let series = wa::Input::from_bytes(less.as_bytes())?.count(&[1]).series(Duration::MAX)?;
/// assert_eq!(series.at(&[12.into()], Duration::MAX)?, 12.into());
/// # Ok::<(), wa::Error>(())
/// ```
#[derive(Clone)]
pub struct Input {
    pub(crate) text: Arc<String>,
    pub(crate) path: Option<PathBuf>,
    pub(crate) format: Option<Format>,
    pub(crate) name: Option<String>,
    pub(crate) count: Vec<usize>,
    pub(crate) numeration: Vec<Option<Numeration>>,
    /// The system to assume for `count`, if the series has none.
    pub(crate) fallback: Option<Numeration>,
    /// How to read the text as terms.
    pub(crate) terms: formats::TermsOptions,
    /// The digit order that an importing file states.
    pub(super) order: Option<Order>,
    files: Arc<dyn Files>,
    document: OnceLock<Arc<Document>>,
}

impl fmt::Debug for Input {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Input")
            .field("path", &self.path)
            .finish_non_exhaustive()
    }
}

impl Input {
    /// Reads a file from the disk, where its imports and custom bases are looked for too.
    pub fn open(path: impl AsRef<Path>) -> Result<Self, Error> {
        Self::open_in(Arc::new(Disk), path)
    }

    /// Reads one of the caller's files.
    pub fn open_in(files: Arc<dyn Files>, path: impl AsRef<Path>) -> Result<Self, Error> {
        let text = formats::read_text(&*files, path.as_ref()).or_error()?.text;
        Ok(Self::from_text(text).with_files(files, Some(path.as_ref())))
    }

    /// Takes bytes in any encoding. It opens no file until [`Input::with_files`] gives it some.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self, Error> {
        Ok(Self::from_text(
            formats::read_stream(bytes).or_error()?.text,
        ))
    }

    pub(crate) fn from_text(text: String) -> Self {
        Self {
            text: Arc::new(text),
            path: None,
            format: None,
            name: None,
            count: Vec::new(),
            numeration: Vec::new(),
            fallback: None,
            terms: formats::TermsOptions::default(),
            order: None,
            files: Arc::new(NoFiles),
            document: OnceLock::new(),
        }
    }

    /// Lets the text import from `files`, as if it stood at `path` or else in the working folder.
    #[must_use]
    pub fn with_files(self, files: Arc<dyn Files>, path: Option<&Path>) -> Self {
        Self {
            files,
            path: path.map(Path::to_owned),
            ..self
        }
    }

    /// Names the format as `--from` does, such as `wa` or `mpl`.
    pub fn format(self, name: &str) -> Result<Self, Error> {
        let unknown = || Error::Invalid(format!("no format is called {}", quote(name)));
        let format = Some(Format::from_name(name).ok_or_else(unknown)?);
        Ok(Self { format, ..self })
    }

    /// Picks one automaton of several, or one variable of an old Walnut file.
    #[must_use]
    pub fn name(self, name: &str) -> Self {
        Self {
            name: Some(name.into()),
            ..self
        }
    }

    /// Sums over these tracks, numbered from 1.
    #[must_use]
    pub fn count(self, tracks: &[usize]) -> Self {
        Self {
            count: tracks.into(),
            ..self
        }
    }

    /// States one numeration system for all tracks, or one for each, such as `msd_fib`.
    pub fn numeration(self, systems: &[&str]) -> Result<Self, Error> {
        Ok(Self {
            numeration: read_systems(systems)?,
            ..self
        })
    }

    /// The automaton that was named, or the only one.
    pub fn series(&self, limit: impl Into<Budget>) -> Result<Series, Error> {
        Ok(self.read(&limit.into())?)
    }

    /// Every automaton of the text, in its order.
    pub fn all(&self, limit: impl Into<Budget>) -> Result<Vec<Series>, Error> {
        let budget = limit.into();
        let Some(document) = self.document()? else {
            return Ok(vec![self.series(budget)?]);
        };
        reject_errors(document).or_error()?;
        let loader = self.loader();
        let mut reader = SeriesReader::new(self, document, &loader);
        let series = |index| Ok(reader.series(index, &budget)?);
        document.automata().map(series).collect()
    }

    pub(crate) fn loader(&self) -> FileLoader {
        FileLoader::new(self.files.clone(), self.path.as_deref())
    }

    fn detected(&self) -> Result<Format, ReadError> {
        self.format
            .map_or_else(|| Format::detect(self.path.as_deref(), &self.text), Ok)
    }

    /// The parsed text, unless it is another program's.
    pub(crate) fn document(&self) -> Result<Option<&Document>, LocatedError> {
        let parse = || Arc::new(syntax::parse(self.text.as_str()));
        Ok((self.detected()? == Format::Wa).then(|| &**self.document.get_or_init(parse)))
    }

    pub(crate) fn read(&self, budget: &Budget) -> Result<Series, LocatedError> {
        self.read_with(&self.loader(), budget)
    }

    pub(super) fn read_with(
        &self,
        loader: &dyn Loader,
        budget: &Budget,
    ) -> Result<Series, LocatedError> {
        if let Some(document) = self.document()? {
            let index = pick(document, self.name.as_deref())?;
            return SeriesReader::new(self, document, loader).series(index, budget);
        }
        // Only the order of a stated system matters to a reader.
        let stated = self.stated_order().map(|order| Numeration {
            order,
            system: crate::automata::System::Base(2),
        });
        let options = ReadOptions {
            variable: self.name.as_deref(),
            numeration: stated.as_slice(),
            files: &*self.files,
            path: self.path.as_deref(),
            defined: &[],
        };
        let imported = formats::import(&self.text, self.detected()?, &options, budget)?;
        let imported = imported.expect("only `.wa` text is left to `syntax`");
        let mut series = Series::new(
            imported.name.unwrap_or_else(|| self.stem()),
            Arc::new(imported.automaton),
        );
        series.warnings = imported
            .warnings
            .into_iter()
            .map(Message::of_reader)
            .collect();
        Ok(self.finish(series, loader, budget)?)
    }

    fn stated_order(&self) -> Option<Order> {
        let fallback = self.fallback.as_ref().map(|system| system.order);
        stated_order(&self.numeration).or(fallback).or(self.order)
    }

    /// A name for a series that has none.
    pub(super) fn stem(&self) -> String {
        let stem = self.path.as_deref().and_then(Path::file_stem);
        stem.map_or("series".into(), |stem| {
            stem.to_string_lossy().replace(['.', '-', ' '], "_")
        })
    }

    /// Gives the series its systems and counts it. A list of systems fits the tracks either before
    /// the count or after it.
    fn finish(
        &self,
        mut series: Series,
        loader: &dyn Loader,
        budget: &Budget,
    ) -> Result<Series, Error> {
        let stated = &look_up(&self.numeration, loader, budget).or_error()?[..];
        let comes_first =
            stated.len() == 1 || stated.len() == series.tracks() || self.count.is_empty();
        if comes_first && !stated.is_empty() {
            series = series.in_systems(stated)?;
        }
        let has_no_system = series.automaton.signature().numeration.is_empty();
        if has_no_system && self.fallback.is_some() && !self.count.is_empty() {
            let fallback = look_up(std::slice::from_ref(&self.fallback), loader, budget);
            series = series.in_systems(&fallback.or_error()?)?;
        }
        series.define_systems(loader, budget);
        if !self.count.is_empty() {
            series = series.count(&self.count, budget)?;
        }
        if !comes_first && !stated.is_empty() {
            series = series.in_systems(stated)?;
            series.define_systems(loader, budget);
        }
        Ok(series)
    }
}

/// Each is `none`, or a token of Walnut's header.
pub(crate) fn read_systems(names: &[&str]) -> Result<Vec<Option<Numeration>>, Error> {
    let read = |&name: &&str| match name {
        NO_SYSTEM => Ok(None),
        _ => formats::track_numeration(name).map_err(Error::Invalid),
    };
    names.iter().map(read).collect()
}

/// Computes the series of one document, each at most once.
pub(crate) struct SeriesReader<'a> {
    input: &'a Input,
    document: &'a Document,
    loader: &'a dyn Loader,
    evaluator: Evaluator<'a>,
}

impl<'a> SeriesReader<'a> {
    pub fn new(input: &'a Input, document: &'a Document, loader: &'a dyn Loader) -> Self {
        Self {
            input,
            document,
            loader,
            evaluator: Evaluator::new(document, loader),
        }
    }

    /// The series of the item `index`, with the warnings that no earlier call has returned.
    pub fn series(&mut self, index: usize, budget: &Budget) -> Result<Series, LocatedError> {
        let document = self.document;
        if let Some(order) = self.input.stated_order() {
            self.evaluator.step.stated_order = Some((index, order));
        }
        let automaton = self.evaluator.automaton(index, budget);
        let automaton =
            automaton.map_err(|failure| LocatedError::of_failure(&document.text, failure))?;
        let mut series = Series::new(
            document.name(index).unwrap_or_default().into_owned(),
            automaton,
        );
        let items = document.dependencies(index).into_iter();
        let warnings = items.flat_map(|item| {
            let span = document.items[item].span;
            let of_names = document.diagnostics.iter();
            let of_names = of_names
                .filter(move |found| found.span.meets(span))
                .cloned();
            of_names.chain(self.evaluator.notes(item).diagnostics)
        });
        let warnings = warnings.filter(|found| found.severity != Severity::Error);
        // Adding up repeated transitions is what the format says, and misleads no one about a
        // value.
        let warnings = warnings.filter(|warning| warning.code != Code::RepeatedTransition);
        series.warnings = Message::located(&document.text, warnings.collect());
        series.computed = !document.items[index].is_block();
        Ok(self.input.finish(series, self.loader, budget)?)
    }
}

pub(super) fn reject_errors(document: &Document) -> Result<(), ReadError> {
    let mut diagnostics = document.diagnostics.iter();
    match diagnostics.find(|diagnostic| diagnostic.severity == Severity::Error) {
        Some(error) => Err(ReadError::at(
            &document.text,
            error.span.range(),
            error.message.clone(),
        )),
        None => Ok(()),
    }
}

/// The item of `document` that is called `name`, or its only automaton.
///
/// With a name, errors in other items do not matter. Without one they do: they could hide a second
/// automaton.
fn pick(document: &Document, name: Option<&str>) -> Result<usize, ReadError> {
    let automata: Vec<usize> = document.automata().collect();
    let called = |&index: &usize| name.is_none() || document.name(index).as_deref() == name;
    let candidates: Vec<usize> = automata.iter().copied().filter(called).collect();
    if let ([index], Some(_)) = (candidates.as_slice(), name) {
        return Ok(*index);
    }
    reject_errors(document)?;
    let names = automata.iter().filter_map(|&index| document.name(index));
    let names: Vec<String> = names
        .take(limits::LISTED_NAMES.get())
        .map(|name| quote(&name))
        .collect();
    let names = names.join(", ")
        + if automata.len() > names.len() {
            ", ..."
        } else {
            ""
        };
    Err(ReadError::new(match (candidates.as_slice(), name) {
        ([index], _) => return Ok(*index),
        _ if automata.is_empty() => "the file holds no automaton".to_owned(),
        (_, Some(name)) => format!(
            "no automaton is called {}: the file holds {names}",
            quote(name)
        ),
        (_, None) => format!(
            "the file holds several automata, {names}: pick one, as in `--name f` or `import f from \"...\"`"
        ),
    }))
}
