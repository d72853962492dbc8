//! Building a CRA from an invariant: its shape, its names, and its check.

use super::support::{CraKind, has_shape, length, side, size, written};
use super::*;
use crate::automata::{Affine, Automaton, Cra, Transition};
use crate::invariants::construct::Machine;
use crate::invariants::construct::verify::simulates;

fn converted(source: &Automaton, class: Class) -> Cra {
    let (wa, budget) = (source.to_wa(), Budget::unlimited());
    let mut analysis = Analysis::of(source, &wa, &budget).unwrap();
    let built = analysis.cra(source, class, SizeLimit::default(), &budget);
    let cra = built.unwrap().cra;
    assert!(same_series(&cra.to_wa(), &wa));
    cra
}

/// The affine CRA of a series, from a minimal WA that hides how it was written.
fn from_disguise(wa: &Wa, class: Class, rng: &mut Rng) -> Cra {
    let minimal = wa.minimized(&Budget::unlimited()).unwrap();
    let hidden = disguised(&minimal.representation, rng);
    converted(&Automaton::Wa(named(hidden)), class)
}

/// Random CRAs of a kind that have the fewest registers, and then the fewest states.
fn least_cras(kind: CraKind, rng: &mut Rng, count: usize) -> Vec<Cra> {
    let is_least = |cra: &Cra| {
        let mut analysis = Analysis::new(&cra.to_wa(), &Budget::unlimited()).unwrap();
        let (states, registers) = size(cra);
        if analysis.minimal().dimension < states * registers {
            return false;
        }
        analysis.settle(Goal::Front(Class::Affine), &Budget::unlimited());
        analysis.sizes(Class::Affine).last() == Some(&size(cra))
    };
    let random = || {
        let (states, registers) = (rng.usize(1..=3), rng.usize(2..=3));
        written(rng, kind, states, registers)
    };
    std::iter::repeat_with(random)
        .filter(is_least)
        .take(count)
        .collect()
}

#[test]
fn a_cra_comes_back_from_its_minimal_wa_in_its_shape_and_no_longer() {
    let mut rng = Rng::with_seed(1);
    for kind in [CraKind::Additive, CraKind::Copyless, CraKind::Sums] {
        for old in least_cras(kind, &mut rng, 6) {
            let new = from_disguise(&old.to_wa(), Class::Affine, &mut rng);
            assert!(has_shape(&new, kind), "{old:?} became {new:?}");
            assert!(length(&new) <= length(&old), "{old:?} became {new:?}");
        }
    }
}

fn only_update(cra: &Cra) -> &[(usize, Affine)] {
    assert_eq!(cra.states.len(), 1);
    &cra.transitions[0][0].updates
}

#[test]
fn the_sum_of_positions_is_a_sum_and_a_length() {
    let positions = from_rows(
        &[1, 0, 0],
        &[&[&[1, 1, 1], &[0, 1, 1], &[0, 0, 1]]],
        &[0, 0, 1],
    );
    let cra = from_disguise(&positions, Class::Affine, &mut Rng::with_seed(2));
    let expected = [(0, side(&[(0, 1), (1, 1)], 1)), (1, side(&[(1, 1)], 1))];
    assert_eq!(only_update(&cra), expected);
    assert_eq!(cra.initial, [Scalar::ZERO, Scalar::ZERO]);
    assert_eq!(cra.outputs, [side(&[(0, 1)], 0)]);
}

#[test]
fn a_sum_of_powers_has_scaling_updates() {
    // 2ⁿ + 3ⁿ + 5ⁿ − 7, whose constant goes to the output.
    let diagonal: &[&[i64]] = &[&[2, 0, 0, 0], &[0, 3, 0, 0], &[0, 0, 5, 0], &[0, 0, 0, 1]];
    let powers = from_rows(&[1, 1, 1, 1], &[diagonal], &[1, 1, 1, -7]);
    let cra = from_disguise(&powers, Class::Affine, &mut Rng::with_seed(3));
    let scaling = |(register, factor)| (register, side(&[(register, factor)], 0));
    assert_eq!(only_update(&cra), [(0, 2), (1, 3), (2, 5)].map(scaling));
    assert_eq!(cra.outputs, [side(&[(0, 1), (1, 1), (2, 1)], -7)]);
}

#[test]
fn a_cra_too_large_for_the_search_still_gets_additive_updates() {
    // A ring of 20 counters: `a` turns it, and `b` raises the first.
    let (registers, mut rng) = (20, Rng::with_seed(4));
    let mut ring = written(&mut rng, CraKind::Additive, 1, registers);
    let turn = |register| (register, side(&[((register + 1) % registers, 1)], 0));
    ring.transitions[0][0].updates = (0..registers).map(turn).collect();
    ring.transitions[0][1].updates = vec![(0, side(&[(0, 1)], 1))];
    ring.transitions[0][2].updates.clear();
    let cra = from_disguise(&ring.to_wa(), Class::Affine, &mut rng);
    assert_eq!(size(&cra), (1, registers));
    assert!(cra.is_additive());
}

/// The CRA with one more register, in first place. Each transition assigns it what `update` gives
/// for the assignments to the others, which are complete.
fn with_spare(cra: &Cra, initial: Scalar, update: impl Fn(&[(usize, Affine)]) -> Affine) -> Cra {
    let moved = |form: &Affine| Affine {
        linear: form.linear.renumbered(|register| Some(register + 1)),
        constant: form.constant.clone(),
    };
    let mut larger = cra.clone();
    larger.registers.insert(0, "spare".into());
    larger.initial.insert(0, initial);
    larger.outputs = cra.outputs.iter().map(moved).collect();
    for Transition { updates, .. } in larger.transitions.iter_mut().flatten() {
        *updates = updates
            .iter()
            .map(|(x, form)| (x + 1, moved(form)))
            .collect();
        updates.insert(0, (0, update(updates)));
    }
    larger
}

#[test]
fn a_needless_register_goes_and_nothing_else_changes() {
    for old in least_cras(CraKind::Copyless, &mut Rng::with_seed(5), 4) {
        let unread = with_spare(&old, Scalar::ONE, |_| side(&[(0, 3), (1, -1)], 1));
        assert_eq!(converted(&Automaton::Cra(unread), Class::Affine), old);

        // This one is always twice the register that the first state outputs, and is output in its place.
        let shown = old.outputs[0].linear.entries()[0].0 as usize;
        let twice = |form: &Affine| Affine {
            linear: form.linear.scaled(&2.into()),
            constant: &form.constant + &form.constant,
        };
        let first = &old.initial[shown] + &old.initial[shown];
        let mut double = with_spare(&old, first, |updates| twice(&updates[shown].1));
        double.outputs[0] = side(&[(0, 1), (shown + 1, -1)], 0);
        assert_eq!(converted(&Automaton::Cra(double), Class::Affine), old);
    }
}

#[test]
fn names_outlast_the_loss_of_a_state() {
    let cras = least_cras(CraKind::Sums, &mut Rng::with_seed(6), 8);
    let several: Vec<_> = cras.iter().filter(|cra| cra.states.len() > 1).collect();
    assert!(!several.is_empty());
    for old in several {
        // A second copy of the first state, where the run starts.
        let mut larger = old.clone();
        larger.start = old.states.len();
        larger.states.push("entry".into());
        larger.transitions.extend_from_within(..1);
        larger.outputs.extend_from_within(..1);
        let new = converted(&Automaton::Cra(larger), Class::Affine);
        assert_eq!(new.states[0], "q0");
        assert!(old.states[1..].iter().all(|name| new.states.contains(name)));
        assert!(
            new.registers
                .iter()
                .any(|name| old.registers.contains(name))
        );
        assert!(length(&new) <= length(old));
    }
}

#[test]
fn a_register_that_keeps_its_name_keeps_its_value() {
    // The linear CRA needs a register for the constant, so it is built anew.
    let mut counter = written(&mut Rng::with_seed(7), CraKind::Sums, 1, 2);
    counter.initial = vec![5.into(), 0.into()];
    counter.outputs = vec![side(&[(1, 3)], 0)];
    let steps = &mut counter.transitions[0];
    steps[0].updates = vec![(0, side(&[(0, 1)], 2))];
    steps[1].updates = vec![(1, side(&[(0, 1), (1, 1)], 0))];
    steps[2].updates.clear();
    let new = converted(&Automaton::Cra(counter.clone()), Class::Linear);
    assert_eq!(new.states, ["state0"]);
    assert_eq!(new.registers, ["value0", "value1", "X"]);
    for word in words(3, 3) {
        let last = |cra: &Cra| {
            cra.run(&word, &Budget::unlimited())
                .unwrap()
                .pop()
                .unwrap()
                .1
        };
        assert_eq!(last(&new)[..2], last(&counter));
    }
}

#[test]
fn the_check_accepts_a_cra_for_its_own_matrices_and_rejects_each_change() {
    let budget = Budget::unlimited();
    let cra = random_cra(&mut Rng::with_seed(0), 1, 2, 1, false);
    let updates = cra.transitions[0][0].updates.iter();
    let columns = updates.map(|update| update.1.linear.clone());
    let source = Representation {
        dimension: 2,
        initial: SparseVec::from_dense(cra.initial.clone()),
        matrices: vec![SparseMatrix::from_rows(2, columns).transpose()],
        terminal: cra.outputs[0].linear.clone(),
    };
    let machine = Machine::new(&Invariant::whole(Class::Linear, 2, 1), &source, &budget).unwrap();
    let units = [0, 1].map(SparseVec::unit);
    let forms = [units.iter().map(Some).collect()];
    let check = |change: fn(&mut Cra, &mut Representation)| {
        let (mut cra, mut source) = (cra.clone(), source.clone());
        change(&mut cra, &mut source);
        simulates(&cra, &forms, &machine, &source, &budget).unwrap()
    };
    assert!(check(|_, _| {}));
    assert!(!check(|cra, _| cra.initial[1] = 9.into()));
    assert!(!check(|cra, _| cra.outputs[0].constant = Scalar::ONE));
    assert!(!check(|cra, _| cra.outputs[0] = side(&[(0, 9)], 0)));
    assert!(!check(
        |cra, _| cra.transitions[0][0].updates[1].1 = side(&[(0, 9)], 0)
    ));
    assert!(!check(|cra, _| cra.transitions[0][0].updates.clear()));
    assert!(!check(
        |_, source| source.matrices[0] = SparseMatrix::identity(2)
    ));
    assert!(!check(|_, source| source.initial = SparseVec::unit(0)));
    assert!(!check(
        |_, source| source.terminal = SparseVec::unit(0).scaled(&9.into())
    ));
}
