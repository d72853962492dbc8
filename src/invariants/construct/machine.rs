//! The minimal WA restricted to the components of an invariant, in their echelon bases.

use std::cell::OnceCell;

use super::failed_check;
use crate::algebra::{Exact, Scalar, SparseMatrix, SparseVec, Subspace};
use crate::automata::Representation;
use crate::budget::{Budget, Stop};
use crate::invariants::skeleton::Skeleton;
use crate::invariants::{Class, Invariant};

/// A state for each component, with the coordinates in its basis. For the affine class, coordinate 0
/// of each state is the constant 1.
///
/// A *form* of a state is a linear form in its coordinates. Any register of a CRA on this invariant
/// holds a form.
pub struct Machine {
    pub class: Class,
    pub skeleton: Skeleton,
    pub incoming: Vec<Vec<(usize, usize)>>,
    /// For each state, a row for each coordinate.
    pub bases: Vec<SparseMatrix>,
    pub initial: SparseVec,
    /// By state, then by letter: from the source's coordinates to the target's.
    updates: Vec<SparseMatrix>,
    transposes: OnceCell<Vec<SparseMatrix>>,
    pub outputs: Vec<SparseVec>,
}

/// The constant coordinate of an affine component's first row. That row is divided by it, to
/// become a point.
fn leading_constant(space: &Subspace, class: Class) -> Option<&Scalar> {
    let constant = space.basis().first()?.get(0)?;
    (class == Class::Affine && !constant.is_one()).then_some(constant)
}

/// A vector's coordinates in a component.
fn express(vector: &SparseVec, space: &Subspace, class: Class) -> Result<SparseVec, Stop> {
    let mut coordinates = space.express(Exact, vector).ok_or_else(failed_check)?;
    if let Some(scale) = leading_constant(space, class) {
        coordinates.scale_at(0, scale);
    }
    Ok(coordinates)
}

impl Machine {
    /// `source` is the minimal WA in the coordinates of the invariant's class.
    pub fn new(
        invariant: &Invariant,
        source: &Representation,
        budget: &Budget,
    ) -> Result<Self, Stop> {
        budget.announce(format!("building {} states", invariant.length()));
        let (class, skeleton) = (invariant.class, &invariant.skeleton);
        let (mut bases, mut updates, mut outputs) = (Vec::new(), Vec::new(), Vec::new());
        for (state, space) in invariant.components().enumerate() {
            let mut rows = space.basis().to_vec();
            if let Some(inverse) = leading_constant(&space, class).and_then(Scalar::inverse) {
                rows[0] = rows[0].scaled(&inverse);
            }
            for (letter, matrix) in source.matrices.iter().enumerate() {
                let target = invariant.component(skeleton.target(state, letter));
                let mut images = Vec::with_capacity(rows.len());
                for row in &rows {
                    budget.check()?;
                    images.push(express(&row.times(Exact, matrix), &target, class)?);
                }
                updates.push(SparseMatrix::from_rows(target.dimension(), images));
            }
            outputs.push(SparseVec::from_dense(
                rows.iter().map(|row| row.dot(&source.terminal)),
            ));
            bases.push(SparseMatrix::from_rows(source.dimension, rows));
        }
        Ok(Self {
            class,
            skeleton: skeleton.clone(),
            incoming: skeleton.incoming(),
            bases,
            initial: express(&source.initial, &invariant.component(0), class)?,
            updates,
            transposes: OnceCell::new(),
            outputs,
        })
    }

    pub fn states(&self) -> usize {
        self.skeleton.states()
    }

    pub fn letters(&self) -> usize {
        self.skeleton.letters()
    }

    /// The number of a state's coordinates.
    pub fn size(&self, state: usize) -> usize {
        self.bases[state].rows()
    }

    /// The number of registers that the largest component needs.
    pub fn registers(&self) -> usize {
        let largest = self.bases.iter().map(SparseMatrix::rows).max();
        largest.unwrap_or(0) - self.class.constants()
    }

    pub fn update(&self, state: usize, letter: usize) -> &SparseMatrix {
        &self.updates[state * self.letters() + letter]
    }

    /// What each coordinate of the target pulls back to, as rows.
    fn pulled_back(&self, state: usize, letter: usize) -> &SparseMatrix {
        let transpose_all = || self.updates.iter().map(SparseMatrix::transpose).collect();
        &self.transposes.get_or_init(transpose_all)[state * self.letters() + letter]
    }

    /// The form of `state` that has, before the letter, the value that `form` has after it.
    pub fn pull_back(&self, form: &SparseVec, state: usize, letter: usize) -> SparseVec {
        let matrix = self.pulled_back(state, letter);
        match form.entries() {
            [(coordinate, x)] if x.is_one() => matrix.row_vector(*coordinate as usize),
            _ => form.times(Exact, matrix),
        }
    }

    /// A form without its constant.
    pub fn linear_part(&self, form: &SparseVec) -> SparseVec {
        let has_constant = self.class == Class::Affine && form.get(0).is_some();
        SparseVec::from_sorted(form.entries()[usize::from(has_constant)..].to_vec())
    }

    /// Every coefficient, of the updates, the outputs and the initial vector.
    pub fn numbers(&self) -> impl Iterator<Item = &Scalar> {
        let ends = self.outputs.iter().chain([&self.initial]);
        let in_ends = ends.flat_map(|end| end.iter().map(|entry| entry.1));
        let in_updates = self.updates.iter().flat_map(SparseMatrix::entries);
        in_ends.chain(in_updates.map(|entry| entry.2))
    }
}
