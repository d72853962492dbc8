//! The certificate of a conversion: the result has the source's series, and the shape and size that it should.

use serde::Serialize;
use serde_json::json;

use super::class::{ClassProof, UpperBounds};
use super::equality::{Link, LinkVectors, Minimality, Minimized};
use super::modular::{CheckedPrime, is_last_resort, with_lucky_prime};
use super::text::RawJson;
use super::{Guarantee, Proved, too_large};
use crate::automata::{Automaton, Cra, Representation};
use crate::budget::{Budget, Stop};
use crate::invariants::Analysis;

#[derive(Serialize)]
struct ConversionProof {
    #[serde(flatten)]
    grounds: Grounds,
    #[serde(flatten)]
    minimized: Minimized,
    other_link: Link,
}

/// What the claims on the result's size rest on.
#[derive(Serialize)]
#[serde(untagged)]
enum Grounds {
    /// There is no such claim.
    Nothing(CheckedPrime),
    Minimal(Minimality),
    Class {
        #[serde(flatten)]
        minimality: Minimality,
        bounds: RawJson,
    },
}

pub fn prove(
    source: &Automaton,
    result: &Automaton,
    target: Guarantee,
    analysis: Option<&Analysis>,
    budget: &Budget,
) -> Result<Proved, Stop> {
    let wa = source.to_wa();
    let analysis =
        analysis.map_or_else(|| Analysis::new(&wa, budget), |known| Ok(known.clone()))?;
    let minimal = analysis.minimal_wa(&wa);
    let side = match target {
        Guarantee::Unambiguous => LinkVectors::Sparse,
        _ => LinkVectors::of(result),
    };
    let minimized = Minimized::new(source, &wa, &minimal, budget)?;
    let other_link = Link::new(&result.to_wa(), &minimal, side, budget)?;

    let signature = &wa.signature;
    let (grounds, claims, uncertified) = match (result, target) {
        (Automaton::Cra(cra), Guarantee::Cra(class)) => {
            let (upper, mut attempts) = (UpperBounds::new(&analysis, class, false, budget)?, 0);
            let (minimality, mut bounds) = with_lucky_prime(signature, |prime| {
                let Some(minimality) = Minimality::new(&minimal, prime, budget)? else {
                    return Ok(None);
                };
                let make_do = is_last_resort(&mut attempts);
                let bounds = upper.with_members(signature, prime, make_do, budget)?;
                Ok(bounds.map(|bounds| (minimality, bounds)))
            })?;
            let (claims, uncertified) = optimality(cra, &mut bounds, &analysis, budget);
            let bounds = bounds.written();
            (Grounds::Class { minimality, bounds }, claims, uncertified)
        }
        _ => {
            let result = match result {
                Automaton::Wa(result) => Some(&result.representation),
                Automaton::Cra(_) => None,
            };
            let is_minimal = result.is_some_and(|result| result.dimension == minimal.states.len());
            let grounds = with_lucky_prime(signature, |prime| match is_minimal {
                true => Ok(Minimality::new(&minimal, prime, budget)?.map(Grounds::Minimal)),
                false => Ok(Some(Grounds::Nothing(prime))),
            })?;
            let claims = json!({
                "equal": true,
                "minimal": is_minimal.then_some(true),
                "deterministic": result.is_some_and(Representation::is_sequential).then_some(true),
                "unambiguous": (target == Guarantee::Unambiguous).then_some(true),
            });
            (grounds, claims, Vec::new())
        }
    };
    let proof = ConversionProof {
        grounds,
        minimized,
        other_link,
    };
    Ok(Proved::new(&claims, &proof, uncertified))
}

/// The claims on a CRA's size, and a note for each that the analysis has proved and the certificate does not.
fn optimality(
    cra: &Cra,
    bounds: &mut ClassProof,
    analysis: &Analysis,
    budget: &Budget,
) -> (serde_json::Value, Vec<String>) {
    let (n, k) = (cra.states.len(), cra.registers.len());
    let fewest_registers = bounds.report().registers.min == k;
    let fewest_registers_for_states = bounds.exclude_below(n + 1, k, &budget.share(2));
    let fewest_states = bounds.exclude_below(n, k + 1, &budget.share(2));
    let mut uncertified = Vec::new();
    if !fewest_registers && bounds.reported().registers.min == k {
        uncertified.push(too_large("the fewest registers"));
    }
    if !(fewest_states && fewest_registers_for_states)
        && analysis.front(bounds.class()).pairs.contains(&(n, k))
    {
        uncertified.push(too_large("the optimality of the CRA's size"));
    }
    let claims = json!({
        "equal": true,
        "class": bounds.class().to_string(),
        "fewest_registers": fewest_registers.then_some(true),
        "fewest_registers_for_states": fewest_registers_for_states.then_some(true),
        "fewest_states": fewest_states.then_some(true),
    });
    (claims, uncertified)
}
