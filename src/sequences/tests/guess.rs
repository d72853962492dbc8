use super::*;

#[test]
fn a_guess_from_enough_terms_is_the_sequence() {
    let mut rng = Rng::with_seed(13);
    for numeration in in_both_orders(ordered_systems()) {
        let f = random(&mut rng, &numeration, 1, 2);
        let rank = sequence(&f, &free()).unwrap().minimized(&free()).unwrap();
        let terms = first_terms(&f, 400);
        for first in [0, 1, 4] {
            let found = guess(&numeration, first as u64, &terms[first..], &free()).unwrap();
            let Guess::Found {
                wa,
                fitted,
                predicted,
                ..
            } = found
            else {
                panic!("{numeration} from {first}: {found:?}");
            };
            assert!(fitted + predicted == 400 - first && predicted > fitted);
            assert_eq!(at(&wa, &[123_456_789]), at(&f, &[123_456_789]));
            assert_eq!(leading_zeros(&wa, &free()), Ok(None));
            if first == 0 {
                assert_eq!(
                    (compare(&wa, &f, &free()), wa.states.len()),
                    (Ok(None), rank.states.len())
                );
            }
        }
    }
}

#[test]
fn a_guess_fills_in_early_terms_and_refuses_noise() {
    let (binary, terms) = (system("msd_2"), first_terms(&stern(), 96));
    for first in [1, 3] {
        let Ok(Guess::Found { wa, .. }) = guess(&binary, first as u64, &terms[first..], &free())
        else {
            panic!("no guess");
        };
        assert_eq!(
            (compare(&wa, &stern(), &free()), wa.states.len()),
            (Ok(None), 2)
        );
    }
    let mut rng = Rng::with_seed(14);
    let mut mistyped = terms.clone();
    mistyped[77] = 0.into();
    let noise = integers((0..400).map(|_| rng.i64(0..2)));
    for terms in [&terms[..0], &terms[..12], &mistyped, &noise] {
        assert!(matches!(
            guess(&binary, 0, terms, &free()),
            Ok(Guess::TooFew { .. })
        ));
    }
}

fn stern_term(n: usize) -> i64 {
    match n {
        0 | 1 => n as i64,
        _ if n.is_multiple_of(2) => stern_term(n / 2),
        _ => stern_term(n / 2) + stern_term(n / 2 + 1),
    }
}

fn suspect_in(first: usize, values: &[i64]) -> Option<(u64, Scalar, bool)> {
    let terms: Vec<Scalar> = values[first..].iter().map(|&value| value.into()).collect();
    let binary = "msd_2".parse().unwrap();
    let states = guess(&binary, first as u64, &terms, &free())
        .unwrap()
        .states();
    let found = suspect(&binary, first as u64, &terms, 9, states, &free()).unwrap()?;
    Some((found.index, found.expected, found.alone))
}

#[test]
fn a_mistyped_term_is_found_wherever_it_stands() {
    let right: Vec<i64> = (0..80).map(stern_term).collect();
    for first in [0, 1] {
        assert_eq!(suspect_in(first, &right), None);
        for at in first..right.len() {
            let mut terms = right.clone();
            terms[at] += 3;
            assert_eq!(
                suspect_in(first, &terms),
                Some((at as u64, right[at].into(), true))
            );
        }
    }
}

#[test]
fn the_smallest_automaton_decides_which_term_is_blamed() {
    let zeckendorf = (0_u32..).filter(|word| word & (word >> 1) == 0).take(200);
    let mut terms: Vec<Scalar> = zeckendorf
        .map(|word| i64::from(word.count_ones()).into())
        .collect();
    terms[8] = 2.into();
    let fibonacci = system("msd_fib");
    let states = guess(&fibonacci, 0, &terms, &free()).unwrap().states();
    let found = suspect(&fibonacci, 0, &terms, 99, states, &free());
    assert_eq!(found.unwrap().map(|found| found.index), Some(8));
}

#[test]
fn a_dropped_term_is_found_and_noise_has_no_suspect() {
    let dropped: Vec<i64> = (0..80).filter(|&n| n != 50).map(stern_term).collect();
    assert_eq!(
        suspect_in(0, &dropped),
        Some((50, stern_term(50).into(), false))
    );
    let mut random = fastrand::Rng::with_seed(1);
    assert_eq!(
        suspect_in(0, &Vec::from_iter((0..200).map(|_| random.i64(0..2)))),
        None
    );
}
