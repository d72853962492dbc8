use num_bigint::BigInt;

use super::*;
use crate::algebra::SparseMatrix;
use crate::automata::operations::{count, mirror, on_numerals, sum};

fn all_numerations() -> Vec<Numeration> {
    let negative = [System::Negative(2), System::Negative(3)];
    in_both_orders(ordered_systems().into_iter().chain(negative).collect())
}

fn digits_of(system: &System, n: i64) -> Vec<usize> {
    let mut numerals = Numerals::new(system).unwrap();
    numerals.digits(&n.into(), &free()).unwrap().unwrap()
}

#[test]
fn numerals_have_the_place_values_of_their_system() {
    let systems: [(System, &[i64]); 7] = [
        (System::Base(3), &[1, 3, 9, 27, 81]),
        (System::Base(300), &[1]),
        (System::Negative(2), &[1, -2, 4, -8, 16, -32, 64, -128, 256]),
        (System::Fibonacci, &[1, 2, 3, 5, 8, 13, 21, 34, 55, 89]),
        (System::Tribonacci, &[1, 2, 4, 7, 13, 24, 44, 81]),
        (System::Pell, &[1, 2, 5, 12, 29, 70]),
        (narayana(), &[1, 2, 3, 4, 6, 9, 13, 19, 28, 41, 60, 88]),
    ];
    for (system, places) in systems {
        let mut numerals = Numerals::new(&system).unwrap();
        for n in 0..100 {
            let digits = digits_of(&system, n);
            let parts = digits.iter().rev().zip(places);
            assert_eq!(parts.map(|(&d, x)| d as i64 * x).sum::<i64>(), n);
            assert_ne!(digits.first(), Some(&0));
        }
        let large = BigInt::from(7).pow(90);
        let digits = numerals.digits(&large, &free()).unwrap().unwrap();
        assert_eq!(numerals.number(&digits, &free()), Ok(Some(large)));
    }
    assert_eq!(digits_of(&System::Negative(2), -3), [1, 1, 0, 1]);
    assert_eq!(digits_of(&System::Pell, 4), [2, 0]);
    let mut pell = Numerals::new(&System::Pell).unwrap();
    for invalid in [&[2][..], &[2, 1], &[3, 0]] {
        assert_eq!(pell.number(invalid, &free()), Ok(None));
    }
}

#[test]
fn a_sequence_keeps_the_values_on_numerals_and_no_others() {
    let mut rng = Rng::with_seed(1);
    let mut findings = 0;
    for numeration in all_numerations() {
        let f = random(&mut rng, &numeration, 1, 3);
        let g = sequence(&f, &free()).unwrap();
        let mut numerals = Numerals::new(&numeration.system).unwrap();
        let mut terms = terms(&f).unwrap();
        for digits in all_words(numerals.radix()).take(70) {
            let mut word = digits.clone();
            if numeration.order == Order::Lsd {
                word.reverse();
            }
            let number = numerals.number(&digits, &free()).unwrap();
            let expected = number.clone().map(|n| terms.at(&[n], &free()).unwrap());
            assert_eq!(
                g.eval(&word, &free()).unwrap(),
                expected.unwrap_or_default()
            );
            if number.is_some() && digits.first() != Some(&0) {
                assert_eq!(f.eval(&word, &free()), g.eval(&word, &free()));
            }
        }
        assert_eq!(leading_zeros(&g, &free()), Ok(None));
        if let Some([short, long]) = leading_zeros(&f, &free()).unwrap() {
            assert_ne!(short.1, long.1);
            findings += 1;
        }
        assert_eq!(compare(&f, &mirror(&g), &free()), Ok(None));
    }
    assert!(findings > 10);
}

#[test]
fn a_comparison_gives_the_least_number() {
    let mut rng = Rng::with_seed(2);
    let mut late = 0;
    for numeration in all_numerations() {
        for _ in 0..6 {
            let f = random(&mut rng, &numeration, 1, 2);
            let mut change = random(&mut rng, &numeration, 1, 5);
            let ends = &mut change.representation;
            (ends.initial, ends.terminal) = (SparseVec::unit(0), SparseVec::unit(4));
            for matrix in &mut ends.matrices {
                let near = matrix.entries().filter(|entry| entry.1 <= entry.0 + 2);
                *matrix = SparseMatrix::from_entries(5, 5, near.map(|(p, q, x)| (p, q, x.clone())));
            }
            let g = mirror(&sum(&f, &change, &free()).unwrap());
            let expected = first_terms(&change, 100).iter().position(|x| !x.is_zero());
            let found = compare(&f, &g, &free()).unwrap();
            if let Some(n) = expected {
                let (left, right) = (at(&f, &[n as i64]), at(&g, &[n as i64]));
                let numbers = vec![n.into()];
                assert_eq!(
                    found,
                    Some(Mismatch {
                        numbers,
                        left,
                        right
                    })
                );
                late += usize::from(n > 4);
            }
        }
    }
    assert!(late > 10);
}

/// i < n on all words of digits, numerals or not.
fn less(numeration: &Numeration) -> Wa {
    let radix = Numerals::new(&numeration.system).unwrap().radix();
    let moves = |&less: &bool| {
        let columns = (0..radix * radix).map(|letter| (letter, letter / radix, letter % radix));
        let allowed = columns.filter(|(_, i, n)| less || i <= n);
        allowed.map(|(a, i, n)| (a, less || i < n)).collect()
    };
    let dfa = Dfa::explore(false, moves, |&less| less, &free()).unwrap();
    let mut wa = accepting(&dfa, radix, 2);
    let system = numeration.system.clone();
    let order = Order::Msd;
    wa.signature.numeration = vec![Some(Numeration { order, system }); 2];
    in_order(&wa, numeration.order)
}

#[test]
fn a_count_is_over_numerals_and_adds_no_state_that_it_does_not_need() {
    for numeration in in_both_orders(ordered_systems()) {
        let less = less(&numeration);
        assert_eq!(
            (at(&less, &[2, 9]), at(&less, &[9, 2])),
            (1.into(), 0.into())
        );
        let counted = count(&less, &[1], &free()).unwrap();
        let expected: Vec<Scalar> = (0..30).map(Scalar::from).collect();
        assert_eq!(first_terms(&counted, 30), expected, "{numeration}");
        let valid = on_numerals(&less, &[1], &free()).unwrap();
        assert_eq!(count(&valid, &[1], &free()).unwrap().states, valid.states);
    }
}

#[test]
fn series_without_a_shared_system_are_refused() {
    let mut rng = Rng::with_seed(3);
    let [two, three] = ["msd_2", "lsd_3"].map(|x| random(&mut rng, &x.parse().unwrap(), 1, 2));
    let message = compare(&two, &three, &free()).unwrap_err().to_string();
    assert!(message.contains("msd_2 and lsd_3"), "{message}");
    let mixed = sum(&two, &three, &free()).unwrap();
    assert_eq!(value(&mixed, &[1.into()], &free()), Err(Error::NoSystem));
    let mut unknown = two;
    unknown.signature.numeration = vec!["msd_mine".parse().ok()];
    let message = value(&unknown, &[1.into()], &free()).unwrap_err();
    assert!(message.to_string().contains("Custom Bases"));
}
