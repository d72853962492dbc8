use super::*;
use crate::invariants::derivation::Factor;
use crate::invariants::pumping::words::*;

#[test]
fn the_rounds_come_back_to_each_word_on_each_member() {
    let mut rounds = Rounds::default();
    let pairs: Vec<_> = (0..1500).map(|_| rounds.next(2)).collect();
    for word in words(2, 3).filter(|word| !word.is_empty()) {
        for member in 0..10 {
            let wanted = (member, word.clone());
            assert!(pairs.iter().filter(|pair| **pair == wanted).count() > 1);
        }
    }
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
pub fn span_of(factors: &[Factor], source: &Representation, rng: &mut Rng) -> Subspace {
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
