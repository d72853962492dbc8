//! The components of a hull, or of another invariant.

use super::error::OrError;
use super::number::numbers;
use super::{Analysis, Error, Number};
use crate::algebra::Subspace;
use crate::budget::{Budget, Stop};
use crate::invariants::{Class, Goal, Invariant};
use crate::report::{self, ComponentStyle};

/// A finite union of subspaces that holds every vector that the minimal WA reaches.
#[derive(Clone, Debug)]
pub struct Hull {
    invariant: std::sync::Arc<Invariant>,
    coordinates: Vec<String>,
}

/// The set `point` + span(`directions`).
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Component {
    /// `None` in a linear hull.
    pub point: Option<Vec<Number>>,
    /// A basis, in echelon form.
    pub directions: Vec<Vec<Number>>,
}

impl Analysis {
    /// The least invariant. It can have doubly exponentially many components.
    pub fn hull(&mut self, class: Class, limit: impl Into<Budget>) -> Result<Hull, Error> {
        self.pursue(vec![Goal::Hull(class)], &limit.into())?;
        let Some(hull) = self.proved.shared_hull(class) else {
            let bounds = self.report().of_class(class).registers;
            let cause = self.proved.stop().unwrap_or(&Stop::Timeout);
            return Err(Error::Unsettled(format!(
                "the {class} hull is not settled: {cause}. Its dimension is {bounds}"
            )));
        };
        Ok(self.named(hull))
    }

    /// An invariant that lies inside every invariant of at most `length` components, by the paper's
    /// Algorithm 1. The time is exponential in the dimension.
    pub fn invariant(
        &self,
        class: Class,
        length: usize,
        limit: impl Into<Budget>,
    ) -> Result<Hull, Error> {
        let invariant = self
            .proved
            .short_invariant(class, length, &limit.into())
            .or_error()?;
        Ok(self.named(invariant.into()))
    }

    fn named(&self, invariant: std::sync::Arc<Invariant>) -> Hull {
        Hull {
            invariant,
            coordinates: self.proved.coordinates(&self.series.automaton.to_wa()),
        }
    }
}

impl Hull {
    /// The largest dimension of a component.
    pub fn dimension(&self) -> usize {
        self.invariant.dimension
    }

    /// The number of components.
    pub fn length(&self) -> usize {
        self.invariant.length()
    }

    /// The states of the minimal WA, which name the entries of each vector.
    pub fn coordinates(&self) -> &[String] {
        &self.coordinates
    }

    /// Each component, written out when it is reached.
    pub fn components(&self) -> impl Iterator<Item = Component> {
        self.invariant
            .components()
            .map(|space| self.component(&space))
    }

    fn component(&self, space: &Subspace) -> Component {
        let (class, width) = (self.invariant.class, self.coordinates.len());
        let (point, directions) = report::point_and_directions(space, class, width);
        Component {
            point: point.map(numbers),
            directions: directions.into_iter().map(numbers).collect(),
        }
    }

    /// Each component as `wa hull` shows it, such as `span([1, 0])`.
    pub fn bases(&self) -> impl Iterator<Item = String> {
        report::components(&self.invariant, &self.coordinates, ComponentStyle::Bases)
    }

    /// Each component as `wa hull --equations` shows it, such as `q = 0`.
    pub fn equations(&self) -> impl Iterator<Item = String> {
        report::components(
            &self.invariant,
            &self.coordinates,
            ComponentStyle::Equations,
        )
    }
}
