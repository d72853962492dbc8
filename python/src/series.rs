//! One series, and all that can be asked of it.

use std::sync::Arc;

use pyo3::prelude::*;
use wa::{BigInt, Boundedness, Budget, Disk, Error, Letter, Place};

use crate::analysis::{self, Hull, Wanted};
use crate::conversion::{self, Converted, Size, TargetNames, Written};
use crate::values::{self, Number, Proof, Tracks, Weight, borrowed, letters, numbers, tracks};
use crate::work::{Limits, raise};

#[pyclass(frozen)]
pub struct Series(pub wa::Series);

/// The coefficient of each register, and the constant.
type Update = (Vec<Number>, Number);
/// The registers, the start, their first values, each transition's target and updates by state
/// and letter, and the outputs.
type CraParts = (
    Vec<String>,
    usize,
    Vec<Number>,
    Vec<Vec<(usize, Vec<Update>)>>,
    Vec<Update>,
);
type MatrixParts = (Vec<Number>, Vec<Vec<Vec<Number>>>, Vec<Number>);
/// The place as text, as a word and as an index, and both values.
type Difference = (
    String,
    Option<Vec<Tracks>>,
    Option<Vec<BigInt>>,
    Number,
    Number,
);
type FormulaParts = (String, usize, Vec<Number>, String, String, Vec<Number>);

impl Series {
    fn derive(
        &self,
        py: Python,
        limits: Limits,
        make: impl FnOnce(&wa::Series, &Budget) -> Result<wa::Series, Error> + Send,
    ) -> PyResult<Self> {
        limits.run(py, |budget| make(&self.0, budget)).map(Self)
    }
}

#[pymethods]
impl Series {
    fn name(&self) -> &str {
        self.0.name()
    }

    fn alphabet(&self) -> Vec<Tracks> {
        tracks(self.0.alphabet())
    }

    fn states(&self) -> &[String] {
        self.0.states()
    }

    fn dimension(&self) -> usize {
        self.0.dimension()
    }

    fn field(&self) -> Option<String> {
        self.0.field().map(|field| field.to_string())
    }

    fn numeration(&self) -> Vec<Option<String>> {
        self.0.numeration()
    }

    fn redefined_system(&self) -> Option<String> {
        self.0.redefined_system()
    }

    fn warnings(&self) -> Vec<String> {
        self.0.warnings().iter().map(ToString::to_string).collect()
    }

    fn text(&self, py: Python) -> String {
        py.detach(|| self.0.to_string())
    }

    fn matrices(&self, py: Python) -> PyResult<MatrixParts> {
        let parts = py.detach(|| self.0.matrices()).map_err(raise)?;
        let matrix = |(_, rows): (Letter, Vec<_>)| rows.into_iter().map(numbers).collect();
        let matrices = parts.letters.into_iter().map(matrix).collect();
        Ok((numbers(parts.initial), matrices, numbers(parts.terminal)))
    }

    fn is_cra(&self) -> bool {
        self.0.cra().is_some()
    }

    fn cra(&self) -> Option<CraParts> {
        let cra = self.0.cra()?;
        let update = |form: wa::Update| (numbers(form.coefficients), Number(form.constant));
        let step = |state, letter| {
            let updates = cra.updates(state, letter).into_iter().map(update);
            (cra.target(state, letter), updates.collect())
        };
        let (states, letters) = (0..self.0.states().len(), self.0.alphabet().len());
        let row = |state| (0..letters).map(|letter| step(state, letter)).collect();
        let transitions = states.clone().map(row).collect();
        let outputs = states.map(|state| update(cra.output(state))).collect();
        let (registers, initial) = (cra.registers().to_vec(), numbers(cra.initial()));
        Some((registers, cra.start(), initial, transitions, outputs))
    }

    fn named(&self, name: &str) -> Self {
        Self(self.0.named(name))
    }

    fn with_numeration(&self, py: Python, systems: Vec<String>, limits: Limits) -> PyResult<Self> {
        self.derive(py, limits, |f, budget| {
            let stated = f.with_numeration(&borrowed(&systems))?;
            Ok(stated.with_custom_bases(Arc::new(Disk), None, budget))
        })
    }

    fn evaluate(&self, py: Python, word: &str, limits: Limits) -> PyResult<Number> {
        limits
            .run_quick(py, |budget| self.0.evaluate(word, budget))
            .map(Number)
    }

    fn evaluate_letters(&self, py: Python, word: Vec<Tracks>, limits: Limits) -> PyResult<Number> {
        let word = letters(word);
        limits
            .run_quick(py, |budget| self.0.evaluate_letters(&word, budget))
            .map(Number)
    }

    fn at(&self, py: Python, index: Vec<BigInt>, limits: Limits) -> PyResult<Number> {
        limits
            .run_quick(py, |budget| self.0.at(&index, budget))
            .map(Number)
    }

    /// The terms at `count` numbers from `start`, `step` apart.
    fn terms(
        &self,
        py: Python,
        start: BigInt,
        step: BigInt,
        count: usize,
        limits: Limits,
    ) -> PyResult<Vec<Number>> {
        let indices = (0..count).map(|steps| vec![&start + &step * steps]);
        limits
            .run(py, |budget| self.0.terms(indices, budget))
            .map(numbers)
    }

    fn words(&self, py: Python, count: usize, limits: Limits) -> PyResult<Vec<(String, Number)>> {
        limits.run(py, |budget| {
            let first = self.0.words(budget).take(count);
            first
                .map(|entry| entry.map(|(word, value)| (word, Number(value))))
                .collect()
        })
    }

    fn sum(&self, py: Python, other: &Self, limits: Limits) -> PyResult<Self> {
        self.derive(py, limits, |f, budget| f.sum(&other.0, budget))
    }

    fn product(&self, py: Python, other: &Self, limits: Limits) -> PyResult<Self> {
        self.derive(py, limits, |f, budget| f.product(&other.0, budget))
    }

    fn hadamard(&self, py: Python, other: &Self, limits: Limits) -> PyResult<Self> {
        self.derive(py, limits, |f, budget| f.hadamard(&other.0, budget))
    }

    fn scaled(
        &self,
        py: Python,
        factor: Weight,
        field: Option<&str>,
        limits: Limits,
    ) -> PyResult<Self> {
        self.derive(py, limits, |f, budget| {
            f.scaled(&factor.read(values::read_field(field)?.as_ref())?, budget)
        })
    }

    fn power(&self, py: Python, exponent: u64, limits: Limits) -> PyResult<Self> {
        self.derive(py, limits, |f, budget| f.power(exponent, budget))
    }

    fn star(&self, py: Python, limits: Limits) -> PyResult<Self> {
        self.derive(py, limits, |f, budget| f.star(budget))
    }

    fn mirror(&self, py: Python) -> Self {
        Self(py.detach(|| self.0.mirror()))
    }

    fn rename(
        &self,
        py: Python,
        old: Vec<Tracks>,
        new: Vec<Tracks>,
        limits: Limits,
    ) -> PyResult<Self> {
        let pairs: Vec<_> = letters(old).into_iter().zip(letters(new)).collect();
        self.derive(py, limits, |f, budget| f.rename(&pairs, budget))
    }

    fn count(&self, py: Python, tracks: Vec<usize>, limits: Limits) -> PyResult<Self> {
        self.derive(py, limits, |f, budget| f.count(&tracks, budget))
    }

    fn permute(&self, py: Python, order: Vec<usize>, limits: Limits) -> PyResult<Self> {
        self.derive(py, limits, |f, budget| f.permute(&order, budget))
    }

    fn swap(&self, py: Python, first: usize, second: usize, limits: Limits) -> PyResult<Self> {
        self.derive(py, limits, |f, budget| f.swap(first, second, budget))
    }

    fn to_sequence(&self, py: Python, limits: Limits) -> PyResult<Self> {
        self.derive(py, limits, |f, budget| f.to_sequence(budget))
    }

    fn convert(
        &self,
        py: Python,
        form: &str,
        size: Size,
        certify: bool,
        limits: Limits,
    ) -> PyResult<Converted> {
        limits.run(py, |budget| {
            conversion::convert(&self.0, form, size, certify, limits, budget)
        })
    }

    fn write(
        &self,
        py: Python,
        target: TargetNames,
        size: Size,
        certify: bool,
        limits: Limits,
    ) -> PyResult<Written> {
        limits.run(py, |budget| {
            conversion::write(&self.0, target, size, certify, limits, budget)
        })
    }

    fn analyze(&self, py: Python, wanted: Wanted, limits: Limits) -> PyResult<(String, Proof)> {
        limits.run(py, |budget| {
            analysis::analyze(&self.0, wanted, limits, budget)
        })
    }

    fn hull(
        &self,
        py: Python,
        affine: bool,
        length: Option<usize>,
        as_written: bool,
        limits: Limits,
    ) -> PyResult<Hull> {
        limits.run(py, |budget| {
            let class = analysis::class(affine);
            Ok(Hull(match length {
                Some(length) => self.0.analysis(budget)?.invariant(class, length, budget)?,
                None if as_written => self.0.hull_as_written(class, budget)?,
                None => self.0.analysis(budget)?.hull(class, budget)?,
            }))
        })
    }

    /// The difference, whether it is only one of words, the warnings, and the proof.
    fn compare(
        &self,
        py: Python,
        other: &Self,
        by_number: bool,
        certify: bool,
        limits: Limits,
    ) -> PyResult<(Option<Difference>, bool, Vec<String>, Proof)> {
        let (f, g) = (&self.0, &other.0);
        limits.run(py, |budget| {
            let found = match by_number {
                true => f.compare_sequences(g, budget)?,
                false => f.compare(g, budget)?,
            };
            let proof = values::proof(certify, || {
                f.certify_comparison(g, &found, by_number, budget)
            })?;
            let parts = |difference: wa::Difference| {
                let shown = difference.place.to_string();
                let (word, index) = match difference.place {
                    Place::Word(word, _) => (Some(tracks(&word)), None),
                    Place::Index(index) => (None, Some(index)),
                };
                (
                    shown,
                    word,
                    index,
                    Number(difference.left),
                    Number(difference.right),
                )
            };
            Ok((
                found.difference.map(parts),
                found.only_as_words,
                found.warnings,
                proof,
            ))
        })
    }

    fn formula(&self, py: Python, pattern: &str, limits: Limits) -> PyResult<FormulaParts> {
        let found = limits.run(py, |budget| self.0.formula(pattern, budget))?;
        let (polynomial, first) = (numbers(found.polynomial), numbers(found.first));
        Ok((
            found.formula,
            found.from,
            polynomial,
            found.factored,
            found.recurrence,
            first,
        ))
    }

    /// The values taken, or else a pattern that grows.
    fn boundedness(
        &self,
        py: Python,
        limits: Limits,
    ) -> PyResult<(Option<Vec<Number>>, Option<String>)> {
        Ok(match limits.run(py, |budget| self.0.boundedness(budget))? {
            Boundedness::Bounded(values) => (Some(numbers(values)), None),
            Boundedness::Unbounded(pattern) => (None, Some(pattern)),
        })
    }
}
