//! Each operation against its definition on words.

use fastrand::Rng;

use crate::algebra::{Scalar, SparseMatrix, SparseVec};
use crate::automata::operations::*;
use crate::automata::{Letter, Representation, Signature, Wa};
use crate::budget::{Budget, Failure, Stop};

fn letter(tracks: &str) -> Letter {
    Letter::from_tracks(tracks.chars().map(String::from).collect())
}

fn letters(names: &str) -> Vec<Letter> {
    names.split_whitespace().map(letter).collect()
}

fn build(
    alphabet: &str,
    ends: [&[i64]; 2],
    mut weight: impl FnMut(usize, usize, usize) -> i64,
) -> Wa {
    let (alphabet, dimension) = (letters(alphabet), ends[0].len());
    let mut entries = vec![Vec::new(); alphabet.len()];
    for p in 0..dimension {
        for (letter, entries) in entries.iter_mut().enumerate() {
            entries.extend((0..dimension).map(|q| (p, q, weight(letter, p, q).into())));
        }
    }
    let matrix = |entries| SparseMatrix::from_entries(dimension, dimension, entries);
    let [initial, terminal] = ends.map(|end| SparseVec::from_dense(end.iter().map(|&x| x.into())));
    let signature = Signature::over_q(alphabet);
    let representation = Representation {
        dimension,
        initial,
        matrices: entries.into_iter().map(matrix).collect(),
        terminal,
    };
    Wa::numbered(signature, representation)
}

fn random(rng: &mut Rng, alphabet: &str) -> Wa {
    let size = rng.usize(..4);
    let ends: Vec<_> = (0..2 * size).map(|_| rng.i64(-2..3)).collect();
    build(alphabet, [&ends[..size], &ends[size..]], |_, _, _| {
        rng.i64(-1..3)
    })
}

fn words(alphabet: &str, longest: usize) -> Vec<Vec<Letter>> {
    let mut words = vec![Vec::new()];
    for at in 0.. {
        if words[at].len() == longest {
            break;
        }
        let longer: Vec<_> = letters(alphabet)
            .into_iter()
            .map(|last| [&words[at][..], &[last]].concat())
            .collect();
        words.extend(longer);
    }
    words
}

fn value(wa: &Wa, word: &[Letter]) -> Scalar {
    let word: Option<Vec<_>> = word
        .iter()
        .map(|letter| {
            wa.signature
                .alphabet
                .iter()
                .position(|other| other == letter)
        })
        .collect();
    word.map_or(Scalar::ZERO, |word| {
        wa.eval(&word, &Budget::unlimited()).unwrap()
    })
}

fn total(values: impl Iterator<Item = Scalar>) -> Scalar {
    values.fold(Scalar::ZERO, |sum, x| &sum + &x)
}

fn splits(left: &Wa, right: &Wa, word: &[Letter]) -> Scalar {
    total((0..=word.len()).map(|cut| &value(left, &word[..cut]) * &value(right, &word[cut..])))
}

#[test]
fn rational_operations_match_their_definitions() {
    let (mut rng, budget) = (Rng::with_seed(1), Budget::unlimited());
    for _ in 0..30 {
        let (f, g) = (random(&mut rng, "a b"), random(&mut rng, "c b"));
        let [added, multiplied, pointwise] =
            [sum, cauchy, hadamard].map(|operation| operation(&f, &g, &budget).unwrap());
        let [square, cube] = [2, 3].map(|exponent| power(&f, exponent, &budget).unwrap());
        let proper = sum(&f, &constant(&-value(&f, &[]), &budget).unwrap(), &budget).unwrap();
        let (starred, tripled, mirrored) = (
            star(&proper, &budget).unwrap(),
            scale(&f, &3.into(), &budget).unwrap(),
            mirror(&f),
        );
        assert_eq!(star(&f, &budget).is_ok(), value(&f, &[]).is_zero());
        for w in words("a b c", 3) {
            assert_eq!(value(&added, &w), &value(&f, &w) + &value(&g, &w));
            assert_eq!(value(&pointwise, &w), &value(&f, &w) * &value(&g, &w));
            assert_eq!(value(&multiplied, &w), splits(&f, &g, &w));
            assert_eq!(value(&square, &w), splits(&f, &f, &w));
            assert_eq!(value(&cube, &w), splits(&square, &f, &w));
            assert_eq!(
                value(&starred, &w),
                &splits(&proper, &starred, &w) + &i64::from(w.is_empty()).into()
            );
            assert_eq!(value(&tripled, &w), &value(&f, &w) * &3.into());
            assert_eq!(
                value(&mirrored, &w),
                value(&f, &w.iter().rev().cloned().collect::<Vec<_>>())
            );
        }
    }
}

#[test]
fn renaming_adds_the_words_that_meet() {
    let (mut rng, budget) = (Rng::with_seed(2), Budget::unlimited());
    let pairs = [
        (letter("a"), letter("b")),
        (letter("b"), letter("a")),
        (letter("c"), letter("a")),
    ];
    let image = |word: &[Letter]| -> Vec<_> {
        word.iter()
            .map(|old| pairs.iter().find(|pair| pair.0 == *old).unwrap().1.clone())
            .collect()
    };
    for _ in 0..10 {
        let f = random(&mut rng, "a b c");
        let renamed = rename(&f, &pairs, &budget).unwrap();
        for w in words("a b", 3) {
            assert_eq!(
                value(&renamed, &w),
                total(
                    words("a b c", 3)
                        .iter()
                        .filter(|u| image(u) == w)
                        .map(|u| value(&f, u))
                )
            );
        }
    }
}

#[test]
fn tracks_move_with_their_numeration_systems() {
    let budget = Budget::unlimited();
    let mut f = build("012 120", [&[1], &[1]], |letter, _, _| letter as i64 + 2);
    f.signature.numeration = [
        "msd_2".parse().ok(),
        "msd_3".parse().ok(),
        "msd_fib".parse().ok(),
    ]
    .into();
    let permuted = permute(&f, &[3, 1, 2], &budget).unwrap();
    assert_eq!(value(&permuted, &letters("201 012 012")), 18.into());
    assert_eq!(
        permuted.signature.numeration,
        [
            "msd_fib".parse().ok(),
            "msd_2".parse().ok(),
            "msd_3".parse().ok()
        ]
    );
    assert_eq!(
        value(&swap(&f, 1, 3, &budget).unwrap(), &letters("021")),
        3.into()
    );
    assert_eq!(
        mirror(&f).signature.numeration,
        [
            "lsd_2".parse().ok(),
            "lsd_3".parse().ok(),
            "lsd_fib".parse().ok()
        ]
    );
    for order in [&[1, 2][..], &[1, 1, 2], &[0, 1, 2], &[1, 2, 4]] {
        assert!(matches!(
            permute(&f, order, &budget),
            Err(Failure::Invalid(_))
        ));
    }
}

/// Accepts the pairs (n, i) of binary numbers with i ≤ 2n + 1, so i can be one digit longer than n.
fn at_most_twice_plus_one() -> Wa {
    // The state is the last digit of i while i without it equals n, or 2 once it is smaller.
    let mut wa = build("00 01 10 11", [&[1, 0, 0], &[1, 1, 1]], |letter, p, q| {
        let (n, i) = (letter / 2, letter % 2);
        i64::from(if p == 2 || p < n {
            q == 2
        } else {
            p == n && q == i
        })
    });
    wa.signature.numeration = vec!["msd_2".parse().ok(); 2];
    wa
}

#[test]
fn counting_allows_for_longer_numbers_in_both_digit_orders() {
    let (relation, budget) = (at_most_twice_plus_one(), Budget::unlimited());
    let (msd, lsd) = (
        count(&relation, &[2], &budget).unwrap(),
        count(&mirror(&relation), &[2], &budget).unwrap(),
    );
    assert_eq!(
        (msd.states.len(), &msd.signature.numeration[..]),
        (3, &["msd_2".parse().ok()][..])
    );
    for n in 0..20 {
        let mut digits: Vec<_> = format!("{n:b}")
            .chars()
            .map(|digit| letter(&digit.to_string()))
            .collect();
        assert_eq!(value(&msd, &digits), (2 * n + 2).into());
        digits.reverse();
        assert_eq!(value(&lsd, &digits), (2 * n + 2).into());
    }
}

#[test]
fn an_infinite_count_is_refused() {
    let error = count(&at_most_twice_plus_one(), &[1], &Budget::unlimited()).unwrap_err();
    assert!(error.to_string().contains("infinite"));
}

#[test]
fn a_dead_state_or_a_hidden_cycle_does_not_make_a_count_infinite() {
    let budget = Budget::unlimited();
    let with_sink = build("00 01", [&[1, 0], &[1, 0]], |letter, p, q| {
        i64::from(q == p.max(letter))
    });
    let alternating = build("00", [&[1, 0], &[1, 1]], |_, p, q| i64::from(p != q));
    for wa in [with_sink, alternating] {
        assert_eq!(value(&count(&wa, &[2], &budget).unwrap(), &[]), 1.into());
    }
}

#[test]
fn operands_are_minimized_before_a_large_product() {
    let wasteful = build("a", [&[1; 20], &[1; 20]], |_, p, q| 2 * i64::from(p == q));
    let product = hadamard(&wasteful, &wasteful, &Budget::unlimited()).unwrap();
    assert_eq!(
        (product.states.len(), value(&product, &letters("a a"))),
        (1, 6400.into())
    );
}

#[test]
fn growth_past_a_limit_is_refused() {
    let budget = Budget::unlimited();
    let two = constant(&2.into(), &budget).unwrap();
    assert!(matches!(
        power(&two, 1 << 40, &budget),
        Err(Failure::Stopped(Stop::TooLarge(_)))
    ));
    budget.cancel();
    assert_eq!(word(&letters("a"), &budget), Err(Stop::Cancelled.into()));
}
