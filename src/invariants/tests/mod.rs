//! Seeded property tests of the whole engine.

mod construct;
mod settling;

use std::sync::Arc;
use std::time::Duration;

use fastrand::Rng;

use super::dynamics::Dynamics;
use super::skeleton::Skeleton;
use super::*;
use crate::algebra::{Exact, NumberField, PrimeField, Scalar, SparseMatrix, SparseVec, Subspace};
use crate::automata::samples::{disguised, named, padded, random_cra, random_monomial, words};
use crate::automata::{Representation, Wa};
use crate::budget::Budget;

const CLASSES: [Class; 2] = [Class::Linear, Class::Affine];

fn settled(wa: &Wa) -> Analysis {
    let mut analysis = Analysis::new(wa, &Budget::unlimited()).unwrap();
    analysis.settle(Goal::Report, &Budget::unlimited());
    analysis
}

fn same_series(left: &Wa, right: &Wa) -> bool {
    left.representation
        .separating_word(&right.representation, &Budget::unlimited())
        == Ok(None)
}

fn from_rows(initial: &[i64], matrices: &[&[&[i64]]], terminal: &[i64]) -> Wa {
    let vector = |row: &[i64]| SparseVec::from_dense(row.iter().map(|x| Scalar::from(*x)));
    let matrix =
        |rows: &&[&[i64]]| SparseMatrix::from_rows(rows.len(), rows.iter().map(|row| vector(row)));
    let matrices = matrices.iter().map(matrix).collect();
    named(Representation {
        dimension: initial.len(),
        initial: vector(initial),
        matrices,
        terminal: vector(terminal),
    })
}

/// The linear and affine hulls, as dimension and length.
fn hulls(wa: &Wa) -> [(usize, usize); 2] {
    let analysis = settled(wa);
    CLASSES.map(|class| {
        analysis
            .hull(class)
            .map(|hull| (hull.dimension, hull.length()))
            .unwrap()
    })
}

#[test]
fn hulls_worked_out_on_paper() {
    assert_eq!(
        hulls(&from_rows(&[1, 0], &[&[&[0, 2], &[2, 0]]], &[1, 0])),
        [(1, 2), (1, 2)]
    );
    assert_eq!(
        hulls(&from_rows(&[1, 2], &[&[&[1, 0], &[1, 2]]], &[1, 0])),
        [(2, 1), (1, 1)]
    );
    // The eigenvalues 1 ± i are no roots of unity, but their ratio is.
    assert_eq!(
        hulls(&from_rows(&[1, 0], &[&[&[1, 1], &[-1, 1]]], &[1, 0])),
        [(1, 4), (1, 4)]
    );
    assert_eq!(
        hulls(&from_rows(&[1, 0], &[&[&[3, 4], &[-4, 3]]], &[1, 0])),
        [(2, 1), (2, 1)]
    );
    assert_eq!(
        hulls(&from_rows(&[1, 0], &[&[&[0, 1], &[0, 0]]], &[0, 1])),
        [(1, 2), (0, 3)]
    );
    assert_eq!(hulls(&from_rows(&[1], &[&[&[2]]], &[0])), [(0, 1), (0, 1)]);
    assert_eq!(hulls(&from_rows(&[1], &[], &[5])), [(1, 1), (0, 1)]);
}

fn cycles(lengths: &[usize], weights: &[i64]) -> Wa {
    let (mut entries, mut firsts, mut dimension) = (Vec::new(), Vec::new(), 0);
    for (length, weight) in lengths.iter().zip(weights) {
        entries.extend((0..*length).map(|i| {
            (
                dimension + i,
                dimension + (i + 1) % length,
                Scalar::from(*weight),
            )
        }));
        firsts.push((dimension, Scalar::ONE));
        dimension += length;
    }
    let (ends, matrices) = (
        SparseVec::from_entries(firsts),
        vec![SparseMatrix::from_entries(dimension, dimension, entries)],
    );
    named(Representation {
        dimension,
        initial: ends.clone(),
        matrices,
        terminal: ends,
    })
}

#[test]
fn a_ratio_of_order_35_is_not_taken_for_growth() {
    assert_eq!(hulls(&cycles(&[5, 7], &[2, 2]))[0], (1, 35));
    assert_eq!(hulls(&cycles(&[5, 7], &[2, 3]))[0], (2, 35));
}

#[test]
fn a_long_pump_is_lifted_from_primes() {
    let weights: Vec<i64> = (2..14).collect();
    assert_eq!(hulls(&cycles(&[2; 12], &weights)), [(12, 2), (12, 2)]);
}

#[test]
fn a_disguised_cra_never_gets_more_registers_than_it_had() {
    let (mut rng, budget) = (Rng::with_seed(10), Budget::unlimited());
    for round in 0..60 {
        let (class, states, registers) = (CLASSES[round % 2], rng.usize(1..4), rng.usize(0..3));
        let cra = random_cra(&mut rng, states, registers, 2, class == Class::Affine);
        let wa = named(disguised(&cra.to_wa().representation, &mut rng));
        assert!(words(2, 3).all(|word| cra.eval(&word, &budget) == wa.eval(&word, &budget)));
        let built = settled(&wa)
            .cra(&wa, class, SizeLimit::default(), &budget)
            .unwrap();
        assert!(built.fewest_registers && built.cra.registers.len() <= registers);
        assert!(built.cra.is_linear() || class == Class::Affine);
        assert!(same_series(&built.cra.to_wa(), &wa));
        let size = SizeLimit {
            states: Some(states),
            registers: Some(registers),
        };
        assert!(same_series(
            &settled(&wa)
                .cra(&wa, class, size, &budget)
                .unwrap()
                .cra
                .to_wa(),
            &wa
        ));
    }
}

#[test]
fn neither_a_change_of_basis_nor_an_unlucky_prime_changes_a_figure() {
    let (mut rng, budget) = (Rng::with_seed(11), Budget::unlimited());
    for round in 0..60 {
        let source = random_monomial(&mut rng, 2 + round % 3, 1 + round % 2);
        let mut plain = settled(&named(source.clone()));
        let mut other = Analysis::with_first_prime(
            &named(disguised(&source, &mut rng)),
            [3, 5, 7, 13][round % 4],
            &budget,
        )
        .unwrap();
        // Asked for one class at a time, the linear hull is pumped, and not projected from the affine one.
        for goal in [Goal::Hull(Class::Linear), Goal::Report] {
            other.settle(goal, &budget);
        }
        assert_eq!(plain.report(), other.report());
        if plain.hull(Class::Linear).unwrap().length() > 20 {
            continue;
        }
        plain.settle(Goal::Front(Class::Linear), &budget);
        other.settle(Goal::Front(Class::Linear), &budget);
        assert_eq!(plain.front(Class::Linear), other.front(Class::Linear));
    }
}

#[test]
fn algorithm_1_finds_the_hull_once_the_length_allows_it() {
    let (mut rng, mut compared) = (Rng::with_seed(12), 0);
    for round in 0..50 {
        let (analysis, class) = (
            settled(&named(random_monomial(&mut rng, 3, 2))),
            CLASSES[round % 2],
        );
        let hull = analysis.hull(class).unwrap();
        let weak = analysis
            .short_invariant(class, 1, &Budget::unlimited())
            .unwrap();
        let is_held = |part: &Subspace| weak.components().any(|whole| whole.includes(Exact, part));
        assert!(hull.components().all(|part| is_held(&part)));
        if hull.length() <= 5 {
            let found = analysis
                .short_invariant(class, hull.length(), &Budget::unlimited())
                .unwrap();
            assert_eq!(found.length(), hull.length());
            assert!(
                found
                    .components()
                    .all(|part| hull.components().any(|old| old == part))
            );
            compared += 1;
        }
    }
    assert!(compared > 15);
}

/// The fewest registers over all skeletons with at most so many states.
fn brute_force(dynamics: &Dynamics, states: usize) -> usize {
    let (letters, mut seen) = (dynamics.letters(), Vec::new());
    for table in
        words(states, (states * letters) as u32).filter(|table| table.len() == states * letters)
    {
        let skeleton = Skeleton::explore(states, letters, 0, |state, letter| {
            table[state * letters + letter]
        })
        .0;
        seen.extend((!seen.contains(&skeleton)).then_some(skeleton));
    }
    seen.into_iter()
        .map(|skeleton| {
            Invariant::on(skeleton, dynamics, &Budget::unlimited())
                .unwrap()
                .dimension
        })
        .min()
        .unwrap()
}

#[test]
fn the_front_agrees_with_brute_force_over_small_skeletons() {
    let (mut rng, mut trade_offs) = (Rng::with_seed(13), 0);
    for round in 0..40 {
        let (class, letters) = (CLASSES[round % 2], 1 + round / 2 % 2);
        let mut analysis = settled(&named(random_monomial(&mut rng, 8 - 2 * letters, letters)));
        if analysis.hull(class).unwrap().length() > 20 {
            continue;
        }
        analysis.settle(Goal::Front(class), &Budget::unlimited());
        let (front, dynamics) = (
            analysis.front(class),
            Dynamics::new(analysis.minimal(), class, PrimeField::LARGE),
        );
        assert!(front.complete);
        for states in 1..=7 - 2 * letters {
            let best = front
                .pairs
                .iter()
                .filter(|pair| pair.0 <= states)
                .map(|pair| pair.1)
                .min();
            assert_eq!(
                best,
                Some(brute_force(&dynamics, states)),
                "round {round}, {states} states"
            );
        }
        trade_offs += usize::from(front.pairs.len() > 2);
    }
    assert!(trade_offs > 10);
}

#[test]
fn either_limit_alone_minimizes_the_other() {
    let (wa, budget) = (cycles(&[2, 3, 5], &[1, 1, 1]), Budget::unlimited());
    let size = |states, registers| {
        let built = Analysis::new(&wa, &budget).unwrap().cra(
            &wa,
            Class::Linear,
            SizeLimit { states, registers },
            &budget,
        )?;
        Ok((built.cra.states.len(), built.cra.registers.len()))
    };
    assert_eq!(size(Some(9), None), Ok((5, 4)));
    assert_eq!(size(None, Some(3)), Ok((10, 3)));
    assert_eq!(size(Some(15), Some(2)), Ok((15, 2)));
    assert_eq!(size(Some(usize::MAX), Some(1)), Ok((30, 1)));
    for (states, registers) in [
        (Some(14), Some(2)),
        (None, Some(0)),
        (Some(0), None),
        (Some(usize::MAX), Some(0)),
    ] {
        assert!(matches!(
            size(states, registers),
            Err(Refusal::Impossible(_))
        ));
    }
}

/// The paper's last example, whose hull has n! + 1 components.
fn permutation_merge(n: usize) -> Wa {
    let matrix = |first: &dyn Fn(usize) -> Option<usize>,
                  second: &dyn Fn(usize) -> usize,
                  extra: Option<(usize, usize)>| {
        let entries = (0..n)
            .filter_map(|i| Some((i, first(i)?)))
            .chain((0..n).map(|i| (n + i, n + second(i))))
            .chain(extra);
        SparseMatrix::from_entries(
            2 * n,
            2 * n,
            entries.map(|(row, column)| (row, column, Scalar::ONE)),
        )
    };
    let matrices = vec![
        matrix(&|i| Some((i + 1) % n), &|i| i, None),
        matrix(&|i| Some(if i < 2 { 1 - i } else { i }), &|i| i, None),
        matrix(&|_| None, &|i| i, Some((2 * n - 1, n))),
        matrix(
            &|_| None,
            &|i| if i == n - 1 { i } else { (i + 1) % (n - 1) },
            None,
        ),
    ];
    let initial = SparseVec::from_entries(
        (0..n)
            .map(|i| (i, Scalar::from(i as i64 + 1)))
            .chain([(2 * n - 1, Scalar::ONE)]),
    );
    let terminal = SparseVec::from_entries([(0, Scalar::ONE), (n, Scalar::ONE)]);
    named(Representation {
        dimension: 2 * n,
        initial,
        matrices,
        terminal,
    })
}

#[test]
fn registers_are_settled_without_listing_the_hull() {
    let (wa, budget) = (permutation_merge(11), Budget::unlimited());
    let mut analysis = Analysis::new(&wa, &budget).unwrap();
    let built = analysis
        .cra(&wa, Class::Linear, SizeLimit::default(), &budget)
        .unwrap();
    assert_eq!(
        (
            built.cra.states.len(),
            built.cra.registers.len(),
            built.fewest_states
        ),
        (2, 11, true)
    );
    assert!(analysis.hull(Class::Linear).is_none());
    assert!(matches!(
        analysis.unambiguous_wa(&wa, &budget),
        Err(Refusal::Impossible(_))
    ));
}

#[test]
fn without_time_there_are_only_bounds() {
    let wa = permutation_merge(3);
    let mut analysis = Analysis::new(&wa, &Budget::unlimited()).unwrap();
    let spent = Budget::new(Duration::ZERO);
    analysis.settle(Goal::Report, &spent);
    let report = analysis.report();
    assert_eq!(
        (
            report.linear.registers,
            report.linear.hull,
            report.sequential
        ),
        (Bounds { min: 1, max: 6 }, None, None)
    );
    assert!(matches!(
        analysis.cra(&wa, Class::Linear, SizeLimit::default(), &spent),
        Err(Refusal::Unsettled(_))
    ));
}

/// The most accepting paths of a short word.
fn most_paths(wa: &Wa) -> i64 {
    let Representation {
        dimension,
        initial,
        matrices,
        terminal,
    } = &wa.representation;
    let support = |vector: &SparseVec| {
        SparseVec::from_entries(vector.iter().map(|entry| (entry.0, Scalar::ONE)))
    };
    let matrix = |matrix: &SparseMatrix| {
        SparseMatrix::from_rows(
            *dimension,
            (0..*dimension).map(|row| support(&matrix.row_vector(row))),
        )
    };
    let paths = Representation {
        dimension: *dimension,
        initial: support(initial),
        matrices: matrices.iter().map(matrix).collect(),
        terminal: support(terminal),
    };
    words(2, 6)
        .filter_map(|word| paths.eval(&word, &Budget::unlimited()).unwrap().to_i64())
        .max()
        .unwrap()
}

#[test]
fn a_disguised_deterministic_wa_and_its_mirror_are_recovered() {
    let (mut rng, budget, mut not_sequential) = (Rng::with_seed(14), Budget::unlimited(), 0);
    for _ in 0..40 {
        let source = Representation {
            initial: SparseVec::unit(0),
            ..random_monomial(&mut rng, 4, 2)
        };
        let wa = named(disguised(&source, &mut rng));
        let found = Analysis::new(&wa, &budget)
            .unwrap()
            .sequential_wa(&wa, &budget)
            .unwrap();
        let Representation {
            dimension,
            initial,
            matrices,
            ..
        } = &found.representation;
        assert!(same_series(&found, &wa) && *dimension <= 4 && initial.entries().len() <= 1);
        assert!(
            matrices
                .iter()
                .all(|matrix| (0..*dimension).all(|row| matrix.row(row).count() <= 1))
        );

        let mirror = named(wa.representation.transpose());
        let mut analysis = Analysis::new(&mirror, &budget).unwrap();
        let found = analysis.unambiguous_wa(&mirror, &budget).unwrap();
        assert!(same_series(&found, &mirror) && most_paths(&found) <= 1);
        not_sequential += usize::from(matches!(
            analysis.sequential_wa(&mirror, &budget),
            Err(Refusal::Impossible(_))
        ));
    }
    assert!(not_sequential > 3);
    let fibonacci = from_rows(&[1, 0], &[&[&[1, 1], &[1, 0]]], &[0, 1]);
    assert_eq!(settled(&fibonacci).report().unambiguous, Some(false));
}

fn number_field(coefficients: &[i64]) -> Arc<NumberField> {
    let coefficients: Vec<_> = coefficients
        .iter()
        .filter_map(|x| Scalar::from(*x).to_rational())
        .collect();
    NumberField::new("r", &coefficients, &Budget::unlimited()).unwrap()
}

#[test]
fn a_root_of_unity_of_the_field_gives_as_many_lines_as_its_order() {
    for order in [3, 5, 13] {
        let root = number_field(&vec![1; order]).generator();
        let hulls_with = |weight: Scalar| {
            let ones = SparseVec::from_dense([Scalar::ONE, Scalar::ONE]);
            let matrices = vec![SparseMatrix::from_entries(
                2,
                2,
                [(0, 0, 2.into()), (1, 1, weight)],
            )];
            hulls(&named(Representation {
                dimension: 2,
                initial: ones.clone(),
                matrices,
                terminal: ones,
            }))[0]
        };
        assert_eq!(hulls_with(&root * &(-2).into()), (1, 2 * order));
        assert_eq!(hulls_with(&root + &2.into()), (2, 1));
    }
}

#[test]
fn an_irrational_change_of_basis_changes_no_figure() {
    let (mut rng, budget) = (Rng::with_seed(15), Budget::unlimited());
    for round in 0..12 {
        let field = number_field([&[-2, 0, 1][..], &[1, 0, 3], &[-1, -1, 0, 1]][round % 3]);
        let (source, root) = (random_monomial(&mut rng, 3, 2), field.generator());
        let shear = |x: Scalar| {
            SparseMatrix::from_entries(3, 3, (0..3).map(|i| (i, i, Scalar::ONE)).chain([(0, 2, x)]))
        };
        let (change, inverse) = (shear(root.clone()), shear(-root));
        let mut wa = named(disguised(
            &padded(&source.in_basis(&change, &inverse), &mut rng),
            &mut rng,
        ));
        wa.signature.field = Some(field);
        let (mut analysis, rational) = (settled(&wa), settled(&named(source)).report());
        assert_eq!(
            Report {
                dimension: 3,
                ..analysis.report()
            },
            rational
        );
        assert!(same_series(
            &analysis
                .cra(&wa, CLASSES[round % 2], SizeLimit::default(), &budget)
                .unwrap()
                .cra
                .to_wa(),
            &wa
        ));
    }
}

#[test]
fn a_wasteful_cra_is_cut_down_to_its_hull() {
    let (wa, budget) = (cycles(&[2, 3], &[1, 1]), Budget::unlimited());
    let mut cra = settled(&wa)
        .cra(&wa, Class::Linear, SizeLimit::default(), &budget)
        .unwrap()
        .cra;
    // Unroll the cycle of 6 states once.
    cra.states.extend((6..12).map(|state| format!("q{state}")));
    cra.transitions.extend_from_within(..);
    cra.outputs.extend_from_within(..);
    (0..12).for_each(|state| cra.transitions[state][0].target = (state + 1) % 12);
    let mut analysis = Analysis::new(&wa, &budget).unwrap();
    analysis.consider(&cra, &budget);
    assert_eq!(analysis.sizes(Class::Linear).last(), Some(&(12, 1)));
    assert_eq!(
        analysis.sequential_wa(&wa, &budget).unwrap().states.len(),
        6
    );
}
