//! One letter: an upper bound on the registers that needs no list of components.
//!
//! Let T(m) be the span of the u·M^(mk) with mk ≥ d. The lines of the first vectors and the images
//! of T(n) form an invariant, for any n. The n that matters can be far too large for exact powers.
//! But T(n) lies in T(m) for each divisor m of n, and a few small m cut it out.

use num_bigint::BigUint;

use super::cyclic::{Exponent, Krylov, Powers};
use crate::algebra::closure::LinearSystem;
use crate::algebra::{Exact, Modular, SparseMatrix, Subspace, try_power};
use crate::budget::{Budget, Stop};
use crate::invariants::dynamics::Dynamics;
use crate::invariants::effort::Effort;

/// The work of passing over a stride, for each coefficient of xᵐ.
const SHIFT_WORK: usize = 8;

/// A proved upper bound on the registers of a series with one letter.
#[derive(Clone, Debug)]
pub struct Periodic {
    pub registers: usize,
    /// The m for which the spans T(m) have so small an intersection.
    pub strides: Vec<usize>,
    /// A common multiple of the strides, and the length of the hull's cycle if the prime is lucky.
    pub period: BigUint,
}

impl Periodic {
    /// Chooses the strides modulo a prime, and then computes their spans exactly.
    pub(in crate::invariants) fn find(
        dynamics: &Dynamics,
        modular: &Modular,
        effort: &mut Effort,
    ) -> Result<Self, Stop> {
        let (strides, period) = choose_strides(dynamics, modular, effort)?;
        // A prime can only lower the rank of the equations, and so only weaken the bound.
        let (field, mut equations) = (modular.field(), Subspace::default());
        for stride in &strides {
            let space = stride_space(dynamics, *stride, effort.budget)?;
            for equation in space.equations(Exact, dynamics.dimension) {
                effort.budget.check()?;
                equations.insert(field, modular.sparse(&equation.normalized(Exact)));
            }
        }
        let dimension = (dynamics.dimension - equations.dimension()).max(1);
        Ok(Self {
            registers: dimension - dynamics.class.constants(),
            strides,
            period,
        })
    }
}

/// Takes the divisors m of the period in turn, and keeps those whose T(m) narrows the intersection.
/// It is enough to go up to the largest order of a ratio of two eigenvalues, at O(d³) for each m.
fn choose_strides(
    dynamics: &Dynamics,
    modular: &Modular,
    effort: &mut Effort,
) -> Result<(Vec<usize>, BigUint), Stop> {
    let (field, exponent) = (modular.field(), Exponent::new(dynamics.dimension, dynamics));
    let krylov = Krylov::new(modular, modular.dense(&dynamics.start), &[0], effort)?;
    let powers = Powers::new(field, krylov.relation, &exponent, effort)?;
    let (period, degree) = (powers.period(&exponent, effort)?, powers.ring.degree());
    let (mut strides, mut equations) = (Vec::new(), Subspace::default());
    let (mut stride, mut power) = (0, powers.ring.one());
    while strides.is_empty() || equations.dimension() + powers.span.dimension() < degree {
        effort.spend(SHIFT_WORK * degree)?;
        stride += 1;
        powers.ring.shift(&mut power);
        if &period % stride != BigUint::ZERO {
            continue;
        }
        let before = equations.dimension();
        let span = powers.span_by(&power, effort)?.into_subspace(field);
        for equation in span.equations(field, degree) {
            effort.spend(degree * (1 + equations.dimension()))?;
            equations.insert(field, equation);
        }
        if strides.is_empty() || equations.dimension() > before {
            strides.push(stride);
        }
    }
    Ok((strides, period))
}

/// The exact T(stride).
pub fn stride_space(dynamics: &Dynamics, stride: usize, budget: &Budget) -> Result<Subspace, Stop> {
    let matrices = [power(&dynamics.matrices[0], stride, budget)?];
    let mut start = dynamics.start.clone();
    for _ in 0..dynamics.dimension.div_ceil(stride) {
        budget.check()?;
        start = start.times(Exact, &matrices[0]);
    }
    let system = LinearSystem {
        starts: &[start],
        matrices: &matrices,
        ..dynamics.system()
    };
    system.closure(budget)
}

fn power(base: &SparseMatrix, exponent: usize, budget: &Budget) -> Result<SparseMatrix, Stop> {
    let product = |left: &SparseMatrix, right: &SparseMatrix| {
        let mut rows = Vec::with_capacity(left.rows());
        for row in 0..left.rows() {
            budget.check()?;
            rows.push(left.row_vector(row).times(Exact, right));
        }
        Ok::<_, Stop>(SparseMatrix::from_rows(right.columns(), rows))
    };
    let identity = SparseMatrix::identity(base.rows());
    try_power(identity, base, exponent as u64, product)
}
