//! The forms that are likely to make good registers, and bases that are grown from them.

use std::collections::VecDeque;

use super::Machine;
use super::draft::Forms;
use super::suffixes::{Closure, Updates};
use crate::algebra::{Exact, Polynomial, Scalar, SparseMatrix, SparseVec, Subspace, factors};
use crate::budget::Stop;
use crate::invariants::effort::Effort;

/// How many cycles of the skeleton give eigenforms.
const TRIED_CYCLES: usize = 12;

/// The work of an exact elimination, for each byte of the vector and each row.
const ELIMINATION_WORK: usize = 4;

/// A state and one of its forms.
pub type Candidate = (usize, SparseVec);

/// A basis for each state. It takes each form that is independent of those before: first the forms
/// of a group, then what they pull back to, and then the next group.
pub fn grow(
    machine: &Machine,
    groups: impl IntoIterator<Item = Vec<Candidate>>,
    effort: &mut Effort,
) -> Result<Forms, Stop> {
    let constant: Vec<_> = (0..machine.class.constants())
        .map(SparseVec::unit)
        .collect();
    let mut spans = vec![Subspace::span(Exact, constant.clone()); machine.states()];
    let mut bases = vec![constant; machine.states()];
    // The suffix forms span all forms, since the WA is minimal.
    let outputs = machine.outputs.iter().cloned().enumerate().collect();
    for group in groups.into_iter().chain([outputs]) {
        let mut queue = VecDeque::from(group);
        while let Some((state, form)) = queue.pop_front() {
            effort.spend(ELIMINATION_WORK * form.heap_size() * machine.size(state))?;
            if spans[state].insert(Exact, form.clone()).is_some() {
                for &(source, letter) in &machine.incoming[state] {
                    queue.push_back((source, machine.pull_back(&form, source, letter)));
                }
                bases[state].push(form);
            }
        }
    }
    Ok(bases)
}

/// The forms that a short cycle only multiplies by a number, up to a constant. Those come first that
/// could be registers of a CRA with scaling updates.
pub fn eigenforms(machine: &Machine, effort: &mut Effort) -> Result<Vec<Candidate>, Stop> {
    let mut found = Vec::new();
    for (state, cycle) in short_cycles(machine) {
        let matrix = on_linear_parts(machine, state, &cycle);
        for value in eigenvalues(&matrix, effort)? {
            for vector in eigenvectors(&matrix, &value) {
                let form = vector.renumbered(|column| Some(column + machine.class.constants()));
                let candidate = (state, form.normalized(Exact));
                if !found.contains(&candidate) {
                    found.push(candidate);
                }
            }
        }
    }
    let (mut closed, mut others, most) = (Vec::new(), Vec::new(), machine.registers());
    for candidate in found {
        let seed = |state| (state == candidate.0).then_some(&candidate.1);
        match Closure::of(machine, seed, Updates::Scaling, most, effort)? {
            Some(_) => closed.push(candidate),
            None => others.push(candidate),
        }
    }
    Ok([closed, others].concat())
}

/// For each transition on a cycle, its source and a shortest cycle that starts with it. The shortest come first.
fn short_cycles(machine: &Machine) -> Vec<(usize, Vec<usize>)> {
    let mut cycles = Vec::new();
    for state in 0..machine.states() {
        // For each state, a shortest word that leads from it to `state`.
        let mut ways: Vec<Option<Vec<usize>>> = vec![None; machine.states()];
        let mut queue = VecDeque::from([(state, Vec::new())]);
        while let Some((from, way)) = queue.pop_front() {
            if ways[from].is_none() {
                for &(source, letter) in &machine.incoming[from] {
                    queue.push_back((source, [&[letter], &way[..]].concat()));
                }
                ways[from] = Some(way);
            }
        }
        for letter in 0..machine.letters() {
            let way = &ways[machine.skeleton.target(state, letter)];
            cycles.extend(
                way.iter()
                    .map(|way| (state, [&[letter], &way[..]].concat())),
            );
        }
    }
    cycles.retain(|(state, _)| machine.size(*state) > machine.class.constants() + 1);
    cycles.sort_by_key(|cycle| cycle.1.len());
    cycles.truncate(TRIED_CYCLES);
    cycles
}

/// The matrix of a cycle, without the constant coordinate.
fn on_linear_parts(machine: &Machine, mut state: usize, cycle: &[usize]) -> SparseMatrix {
    let (first, size) = (machine.class.constants(), machine.size(state));
    let mut matrix = SparseMatrix::identity(size);
    for letter in cycle {
        matrix = matrix.product(machine.update(state, *letter));
        state = machine.skeleton.target(state, *letter);
    }
    let row = |row| {
        let row = matrix.row_vector(row);
        row.renumbered(|column| column.checked_sub(first))
    };
    SparseMatrix::from_rows(size - first, (first..size).map(row))
}

fn plus_scalar(matrix: &SparseMatrix, x: &Scalar) -> SparseMatrix {
    let row = |index| {
        let mut row = matrix.row_vector(index);
        row.add_at(index, x);
        row
    };
    SparseMatrix::from_rows(matrix.columns(), (0..matrix.rows()).map(row))
}

fn diagonal(matrix: &SparseMatrix) -> impl Iterator<Item = &Scalar> {
    let entries = matrix.entries().filter(|entry| entry.0 == entry.1);
    entries.map(|entry| entry.2)
}

/// The roots that factoring the characteristic polynomial shows. It does not split a polynomial over
/// a number field, so the irrational entries of the diagonal are added as guesses.
fn eigenvalues(matrix: &SparseMatrix, effort: &mut Effort) -> Result<Vec<Scalar>, Stop> {
    // Faddeev and LeVerrier's recurrence gives the coefficients, from the highest down.
    let size = matrix.rows();
    let (mut coefficients, mut product) = (vec![Scalar::ONE], matrix.clone());
    for step in 1..=size {
        let bits: u64 = product.entries().map(|entry| 32 + entry.2.bits()).sum();
        effort.spend(ELIMINATION_WORK * (size + 50) * bits as usize)?;
        let trace = diagonal(&product).fold(Scalar::ZERO, |sum, x| &sum + x);
        let coefficient = -trace.over(&Scalar::from(step as i64));
        product = matrix.product(&plus_scalar(&product, &coefficient));
        coefficients.push(coefficient);
    }
    coefficients.reverse();
    let factors = factors(&Polynomial::new(coefficients), effort.budget)?;
    let linear = factors.iter().filter(|factor| factor.0.degree() == 1);
    let mut values: Vec<_> = linear.map(|factor| -&factor.0.coefficients()[0]).collect();
    values.sort_by_key(Scalar::to_rational);
    values.extend(diagonal(matrix).filter(|x| x.field().is_some()).cloned());
    Ok(values)
}

/// A basis of the columns that the matrix multiplies by `value`.
fn eigenvectors(matrix: &SparseMatrix, value: &Scalar) -> Vec<SparseVec> {
    let shifted = plus_scalar(matrix, &-value);
    let rows = (0..shifted.rows()).map(|row| shifted.row_vector(row));
    Subspace::span(Exact, rows).equations(Exact, shifted.columns())
}
