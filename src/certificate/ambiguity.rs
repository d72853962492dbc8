//! That a series has an unambiguous WA, or has none.

use rustc_hash::FxHashSet;
use serde::Serialize;

use super::class::{ClassProof, is_listable};
use super::equality::{Link, LinkVectors};
use super::members::DerivedSpaces;
use super::modular::CheckedPrime;
use super::text::{self, RawJson};
use crate::algebra::{Modular, SparseMatrix, SparseVec};
use crate::automata::{Wa, Word};
use crate::budget::{Budget, Stop};
use crate::invariants::{AmbiguityWitness, Analysis, Class};

/// An unambiguous WA, linked to the minimal one.
#[derive(Serialize)]
pub struct Unambiguous {
    automaton: RawJson,
    link: Link,
}

impl Unambiguous {
    /// For a series that has one. A sequential series needs none, as its invariant shows it.
    pub fn find(
        analysis: &Analysis,
        wa: &Wa,
        minimal: &Wa,
        budget: &Budget,
    ) -> Result<Option<Self>, Stop> {
        let report = analysis.report();
        if report.unambiguous != Some(true) || report.sequential == Some(true) {
            return Ok(None);
        }
        let hull = analysis.hull(Class::Linear);
        if !is_listable(hull.unwrap_or(analysis.upper_witness(Class::Linear))) {
            return Ok(None);
        }
        let Ok(witness) = analysis.clone().unambiguous_wa(wa, &budget.share(2)) else {
            return budget.check().map(|()| None);
        };
        Ok(Some(Self {
            automaton: text::wa("unambiguous", &witness),
            link: Link::new(&witness, minimal, LinkVectors::Sparse, budget)?,
        }))
    }
}

/// Suffixes that read a member in too many directions.
#[derive(Serialize)]
pub struct AmbiguityProof<'a> {
    member: usize,
    suffixes: &'a [Word],
}

impl<'a> AmbiguityProof<'a> {
    /// Looks for a member on which the suffixes keep enough directions modulo the prime, and derives one if need be.
    pub fn find(
        witness: &'a AmbiguityWitness,
        linear: &mut ClassProof,
        minimal: &Wa,
        prime: CheckedPrime,
        budget: &Budget,
    ) -> Result<Option<Self>, Stop> {
        let Some(mirror) =
            Modular::new(minimal.representation.transpose().system(), prime.residues)
        else {
            return Ok(None);
        };
        let form = |suffix: &Word| {
            let reversed: Word = suffix.iter().rev().copied().collect();
            mirror.walk(&mirror.starts[0], &reversed)
        };
        let (report, suffixes) = (linear.report(), &witness.suffixes);
        let forms: Vec<_> = suffixes.iter().map(form).collect();
        let has_excess = |members: &DerivedSpaces, member: usize| {
            let rows = members.spaces[member].basis().iter().cloned();
            let columns = SparseMatrix::from_rows(mirror.dimension, rows).transpose();
            let restrict = |form: &SparseVec<u64>| {
                form.times(mirror.field(), &columns)
                    .normalized(mirror.field())
            };
            let restricted = forms.iter().map(restrict).filter(|form| !form.is_zero());
            let allowed = match report.hull {
                Some(_) => members.room(members.holders[member]),
                None => report.registers.max,
            };
            restricted.collect::<FxHashSet<_>>().len() > allowed
        };

        let members = &mut linear.members;
        let mut member = (0..members.spaces.len()).find(|member| has_excess(members, *member));
        if member.is_none() {
            let derived = members.replay(&witness.subspace, budget)?;
            member = has_excess(members, derived).then_some(derived);
        }
        Ok(member.map(|member| Self { member, suffixes }))
    }
}
