//! Bases in which all updates have integer coefficients: those of the lattices that the reachable vectors generate.

use std::collections::VecDeque;

use super::Machine;
use super::draft::Forms;
use crate::algebra::{Exact, Field, Scalar, SparseMatrix, SparseVec};
use crate::invariants::effort::Effort;

/// A lattice that still grows after this many refinements for each coordinate is taken to grow for ever.
const REFINEMENTS_PER_COORDINATE: usize = 12;

/// A basis in Hermite's normal form: row i is zero or starts at column i.
struct Hermite(Vec<SparseVec>);

impl Hermite {
    /// Adds a rational vector, and says whether the lattice grew.
    fn insert(&mut self, mut vector: SparseVec) -> Option<bool> {
        let mut grew = false;
        for column in 0..self.0.len() {
            while let Some(entry) = vector.get(column) {
                if let Some(lead) = self.0[column].get(column) {
                    vector = self.minus(&vector, &entry.over(lead).rounded()?, column);
                }
                if vector.get(column).is_some() {
                    std::mem::swap(&mut vector, &mut self.0[column]);
                    grew = true;
                }
            }
        }
        for (row, column) in (0..self.0.len())
            .flat_map(|column| (0..column).map(move |row| (row, column)))
            .filter(|_| grew)
        {
            if let Some((entry, lead)) = self.0[row].get(column).zip(self.0[column].get(column)) {
                self.0[row] = self.minus(&self.0[row], &entry.over(lead).rounded()?, column);
            }
        }
        Some(grew)
    }

    fn minus(&self, vector: &SparseVec, times: &Scalar, row: usize) -> SparseVec {
        Exact.combine(
            self.0.len(),
            [
                (&Scalar::ONE, vector.entries()),
                (&-times, self.0[row].entries()),
            ]
            .into_iter(),
        )
    }
}

/// The coordinates in such bases, if the weights are rational and the lattices close up within the effort.
pub fn integral(machine: &Machine, effort: &mut Effort) -> Option<Forms> {
    let states = machine.skeleton.states();
    let mut lattices: Vec<_> = (0..states)
        .map(|state| Hermite(vec![SparseVec::default(); machine.size(state)]))
        .collect();
    let (mut refinements, mut queue) = (
        vec![0; states],
        VecDeque::from([(0, machine.initial.clone())]),
    );
    while let Some((state, vector)) = queue.pop_front() {
        let size = machine.size(state);
        effort
            .spend(vector.heap_size() * (1 + size) * (1 + size))
            .ok()?;
        if lattices[state].insert(vector.clone())? {
            refinements[state] += 1;
            if refinements[state] > REFINEMENTS_PER_COORDINATE * size {
                return None;
            }
            let image = |letter| {
                (
                    machine.skeleton.target(state, letter),
                    vector.times(Exact, machine.update(state, letter)),
                )
            };
            queue.extend((0..machine.skeleton.letters()).map(image));
        }
    }
    let mut bases = Vec::new();
    for Hermite(rows) in lattices {
        // A component may hold directions that no word reaches in this state. Any basis vector does for those.
        let complete = |(column, row): (usize, SparseVec)| {
            if row.is_zero() {
                SparseVec::unit(column)
            } else {
                row
            }
        };
        let rows: Vec<_> = rows.into_iter().enumerate().map(complete).collect();
        if machine.class.constants() == 1 && !rows[0].get(0)?.is_one() {
            return None;
        }
        effort.spend(2000 * rows.len().pow(2)).ok()?;
        let forms = SparseMatrix::from_rows(rows.len(), rows)
            .inverse()
            .transpose();
        bases.push((0..forms.rows()).map(|row| forms.row_vector(row)).collect());
    }
    Some(bases)
}
