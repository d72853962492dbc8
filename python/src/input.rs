//! The ways to come by a series.

use std::path::PathBuf;
use std::sync::Arc;

use pyo3::prelude::*;
use wa::{Conjecture, Disk, Error, Letter, Matrices};

use crate::series::Series;
use crate::values::{self, MessageParts, Proof, Tracks, Weight, borrowed, read_all};
use crate::work::{Limits, raise};

/// A series, the numbers of terms fitted and predicted, and the block under its comment.
type Guessed = (Series, usize, usize, String);

fn guessed(conjecture: Conjecture) -> Guessed {
    let text = conjecture.to_string();
    let (fitted, predicted) = (conjecture.fitted, conjecture.predicted);
    (Series(conjecture.series), fitted, predicted, text)
}

#[derive(FromPyObject)]
pub enum Source<'py> {
    Bytes(Bound<'py, pyo3::types::PyBytes>),
    Path(PathBuf),
}

#[pyclass(frozen)]
pub struct Input(wa::Input);

#[pymethods]
impl Input {
    #[new]
    fn new(
        source: Source,
        name: Option<&str>,
        format: Option<&str>,
        count: Vec<usize>,
        numeration: Vec<String>,
    ) -> PyResult<Self> {
        let input = match source {
            Source::Path(path) => wa::Input::open(path),
            Source::Bytes(bytes) => wa::Input::from_bytes(bytes.as_bytes())
                .map(|input| input.with_files(Arc::new(Disk), None)),
        };
        let input = name
            .into_iter()
            .fold(input.map_err(raise)?, wa::Input::name);
        let input = format.into_iter().try_fold(input, wa::Input::format);
        let input = input.and_then(|input| input.count(&count).numeration(&borrowed(&numeration)));
        input.map(Self).map_err(raise)
    }

    fn series(&self, py: Python, limits: Limits) -> PyResult<Series> {
        limits.run(py, |budget| self.0.series(budget)).map(Series)
    }

    fn all(&self, py: Python, limits: Limits) -> PyResult<Vec<Series>> {
        let all = limits.run(py, |budget| self.0.all(budget))?;
        Ok(all.into_iter().map(Series).collect())
    }

    /// The messages, whether there is an error, whether something is unsettled, and the proof.
    fn check(
        &self,
        py: Python,
        certify: bool,
        limits: Limits,
    ) -> PyResult<(Vec<MessageParts>, bool, bool, Proof)> {
        let (checked, certificate) = limits.run(py, |budget| match certify {
            true => self.0.check_with_certificate(budget),
            false => Ok((self.0.check(budget)?, None)),
        })?;
        let (has_errors, unsettled) = (checked.has_errors(), checked.unsettled);
        let messages = checked.messages.into_iter().map(values::message).collect();
        let proof = certificate.map(|certificate| (certificate.json, certificate.uncertified));
        Ok((messages, has_errors, unsettled, proof))
    }

    fn guess(
        &self,
        py: Python,
        first: Option<i64>,
        column: Option<&str>,
        limits: Limits,
    ) -> PyResult<Guessed> {
        let input = first.into_iter().fold(self.0.clone(), wa::Input::offset);
        let input = column.into_iter().fold(input, wa::Input::column);
        limits.run(py, |budget| input.guess(budget)).map(guessed)
    }
}

#[pyfunction]
pub fn from_matrices(
    py: Python,
    initial: Vec<Weight>,
    letters: Vec<(Tracks, Vec<Vec<Weight>>)>,
    terminal: Vec<Weight>,
    field: Option<&str>,
) -> PyResult<Series> {
    let build = || {
        let field = values::read_field(field)?;
        let read = |weights| read_all(weights, field.as_ref());
        let matrix = |(tracks, rows): (Tracks, Vec<_>)| {
            let rows: Result<_, _> = rows.into_iter().map(read).collect();
            Ok((Letter::from_tracks(tracks), rows?))
        };
        wa::Series::from_matrices(&Matrices {
            initial: read(initial)?,
            letters: letters
                .into_iter()
                .map(matrix)
                .collect::<Result<_, Error>>()?,
            terminal: read(terminal)?,
        })
    };
    py.detach(build).map(Series).map_err(raise)
}

/// The series of a pickle. A built-in system stays that, whatever the working folder defines.
#[pyfunction]
pub fn restore(py: Python, json: &str, limits: Limits) -> PyResult<Series> {
    let restored = limits.run(py, |budget| {
        let series = wa::Series::read(json.as_bytes(), Some("json"), None, budget)?;
        let knows_its_systems = series.terms([], budget).is_ok();
        Ok(match knows_its_systems {
            true => series,
            false => series.with_custom_bases(Arc::new(Disk), None, budget),
        })
    });
    restored.map(Series)
}

type Given = Vec<(String, Py<Series>)>;

fn named(given: &Given) -> Vec<(&str, &wa::Series)> {
    let pairs = given.iter();
    pairs
        .map(|(name, series)| (name.as_str(), &series.get().0))
        .collect()
}

#[pyfunction]
pub fn define(py: Python, text: &str, given: Given, limits: Limits) -> PyResult<Series> {
    let defined = limits.run(py, |budget| {
        wa::Series::define(text, &named(&given), budget)
    });
    defined.map(Series)
}

#[pyfunction]
pub fn prove(py: Python, claim: &str, given: Given, limits: Limits) -> PyResult<()> {
    limits.run(py, |budget| {
        wa::Series::prove(claim, &named(&given), budget)
    })
}

#[pyfunction]
pub fn guess(
    py: Python,
    terms: Vec<Weight>,
    first: u64,
    numeration: &str,
    name: Option<&str>,
    limits: Limits,
) -> PyResult<Guessed> {
    let mut conjecture = limits.run(py, |budget| {
        Conjecture::from_terms(&read_all(terms, None)?, first, numeration, budget)
    })?;
    if let Some(name) = name {
        conjecture.series = conjecture.series.named(name);
    }
    Ok(guessed(conjecture))
}

#[pyfunction]
pub fn format(py: Python, text: &str) -> Option<String> {
    py.detach(|| wa::format(text))
}
