//! From an invariant to a CRA: a state for each component, and the coordinates in its basis as registers.

mod integral;
mod length;
mod moves;
mod points;
mod polish;
pub(super) mod verify;

use std::sync::Arc;

use super::Class;
use super::invariant::Invariant;
use super::skeleton::Skeleton;
use crate::algebra::{Exact, Scalar, SparseMatrix, SparseVec, Subspace};
use crate::automata::{Affine, Cra, Representation, Signature, Transition};
use crate::budget::{Budget, Stop};
pub use points::cra_of_points;

/// A CRA in matrix form, with the basis that gives its registers their meaning.
///
/// For the affine class, coordinate 0 of each state is the constant 1.
#[derive(Clone)]
pub struct Machine {
    class: Class,
    pub skeleton: Skeleton,
    pub incoming: Arc<Vec<Vec<(usize, usize)>>>,
    /// For each state, a row for each coordinate.
    bases: Vec<SparseMatrix>,
    initial: SparseVec,
    /// By state, then by letter: from the source's coordinates to the target's.
    updates: Vec<SparseMatrix>,
    pub outputs: Vec<SparseVec>,
}

/// New basis vectors of a state as rows in the old coordinates, and the inverse of that matrix.
pub struct Change {
    forward: SparseMatrix,
    backward: SparseMatrix,
}

impl Change {
    /// The rows must be a basis.
    pub fn to_rows(rows: Vec<SparseVec>) -> Self {
        let forward = SparseMatrix::from_rows(rows.len(), rows);
        Self {
            backward: forward.inverse(),
            forward,
        }
    }

    /// The change after which the coordinates are these independent linear forms.
    pub fn to_forms(forms: Vec<SparseVec>) -> Self {
        let backward = SparseMatrix::from_rows(forms.len(), forms).transpose();
        Self {
            forward: backward.inverse(),
            backward,
        }
    }
}

fn not_invariant() -> Stop {
    Stop::Internal("a generated automaton failed its check against the series".into())
}

/// The constant coordinate of an affine component's first row. That row is divided by it, to
/// become a point.
fn leading_constant(space: &Subspace, class: Class) -> Option<&Scalar> {
    let constant = space.basis().first()?.get(0)?;
    (class == Class::Affine && !constant.is_one()).then_some(constant)
}

/// A vector's coordinates in a component.
fn express(vector: &SparseVec, space: &Subspace, class: Class) -> Result<SparseVec, Stop> {
    let coordinates = space.express(Exact, vector).ok_or_else(not_invariant)?;
    let Some(scale) = leading_constant(space, class) else {
        return Ok(coordinates);
    };
    let rescaled = |(index, x): (usize, &Scalar)| match index {
        0 => (index, x * scale),
        _ => (index, x.clone()),
    };
    Ok(SparseVec::from_entries(coordinates.iter().map(rescaled)))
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
        let (initial, incoming) = (
            express(&source.initial, &invariant.component(0), class)?,
            Arc::new(skeleton.incoming()),
        );
        Ok(Self {
            class,
            skeleton: skeleton.clone(),
            incoming,
            bases,
            initial,
            updates,
            outputs,
        })
    }

    /// The number of a state's coordinates.
    pub fn size(&self, state: usize) -> usize {
        self.bases[state].rows()
    }

    pub fn update(&self, state: usize, letter: usize) -> &SparseMatrix {
        &self.updates[state * self.skeleton.letters() + letter]
    }

    pub fn rebase(&mut self, state: usize, Change { forward, backward }: &Change) {
        let letters = self.skeleton.letters();
        self.bases[state] = forward.product(&self.bases[state]);
        self.outputs[state] = self.outputs[state].times(Exact, &forward.transpose());
        for update in &mut self.updates[state * letters..][..letters] {
            *update = forward.product(update);
        }
        for (source, letter) in &self.incoming[state] {
            let update = &mut self.updates[source * letters + letter];
            *update = update.product(backward);
        }
        if state == 0 {
            self.initial = self.initial.times(Exact, backward);
        }
    }

    /// The CRA, once it is checked to compute the series of `source`.
    pub fn into_cra(
        self,
        signature: &Signature,
        source: &Representation,
        budget: &Budget,
    ) -> Result<Cra, Stop> {
        let (constants, states) = (self.class.constants(), self.skeleton.states());
        let registers = (0..states)
            .map(|state| self.size(state))
            .max()
            .unwrap_or(constants)
            - constants;
        let form = |column: &SparseVec| Affine {
            linear: column.renumbered(|coordinate| coordinate.checked_sub(constants)),
            constant: column
                .get(0)
                .filter(|_| constants == 1)
                .cloned()
                .unwrap_or_default(),
        };
        // A register that the target does not use is never read, so it needs no assignment.
        let transition = |state, letter| {
            let columns = self.update(state, letter).transpose();
            let changed = (constants..columns.rows()).filter(|column| {
                columns.row_entries(*column) != SparseVec::unit(*column).entries()
            });
            let updates = changed
                .map(|column| (column - constants, form(&columns.row_vector(column))))
                .collect();
            Transition {
                target: self.skeleton.target(state, letter),
                updates,
            }
        };
        let row = |state| {
            budget.check().map(|()| {
                (0..self.skeleton.letters())
                    .map(|letter| transition(state, letter))
                    .collect()
            })
        };
        let cra = Cra {
            signature: signature.clone(),
            states: state_names(states),
            registers: register_names(registers, signature),
            start: 0,
            initial: form(&self.initial).linear.to_dense(registers),
            transitions: (0..states).map(row).collect::<Result<_, _>>()?,
            outputs: self.outputs.iter().map(form).collect(),
        };
        if verify::simulates(&cra, self.class, &self.bases, source, budget)? {
            Ok(cra)
        } else {
            Err(not_invariant())
        }
    }
}

pub fn state_names(count: usize) -> Vec<String> {
    (0..count).map(|state| format!("q{state}")).collect()
}

fn register_names(count: usize, signature: &Signature) -> Vec<String> {
    let is_free = |name: &String| {
        signature
            .field
            .as_ref()
            .is_none_or(|field| field.name() != name)
    };
    let few = ["X", "Y", "Z", "W"]
        .map(String::from)
        .into_iter()
        .filter(|_| count <= 3);
    few.chain((1..).map(|index| format!("X{index}")))
        .filter(is_free)
        .take(count)
        .collect()
}
