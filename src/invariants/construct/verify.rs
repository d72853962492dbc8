//! The check that a generated CRA computes its source's series, state by state.

use crate::algebra::{Exact, Scalar, SparseMatrix, SparseVec};
use crate::automata::{Affine, Cra, Representation};
use crate::budget::{Budget, Stop};
use crate::invariants::Class;

/// Whether, in each state, the registers times the state's basis always equal the source's vector u·μ(w).
///
/// That holds by induction on w if it holds at the start and each transition commutes with its letter's matrix.
/// The check reads the finished CRA, and trusts nothing of how it was built.
pub fn simulates(
    cra: &Cra,
    class: Class,
    bases: &[SparseMatrix],
    source: &Representation,
    budget: &Budget,
) -> Result<bool, Stop> {
    let constants = class.constants();
    // A form as a column on a state's coordinates, unless it reads a register or a constant that the state lacks.
    let column = |form: &Affine, size: usize| {
        let registers = form
            .linear
            .iter()
            .map(|(register, x)| (register + constants, x.clone()));
        let column = SparseVec::from_entries(registers.chain([(0, form.constant.clone())]));
        let fits = column.iter().all(|entry| entry.0 < size)
            && (constants == 1 || form.constant.is_zero());
        fits.then_some(column)
    };
    let first = std::iter::repeat_n(Scalar::ONE, constants).chain(cra.initial.iter().cloned());
    if SparseVec::from_dense(first.take(bases[cra.start].rows())).times(Exact, &bases[cra.start])
        != source.initial
    {
        return Ok(false);
    }
    for (state, basis) in bases.iter().enumerate() {
        let values = SparseVec::from_dense(
            (0..basis.rows()).map(|row| basis.row_vector(row).dot(&source.terminal)),
        );
        if column(&cra.outputs[state], basis.rows()) != Some(values) {
            return Ok(false);
        }
        for (transition, matrix) in cra.transitions[state].iter().zip(&source.matrices) {
            budget.check()?;
            let target = &bases[transition.target];
            let mut columns: Vec<_> = (0..target.rows())
                .map(|kept| (kept < basis.rows()).then(|| SparseVec::unit(kept)))
                .collect();
            for (register, form) in transition
                .updates
                .iter()
                .filter(|update| update.0 + constants < target.rows())
            {
                columns[register + constants] = column(form, basis.rows());
            }
            let Some(columns) = columns.into_iter().collect::<Option<Vec<_>>>() else {
                return Ok(false);
            };
            if SparseMatrix::from_rows(basis.rows(), columns)
                .transpose()
                .product(target)
                != basis.product(matrix)
            {
                return Ok(false);
            }
        }
    }
    Ok(true)
}
