//! Seeded property tests of the whole engine.

mod additive;
mod ambiguity;
mod analysis;
mod as_written;
mod construct;
mod conversion;
mod hull_search;
mod lines;
mod pumping;
mod search;
mod settle;
mod short_invariant;
mod support;

use std::sync::Arc;
use std::time::Duration;

use fastrand::Rng;

use super::dynamics::Dynamics;
use super::skeleton::Skeleton;
use super::*;
use crate::algebra::{Exact, NumberField, PrimeField, Scalar, SparseMatrix, SparseVec, Subspace};
use crate::automata::samples::{disguised, named, padded, random_cra, random_monomial, words};
use crate::automata::{Representation, Wa, Word};
use crate::budget::{Budget, Stop};
use crate::limit::MEGABYTE;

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

fn number_field(coefficients: &[i64]) -> Arc<NumberField> {
    let coefficients: Vec<_> = coefficients
        .iter()
        .filter_map(|x| Scalar::from(*x).to_rational())
        .collect();
    NumberField::new("r", &coefficients, &Budget::unlimited()).unwrap()
}

fn towards(goal: Goal, wa: &Wa, budget: &Budget) -> Analysis {
    let mut analysis = Analysis::new(wa, budget).unwrap();
    analysis.settle(goal, budget);
    analysis
}

/// From edges, which are a source, a letter out of two, a target and a weight.
fn from_edges(starts: &[usize], edges: &[(usize, usize, usize, i64)], ends: &[usize]) -> Wa {
    let dimension = 1 + edges.iter().map(|edge| edge.0.max(edge.2)).max().unwrap();
    let ones = |states: &[usize]| SparseVec::from_entries(states.iter().map(|q| (*q, Scalar::ONE)));
    let matrix = |letter| {
        let on_letter = edges.iter().filter(|edge| edge.1 == letter);
        let entries = on_letter.map(|edge| (edge.0, edge.2, edge.3.into()));
        SparseMatrix::from_entries(dimension, dimension, entries)
    };
    named(Representation {
        dimension,
        initial: ones(starts),
        matrices: vec![matrix(0), matrix(1)],
        terminal: ones(ends),
    })
}
