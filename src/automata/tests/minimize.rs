use super::support::{disguised, padded, random_representation, same_on_short_words};
use crate::algebra::closure::FIRST_PRIME;
use crate::algebra::{Scalar, SparseMatrix, SparseVec};
use crate::automata::Representation;
use crate::budget::Budget;

#[test]
fn the_modular_algorithm_agrees_with_the_plain_one_even_on_tiny_primes() {
    let (mut rng, budget) = (fastrand::Rng::with_seed(6), Budget::unlimited());
    for round in 0..120 {
        let (dimension, letters) = (rng.usize(0..9), rng.usize(0..4));
        let core = random_representation(&mut rng, dimension, letters);
        let source = disguised(&padded(&core, &mut rng), &mut rng);
        let plain = source.minimize_plain(&budget).unwrap().representation;
        assert!(plain.dimension <= dimension && same_on_short_words(&plain, &source));
        let fast = source
            .minimize_modular([FIRST_PRIME, 3, 13][round % 3], &budget)
            .unwrap()
            .representation;
        assert_eq!(fast.dimension, plain.dimension);
        assert!(same_on_short_words(&fast, &source));
        assert_eq!(
            fast.minimize_modular(FIRST_PRIME, &budget)
                .unwrap()
                .representation,
            fast
        );
    }
}

#[test]
fn is_not_fooled_by_a_weight_that_is_one_modulo_the_first_primes() {
    let primes = crate::algebra::PrimeField::descending(FIRST_PRIME).take(6);
    let weight = &primes.fold(Scalar::ONE, |product, field| {
        &product * &(field.prime() as i64).into()
    }) + &Scalar::ONE;
    let ones = SparseVec::from_dense([Scalar::ONE, Scalar::ONE]);
    let matrices = vec![SparseMatrix::from_entries(
        2,
        2,
        [(0, 0, Scalar::ONE), (1, 1, weight)],
    )];
    let source = Representation {
        dimension: 2,
        initial: ones.clone(),
        matrices,
        terminal: ones,
    };
    assert_eq!(
        source
            .minimize_modular(FIRST_PRIME, &Budget::unlimited())
            .unwrap()
            .representation,
        source
    );
}

#[test]
fn halves_a_padded_automaton_with_blocks_of_many_rows() {
    let mut rng = fastrand::Rng::with_seed(7);
    let core = random_representation(&mut rng, 40, 3);
    let source = disguised(&padded(&core, &mut rng), &mut rng);
    let [small, large] =
        [&core, &source].map(|x| x.minimize(&Budget::unlimited()).unwrap().representation);
    assert!(
        small.dimension == large.dimension
            && small.dimension > 30
            && same_on_short_words(&large, &core)
    );
}
