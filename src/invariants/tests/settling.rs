//! Long loops, long periods and long orbits.

use super::*;
use crate::automata::Word;
use crate::budget::Stop;
use crate::invariants::effort::MEGABYTE;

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

/// xⁿ + yⁿ on the nth power of a word.
fn two_loops(word: &[usize], weights: [i64; 2]) -> Wa {
    let (length, mut edges) = (word.len(), Vec::new());
    for (first, weight) in [0, length].into_iter().zip(weights) {
        for (index, letter) in word.iter().enumerate() {
            let weight = if index == 0 { weight } else { 1 };
            edges.push((first + index, *letter, first + (index + 1) % length, weight));
        }
    }
    from_edges(&[0, length], &edges, &[0, length])
}

/// How often a word occurs.
fn occurrences(word: &[usize]) -> Wa {
    let last = word.len();
    let mut edges = vec![
        (0, 0, 0, 1),
        (0, 1, 0, 1),
        (last, 0, last, 1),
        (last, 1, last, 1),
    ];
    edges.extend((0..last).map(|index| (index, word[index], index + 1, 1)));
    from_edges(&[0], &edges, &[last])
}

#[test]
fn planted_loops_of_up_to_200_letters_are_pumped() {
    let mut rng = Rng::with_seed(16);
    for round in 0..6 {
        let length = if round < 2 { 200 } else { rng.usize(33..200) };
        let word: Word = (0..length).map(|_| rng.usize(..2)).collect();
        let wa = match round % 2 {
            0 => two_loops(&word, [2, rng.i64(3..9)]),
            _ => occurrences(&word),
        };
        let analysis = towards(Goal::Hull(Class::Linear), &wa, &Budget::unlimited());
        let hull = analysis.hull(Class::Linear).unwrap();
        assert_eq!(
            (hull.dimension, hull.length()),
            (2, length),
            "round {round}"
        );
    }
}

#[test]
fn a_long_loop_with_opposite_weights_is_not_taken_for_growth() {
    let word: Word = (0..40usize)
        .map(|index| index.count_ones() as usize % 2)
        .collect();
    assert_eq!(hulls(&two_loops(&word, [2, -2]))[0], (1, 80));
}

/// The span of the vectors of a family's words, with random large exponents.
fn span_of(factors: &[Factor], source: &Representation, rng: &mut Rng) -> Subspace {
    let mut span = Subspace::default();
    for _ in 0..4 * source.dimension {
        let mut vector = source.initial.clone();
        for factor in factors {
            let (word, times) = match factor {
                Factor::Word(word) => (word, 1),
                Factor::Loop { word, period } => {
                    let multiple = rng.usize(source.dimension..5 * source.dimension);
                    (word, usize::try_from(period).unwrap() * multiple)
                }
            };
            for letter in std::iter::repeat_n(word, times).flatten() {
                vector = vector.times(Exact, &source.matrices[*letter]);
            }
        }
        span.insert(Exact, vector);
    }
    span
}

#[test]
fn the_words_of_a_derivation_span_its_component() {
    let (mut rng, mut pumped) = (Rng::with_seed(17), 0);
    for round in 0..30 {
        let (analysis, class) = (
            settled(&named(random_monomial(&mut rng, 4, 2))),
            CLASSES[round % 2],
        );
        let (hull, source) = (
            analysis.hull(class).unwrap(),
            analysis.representation(class),
        );
        let derivation = analysis.hull_derivation(class).unwrap();
        for (component, end) in hull.components().zip(&derivation.ends).take(4) {
            let span = span_of(&derivation.factors(*end), &source, &mut rng);
            // A pump that fills the whole space does not work out its period.
            assert!(span.includes(Exact, &component));
            assert!(span == *component || component.dimension() == source.dimension);
            pumped += usize::from(span.dimension() > 1);
        }
        let span = span_of(analysis.lower_witness(class), &source, &mut rng);
        assert!(span.dimension() >= hull.dimension + class.constants());
    }
    assert!(pumped > 10);
}

#[test]
fn the_bound_for_one_letter_is_the_dimension_of_the_hull() {
    let (mut rng, budget, mut several) = (Rng::with_seed(18), Budget::unlimited(), 0);
    for round in 0..30 {
        let lengths = [rng.usize(1..5), rng.usize(1..5), rng.usize(1..5)];
        let weights = [(); 3].map(|()| [1, 1, -1, 2, 0][rng.usize(..5)]);
        let mut wa = cycles(&lengths, &weights);
        // An edge from the first cycle to the last can make a Jordan block.
        let (size, matrix) = (wa.states.len(), &mut wa.representation.matrices[0]);
        let entries = matrix.entries().map(|(p, q, x)| (p, q, x.clone()));
        *matrix =
            SparseMatrix::from_entries(size, size, entries.chain([(0, size - 1, Scalar::ONE)]));
        let (analysis, class) = (settled(&wa), CLASSES[round % 2]);
        let periodic = analysis.find_periodic(class, &budget).unwrap().unwrap();
        assert_eq!(periodic.registers, analysis.hull(class).unwrap().dimension);
        several += usize::from(periodic.strides.len() > 1);
    }
    assert!(several > 10);
}

#[test]
fn one_letter_needs_no_list_of_its_period() {
    let wa = cycles(&[3, 4, 5, 7, 11, 13], &[2, 2, 2, 3, 3, 5]);
    let budget = Budget::unlimited().with_memory(MEGABYTE / 4);
    let mut analysis = towards(Goal::Report, &wa, &budget);
    let report = analysis.report();
    assert_eq!(
        (report.linear.registers.settled(), report.linear.hull),
        (Some(3), None)
    );
    assert_eq!(
        (report.affine.registers.settled(), analysis.stop()),
        (Some(3), None)
    );
    assert_eq!(report.unambiguous, Some(false));
    assert_eq!(
        analysis.periodic(Class::Linear).unwrap().period,
        60_060u32.into()
    );
    let refusal = analysis.cra(&wa, Class::Linear, SizeLimit::default(), &budget);
    assert!(matches!(refusal, Err(Refusal::Unsettled(_))));
}

/// The symmetric group, on a vector with distinct entries and the sum 0.
fn permutations(points: usize) -> Wa {
    let permutation = |image: &dyn Fn(usize) -> usize| {
        let entries = (0..points).map(|point| (point, image(point), Scalar::ONE));
        SparseMatrix::from_entries(points, points, entries)
    };
    let rotation = permutation(&|point| (point + 1) % points);
    let swap = permutation(&|point| if point < 2 { 1 - point } else { point });
    let centred = |point: usize| Scalar::from(2 * point as i64 + 1 - points as i64).over(&3.into());
    named(Representation {
        dimension: points,
        initial: SparseVec::from_dense((0..points).map(centred)),
        matrices: vec![rotation.clone(), swap.clone(), rotation.transpose(), swap],
        terminal: SparseVec::unit(0),
    })
}

#[test]
fn a_long_orbit_is_listed_within_the_memory_and_gives_its_automaton() {
    let (wa, budget) = (permutations(7), Budget::unlimited());
    let mut analysis = towards(Goal::Report, &wa, &budget.clone().with_memory(MEGABYTE));
    let lengths = CLASSES.map(|class| analysis.hull(class).unwrap().length());
    assert_eq!(lengths, [2520, 5040]);
    let built = analysis
        .cra(&wa, Class::Affine, SizeLimit::default(), &budget)
        .unwrap();
    assert!(built.fewest_states && built.cra.registers.is_empty());
    let mut rng = Rng::with_seed(19);
    for length in 0..60 {
        let word: Word = (0..length).map(|_| rng.usize(..4)).collect();
        assert_eq!(built.cra.eval(&word, &budget), wa.eval(&word, &budget));
    }
    let cramped = towards(
        Goal::Hull(Class::Affine),
        &wa,
        &budget.with_memory(MEGABYTE / 16),
    );
    assert!(matches!(cramped.stop(), Some(Stop::TooLarge(_))));
}

#[test]
fn a_weight_that_is_one_modulo_the_first_primes_hides_nothing() {
    let (first, budget) = (PrimeField::LARGE, Budget::unlimited());
    let times_prime =
        |product: Scalar, field: PrimeField| &product * &(field.prime() as i64).into();
    let product = PrimeField::descending(first)
        .take(5)
        .fold(Scalar::ONE, times_prime);
    let mut wa = cycles(&[1, 1], &[1, 1]);
    let entries = [(0, 0, Scalar::ONE), (1, 1, &product + &Scalar::ONE)];
    wa.representation.matrices[0] = SparseMatrix::from_entries(2, 2, entries);
    let mut analysis = Analysis::with_first_prime(&wa, first, &budget).unwrap();
    analysis.settle(Goal::Report, &budget);
    assert_eq!(analysis.report().linear.registers.settled(), Some(2));
}

#[test]
fn unambiguity_is_decided_although_the_hull_is_never_finished() {
    let budget = Budget::unlimited().with_memory(MEGABYTE / 4);
    let analysis = towards(Goal::Report, &permutation_merge(8), &budget);
    let excess = analysis.ambiguity_witness().unwrap();
    let source = analysis.representation(Class::Linear);
    let part = span_of(&excess.subspace, &source, &mut Rng::with_seed(20));
    let direction = |suffix: &Word| {
        let value = |row: &SparseVec| {
            let follow = |vector: SparseVec, a: &usize| vector.times(Exact, &source.matrices[*a]);
            suffix
                .iter()
                .fold(row.clone(), follow)
                .dot(&source.terminal)
        };
        SparseVec::from_dense(part.basis().iter().map(value)).normalized(Exact)
    };
    let directions: std::collections::HashSet<_> = excess.suffixes.iter().map(direction).collect();
    assert!(analysis.hull(Class::Linear).is_none() && !directions.contains(&SparseVec::default()));
    assert!(directions.len() > analysis.report().linear.registers.max);
}
