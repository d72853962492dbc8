//! What is proved about one series, and the work that narrows it.

use super::error::OrError;
use super::{Error, Series};
use crate::budget::{Budget, Stop};
use crate::invariants::{self, Class, Front, Goal, Report};
use crate::report::{self, Reason};

/// The minimal WA of a series, and bounds that only narrow. Later questions reuse the work of
/// earlier ones. It clones cheaply.
///
/// ```
/// # use std::time::Duration;
/// use wa::{Class, Series};
/// let limit = Duration::from_secs(60);
/// let mut analysis = Series::open("examples/even_powers.wa", Some("even_powers"), limit)?.analysis(limit)?;
/// analysis.settle_fronts(limit)?;
/// assert_eq!(analysis.front(Class::Linear).pairs, [(1, 2), (2, 1)]);
/// assert_eq!(analysis.hull(Class::Linear, limit)?.components().count(), 2);
/// # Ok::<(), wa::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Analysis {
    pub(super) series: Series,
    pub(crate) proved: invariants::Analysis,
}

impl Series {
    /// Minimizes the series, which takes time cubic in the dimension at worst, and does no more
    /// yet.
    pub fn analysis(&self, limit: impl Into<Budget>) -> Result<Analysis, Error> {
        let proved =
            invariants::Analysis::of(&self.automaton, &self.automaton.to_wa(), &limit.into());
        Ok(self.resume(proved.or_error()?))
    }

    /// Goes on from `proved`, an analysis of this series or of one that differs only in names.
    pub(crate) fn resume(&self, proved: invariants::Analysis) -> Analysis {
        Analysis {
            series: self.clone(),
            proved,
        }
    }

    /// The proved figures. It fails only if minimization does not end; after that, a limit only
    /// widens the bounds. Listing a hull can take time doubly exponential in the dimension.
    pub fn analyze(&self, limit: impl Into<Budget>) -> Result<Report, Error> {
        let budget = limit.into();
        let mut analysis = self.analysis(&budget)?;
        analysis.settle(budget)?;
        Ok(analysis.report())
    }
}

impl Analysis {
    /// Works on the report until it is settled or the limit is reached, which is no error.
    pub fn settle(&mut self, limit: impl Into<Budget>) -> Result<(), Error> {
        self.pursue(vec![Goal::Report], &limit.into())
    }

    /// The same for the report and both fronts. The search is exponential in the states.
    pub fn settle_fronts(&mut self, limit: impl Into<Budget>) -> Result<(), Error> {
        let goals = vec![
            Goal::Report,
            Goal::Front(Class::Linear),
            Goal::Front(Class::Affine),
        ];
        self.pursue(goals, &limit.into())
    }

    pub(super) fn pursue(&mut self, mut goals: Vec<Goal>, budget: &Budget) -> Result<(), Error> {
        let mut checked = Ok(());
        budget.in_turns(&mut goals, |goal, share| {
            self.proved.settle(*goal, share);
            if let Some(internal @ Stop::Internal(_)) = self.proved.stop() {
                checked = Err(internal.clone());
            }
        });
        checked.or_error()
    }

    /// The figures that are proved so far.
    pub fn report(&self) -> Report {
        self.proved.report()
    }

    /// The pairs of states and registers that are proved optimal so far.
    pub fn front(&self, class: Class) -> Front {
        self.proved.front(class)
    }

    /// The grounds for each figure, in words.
    pub fn explain(&self) -> Vec<Reason> {
        report::explain(&self.proved, &self.series.automaton.to_wa())
    }
}
