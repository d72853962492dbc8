//! Reports and hulls.

use pyo3::prelude::*;
use serde_json::json;
use wa::{Budget, Class, Error};

use crate::values::{self, Number, Proof, numbers};
use crate::work::Limits;

pub fn class(affine: bool) -> Class {
    if affine { Class::Affine } else { Class::Linear }
}

/// What to find out beyond the figures: the fronts, the reasons, a certificate.
#[derive(Clone, Copy, FromPyObject)]
pub struct Wanted(bool, bool, bool);

/// The report, the fronts and the reasons as one JSON array, and the proof.
pub fn analyze(
    series: &wa::Series,
    Wanted(fronts, explain, certify): Wanted,
    limits: Limits,
    budget: &Budget,
) -> Result<(String, Proof), Error> {
    let for_figures = limits.before_proof(certify, budget);
    let mut analysis = series.analysis(budget)?;
    match fronts {
        true => analysis.settle_fronts(for_figures)?,
        false => analysis.settle(for_figures)?,
    }
    let front = |class| fronts.then(|| analysis.front(class));
    let reasons = if explain {
        analysis.explain()
    } else {
        Vec::new()
    };
    let parts = json!([
        analysis.report(),
        front(Class::Linear),
        front(Class::Affine),
        reasons
    ]);
    let proof = values::proof(certify, || analysis.certificate(fronts, budget))?;
    Ok((parts.to_string(), proof))
}

/// Its components become Python values only when they are asked for, since there can be millions.
#[pyclass(frozen)]
pub struct Hull(pub wa::Hull);

type Component = (Option<Vec<Number>>, Vec<Vec<Number>>);

#[pymethods]
impl Hull {
    /// The dimension, the length, and the names of the coordinates.
    fn size(&self) -> (usize, usize, &[String]) {
        (self.0.dimension(), self.0.length(), self.0.coordinates())
    }

    fn components(&self, py: Python) -> Vec<Component> {
        let parts = |component: wa::Component| {
            let directions = component.directions.into_iter().map(numbers).collect();
            (component.point.map(numbers), directions)
        };
        py.detach(|| self.0.components().map(parts).collect())
    }

    fn states(&self, py: Python) -> Vec<Option<String>> {
        py.detach(|| {
            self.0
                .components()
                .map(|component| component.state)
                .collect()
        })
    }

    fn lines(&self, py: Python, equations: bool, most: usize) -> Vec<String> {
        py.detach(|| match equations {
            true => self.0.equations().take(most).collect(),
            false => self.0.bases().take(most).collect(),
        })
    }
}
