//! Removes needless registers from a CRA, and changes nothing else.

use std::collections::VecDeque;

use super::cost::Cost;
use super::failed_check;
use crate::algebra::{Exact, Scalar, SparseVec, Subspace};
use crate::automata::{Affine, Cra, Representation};
use crate::budget::{Budget, Stop};
use crate::invariants::Class;
use crate::invariants::effort::{Effort, MILLISECOND};
use crate::invariants::skeleton::Skeleton;

/// The work for finding the needless registers that something reads.
const PRUNE_WORK: u64 = 100 * MILLISECOND;

/// The work of rewriting one side, and of one product in a comparison or an elimination.
const SIDE_WORK: usize = 200;
const PRODUCT_WORK: usize = 20;

/// The CRA without its unreachable states and with `registers` of its registers, if it is then of
/// the class and still has the series of `minimal`.
pub fn prune(
    cra: &Cra,
    registers: usize,
    class: Class,
    minimal: &Representation,
    budget: &Budget,
) -> Result<Option<Cra>, Stop> {
    let mut pruned = without_unreachable(cra);
    let mut effort = Effort::new(budget, PRUNE_WORK);
    while pruned.registers.len() > registers {
        let readers = readers(&pruned);
        let smaller = match readers.iter().rposition(|count| *count == 0) {
            Some(unread) => Some(without(&pruned, unread, |_| Affine::default())),
            // When the allowance ends, the CRA is built anew instead.
            None => {
                without_one_read(&pruned, &readers, class, minimal, &mut effort).unwrap_or(None)
            }
        };
        budget.check()?;
        let Some(smaller) = smaller else {
            return Ok(None);
        };
        pruned = smaller;
    }
    if pruned.registers.len() < registers || (class == Class::Linear && !pruned.is_linear()) {
        return Ok(None);
    }
    let computed = pruned.to_wa().representation;
    match computed.separating_word(minimal, budget)? {
        None => Ok(Some(pruned)),
        Some(_) => Err(failed_check()),
    }
}

fn without_unreachable(cra: &Cra) -> Cra {
    let letters = cra.signature.alphabet.len();
    let next = |state: usize, letter: usize| cra.transitions[state][letter].target;
    let (_, mut reached) = Skeleton::explore(cra.states.len(), letters, cra.start, next);
    reached.sort_unstable();
    let number = |state: usize| reached.partition_point(|other| *other < state);
    let transitions = |state: &usize| {
        let mut transitions = cra.transitions[*state].clone();
        for transition in &mut transitions {
            transition.target = number(transition.target);
        }
        transitions
    };
    Cra {
        signature: cra.signature.clone(),
        states: reached
            .iter()
            .map(|state| cra.states[*state].clone())
            .collect(),
        registers: cra.registers.clone(),
        start: number(cra.start),
        initial: cra.initial.clone(),
        transitions: reached.iter().map(transitions).collect(),
        outputs: reached
            .iter()
            .map(|state| cra.outputs[*state].clone())
            .collect(),
    }
}

/// For each register, how many outputs and assignments to other registers read it.
fn readers(cra: &Cra) -> Vec<usize> {
    let updates = cra
        .transitions
        .iter()
        .flatten()
        .flat_map(|step| &step.updates);
    let assigned = updates.map(|(register, form)| (Some(*register), form));
    let mut readers = vec![0; cra.registers.len()];
    for (written, form) in assigned.chain(cra.outputs.iter().map(|form| (None, form))) {
        for (read, _) in form.linear.iter() {
            readers[read] += usize::from(Some(read) != written);
        }
    }
    readers
}

/// The CRA without a register. Where a state reads it, it reads `stand_in` of that state instead.
fn without(cra: &Cra, register: usize, stand_in: impl Fn(usize) -> Affine) -> Cra {
    let number = |other: usize| (other != register).then(|| other - usize::from(other > register));
    let mut result = cra.clone();
    result.registers.remove(register);
    result.initial.remove(register);
    for (state, transitions) in result.transitions.iter_mut().enumerate() {
        let stand_in = stand_in(state);
        let rewrite = |form: &mut Affine| {
            let factor = form.linear.at(register);
            for (other, x) in stand_in.linear.iter() {
                form.linear.add_at(other, &(&factor * x));
            }
            form.constant += &(&factor * &stand_in.constant);
            form.linear = form.linear.renumbered(number);
        };
        for transition in transitions {
            transition.updates.retain(|update| update.0 != register);
            for (written, form) in &mut transition.updates {
                *written -= usize::from(*written > register);
                rewrite(form);
            }
        }
        rewrite(&mut result.outputs[state]);
    }
    result
}

/// The CRA with the same series and one register less that changes the fewest sides. A register goes
/// if its reads can be dropped, or if the other registers determine it.
fn without_one_read(
    cra: &Cra,
    readers: &[usize],
    class: Class,
    minimal: &Representation,
    effort: &mut Effort,
) -> Result<Option<Cra>, Stop> {
    let relations = relations(cra, class, effort)?;
    let sides = cra.states.len() * (1 + cra.signature.alphabet.len() * cra.registers.len());
    let mut candidates = Vec::new();
    for register in (0..cra.registers.len()).rev() {
        effort.spend(2 * SIDE_WORK * sides)?;
        let dropped = without(cra, register, |_| Affine::default());
        let replaced = without(cra, register, |state| solve(&relations[state], register));
        if replaced != dropped {
            candidates.push((readers[register], replaced));
        }
        candidates.push((readers[register], dropped));
    }
    candidates.sort_by_cached_key(|(readers, cra)| {
        let rank = Cost::of(cra).rank();
        (rank.structure.minuses, *readers, rank)
    });
    for (_, candidate) in candidates {
        let computed = candidate.to_wa().representation;
        effort.spend(SIDE_WORK * sides + PRODUCT_WORK * computed.nonzeros() * minimal.dimension)?;
        if computed.separating_word(minimal, effort.budget)?.is_none() {
            return Ok(Some(candidate));
        }
    }
    Ok(None)
}

/// For each state, a basis of the equations that its values always meet, on 1 and the registers.
/// For the linear class they have no constant term.
fn relations(cra: &Cra, class: Class, effort: &mut Effort) -> Result<Vec<Vec<SparseVec>>, Stop> {
    let mut spans = vec![Subspace::default(); cra.states.len()];
    let mut queue = VecDeque::from([(cra.start, cra.first_values())]);
    while let Some((state, values)) = queue.pop_front() {
        effort.spend(SIDE_WORK + values.heap_size() * (1 + spans[state].dimension()))?;
        if spans[state].insert(Exact, values.clone()).is_some() {
            let steps = cra.transitions[state].iter();
            queue.extend(steps.map(|step| (step.target, step.apply(&values))));
        }
    }
    let equations = |mut span: Subspace| {
        if class == Class::Linear {
            span.insert(Exact, SparseVec::unit(0));
        }
        span.equations(Exact, 1 + cra.registers.len())
    };
    Ok(spans.into_iter().map(equations).collect())
}

/// A register in terms of the others, by the shortest equation that has it, or else 0.
fn solve(equations: &[SparseVec], register: usize) -> Affine {
    let own = register + 1;
    let usable = equations
        .iter()
        .filter(|equation| equation.get(own).is_some());
    let Some(equation) = usable.min_by_key(|equation| equation.entries().len()) else {
        return Affine::default();
    };
    let solved = equation.scaled(&-Scalar::ONE.over(&equation.at(own)));
    Affine {
        linear: solved.renumbered(|column| column.checked_sub(1).filter(|_| column != own)),
        constant: solved.at(0),
    }
}
