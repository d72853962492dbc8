//! The figures that an analysis has proved. What is unsettled is a range or `None`, never a number.

use serde::Serialize;

/// Proved bounds, both included.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
pub struct Bounds {
    /// The figure is at least this.
    pub min: usize,
    /// The figure is at most this.
    pub max: usize,
}

impl Bounds {
    /// The figure, if the bounds meet.
    pub fn settled(self) -> Option<usize> {
        (self.min == self.max).then_some(self.min)
    }
}

/// Writes `2`, or `2..5` while unsettled.
impl std::fmt::Display for Bounds {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self.settled() {
            Some(figure) => write!(f, "{figure}"),
            None => write!(f, "{}..{}", self.min, self.max),
        }
    }
}

/// The size of the hull of the minimal WA.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
pub struct HullSize {
    /// The largest dimension of a component.
    pub dimension: usize,
    /// The number of components.
    pub length: usize,
}

/// The figures for linear CRAs, or for affine ones.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct ClassReport {
    /// The fewest registers of a CRA for the series.
    pub registers: Bounds,
    /// `None` until the hull is listed.
    pub hull: Option<HullSize>,
}

/// What is proved about a series. It serializes to the keys of `wa analyze --json`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Report {
    /// The number of states of the WA as it was given.
    pub dimension: usize,
    /// The fewest states of a WA for the series.
    pub minimal_dimension: usize,
    /// The figures for linear CRAs.
    pub linear: ClassReport,
    /// The figures for affine CRAs.
    pub affine: ClassReport,
    /// Whether a deterministic WA exists.
    pub sequential: Option<bool>,
    /// Whether a WA exists with at most one accepting path for each word.
    pub unambiguous: Option<bool>,
}

/// The pairs of states and registers that are proved optimal, by rising states.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
pub struct Front {
    /// Each is a number of states and a number of registers.
    pub pairs: Vec<(usize, usize)>,
    /// Whether there is no other.
    pub complete: bool,
}
