//! The analysis of one series. Automata that differ only in their names share it.

use std::hash::{Hash, Hasher};
use std::sync::{Arc, Mutex, OnceLock};
use std::time::Duration;

use super::cache_table::CacheTable;
use super::lock::lock;
use super::pass::{Pass, PassHistory};
use crate::api::findings::leading_zeros;
use crate::automata::{Automaton, Cra, Numeration, Representation, Signature, Wa};
use crate::budget::{Budget, Stop};
use crate::invariants::{Analysis, Class, Goal, Report};

/// What a request may spend on the search for each trade-off.
const EXPLORATION_BUDGET: Duration = Duration::from_millis(250);
/// The search for each trade-off gets the time of a save divided by this.
const FRONT_SHARE: u32 = 10;

/// An automaton, with the WA that stands for it in the analysis.
#[derive(Clone)]
pub(super) struct Model {
    pub automaton: Arc<Automaton>,
    as_wa: Arc<Automaton>,
}

impl Model {
    pub fn wa(&self) -> &Wa {
        match &*self.as_wa {
            Automaton::Wa(wa) => wa,
            Automaton::Cra(_) => unreachable!("`CachedSeries::new` converts every CRA"),
        }
    }

    pub fn cra(&self) -> Option<&Cra> {
        match &*self.automaton {
            Automaton::Cra(cra) => Some(cra),
            Automaton::Wa(_) => None,
        }
    }

    /// The system of each track, or nothing unless every track has one.
    pub fn systems(&self) -> Vec<&Numeration> {
        let tracks = self.wa().signature.numeration.iter();
        Option::from_iter(tracks.map(Option::as_ref)).unwrap_or_default()
    }
}

/// An automaton, and the analysis that it shares with all that differ from it only in names.
#[derive(Clone)]
pub(super) struct CachedSeries {
    pub model: Model,
    pub analysis: Arc<CachedAnalysis>,
}

impl CachedSeries {
    pub fn new(
        automaton: Arc<Automaton>,
        analyses: &CacheTable<AnalysisKey, CachedAnalysis>,
    ) -> Self {
        let as_wa = match &*automaton {
            Automaton::Wa(_) => automaton.clone(),
            Automaton::Cra(cra) => Arc::new(Automaton::Wa(cra.to_wa())),
        };
        let model = Model { automaton, as_wa };
        let analysis = CachedAnalysis {
            model: model.clone(),
            history: PassHistory::default(),
            latest: Mutex::default(),
            known: Mutex::new(Err(None)),
            leading_zeros: OnceLock::new(),
        };
        let analysis = analyses.share(AnalysisKey(model.clone()), analysis, |_| true);
        Self { model, analysis }
    }

    /// The id of the automaton: the same as last time if even its names are the same, else `fresh`.
    pub fn identify(&self, fresh: u64) -> u64 {
        let mut latest = lock(&self.analysis.latest);
        match &*latest {
            Some((automaton, id)) if *automaton == self.model.automaton => *id,
            _ => latest.insert((self.model.automaton.clone(), fresh)).1,
        }
    }
}

pub(super) struct AnalysisKey(Model);

impl AnalysisKey {
    /// A CRA's size counts because it gives a bound, and the field because its scalars print with
    /// the name of its generator.
    fn parts(&self) -> (&Representation, Option<(usize, usize)>, Option<String>) {
        let wa = self.0.wa();
        let size = self
            .0
            .cra()
            .map(|cra| (cra.states.len(), cra.registers.len()));
        (
            &wa.representation,
            size,
            wa.signature.field.as_ref().map(ToString::to_string),
        )
    }

    /// With a numeration system the letters are digits, so their names matter too.
    fn digits(&self) -> Option<&Signature> {
        Some(&self.0.wa().signature).filter(|signature| !signature.numeration.is_empty())
    }
}

impl Hash for AnalysisKey {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        self.parts().hash(hasher);
    }
}

impl PartialEq for AnalysisKey {
    fn eq(&self, other: &Self) -> bool {
        self.parts() == other.parts() && self.digits() == other.digits()
    }
}

impl Eq for AnalysisKey {}

#[derive(Clone)]
struct BestAnalysis {
    analysis: Analysis,
    /// Whether the search for the trade-offs has had its time.
    explored: bool,
}

pub(super) struct CachedAnalysis {
    model: Model,
    /// Findings are shown only for a series that the user has saved.
    pub history: PassHistory,
    /// The automaton that last asked for an id, and that id.
    latest: Mutex<Option<(Arc<Automaton>, u64)>>,
    /// The best analysis so far. Until there is one, why the minimization stopped, if it was tried.
    known: Mutex<Result<BestAnalysis, Option<Stop>>>,
    /// The finding that leading zeros change its values, or `None` once it is proved that they do
    /// not.
    pub leading_zeros: OnceLock<Option<String>>,
}

impl CachedAnalysis {
    pub fn so_far(&self) -> Option<Analysis> {
        lock(&self.known)
            .as_ref()
            .ok()
            .map(|known| known.analysis.clone())
    }

    pub fn report(&self) -> Option<Report> {
        Some(lock(&self.known).as_ref().ok()?.analysis.report())
    }

    /// Whether more time could change the hint.
    #[cfg(feature = "lsp")]
    pub fn is_open(&self) -> bool {
        self.report().is_none_or(|report| {
            report.linear.hull.is_none() || report.affine.registers.settled().is_none()
        })
    }

    /// Roughly the number of scalars that it holds.
    pub fn scalars(&self) -> usize {
        let in_hulls = self.report().map_or(0, |report| {
            let hulls = [report.linear.hull, report.affine.hull]
                .into_iter()
                .flatten();
            let vectors = hulls.map(|hull| hull.length.saturating_mul(hull.dimension + 1));
            vectors
                .sum::<usize>()
                .saturating_mul(report.minimal_dimension)
        });
        self.model.wa().representation.nonzeros() + in_hulls
    }

    /// Why there is no analysis.
    pub fn obstacle(&self) -> String {
        match &*lock(&self.known) {
            Err(Some(stop)) => format!("The minimization did not end: {stop}."),
            _ => "It has not been analyzed.".into(),
        }
    }

    /// The analysis so far, or a new one.
    pub fn start(&self, budget: &Budget) -> Result<Analysis, Stop> {
        if let Some(analysis) = self.so_far() {
            return Ok(analysis);
        }
        let started = Analysis::of(&self.model.automaton, self.model.wa(), budget);
        let mut known = lock(&self.known);
        if known.is_err() {
            let first = started.clone().map_err(Some);
            *known = first.map(|analysis| BestAnalysis {
                analysis,
                explored: false,
            });
        }
        started
    }

    /// Runs one pass. Returns the latest pass that now has nothing left to do, if there is one.
    pub fn advance(&self, pass: Pass, allowance: Duration, budget: &Budget) -> Option<Pass> {
        if self.history.is_saved() {
            self.seek_leading_zeros(&budget.share(2));
        }
        let mut analysis = match self.start(budget) {
            Ok(analysis) => analysis,
            Err(stop) => {
                return matches!(stop, Stop::TooLarge(_) | Stop::Internal(_)).then_some(Pass::Save);
            }
        };
        let saving = pass == Pass::Save;
        self.narrow(
            &mut analysis,
            if saving { Goal::Report } else { Goal::Hint },
            budget,
        );
        if saving && budget.check().is_ok() {
            self.explore(analysis, allowance / FRONT_SHARE, budget);
        }
        // The last pass never counts as finished, since more time could find more trade-offs.
        (!saving && budget.check().is_ok()).then_some(Pass::Typing)
    }

    fn seek_leading_zeros(&self, budget: &Budget) {
        if self.leading_zeros.get().is_none() && !self.model.systems().is_empty() {
            let finding = leading_zeros(self.model.wa(), budget);
            if finding.is_some() || budget.check().is_ok() {
                self.leading_zeros.set(finding).ok();
            }
        }
    }

    pub fn narrow(&self, analysis: &mut Analysis, goal: Goal, budget: &Budget) {
        analysis.settle(goal, budget);
        if let Ok(known) = &mut *lock(&self.known)
            && is_sharper(analysis, &known.analysis)
        {
            *known = BestAnalysis {
                analysis: analysis.clone(),
                explored: false,
            };
        }
    }

    /// The analysis with its trade-offs, which are searched for once and briefly.
    pub fn explored(&self, budget: &Budget) -> Option<Analysis> {
        let known = lock(&self.known).clone().ok()?;
        Some(match known.explored {
            true => known.analysis,
            false => {
                let mut analysis = known.analysis;
                // With analysis on saving only, a request may be the first to look at it.
                if !self.history.was_tried(Pass::First) {
                    analysis.settle(Goal::Hint, &budget.at_most(EXPLORATION_BUDGET));
                }
                self.explore(analysis, EXPLORATION_BUDGET, budget)
            }
        })
    }

    fn explore(&self, mut analysis: Analysis, time: Duration, budget: &Budget) -> Analysis {
        for class in [Class::Linear, Class::Affine] {
            analysis.settle(Goal::Front(class), &budget.at_most(time));
        }
        if let Ok(known) = &mut *lock(&self.known)
            && !is_sharper(&known.analysis, &analysis)
        {
            *known = BestAnalysis {
                analysis: analysis.clone(),
                explored: budget.check().is_ok(),
            };
        }
        analysis
    }
}

/// Several threads narrow copies of one analysis, and the copy that knows most is kept.
fn is_sharper(analysis: &Analysis, other: &Analysis) -> bool {
    let doubt = |analysis: &Analysis| {
        let report = analysis.report();
        let classes = [&report.linear, &report.affine];
        let gaps: usize = classes
            .iter()
            .map(|c| c.registers.max - c.registers.min)
            .sum();
        let hulls = classes.iter().filter(|class| class.hull.is_none()).count();
        let pairs = [Class::Linear, Class::Affine].map(|class| analysis.front(class).pairs.len());
        (
            gaps,
            hulls,
            report.unambiguous.is_none(),
            std::cmp::Reverse(pairs),
        )
    };
    doubt(analysis) < doubt(other)
}
