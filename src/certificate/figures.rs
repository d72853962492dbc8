//! The certificate of an analysis.

use serde::Serialize;

use super::ambiguity::{AmbiguityProof, Unambiguous};
use super::class::{ClassProof, UpperBounds};
use super::equality::{Minimality, Minimized};
use super::modular::{is_last_resort, with_lucky_prime};
use super::text::RawJson;
use super::{Proved, Subject, too_large};
use crate::budget::{Budget, Stop};
use crate::invariants::{Analysis, Class, ClassReport, Front};

/// The keys of an entry of `wa analyze --json`.
#[derive(Serialize)]
struct FigureClaims<'a> {
    name: &'a str,
    dimension: usize,
    minimal_dimension: usize,
    linear: ClassFigures,
    affine: ClassFigures,
    sequential: Option<bool>,
    unambiguous: Option<bool>,
}

/// The keys of one class, both here and in `wa analyze --json`.
#[derive(Serialize)]
pub struct ClassFigures {
    #[serde(flatten)]
    pub report: ClassReport,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub front: Option<Front>,
}

#[derive(Serialize)]
struct FiguresProof<'a> {
    #[serde(flatten)]
    minimality: Minimality,
    #[serde(flatten)]
    minimized: Minimized,
    linear: RawJson,
    affine: RawJson,
    unambiguous: Option<Unambiguous>,
    ambiguous: Option<AmbiguityProof<'a>>,
}

pub fn prove(
    subject: Subject,
    analysis: &Analysis,
    front: bool,
    budget: &Budget,
) -> Result<Proved, Stop> {
    let wa = subject.automaton.to_wa();
    let minimal = analysis.minimal_wa(&wa);
    let minimized = Minimized::new(subject.automaton, &wa, &minimal, budget)?;
    let unambiguous = Unambiguous::find(analysis, &wa, &minimal, budget)?;
    let upper = |class| UpperBounds::new(analysis, class, front, budget);
    let (linear, affine) = (upper(Class::Linear)?, upper(Class::Affine)?);

    let mut attempts = 0;
    let (minimality, mut linear, mut affine, ambiguous) =
        with_lucky_prime(&wa.signature, |prime| {
            let Some(minimality) = Minimality::new(&minimal, prime, budget)? else {
                return Ok(None);
            };
            let make_do = is_last_resort(&mut attempts);
            let linear = linear.with_members(&wa.signature, prime, make_do, budget)?;
            let affine = affine.with_members(&wa.signature, prime, make_do, budget)?;
            let Some((mut linear, affine)) = linear.zip(affine) else {
                return Ok(None);
            };
            let witness = analysis.ambiguity_witness();
            let found = witness
                .map(|witness| AmbiguityProof::find(witness, &mut linear, &minimal, prime, budget));
            let ambiguous = found.transpose()?.flatten();
            let is_lucky = ambiguous.is_some() == witness.is_some();
            Ok((is_lucky || make_do).then_some((minimality, linear, affine, ambiguous)))
        })?;

    let mut uncertified = Vec::new();
    let mut claim = |proof: &mut ClassProof, budget: &Budget| {
        let claims = ClassFigures {
            front: front.then(|| proof.prove_front(budget)),
            report: proof.report(),
        };
        uncertified.extend(shortfalls(&claims, proof, analysis));
        claims
    };
    let (linear_claims, affine_claims) = (
        claim(&mut linear, &budget.share(2)),
        claim(&mut affine, &budget.most()),
    );
    let registers = linear_claims.report.registers;
    let is_sequential = registers.max <= 1;
    let is_unambiguous = is_sequential || unambiguous.is_some();
    let claims = FigureClaims {
        name: subject.name,
        dimension: wa.states.len(),
        minimal_dimension: minimal.states.len(),
        linear: linear_claims,
        affine: affine_claims,
        sequential: (is_sequential || registers.min > 1).then_some(is_sequential),
        unambiguous: (is_unambiguous || ambiguous.is_some()).then_some(is_unambiguous),
    };
    let report = analysis.report();
    for (property, reported, claimed) in [
        ("sequential", report.sequential, claims.sequential),
        ("unambiguous", report.unambiguous, claims.unambiguous),
    ] {
        if reported.is_some() && claimed.is_none() {
            uncertified.push(too_large(&format!("whether the series is {property}")));
        }
    }
    let proof = FiguresProof {
        minimality,
        minimized,
        linear: linear.written(),
        affine: affine.written(),
        unambiguous,
        ambiguous,
    };
    Ok(Proved::new(&claims, &proof, uncertified))
}

/// What the analysis has proved about a class, and the claims lack.
fn shortfalls(claims: &ClassFigures, proof: &ClassProof, analysis: &Analysis) -> Vec<String> {
    let (class, reported, claimed) = (proof.class(), proof.reported(), claims.report);
    let mut notes = Vec::new();
    if claimed.registers.min < reported.registers.min {
        notes.push(format!(
            "the lower bound {} on the {class} registers",
            reported.registers.min
        ));
    }
    if claimed.registers.max > reported.registers.max {
        notes.push(format!(
            "the upper bound {} on the {class} registers",
            reported.registers.max
        ));
    }
    if claimed.hull.is_none() && reported.hull.is_some() {
        notes.push(format!("the {class} hull"));
    }
    if let Some(claimed) = &claims.front {
        let reported = analysis.front(class);
        let missing = reported
            .pairs
            .iter()
            .filter(|pair| !claimed.pairs.contains(pair));
        notes.extend(
            missing.map(|(n, k)| format!("the optimality of [{n}, {k}] in the {class} front")),
        );
        if reported.complete && !claimed.complete {
            notes.push(format!("the completeness of the {class} front"));
        }
    }
    notes.iter().map(|note| too_large(note)).collect()
}
