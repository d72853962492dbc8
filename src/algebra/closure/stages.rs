//! The closure modulo one prime, by whichever of three methods suits the system.
//!
//! Sparse elimination goes first, for as long as it has cost less than another method would have.
//! Lanczos's method follows if the matrices are sparse, and serves if the closure is nearly the whole
//! space. Dense elimination takes the rest. The choice changes the time alone: each method finds
//! only vectors of the closure, and a reduced echelon basis is unique.

use super::elimination::Elimination;
use super::krylov::BlockKrylov;
use super::lanczos::{Lanczos, LanczosEnd};
use super::memory_limit;
use super::operator::factor_count;
use super::reduction::{ModularBasis, ReducedSystem};
use crate::budget::{Budget, Stop};

/// The entries that sparse elimination touches between two looks at the budget.
const SLICE: u64 = 1 << 17;

/// The runs of Lanczos's method that may break down. Each does with a chance of about n/p.
const BREAKDOWNS_TOLERATED: u64 = 8;

/// The equations that a first run of Lanczos's method can find. Random automata seldom have more.
const FIRST_EQUATIONS: usize = 3;

/// Past one equation for so many dimensions, dense elimination is as quick as Lanczos's method.
const DIMENSIONS_PER_EQUATION: usize = 8;

/// The estimated cost, about 30 ms, from which a closure without a sparse basis counts as costly.
const COSTLY: f64 = (1 << 22) as f64;

/// Matrices with this share of non-zero entries go to dense elimination at once.
const DENSE_SHARE: f64 = 0.5;

/// Where a closure starts. The method that served for one prime is likely to serve for the next.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Method {
    Sparse,
    Lanczos { equations: usize },
    Dense,
}

enum Stage {
    Sparse(Box<Elimination>),
    Lanczos(Box<Lanczos>),
    Dense(Box<BlockKrylov>),
}

/// Estimates of the time to reach a rank, in the time that sparse elimination takes for one entry.
struct Costs {
    dimension: f64,
    entries: f64,
    factors: f64,
}

impl Costs {
    fn dense(&self, rank: f64) -> f64 {
        rank * (self.entries + self.dimension * (16.0 + rank / 8.0)) / 16.0
    }

    fn lanczos(&self, rank: f64) -> f64 {
        rank * self.factors * (self.entries + self.dimension) / 8.0
    }

    /// Lanczos's method must be far quicker, since it may run twice or in vain.
    fn favour_lanczos(&self) -> bool {
        4.0 * self.lanczos(self.dimension) < self.dense(self.dimension)
    }

    /// The work that sparse elimination may have done at a rank. It has a head start, since its
    /// first vectors are among its longest.
    fn allowance(&self, rank: usize, lanczos_is_next: bool) -> u64 {
        let rank = rank as f64 + (self.dimension / 16.0).max(8.0);
        if lanczos_is_next {
            self.lanczos(rank).min(self.dense(rank)) as u64
        } else {
            self.dense(rank) as u64
        }
    }
}

pub struct Stages {
    reduced: ReducedSystem,
    stage: Stage,
    /// The sparse elimination, while Lanczos's method is tried.
    set_aside: Option<Box<Elimination>>,
    costs: Costs,
    lanczos_is_next: bool,
    breakdowns: u64,
    method: Method,
    best_rank: usize,
}

impl Stages {
    pub fn new(reduced: ReducedSystem, method: Method, budget: &Budget) -> Result<Self, Stop> {
        let costs = Costs {
            dimension: reduced.dimension as f64,
            entries: reduced.entries() as f64,
            factors: factor_count(&reduced) as f64,
        };
        let cells = reduced.matrices.len() as f64 * costs.dimension.powi(2);
        let method = if costs.entries > DENSE_SHARE * cells {
            Method::Dense
        } else {
            method
        };
        let stage = match method {
            Method::Sparse => Stage::Sparse(Box::new(Elimination::new(&reduced))),
            Method::Lanczos { equations } => lanczos_stage(&reduced, 0, equations),
            Method::Dense => Stage::Dense(Box::new(BlockKrylov::from_starts(&reduced, budget)?)),
        };
        Ok(Self {
            reduced,
            stage,
            set_aside: None,
            lanczos_is_next: costs.favour_lanczos(),
            costs,
            breakdowns: 0,
            method,
            best_rank: 0,
        })
    }

    /// A lower bound on the closure's dimension, which never falls.
    pub fn rank(&self) -> usize {
        self.best_rank
    }

    /// Whether the basis has filled, and the rank so far has taken a noticeable time.
    pub fn is_costly(&self) -> bool {
        match &self.stage {
            Stage::Sparse(_) => false,
            Stage::Lanczos(_) => self.costs.lanczos(self.best_rank as f64) > COSTLY,
            Stage::Dense(_) => self.costs.dense(self.best_rank as f64) > COSTLY,
        }
    }

    /// The method that has served.
    pub fn method(&self) -> Method {
        self.method
    }

    /// Does a little work. Returns false once the closure seems complete.
    pub fn advance(&mut self, budget: &Budget) -> Result<bool, Stop> {
        budget.check()?;
        if self.best_rank == self.reduced.dimension {
            return Ok(false);
        }
        match &mut self.stage {
            Stage::Sparse(sparse) => {
                let allowance = |rank| self.costs.allowance(rank, self.lanczos_is_next);
                let is_complete = sparse.run(allowance(sparse.rank()).min(sparse.work() + SLICE));
                self.best_rank = self.best_rank.max(sparse.rank());
                if is_complete || self.best_rank == self.reduced.dimension {
                    return Ok(false);
                }
                let is_full = sparse.bytes() > memory_limit(budget);
                if is_full || sparse.work() >= allowance(sparse.rank()) {
                    self.leave_sparse(is_full, budget)?;
                }
            }
            Stage::Lanczos(lanczos) => {
                let end = lanczos.advance();
                self.best_rank = self.best_rank.max(lanczos.rank());
                let missing = self.reduced.dimension - lanczos.rank();
                if let Some(end) = end.filter(|_| missing > 0) {
                    self.leave_lanczos(end, missing, budget)?;
                }
            }
            Stage::Dense(krylov) => {
                let has_grown = krylov.advance(budget)?;
                self.best_rank = self.best_rank.max(krylov.rank());
                return Ok(has_grown);
            }
        }
        Ok(true)
    }

    /// The basis, once `advance` has returned false short of the whole space.
    pub fn into_basis(self) -> ModularBasis {
        match self.stage {
            Stage::Sparse(sparse) => sparse.into_basis(),
            Stage::Dense(krylov) => krylov.basis(),
            Stage::Lanczos(_) => unreachable!("Lanczos's method ends only on the whole space"),
        }
    }

    fn leave_sparse(&mut self, is_full: bool, budget: &Budget) -> Result<(), Stop> {
        if !std::mem::take(&mut self.lanczos_is_next) {
            return self.start_dense(budget);
        }
        let lanczos = lanczos_stage(&self.reduced, 0, FIRST_EQUATIONS);
        if let Stage::Sparse(sparse) = std::mem::replace(&mut self.stage, lanczos) {
            self.set_aside = (!is_full).then_some(sparse);
        }
        Ok(())
    }

    /// Goes on from a run whose rows are `missing` dimensions short of the whole space.
    fn leave_lanczos(
        &mut self,
        end: LanczosEnd,
        missing: usize,
        budget: &Budget,
    ) -> Result<(), Stop> {
        let Stage::Lanczos(lanczos) = &self.stage else {
            return Ok(());
        };
        let (dimension, capacity) = (self.reduced.dimension, lanczos.capacity());
        // With one to spare, the equations are too few only with a chance of 1/p².
        let equations = missing + 1;
        let is_worth_a_run = missing <= dimension / DIMENSIONS_PER_EQUATION
            && equations.saturating_mul(dimension) <= memory_limit(budget) / (2 * size_of::<f64>());
        if end == LanczosEnd::Breakdown && self.breakdowns < BREAKDOWNS_TOLERATED {
            self.breakdowns += 1;
            self.stage = lanczos_stage(&self.reduced, self.breakdowns, capacity);
        } else if let Some(span) = lanczos.span() {
            self.method = Method::Lanczos {
                equations: capacity,
            };
            self.set_aside = None;
            let krylov = BlockKrylov::from_part(&self.reduced, span, budget)?;
            self.stage = Stage::Dense(Box::new(krylov));
        } else if equations > capacity && is_worth_a_run {
            self.stage = lanczos_stage(&self.reduced, self.breakdowns, equations);
        } else if let Some(sparse) = self.set_aside.take() {
            self.stage = Stage::Sparse(sparse);
        } else {
            self.start_dense(budget)?;
        }
        Ok(())
    }

    fn start_dense(&mut self, budget: &Budget) -> Result<(), Stop> {
        self.method = Method::Dense;
        self.stage = Stage::Dense(Box::new(BlockKrylov::from_starts(&self.reduced, budget)?));
        Ok(())
    }
}

fn lanczos_stage(reduced: &ReducedSystem, attempt: u64, equations: usize) -> Stage {
    let seed = reduced.floats.field.prime() << 8 | attempt;
    Stage::Lanczos(Box::new(Lanczos::new(reduced, seed, equations)))
}
