//! Each fast method against plain elimination, at unlucky primes too.

use std::sync::Arc;

use fastrand::Rng;
use num_rational::BigRational;

use crate::algebra::closure::lanczos::Lanczos;
use crate::algebra::closure::primes::{Splitter, sequence};
use crate::algebra::closure::stages::{Method, Stages};
use crate::algebra::closure::*;
use crate::algebra::{Exact, NumberField, PrimeField, Scalar, SparseMatrix, SparseVec, Subspace};
use crate::budget::{Budget, Stop};

struct Sample {
    dimension: usize,
    starts: Vec<SparseVec>,
    matrices: Vec<SparseMatrix>,
    field: Option<Arc<NumberField>>,
}

impl Sample {
    /// Sparse matrices with a stable subspace, which a change of basis then hides.
    fn random(rng: &mut Rng, dimension: usize, field: Option<Arc<NumberField>>) -> Self {
        let generator = field.as_ref().map_or(3.into(), NumberField::generator);
        let weight = |rng: &mut Rng| match rng.usize(..6) {
            0 => &generator + &rng.i64(-1..2).into(),
            1 => Scalar::ONE.over(&rng.i64(2..6).into()),
            _ => Scalar::from([1, 1, -1, 2][rng.usize(..4)]),
        };
        let stable = rng.usize(1..=dimension);
        let shear = (0..dimension).map(|row| {
            let other = (row + 1 < dimension).then(|| (rng.usize(row + 1..dimension), weight(rng)));
            SparseVec::from_entries(other.into_iter().chain([(row, Scalar::ONE)]))
        });
        let change = SparseMatrix::from_rows(dimension, shear.collect::<Vec<_>>());
        let (letters, starts) = (rng.usize(0..4), rng.usize(1..3));
        let mut row = |row: usize| {
            let width = if row < stable { stable } else { dimension };
            let count = rng.usize(0..4);
            SparseVec::from_entries((0..count).map(|_| (rng.usize(..width), weight(rng))))
        };
        let mut matrix = || SparseMatrix::from_rows(dimension, (0..dimension).map(&mut row));
        let inverse = change.inverse();
        let hidden = |_| inverse.product(&matrix()).product(&change);
        Self {
            dimension,
            matrices: (0..letters).map(hidden).collect(),
            starts: (0..starts).map(|_| row(0).times(Exact, &change)).collect(),
            field,
        }
    }

    /// One letter that turns a cycle, and a start with these entries.
    fn cycle(length: usize, start: impl IntoIterator<Item = (usize, i64)>) -> Self {
        let steps = (0..length).map(|state| (state, (state + 1) % length, Scalar::ONE));
        let start = start.into_iter().map(|(state, x)| (state, x.into()));
        Self {
            dimension: length,
            starts: vec![SparseVec::from_entries(start)],
            matrices: vec![SparseMatrix::from_entries(length, length, steps)],
            field: None,
        }
    }

    fn system(&self) -> LinearSystem<'_> {
        LinearSystem {
            dimension: self.dimension,
            starts: &self.starts,
            matrices: &self.matrices,
            field: self.field.as_deref(),
        }
    }

    fn reduced(&self) -> reduction::ReducedSystem {
        let mut splitter = Splitter::new(self.system());
        let prime = sequence(self.system(), FIRST_PRIME).find_map(|field| splitter.split(field));
        prime.unwrap().reduce(self.system(), 0).unwrap()
    }

    fn modular_closure(&self, first_prime: u64, method: Method) -> Subspace {
        let mut closure = ModularClosure::new(self.system(), first_prime);
        closure.method = method;
        closure.into_space(&Budget::unlimited()).unwrap()
    }

    /// Returns whether the closure is a proper subspace of some size.
    fn check_all_methods(&self, first_prime: u64) -> bool {
        let plain = self.system().plain_closure(&Budget::unlimited()).unwrap();
        // Either way of updating the equations gets its turn.
        let equations = self.dimension + self.dimension % 2 * 12;
        for method in [Method::Sparse, Method::Lanczos { equations }, Method::Dense] {
            assert_eq!(self.modular_closure(first_prime, method), plain);
        }
        (3..self.dimension).contains(&plain.dimension())
    }
}

fn number_field(coefficients: &[i64]) -> Option<Arc<NumberField>> {
    let rational = |x: &i64| BigRational::from_integer((*x).into());
    let coefficients: Vec<_> = coefficients.iter().map(rational).collect();
    Some(NumberField::new("r", &coefficients, &Budget::unlimited()).unwrap())
}

#[test]
fn every_method_agrees_with_plain_elimination_even_on_tiny_primes() {
    let mut rng = Rng::with_seed(12);
    let proper = (0..90).filter(|round| {
        let dimension = rng.usize(1..16);
        let first_prime = [FIRST_PRIME, 3, 13][round % 3];
        Sample::random(&mut rng, dimension, None).check_all_methods(first_prime)
    });
    assert!(proper.count() > 15);
}

#[test]
fn lifts_over_number_fields_whether_or_not_primes_split_them() {
    let mut rng = Rng::with_seed(13);
    // Q(i), a polynomial that is not monic, and x⁷ − x − 1, which one prime in 5,040 splits.
    for coefficients in [&[1, 0, 1][..], &[-5, 1, 0, 2], &[-1, -1, 0, 0, 0, 0, 0, 1]] {
        let field = number_field(coefficients);
        let proper = (0..12).filter(|round| {
            let first_prime = [FIRST_PRIME, 30][round % 2];
            Sample::random(&mut rng, 6, field.clone()).check_all_methods(first_prime)
        });
        assert!(proper.count() > 0);
    }
}

#[test]
fn sparse_elimination_can_stop_and_go_on_anywhere() {
    let mut rng = Rng::with_seed(14);
    for _ in 0..40 {
        let reduced = Sample::random(&mut rng, 24, None).reduced();
        let mut sparse = elimination::Elimination::new(&reduced);
        while !sparse.run(0) {}
        let mut dense = krylov::BlockKrylov::from_starts(&reduced, &Budget::unlimited()).unwrap();
        while dense.advance(&Budget::unlimited()).unwrap() {}
        assert_eq!(sparse.rank(), dense.rank());
        assert!(sparse.rank() == 24 || sparse.into_basis() == dense.basis());
    }
}

#[test]
fn lanczos_finds_the_equation_of_a_cycle_with_a_long_start() {
    // The entries add up to zero, and so do those of every image.
    let mut rng = Rng::with_seed(15);
    let mut start: Vec<_> = (1..150).map(|state| (state, rng.i64(-9..10))).collect();
    start.push((0, -start.iter().map(|entry| entry.1).sum::<i64>()));
    let (sample, budget) = (Sample::cycle(150, start), Budget::unlimited());
    for (given, used) in [(0, 2), (3, 3), (20, 20)] {
        let (reduced, method) = (sample.reduced(), Method::Lanczos { equations: given });
        let prime = reduced.floats.field.prime() as u32;
        let mut stages = Stages::new(reduced, method, &budget).unwrap();
        while stages.advance(&budget).unwrap() {}
        assert_eq!(stages.method(), Method::Lanczos { equations: used });
        assert_eq!(stages.into_basis().rows, vec![vec![(149, prime - 1)]; 149]);
    }
}

#[test]
fn lanczos_stays_exact_when_a_column_has_thousands_of_entries() {
    let dimension = 9000;
    let into_first = (0..dimension).map(|state| (state, 0, Scalar::ONE));
    let sample = Sample {
        matrices: vec![SparseMatrix::from_entries(dimension, dimension, into_first)],
        ..Sample::cycle(dimension, (0..dimension).map(|state| (state, 2_000_001)))
    };
    let reduced = sample.reduced();
    for seed in 0..4 {
        let mut lanczos = Lanczos::new(&reduced, seed, 0);
        assert_eq!(lanczos.advance(), Some(lanczos::LanczosEnd::Exhausted));
        assert_eq!(lanczos.rank(), 2);
    }
}

#[test]
fn lifts_numbers_that_take_many_primes_past_a_denominator_made_of_the_first() {
    let primes = PrimeField::descending(FIRST_PRIME).take(40);
    let product = primes.fold(Scalar::ONE, |all, x| &all * &(x.prime() as i64).into());
    let weight = Scalar::from(7).pow(500).over(&product);
    let sample = Sample {
        starts: vec![SparseVec::from_dense([Scalar::ONE, weight])],
        matrices: Vec::new(),
        ..Sample::cycle(2, [])
    };
    sample.check_all_methods(FIRST_PRIME);
    let primes = sequence(sample.system(), FIRST_PRIME).take(40);
    let unlucky = primes.filter(|field| field.of_rational(&product) == Some(0));
    assert_eq!(unlucky.count(), 8);
}

#[test]
fn a_basis_keeps_to_the_memory_of_the_budget() {
    let mut rng = Rng::with_seed(16);
    let half: Vec<_> = (0..40).map(|_| rng.i64(1..99)).collect();
    let sample = Sample::cycle(80, (0..80).map(|state| (state, half[state % 40])));
    let within = |bytes| (sample.system()).closure(&Budget::unlimited().with_memory(bytes));
    let message = "a basis in dimension 80 needs more than 4 kB of memory";
    assert_eq!(within(4 << 10), Err(Stop::TooLarge(message.into())));
    assert_eq!(within(1 << 20).unwrap().dimension(), 40);
}
