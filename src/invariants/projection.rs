//! The linear hull from the affine one. Dropping the constant coordinate is a linear map, so it maps
//! the closure of the reachable vectors onto the closure of their images.

use super::effort::Effort;
use super::family::Family;
use super::invariant::{holds_origin, linear_span};
use super::knowledge::FoundHull;
use super::orbit::lines_through;
use super::{Analysis, Class, Invariant};
use crate::budget::{Budget, Stop};

impl Analysis {
    /// The linear hull, if only the affine one is known.
    pub(super) fn projected_hull(&self, budget: &Budget) -> Result<Option<FoundHull>, Stop> {
        let [linear, affine] = &self.known;
        let (None, Some(hull)) = (&linear.hull, &affine.hull) else {
            return Ok(None);
        };
        if let Some(points) = hull.lines() {
            return Ok(Some(FoundHull {
                invariant: lines_through(points, &hull.skeleton, budget)?,
                derivation: None,
            }));
        }
        let (invariant, sources) = self.maximal_spans(hull, budget)?;
        let derivation = affine.derivation.as_ref().map(|derivation| {
            let ends: Vec<_> = sources
                .iter()
                .map(|state| derivation.ends[*state])
                .collect();
            derivation.pruned(&ends)
        });
        Ok(Some(FoundHull {
            invariant,
            derivation,
        }))
    }

    /// The maximal spans of the affine components, and for each a component that spans it.
    fn maximal_spans(
        &self,
        affine: &Invariant,
        budget: &Budget,
    ) -> Result<(Invariant, Vec<usize>), Stop> {
        let (skeleton, mut effort) = (&affine.skeleton, Effort::unlimited(budget));
        // Components through the origin are their own spans, so none of these lies in another.
        let (mut central, mut spans, mut others) = (Vec::new(), Vec::new(), Vec::new());
        for (state, component) in affine.components().enumerate() {
            effort.spend(component.heap_size())?;
            let span = linear_span(&component);
            if !holds_origin(&component) {
                others.push((state, span));
            } else if span.dimension() > 0 {
                central.push(state);
                spans.push(span);
            }
        }
        if central.len() == affine.length() {
            return Ok((
                Invariant::new(Class::Linear, spans, skeleton.clone()),
                central,
            ));
        }
        // For each state but the origin's, a member that holds its span, and for each member its
        // state. If the start's line is maximal, then it is the span of the start's component.
        let (mut holders, mut sources) = (vec![None; affine.length()], vec![0]);
        let mut family = Family::exact(self.dynamics(Class::Linear));
        let mut assign = |state: usize, member: usize| {
            holders[state] = Some(member);
            sources.extend((member == sources.len()).then_some(state));
        };
        for (state, member) in central.into_iter().zip(family.add_maximal(spans)) {
            assign(state, member);
        }
        for (state, span) in others {
            effort.spend(span.heap_size())?;
            assign(state, family.add(span, &mut effort)?);
        }
        for (member, state) in sources.iter().enumerate() {
            let target = |letter| holders[skeleton.target(*state, letter)].unwrap_or(member);
            family.set_targets(member, (0..skeleton.letters()).map(target));
        }
        let closed = family.into_closed(budget)?;
        let sources = closed.members.iter().map(|member| sources[*member]);
        let hull = Invariant::new(Class::Linear, closed.spaces, closed.skeleton);
        Ok((hull, sources.collect()))
    }
}
