//! Each operation against brute force, on seeded random sequences in every system and both orders.

mod numbers;

use std::sync::Arc;

use fastrand::Rng;

use super::numbers::named;
use super::*;
use crate::algebra::{Scalar, SparseVec};
use crate::automata::samples::random_representation;
use crate::automata::{
    CustomBase, Dfa, Letter, Numerals, Numeration, Order, Signature, System, Wa, all_words,
};
use crate::budget::Budget;

fn free() -> Budget {
    Budget::unlimited()
}

/// All columns of so many digits, in rising order.
fn alphabet(radix: usize, tracks: usize) -> Vec<Letter> {
    let words = all_words(radix).skip_while(|word| word.len() < tracks);
    let columns = words.take_while(|word| word.len() == tracks);
    columns.map(|digits| Letter::from_digits(&digits)).collect()
}

fn accepting(dfa: &Dfa, radix: usize, tracks: usize) -> Wa {
    let signature = Signature {
        alphabet: alphabet(radix, tracks),
        ..Signature::default()
    };
    let representation = dfa.representation(signature.alphabet.len());
    named(signature, representation)
}

fn custom(name: &str, numerals: Wa, addition: Option<Wa>) -> System {
    System::Custom {
        name: name.into(),
        definition: Some(Arc::new(CustomBase { numerals, addition })),
    }
}

/// Narayana's system: two zeros stand between any two ones.
fn narayana() -> System {
    let moves = |&wait: &usize| match wait {
        0 => vec![(0, 0), (1, 2)],
        _ => vec![(0, wait - 1)],
    };
    let dfa = Dfa::explore(0, moves, |_| true, &free()).unwrap();
    custom("nara", accepting(&dfa, 2, 1), None)
}

fn ordered_systems() -> Vec<System> {
    let names = ["2", "3", "fib", "trib", "pell"];
    let built_in = names.map(|name| name.parse().unwrap());
    built_in.into_iter().chain([narayana()]).collect()
}

fn in_both_orders(systems: Vec<System>) -> Vec<Numeration> {
    let both = |system: System| {
        [Order::Msd, Order::Lsd].map(|order| Numeration {
            order,
            system: system.clone(),
        })
    };
    systems.into_iter().flat_map(both).collect()
}

fn random(rng: &mut Rng, numeration: &Numeration, tracks: usize, dimension: usize) -> Wa {
    let signature = Signature {
        field: None,
        alphabet: alphabet(Numerals::new(&numeration.system).unwrap().radix(), tracks),
        numeration: vec![Some(numeration.clone()); tracks],
    };
    let mut representation = random_representation(rng, dimension, signature.alphabet.len());
    let mut dense = || SparseVec::from_dense((0..dimension).map(|_| rng.i64(1..3).into()));
    (representation.initial, representation.terminal) = (dense(), dense());
    named(signature, representation)
}

fn at(wa: &Wa, numbers: &[i64]) -> Scalar {
    let numbers: Vec<_> = numbers.iter().map(|&n| n.into()).collect();
    value(wa, &numbers, &free()).unwrap()
}

fn first_terms(wa: &Wa, count: i64) -> Vec<Scalar> {
    let mut terms = terms(wa).unwrap();
    let term = |n: i64| terms.at(&[n.into()], &free()).unwrap();
    (0..count).map(term).collect()
}
