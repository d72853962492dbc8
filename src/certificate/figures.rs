//! The certificate of an analysis.

use rustc_hash::FxHashSet;
use serde::Serialize;

use super::class::{ClassProof, Upper, is_listable};
use super::equality::{Link, Minimality, Minimized, Side};
use super::members::Members;
use super::modular::{Action, Prime, is_last_resort, with_lucky_prime};
use super::text::{self, Raw};
use super::{Proved, Subject, too_large};
use crate::algebra::{SparseMatrix, SparseVec};
use crate::automata::{Wa, Word};
use crate::budget::{Budget, Stop};
use crate::invariants::{Analysis, Class, ClassReport, Factor, Front};

/// The keys of an entry of `wa analyze --json`.
#[derive(Serialize)]
struct Claims<'a> {
    name: &'a str,
    dimension: usize,
    minimal_dimension: usize,
    linear: ClassClaims,
    affine: ClassClaims,
    sequential: Option<bool>,
    unambiguous: Option<bool>,
}

#[derive(Serialize)]
struct ClassClaims {
    #[serde(flatten)]
    report: ClassReport,
    #[serde(skip_serializing_if = "Option::is_none")]
    front: Option<Front>,
}

#[derive(Serialize)]
struct Proof<'a> {
    #[serde(flatten)]
    minimality: Minimality,
    #[serde(flatten)]
    minimized: Minimized,
    linear: Raw,
    affine: Raw,
    unambiguous: Option<Unambiguous>,
    ambiguous: Option<Directions<'a>>,
}

/// An unambiguous WA, linked to the minimal one.
#[derive(Serialize)]
struct Unambiguous {
    automaton: Raw,
    link: Link,
}

/// Suffixes that read a member in too many directions.
#[derive(Serialize)]
struct Directions<'a> {
    member: usize,
    suffixes: &'a [Word],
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
    let unambiguous = unambiguous_wa(analysis, &wa, &minimal, budget)?;
    let upper = |class| Upper::new(analysis, class, front, budget);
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
            let excess = analysis.ambiguity_witness();
            let found = excess.map(|excess| {
                directions(
                    &excess.suffixes,
                    analysis.lower_witness(Class::Linear),
                    &mut linear,
                    &minimal,
                    prime,
                    budget,
                )
            });
            let ambiguous = found.transpose()?.flatten();
            let is_lucky = ambiguous.is_some() == excess.is_some();
            Ok((is_lucky || make_do).then_some((minimality, linear, affine, ambiguous)))
        })?;

    let mut uncertified = Vec::new();
    let mut claim = |proof: &mut ClassProof, budget: &Budget| {
        let claims = ClassClaims {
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
    let claims = Claims {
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
    let proof = Proof {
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
fn shortfalls(claims: &ClassClaims, proof: &ClassProof, analysis: &Analysis) -> Vec<String> {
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

/// An unambiguous WA for a series that has one and is not known to be sequential.
fn unambiguous_wa(
    analysis: &Analysis,
    wa: &Wa,
    minimal: &Wa,
    budget: &Budget,
) -> Result<Option<Unambiguous>, Stop> {
    let report = analysis.report();
    let invariant = analysis
        .hull(Class::Linear)
        .unwrap_or(analysis.upper_witness(Class::Linear));
    if report.unambiguous != Some(true)
        || report.sequential == Some(true)
        || !is_listable(invariant)
    {
        return Ok(None);
    }
    let Ok(witness) = analysis.clone().unambiguous_wa(wa, budget) else {
        return budget.check().map(|()| None);
    };
    Ok(Some(Unambiguous {
        automaton: text::wa("unambiguous", &witness),
        link: Link::new(&witness, minimal, Side::Sparse, budget)?,
    }))
}

/// A member on which the suffixes of an excess keep enough directions modulo the prime. If there is none yet,
/// `derivation` leads to one.
fn directions<'a>(
    suffixes: &'a [Word],
    derivation: &[Factor],
    linear: &mut ClassProof,
    minimal: &Wa,
    prime: Prime,
    budget: &Budget,
) -> Result<Option<Directions<'a>>, Stop> {
    let Some(mirror) = Action::new(&minimal.representation.transpose(), prime) else {
        return Ok(None);
    };
    let form = |suffix: &Word| {
        let reversed: Word = suffix.iter().rev().copied().collect();
        mirror.walk(&mirror.initial, &reversed)
    };
    let forms: Vec<_> = suffixes.iter().map(form).collect();
    let report = linear.report();
    let members = &mut linear.members;
    let has_excess = |members: &Members, member: usize| {
        let rows = members.spaces[member].basis().iter().cloned();
        let columns = SparseMatrix::from_rows(mirror.dimension, rows).transpose();
        let restrict =
            |form: &SparseVec<u64>| form.times(mirror.field, &columns).normalized(mirror.field);
        let directions: FxHashSet<_> = forms
            .iter()
            .map(restrict)
            .filter(|form| !form.is_zero())
            .collect();
        let allowed = match report.hull {
            Some(_) => members.room(members.places[member]),
            None => report.registers.max,
        };
        directions.len() > allowed
    };
    let mut member = (0..members.spaces.len()).find(|member| has_excess(members, *member));
    if member.is_none() {
        member =
            Some(members.replay(derivation, budget)?).filter(|last| has_excess(members, *last));
    }
    Ok(member.map(|member| Directions { member, suffixes }))
}
