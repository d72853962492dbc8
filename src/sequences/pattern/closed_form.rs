//! A recurrence's solution, as a sum of terms c·kʲ·xᵏ over the roots x of its polynomial.
//!
//! For the roots of one factor, c is a polynomial in x. Its coefficients are unknowns that the
//! first values determine, since the sums of the powers of those roots lie in the field.

use super::PatternRecurrence;
use super::surd::{Surd, common_denominator};
use crate::algebra::{
    Exact, Polynomial, Scalar, SparseVec, Subspace, factors, show_polynomial, show_power,
};
use crate::budget::Budget;
use crate::sequences::error::{Answer, check};
use crate::sequences::linear::{dot, solution};

type Irreducible = Polynomial<Scalar>;

/// The sum of `coefficient`(x)·k^`power`·xᵏ over the roots x of `factor`.
struct Trace<'a> {
    factor: &'a Irreducible,
    power: u32,
    coefficient: Vec<Scalar>,
    /// The sums of the powers of the roots.
    sums: Vec<Scalar>,
}

/// Newton's identities.
fn power_sums(factor: &Irreducible, count: usize, budget: &Budget) -> Answer<Vec<Scalar>> {
    let (degree, coefficients) = (factor.degree(), factor.coefficients());
    let mut sums = vec![Scalar::from(degree as i64)];
    for power in 1..count {
        budget.check()?;
        let mut sum = Scalar::ZERO;
        for back in 1..=power.min(degree) {
            let earlier = match back == power {
                true => &Scalar::from(power as i64),
                false => &sums[power - back],
            };
            sum += &(&coefficients[degree - back] * earlier);
        }
        sums.push(-sum);
    }
    Ok(sums)
}

impl Trace<'_> {
    /// What each coefficient is multiplied by at k.
    fn weights(&self, k: usize) -> impl Iterator<Item = Scalar> {
        let scale = Scalar::from(k as i64).pow(self.power);
        let sums = &self.sums[k..k + self.factor.degree()];
        sums.iter().map(move |sum| sum * &scale)
    }

    /// Each root with its coefficient, if they can be written with square roots.
    fn roots(&self, budget: &Budget) -> Answer<Option<Vec<(Surd, Surd)>>> {
        let roots = match self.factor.coefficients() {
            [constant, _] => vec![Surd::from(-constant)],
            [c, b, _] => {
                let middle = -b.over(&2.into());
                let Some(distance) = Surd::sqrt(&(&(&middle * &middle) - c)) else {
                    return Ok(None);
                };
                let root = |sign: i64| distance.scaled(&sign.into()).plus(&middle.clone().into());
                vec![root(1), root(-1)]
            }
            _ => return Ok(None),
        };
        let at = |root: Surd| {
            let mut coefficient = Surd::default();
            for x in self.coefficient.iter().rev() {
                coefficient = coefficient.times(&root, budget)?.plus(&x.clone().into());
            }
            Ok(Some((coefficient, root)))
        };
        roots.into_iter().map(at).collect()
    }

    /// The value at k, computed from what is written.
    fn value(&self, roots: Option<&[(Surd, Surd)]>, k: usize, budget: &Budget) -> Answer<Surd> {
        let Some(roots) = roots else {
            return Ok(dot(Exact, &self.coefficient, self.weights(k)).into());
        };
        let mut sum = Surd::default();
        for (coefficient, root) in roots {
            sum = sum.plus(&coefficient.times(&root.pow(k as u64, budget)?, budget)?);
        }
        Ok(sum.scaled(&Scalar::from(k as i64).pow(self.power)))
    }
}

/// Fills in the coefficients by elimination, in a cubic number of operations.
fn solve(traces: &mut [Trace], recurrence: &PatternRecurrence, budget: &Budget) -> Answer<()> {
    let order = recurrence.polynomial.degree();
    let mut equations = Subspace::default();
    for k in recurrence.from..recurrence.from + order {
        budget.check()?;
        let weights = traces.iter().flat_map(|trace| trace.weights(k));
        let equation = SparseVec::from_dense(weights.chain([-&recurrence.values[k]]));
        equations.insert(Exact, equation);
    }
    check(
        equations.pivots().eq(0..order),
        "a closed form is not determined",
    )?;
    let solved = solution(&equations, order).unwrap_or_default();
    let mut unknowns = solved.to_dense(order).into_iter();
    for trace in traces {
        trace.coefficient = unknowns.by_ref().take(trace.factor.degree()).collect();
    }
    Ok(())
}

/// The factored polynomial and the formula, with this name for a root.
pub fn show(
    recurrence: &PatternRecurrence,
    root: &str,
    budget: &Budget,
) -> Answer<(String, String)> {
    let mut factors = factors(&recurrence.polynomial, budget)?;
    factors.sort_by_cached_key(|(factor, _)| {
        let constant = factor.coefficients()[0].to_rational();
        let size = constant.as_ref().map(num_traits::Signed::abs);
        (factor.degree(), size, constant)
    });
    let mut traces = Vec::new();
    for (factor, multiplicity) in &factors {
        let sums = power_sums(factor, recurrence.values.len() + factor.degree(), budget)?;
        traces.extend((0..*multiplicity).map(|power| Trace {
            factor,
            power,
            coefficient: Vec::new(),
            sums: sums.clone(),
        }));
    }
    solve(&mut traces, recurrence, budget)?;

    // Both sides obey the recurrence, so they are equal once that many values are.
    let roots = traces.iter().map(|trace| trace.roots(budget));
    let roots = roots.collect::<Answer<Vec<_>>>()?;
    for (k, value) in recurrence.values.iter().enumerate().skip(recurrence.from) {
        budget.check()?;
        let mut sum = Surd::default();
        for (trace, roots) in traces.iter().zip(&roots) {
            sum = sum.plus(&trace.value(roots.as_deref(), k, budget)?);
        }
        check(
            sum.plain().as_ref() == Some(value),
            "a closed form gives a wrong value",
        )?;
    }

    let mut terms = Vec::new();
    for (trace, roots) in traces.iter().zip(&roots) {
        match roots {
            Some(roots) => {
                let present = roots.iter().filter(|root| !root.0.is_zero());
                terms.extend(present.map(|(x, root)| show_term(x, trace.power, root)));
            }
            None if trace.coefficient.iter().all(Scalar::is_zero) => {}
            None => terms.push(show_trace(trace, root)),
        }
    }
    let formula = match terms.join(" + ").replace(" + -", " - ") {
        none if none.is_empty() => "0".into(),
        formula => formula,
    };
    Ok((show_factors(&factors, root), formula))
}

fn show_factors(factors: &[(Irreducible, u32)], variable: &str) -> String {
    let shown = |factor: &Irreducible| show_polynomial(factor.coefficients(), variable);
    let power = |(factor, times): &(Irreducible, u32)| {
        show_power(&format!("({})", shown(factor)), *times as usize)
    };
    match factors {
        [] => "1".into(),
        [(only, 1)] => shown(only),
        _ => factors
            .iter()
            .filter_map(power)
            .collect::<Vec<_>>()
            .join("*"),
    }
}

/// As in `-3*k^2*2^k/4`. The numerator has no sign, and `sum` says whether it needs parentheses.
fn show_product(
    (numerator, sum): (String, bool),
    power: u32,
    last: Option<String>,
    denominator: &Scalar,
) -> String {
    let mut parts: Vec<_> = show_power("k", power as usize)
        .into_iter()
        .chain(last)
        .collect();
    if sum {
        parts.insert(0, format!("({numerator})"));
    } else if numerator != "1" || parts.is_empty() {
        parts.insert(0, numerator);
    }
    match denominator.is_one() {
        true => parts.join("*"),
        false => format!("{}/{denominator}", parts.join("*")),
    }
}

fn show_term(coefficient: &Surd, power: u32, root: &Surd) -> String {
    let (denominator, negative) = (coefficient.denominator(), coefficient.is_negative());
    let sign = Scalar::from(if negative { -1 } else { 1 });
    let whole = coefficient.scaled(&(&sign * &denominator));
    let base = root.to_string();
    let exponential = match base.contains(['-', '+', '*', '/', '^']) {
        true => Some(format!("({base})^k")),
        false => (base != "1").then(|| format!("{base}^k")),
    };
    let numerator = (whole.to_string(), whole.is_compound());
    let sign = if negative { "-" } else { "" };
    format!(
        "{sign}{}",
        show_product(numerator, power, exponential, &denominator)
    )
}

/// As in `sum(x^3 - x - 1 == 0, (x + 2)*x^k/23)`.
fn show_trace(trace: &Trace, root: &str) -> String {
    let denominator = common_denominator(trace.coefficient.iter());
    let whole: Vec<_> = trace.coefficient.iter().map(|x| x * &denominator).collect();
    let numerator = show_polynomial(&whole, root);
    let is_sum = numerator.contains(' ');
    let last = Some(format!("{root}^k"));
    let term = show_product((numerator, is_sum), trace.power, last, &denominator);
    let equation = show_polynomial(trace.factor.coefficients(), root);
    format!("sum({equation} == 0, {term})")
}
