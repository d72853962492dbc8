//! The hull of an automaton as it stands, without minimizing it and whatever its outputs.

use std::sync::Arc;

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::invariant::linear_span;
use super::skeleton::Skeleton;
use super::{Analysis, Class, Goal, Invariant};
use crate::algebra::{Exact, Scalar, Subspace};
use crate::automata::{Cra, Representation};
use crate::budget::{Budget, Stop};

/// The least finite union of subspaces that holds each vector that a WA reaches.
pub fn hull_as_written(
    wa: &Representation,
    class: Class,
    budget: &Budget,
) -> Result<Arc<Invariant>, Stop> {
    if wa.initial.is_zero() {
        let origin = Subspace::whole(Exact, class.constants());
        return Ok(Arc::new(Invariant::new(
            class,
            vec![origin],
            Skeleton::single(wa.matrices.len()),
        )));
    }
    let mut analysis = Analysis::unminimized(wa);
    analysis.settle(Goal::Hull(class), budget);
    let stop = analysis.stop().cloned().unwrap_or(Stop::Timeout);
    analysis.shared_hull(class).ok_or(stop)
}

/// For each state of a CRA, the components of the hull of the values that its registers take there.
/// A state that no word reaches has none.
pub fn register_hulls(
    cra: &Cra,
    class: Class,
    budget: &Budget,
) -> Result<Vec<Vec<Subspace>>, Stop> {
    // Each vector lies in the block of one state and has the constant 1 there. So each component
    // of the linear hull lies in one block, where it is an affine subspace of the registers' values.
    let hull = hull_as_written(&configurations(cra), Class::Linear, budget)?;
    let (block, mut hulls) = (cra.registers.len() + 1, vec![Vec::new(); cra.states.len()]);
    for component in hull.components() {
        budget.check()?;
        let state = component.pivots().next().expect("it holds a constant") / block;
        let rows = component
            .basis()
            .iter()
            .map(|row| row.renumbered(|column| Some(column % block)));
        hulls[state].push(Subspace::from_echelon(Exact, rows));
    }
    match class {
        Class::Affine => Ok(hulls),
        Class::Linear => hulls
            .iter()
            .map(|affine| maximal_spans(affine, budget))
            .collect(),
    }
}

/// The WA whose vector is the CRA's configuration. Each state has a block of coordinates: the
/// constant 1, and then the registers.
fn configurations(cra: &Cra) -> Representation {
    let registers = cra.registers.len();
    let constant = |state: usize| state * (registers + 1);
    // `Affine::terms` numbers the constant after the registers.
    let coordinate = |state, register: usize| constant(state) + (register + 1) % (registers + 1);
    let matrix = |letter: usize| {
        let mut entries = Vec::new();
        for (source, row) in cra.transitions.iter().enumerate() {
            let (target, mut is_kept) = (row[letter].target, vec![true; registers + 1]);
            for (register, update) in &row[letter].updates {
                is_kept[*register] = false;
                let column = coordinate(target, *register);
                let terms = update.terms(registers);
                entries
                    .extend(terms.map(|(read, x)| (coordinate(source, read), column, x.clone())));
            }
            let kept = (0..=registers).filter(|register| is_kept[*register]);
            entries
                .extend(kept.map(|x| (coordinate(source, x), coordinate(target, x), Scalar::ONE)));
        }
        entries
    };
    let values = std::iter::once(Scalar::ONE).chain(cra.initial.iter().cloned());
    let letters = 0..cra.signature.alphabet.len();
    Representation::from_entries(
        constant(cra.states.len()),
        (constant(cra.start)..).zip(values),
        letters.map(matrix),
        [],
    )
}

/// The spans of affine subspaces, but for those that lie in another.
fn maximal_spans(affine: &[Subspace], budget: &Budget) -> Result<Vec<Subspace>, Stop> {
    let mut spans: IndexSet<_, FxBuildHasher> = affine.iter().map(linear_span).collect();
    spans.sort_by_key(|span| std::cmp::Reverse(span.dimension()));
    let mut maximal: Vec<Subspace> = Vec::new();
    for span in spans {
        budget.check()?;
        let mut larger = maximal
            .iter()
            .take_while(|other| other.dimension() > span.dimension());
        if !larger.any(|other| other.includes(Exact, &span)) {
            maximal.push(span);
        }
    }
    Ok(maximal)
}
