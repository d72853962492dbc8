//! The fewest registers of an additive CRA, and the proof that there is none.

use super::support::{CraKind, side, size, written};
use super::*;
use crate::automata::{Affine, Automaton, Cra, Transition};

fn additive(wa: &Wa) -> Result<Cra, Refusal> {
    let budget = Budget::unlimited();
    let mut analysis = Analysis::new(wa, &budget).unwrap();
    let registers = analysis.clone().additive_registers(&budget);
    let cra = analysis.additive_cra(wa, &budget).map(|built| built.cra);
    assert_eq!(registers, cra.clone().map(|cra| cra.registers.len()));
    if let Ok(cra) = &cra {
        assert!(cra.is_additive() && same_series(&cra.to_wa(), wa));
    }
    cra
}

/// The linear CRA for 2^f, in which `X := Y + c` has become `X := 2^c * Y`.
fn exponential(cra: &Cra) -> Cra {
    let power = |x: &Scalar| Scalar::from(1 << x.to_i64().unwrap());
    let raise = |form: &mut Affine| {
        form.linear = form
            .linear
            .scaled(&power(&std::mem::take(&mut form.constant)));
    };
    let mut result = cra.clone();
    result.initial = cra.initial.iter().map(power).collect();
    let updates = result
        .transitions
        .iter_mut()
        .flatten()
        .flat_map(|step| &mut step.updates);
    updates.for_each(|update| raise(&mut update.1));
    result.outputs.iter_mut().for_each(raise);
    result
}

#[test]
fn the_additive_registers_of_f_are_the_linear_registers_of_two_to_the_f() {
    let mut rng = Rng::with_seed(1);
    let mut counts = Vec::new();
    for _ in 0..25 {
        let (states, registers) = (rng.usize(1..=3), rng.usize(2..=3));
        let cra = written(&mut rng, CraKind::Additive, states, registers);
        let found = additive(&cra.to_wa()).unwrap().registers.len();
        let linear = settled(&exponential(&cra).to_wa())
            .report()
            .linear
            .registers;
        assert_eq!((found, found), (linear.min, linear.max), "{cra:?}");
        counts.push(found);
    }
    assert!((1..=3).all(|count| counts.contains(&count)));
}

#[test]
fn a_sign_takes_a_register_of_its_own() {
    // `a` counts, and `b` negates.
    let signed = from_rows(
        &[1, 0],
        &[&[&[1, 1], &[0, 1]], &[&[1, 0], &[0, -1]]],
        &[0, 1],
    );
    assert_eq!(settled(&signed).report().affine.registers.max, 1);
    assert_eq!(size(&additive(&signed).unwrap()), (1, 2));
}

#[test]
fn a_reset_reads_a_register_that_stays_constant() {
    // `a` counts, and `b` starts again.
    let last_run = from_rows(
        &[1, 0],
        &[&[&[1, 1], &[0, 1]], &[&[1, 0], &[0, 0]]],
        &[0, 1],
    );
    assert_eq!(size(&additive(&last_run).unwrap()), (1, 2));
}

#[test]
fn finitely_many_values_take_one_register() {
    let zero = from_rows(&[1], &[&[&[1]]], &[0]);
    let signs = from_rows(&[1], &[&[&[-1]]], &[1]);
    assert_eq!(size(&additive(&zero).unwrap()), (1, 1));
    assert_eq!(size(&additive(&signs).unwrap()), (2, 1));
}

#[test]
fn growth_that_is_not_linear_has_no_additive_cra() {
    let doubling = from_rows(&[1], &[&[&[2]]], &[1]);
    let squares = from_rows(
        &[1, 0, 0],
        &[&[&[1, 1, 1], &[0, 1, 2], &[0, 0, 1]]],
        &[0, 0, 1],
    );
    // The values of a turn by an irrational angle are bounded, and infinitely many.
    let mut turn = from_rows(&[1, 0], &[&[&[3, 4], &[-4, 3]]], &[1, 0]);
    let fifth = Scalar::ONE.over(&5.into());
    let rows = [0, 1].map(|row| {
        turn.representation.matrices[0]
            .row_vector(row)
            .scaled(&fifth)
    });
    turn.representation.matrices[0] = SparseMatrix::from_rows(2, rows);
    for wa in [doubling, squares, turn] {
        assert!(matches!(additive(&wa), Err(Refusal::Impossible(_))));
    }
}

#[test]
fn a_turn_by_a_root_of_unity_takes_as_many_registers_as_its_order() {
    // `a` adds 1, and `b` multiplies by a primitive twelfth root of unity. That is more forms than are listed at first.
    let field = number_field(&[1, 0, -1, 0, 1]);
    let mut wa = from_rows(
        &[1, 0],
        &[&[&[1, 1], &[0, 1]], &[&[1, 0], &[0, 1]]],
        &[0, 1],
    );
    let turn = [(0, 0, Scalar::ONE), (1, 1, field.generator())];
    wa.representation.matrices[1] = SparseMatrix::from_entries(2, 2, turn);
    wa.signature.field = Some(field);
    assert_eq!(size(&additive(&wa).unwrap()), (1, 12));
}

#[test]
fn finitely_many_values_need_not_be_listed() {
    let budget = Budget::unlimited();
    let long = cycles(&[2, 3, 5, 7, 11, 13, 17, 19], &[1; 8]);
    let mut analysis = Analysis::new(&long, &budget).unwrap();
    assert_eq!(analysis.additive_registers(&budget), Ok(1));
    assert!(analysis.hull(Class::Affine).is_none());
}

#[test]
fn a_short_invariant_decides_where_the_hull_is_too_long() {
    // `a` and `b` permute 10 numbers in every way, which gives the hull 10! points. `c` leaves them
    // for a second state, whose registers go round in a ring while `b` changes the first.
    let count = 10;
    let with_step = |step: Affine| {
        let mut cra = written(&mut Rng::with_seed(3), CraKind::Additive, 2, count);
        let moved = |register, read| (register, side(&[(read, 1)], 0));
        let turn: Vec<_> = (0..count).map(|x| moved(x, (x + 1) % count)).collect();
        let merge = (0..count).map(|x| moved(x, 0)).collect();
        let transition = |target, updates| Transition { target, updates };
        cra.initial = (1..).take(count).map(Scalar::from).collect();
        cra.outputs = vec![side(&[(0, 1)], 0); 2];
        cra.transitions = vec![
            vec![
                transition(0, turn.clone()),
                transition(0, vec![moved(0, 1), moved(1, 0)]),
                transition(1, merge),
            ],
            vec![
                transition(1, turn),
                transition(1, vec![(0, step)]),
                transition(1, Vec::new()),
            ],
        ];
        let (wa, budget) = (cra.to_wa(), Budget::unlimited());
        let mut analysis = Analysis::of(&Automaton::Cra(cra), &wa, &budget).unwrap();
        let registers = analysis.additive_registers(&budget);
        assert!(analysis.hull(Class::Affine).is_none());
        registers
    };
    assert_eq!(with_step(side(&[(0, 1)], 1)), Ok(count));
    assert!(matches!(
        with_step(side(&[(0, 2)], 1)),
        Err(Refusal::Impossible(_))
    ));
}

#[test]
fn an_additive_cra_loses_only_its_needless_register() {
    let mut old = written(&mut Rng::with_seed(2), CraKind::Additive, 1, 2);
    old.outputs = vec![side(&[(1, 1)], 4)];
    for (step, transition) in (1..).zip(&mut old.transitions[0]) {
        transition.updates = vec![(0, side(&[(1, 1)], 0)), (1, side(&[(1, 1)], step))];
    }
    let (wa, budget) = (old.to_wa(), Budget::unlimited());
    let mut analysis = Analysis::new(&wa, &budget).unwrap();
    let built = analysis.additive_cra(&Automaton::Cra(old), &budget);
    let new = built.unwrap().cra;
    assert_eq!((&*new.states[0], &*new.registers[0]), ("state0", "value1"));
    assert_eq!(new.outputs, [side(&[(0, 1)], 4)]);
}

#[test]
fn without_time_nothing_is_claimed() {
    let wa = from_rows(&[1], &[&[&[2]]], &[1]);
    let budget = Budget::unlimited();
    let mut analysis = Analysis::new(&wa, &budget).unwrap();
    budget.cancel();
    let refusal = analysis.additive_registers(&budget);
    assert!(matches!(refusal, Err(Refusal::Unsettled(_))));
}
