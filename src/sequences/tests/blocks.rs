//! Recurrences in and out, and guessing.

use super::*;
use crate::api::{Form, Series};
use crate::automata::Automaton;

fn rules(wa: &Wa) -> Vec<String> {
    let series = Series::new("s".into(), Arc::new(Automaton::Wa(wa.clone())));
    let block = series.convert(Form::Recurrences, free()).unwrap().block();
    let lines = block.lines().map(str::trim);
    lines
        .filter(|line| line.starts_with("s["))
        .map(String::from)
        .collect()
}

#[test]
fn the_rules_of_papers_come_back() {
    assert_eq!(at(&stern(), &[1_000_000_000]), 7623.into());
    let expected = [
        "s[0] = 0",
        "s[1] = 1",
        "s[2*n] = s[n]",
        "s[2*n + 1] = s[n] + s[n + 1]",
    ];
    assert_eq!(rules(&stern()), expected);
    let expected = [
        "s[2*n] = s[n] + s[n + 1] for n >= 2",
        "s[2*n + 1] = 2*s[n + 1] for n >= 2",
    ];
    assert_eq!(rules(&factor_complexity())[4..], expected);
    let lines = vec![
        ("0", number(0), 0),
        ("2*n", own("n"), 0),
        ("2*n + 1", own("n") + number(1), 0),
    ];
    let expected = ["s[0] = 0", "s[2*n] = s[n]", "s[2*n + 1] = s[n] + 1"];
    assert_eq!(rules(&solved("lsd_2", lines).unwrap()), expected);
}

#[test]
fn random_sequences_have_about_rank_times_base_rules() {
    let mut rng = Rng::with_seed(11);
    for (name, base) in [("msd_2", 2), ("lsd_2", 2), ("msd_3", 3), ("lsd_3", 3)] {
        for dimension in [0, 2] {
            let f = random(&mut rng, &system(name), 1, dimension);
            let found = recurrences(&f, &free()).unwrap();
            assert!(found.rules.len() <= (dimension + 2) * base);
            for (rule, n) in found
                .rules
                .iter()
                .flat_map(|x| (0..12).map(move |n| (x, n)))
            {
                let n = n + rule.from as i64;
                let part = |(x, part): &(Scalar, Part)| match part {
                    Part::Term(term) => x * &at(&f, &[term.at(n)]),
                    Part::Variable => x * &n.into(),
                    Part::One => x.clone(),
                };
                let right = rule
                    .right
                    .iter()
                    .map(part)
                    .fold(Scalar::ZERO, |x, y| &x + &y);
                assert_eq!(at(&f, &[rule.left.at(n)]), right);
            }
        }
    }
}

#[test]
fn random_blocks_agree_with_their_recursion() {
    let mut rng = Rng::with_seed(12);
    for round in 0..2 {
        let g = random(&mut rng, &system("lsd_2"), 1, 2);
        let (from, mut lines) = (rng.i64(3..6), Vec::new());
        let mut terms: Vec<_> = integers((0..4 * from).map(|_| rng.i64(-3..4)));
        let lefts: Vec<_> = (0..4 * from).map(|n| n.to_string()).collect();
        for (left, value) in lefts.iter().zip(&terms) {
            lines.push((
                left.as_str(),
                node(ExpressionKind::Constant(value.clone())),
                0,
            ));
        }
        let choices = [(); 4].map(|()| (rng.i64(-2..3), rng.i64(-4..4), rng.i64(-5..5)));
        for (left, (x, a, b)) in ["4*n", "4*n + 1", "4*n + 2", "4*n + 3"]
            .into_iter()
            .zip(choices)
        {
            let own_terms = number(x) * own(&format!("2*n + {a}")) + own(&format!("n + {b}"));
            lines.push((left, own_terms + term(&g, "n + 1"), from));
        }
        for index in 4 * from..300 {
            let (n, (x, a, b)) = (index / 4, choices[index as usize % 4]);
            let earlier = |at: i64| terms.get(at as usize).cloned().unwrap_or_default();
            terms.push(&(&(&earlier(2 * n + a) * &x.into()) + &earlier(n + b)) + &at(&g, &[n + 1]));
        }
        let found = solved(["msd_2", "lsd_2"][round % 2], lines).unwrap();
        assert_eq!(first_terms(&found, 300), terms);
    }
}

#[test]
fn rules_that_only_step_are_solved_in_every_system() {
    for name in ["msd_2", "lsd_3", "msd_fib", "lsd_pell"] {
        let lines = vec![("0", number(0), 0), ("n", own("n - 1") + variable("n"), 1)];
        let expected = integers((0..50).map(|n| n * (n + 1) / 2));
        assert_eq!(first_terms(&solved(name, lines).unwrap(), 50), expected);
    }
}

#[test]
fn open_and_contradictory_terms_are_named() {
    let with = |line| solved("msd_2", stern_lines().into_iter().chain([line]).collect());
    let without = |line: usize| {
        let mut lines = stern_lines();
        lines.remove(line);
        solved("msd_2", lines).map_err(|fault| fault.error)
    };
    assert_eq!(without(1), Err(Error::Open("s[1]".into())));
    assert_eq!(without(2), Err(Error::Open("s[2]".into())));
    assert_eq!(
        first_terms(&without(0).unwrap(), 9),
        first_terms(&stern(), 9)
    );
    let clash = |line| with(line).unwrap_err().error;
    assert_eq!(
        clash(("2", number(5), 0)),
        Error::Contradiction("s[2]".into())
    );
    assert_eq!(
        clash(("4*n", number(1), 1)),
        Error::Contradiction("s[12]".into())
    );
    let far = Error::Contradiction("s[1000000000]".into());
    assert_eq!(clash(("1000000000", number(1), 0)), far);
    assert!(with(("1000000000", number(7623), 0)).is_ok());
    assert!(with(("4*n + 2", own("n") + own("n + 1"), 0)).is_ok());
    assert!(clash(("3*n", own("n"), 0)).to_string().contains("power"));
    assert!(
        clash(("4*n", own("n") * own("n"), 0))
            .to_string()
            .contains("linear")
    );
}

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
