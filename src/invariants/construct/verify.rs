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

#[cfg(test)]
mod tests {
    use super::*;
    use crate::automata::samples::random_cra;

    #[test]
    fn accepts_a_cra_for_its_own_matrices_and_rejects_each_change() {
        let cra = random_cra(&mut fastrand::Rng::with_seed(0), 1, 2, 1, false);
        let columns = cra.transitions[0][0]
            .updates
            .iter()
            .map(|update| update.1.linear.clone());
        let source = Representation {
            dimension: 2,
            initial: SparseVec::from_dense(cra.initial.clone()),
            matrices: vec![SparseMatrix::from_rows(2, columns).transpose()],
            terminal: cra.outputs[0].linear.clone(),
        };
        let bases = [SparseMatrix::from_rows(2, (0..2).map(SparseVec::unit))];
        let check = |change: fn(&mut Cra)| {
            let mut cra = cra.clone();
            change(&mut cra);
            simulates(&cra, Class::Linear, &bases, &source, &Budget::unlimited()).unwrap()
        };
        assert!(check(|_| {}));
        assert!(!check(|cra| cra.initial[1] = 9.into()));
        assert!(!check(|cra| cra.outputs[0].constant = Scalar::ONE));
        assert!(!check(
            |cra| cra.outputs[0].linear = SparseVec::unit(0).scaled(&9.into())
        ));
        assert!(!check(
            |cra| cra.transitions[0][0].updates[1].1.linear = SparseVec::unit(0).scaled(&9.into())
        ));
    }
}
