//! The check that a generated CRA computes its source's series, state by state.
//!
//! After each word w, the machine's coordinates times the state's basis are the source's vector u·μ(w), and
//! each register in use holds its form of the coordinates. By induction on w, that holds if it holds
//! at the start and each transition keeps it. The check trusts nothing of how the CRA, the machine or
//! the forms were found.

use super::Machine;
use crate::algebra::{Exact, Field, Scalar, SparseVec};
use crate::automata::{Affine, Cra, Representation};
use crate::budget::{Budget, Stop};
use crate::invariants::Class;

/// `forms` has, for each state and register, the form that it holds, unless the state does not use it.
pub fn simulates(
    cra: &Cra,
    forms: &[Vec<Option<&SparseVec>>],
    machine: &Machine,
    source: &Representation,
    budget: &Budget,
) -> Result<bool, Stop> {
    Ok(follows_source(machine, source, budget)? && follows_machine(cra, forms, machine, budget)?)
}

fn follows_source(
    machine: &Machine,
    source: &Representation,
    budget: &Budget,
) -> Result<bool, Stop> {
    for (state, basis) in machine.bases.iter().enumerate() {
        let values = (0..basis.rows()).map(|row| basis.row_vector(row).dot(&source.terminal));
        if SparseVec::from_dense(values) != machine.outputs[state] {
            return Ok(false);
        }
        for (letter, matrix) in source.matrices.iter().enumerate() {
            budget.check()?;
            let target = &machine.bases[machine.skeleton.target(state, letter)];
            if machine.update(state, letter).product(target) != basis.product(matrix) {
                return Ok(false);
            }
        }
    }
    Ok(machine.initial.times(Exact, &machine.bases[0]) == source.initial)
}

fn follows_machine(
    cra: &Cra,
    forms: &[Vec<Option<&SparseVec>>],
    machine: &Machine,
    budget: &Budget,
) -> Result<bool, Stop> {
    let (is_affine, one) = (machine.class == Class::Affine, SparseVec::unit(0));
    let starts_right = |(form, value): (&Option<&SparseVec>, &Scalar)| {
        form.is_none_or(|form| form.dot(&machine.initial) == *value)
    };
    if cra.start != 0
        || !forms[0].iter().zip(&cra.initial).all(starts_right)
        || (is_affine && !machine.initial.at(0).is_one())
    {
        return Ok(false);
    }
    for (state, held) in forms.iter().enumerate() {
        // The form that a side computes, unless it reads a register or a constant that the state lacks.
        let value = |side: &Affine| {
            let form = |register: usize| match held.get(register) {
                Some(form) => *form,
                None => is_affine.then_some(&one),
            };
            let term = |(register, x)| Some((x, form(register)?.entries()));
            let terms: Vec<_> = side.terms(held.len()).map(term).collect::<Option<_>>()?;
            Some(Exact.combine(machine.size(state), terms.into_iter()))
        };
        if value(&cra.outputs[state]).as_ref() != Some(&machine.outputs[state]) {
            return Ok(false);
        }
        for (letter, transition) in cra.transitions[state].iter().enumerate() {
            budget.check()?;
            let mut sides = vec![None; held.len()];
            for (register, side) in &transition.updates {
                sides[*register] = Some(side);
            }
            let is_right = |(register, form): (usize, &Option<&SparseVec>)| {
                form.is_none_or(|form| {
                    let needed = machine.pull_back(form, state, letter);
                    match sides[register] {
                        Some(side) => value(side) == Some(needed),
                        None => held[register] == Some(&needed),
                    }
                })
            };
            if transition.target != machine.skeleton.target(state, letter)
                || (is_affine && machine.pull_back(&one, state, letter) != one)
                || !forms[transition.target].iter().enumerate().all(is_right)
            {
                return Ok(false);
            }
        }
    }
    Ok(true)
}
