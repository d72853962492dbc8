//! The components of a hull, or of another invariant.

use std::borrow::Cow;
use std::sync::Arc;

use super::error::{IntoError, OrError};
use super::number::numbers;
use super::{Analysis, Error, Number, Series};
use crate::algebra::Subspace;
use crate::automata::Automaton;
use crate::budget::{Budget, Stop};
use crate::invariants::{self, Class, Goal, Invariant};
use crate::report::{self, ComponentStyle};
use crate::syntax::show_name;

/// A finite union of subspaces that holds every vector that an automaton reaches.
#[derive(Clone, Debug)]
pub struct Hull {
    class: Class,
    spaces: HullSpaces,
    coordinates: Vec<String>,
}

#[derive(Clone, Debug)]
enum HullSpaces {
    OfWa(Arc<Invariant>),
    /// Each state of a CRA, with the components of its registers' values.
    OfCra(Vec<(String, Vec<Subspace>)>),
}

/// The set `point` + span(`directions`).
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Component {
    /// `None` in a linear hull.
    pub point: Option<Vec<Number>>,
    /// A basis, in echelon form.
    pub directions: Vec<Vec<Number>>,
    /// In the hull of a CRA as written, the state in which the registers take these values.
    pub state: Option<String>,
}

impl Series {
    /// The hull of the automaton as it stands, without minimizing it. For a CRA it is that of the
    /// registers' values, state by state. The outputs play no part.
    pub fn hull_as_written(&self, class: Class, limit: impl Into<Budget>) -> Result<Hull, Error> {
        let budget = limit.into();
        let unsettled = |stop: Stop| {
            stop.variant()(format!(
                "the {class} hull as written is not settled: {stop}"
            ))
        };
        let (spaces, coordinates) = match &*self.automaton {
            Automaton::Wa(wa) => {
                let hull = invariants::hull_as_written(&wa.representation, class, &budget);
                (HullSpaces::OfWa(hull.map_err(unsettled)?), &wa.states)
            }
            Automaton::Cra(cra) => {
                let hulls = invariants::register_hulls(cra, class, &budget).map_err(unsettled)?;
                let by_state = cra.states.iter().cloned().zip(hulls);
                (HullSpaces::OfCra(by_state.collect()), &cra.registers)
            }
        };
        Ok(Hull {
            class,
            spaces,
            coordinates: coordinates.clone(),
        })
    }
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

    fn named(&self, invariant: Arc<Invariant>) -> Hull {
        Hull {
            class: invariant.class,
            spaces: HullSpaces::OfWa(invariant),
            coordinates: self.proved.coordinates(&self.series.automaton.to_wa()),
        }
    }
}

impl Hull {
    /// The largest dimension of a component.
    pub fn dimension(&self) -> usize {
        match &self.spaces {
            HullSpaces::OfWa(invariant) => invariant.dimension,
            HullSpaces::OfCra(_) => {
                let largest = self.spaces().map(|(_, space)| space.dimension()).max();
                largest.expect("the first state is reached") - self.class.constants()
            }
        }
    }

    /// The number of components.
    pub fn length(&self) -> usize {
        match &self.spaces {
            HullSpaces::OfWa(invariant) => invariant.length(),
            HullSpaces::OfCra(_) => self.spaces().count(),
        }
    }

    /// What the entries of each vector are: the states of the minimal WA, or for a hull as written
    /// the automaton's own states or registers.
    pub fn coordinates(&self) -> &[String] {
        &self.coordinates
    }

    /// Each component, written out when it is reached.
    pub fn components(&self) -> impl Iterator<Item = Component> {
        self.spaces().map(|(state, space)| {
            let (point, directions) =
                report::point_and_directions(&space, self.class, self.coordinates.len());
            Component {
                point: point.map(numbers),
                directions: directions.into_iter().map(numbers).collect(),
                state: state.map(str::to_owned),
            }
        })
    }

    /// Each component as `wa hull` shows it, such as `span([1, 0])`.
    pub fn bases(&self) -> impl Iterator<Item = String> {
        self.lines(ComponentStyle::Bases)
    }

    /// Each component as `wa hull --equations` shows it, such as `q = 0`.
    pub fn equations(&self) -> impl Iterator<Item = String> {
        self.lines(ComponentStyle::Equations)
    }

    /// Each component, after its state if it has one.
    fn spaces(
        &self,
    ) -> Box<dyn Iterator<Item = (Option<&str>, Cow<'_, Subspace>)> + Send + Sync + '_> {
        match &self.spaces {
            HullSpaces::OfWa(invariant) => {
                Box::new(invariant.components().map(|space| (None, space)))
            }
            HullSpaces::OfCra(states) => Box::new(states.iter().flat_map(|(state, spaces)| {
                spaces
                    .iter()
                    .map(|space| (Some(state.as_str()), Cow::Borrowed(space)))
            })),
        }
    }

    fn lines(&self, style: ComponentStyle) -> Box<dyn Iterator<Item = String> + Send + Sync + '_> {
        let (class, names) = (self.class, &self.coordinates);
        if let HullSpaces::OfWa(invariant) = &self.spaces {
            return Box::new(report::components(invariant, names, style));
        }
        Box::new(self.spaces().map(move |(state, space)| {
            let values = match style {
                ComponentStyle::Bases => report::basis(&space, class, names.len()),
                ComponentStyle::Equations => report::register_equations(&space, class, names),
            };
            format!("{}: {values}", show_name(state.unwrap_or_default()))
        }))
    }
}
