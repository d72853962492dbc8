use Relation::{AtLeast, AtMost, Equal, Greater, Less, NotEqual};

use super::*;

const COUNT: i64 = 24;

fn sum_of(terms: impl Iterator<Item = Scalar>) -> Scalar {
    terms.fold(Scalar::ZERO, |sum, term| &sum + &term)
}

fn assert_defines(expression: Expression, expected: impl Fn(i64) -> Scalar) {
    let expected: Vec<_> = (0..COUNT).map(expected).collect();
    let found = defined(&expression);
    let numeration = &found.signature.numeration;
    assert_eq!(first_terms(&found, COUNT), expected, "{numeration:?}");
    assert_eq!(leading_zeros(&found, &free()), Ok(None));
}

#[test]
fn shifts_products_and_sums_agree_with_brute_force_in_every_system() {
    let mut rng = Rng::with_seed(4);
    for numeration in in_both_orders(ordered_systems()) {
        let f = random(&mut rng, &numeration, 1, 2);
        let g = random(&mut rng, &numeration.reversed(), 1, 2);
        let shifted = term(&f, "n + 3") - term(&f, "n - 2") * term(&g, "n") + variable("n");
        let own_order = defined(&shifted).signature.numeration;
        assert_eq!(own_order, [Some(numeration)]);
        assert_defines(shifted, |n| {
            &(&at(&f, &[n + 3]) - &(&at(&f, &[n - 2]) * &at(&g, &[n]))) + &n.into()
        });
        let cube = term(&f, "n").combined(Binary::Power, number(3));
        assert_defines(cube / number(2), |n| at(&f, &[n]).pow(3).over(&2.into()));
        let weighted = total("i", Some(("i", AtMost, "n")), variable("i") * term(&g, "i"));
        assert_defines(weighted, |n| {
            sum_of((0..=n).map(|i| &at(&g, &[i]) * &i.into()))
        });
    }
}

/// Base 3, as a custom system whose addition is right if `excess` is 0.
fn custom_ternary(excess: i64) -> Numeration {
    let all = Dfa::explore(
        (),
        |()| (0..3).map(|x| (x, ())).collect(),
        |()| true,
        &free(),
    );
    let moves = |&carry: &i64| {
        let edge = |x: i64| (x as usize, 3 * carry + x / 9 + x / 3 % 3 - x % 3);
        (0..27).map(edge).filter(|edge| edge.1.abs() < 3).collect()
    };
    let adder = Dfa::explore(0, moves, |&carry| carry == excess, &free()).unwrap();
    Numeration {
        order: Order::Msd,
        system: custom("three", all.unwrap(), Some(accepting(&adder, 3, 3))),
    }
}

#[test]
fn multiples_and_convolutions_agree_with_brute_force() {
    let mut rng = Rng::with_seed(5);
    let built_in = ["lsd_2", "msd_3", "msd_fib", "lsd_trib", "lsd_pell"].map(system);
    for numeration in built_in.into_iter().chain([custom_ternary(0)]) {
        let [f, g] = [2, 1].map(|dimension| random(&mut rng, &numeration, 1, dimension));
        assert_defines(term(&f, "3*n - 4"), |n| at(&f, &[3 * n - 4]));
        assert_defines(term(&f, "-1*n + 9"), |n| at(&f, &[9 - n]));
        let body = term(&f, "i") * term(&g, "j");
        assert_defines(total("i j", Some(("i + j", Equal, "n")), body), |n| {
            sum_of((0..=n).map(|i| &at(&f, &[i]) * &at(&g, &[n - i])))
        });
        assert_defines(
            total("i", Some(("i + 2", Less, "2*n")), term(&g, "i")),
            |n| sum_of((0..2 * n - 2).map(|i| at(&g, &[i]))),
        );
    }
}

#[test]
fn a_large_shift_takes_few_states() {
    let mut rng = Rng::with_seed(6);
    for numeration in [system("msd_2"), system("msd_fib")] {
        let f = random(&mut rng, &numeration, 1, 1);
        assert_defines(term(&f, "n + 1000003"), |n| at(&f, &[n + 1_000_003]));
    }
}

#[test]
fn addition_in_a_custom_system_must_be_given_and_right() {
    let mut rng = Rng::with_seed(7);
    let mut doubled = |numeration: &Numeration| {
        let f = random(&mut rng, numeration, 1, 1);
        define(&names("n"), &term(&f, "2*n"), None, &free()).unwrap_err()
    };
    let (order, system) = (Order::Msd, narayana());
    assert_eq!(
        doubled(&Numeration { order, system }).error,
        Error::NoAddition(narayana())
    );
    assert!(
        doubled(&custom_ternary(-1))
            .to_string()
            .contains("does not add")
    );
}

#[test]
fn a_sum_over_all_numbers_must_have_finitely_many_terms() {
    let mut rng = Rng::with_seed(8);
    let numeration = system("lsd_2");
    let [r, p] = [2, 1].map(|tracks| random(&mut rng, &numeration, tracks, 2));
    let below = total("j", Some(("j + i", Equal, "3*n")), term(&r, "n, i"));
    let cut = define(&names("n i"), &below, None, &free()).unwrap();
    assert_defines(total("i", None, term(&cut, "n, i") * term(&p, "i")), |n| {
        sum_of((0..=3 * n).map(|i| &at(&r, &[n, i]) * &at(&p, &[i])))
    });
    assert_defines(term(&r, "n, n"), |n| at(&r, &[n, n]));

    // The terms of each length cancel, and yet there are infinitely many.
    let lines = vec![("0", number(1), 0), ("n + 1", number(-1) * own("n"), 0)];
    let sign = solved("msd_2", lines).unwrap();
    let endless = total("i", None, term(&sign, "i") * term(&sign, "n - 3"));
    let fault = define(
        &names("n"),
        &Expression::new(endless.kind, Span::at(7)),
        None,
        &free(),
    );
    let error = Error::Infinite(vec![("n".into(), 3.into())]);
    assert_eq!(
        fault,
        Err(SpannedError {
            span: Some(Span::at(7)),
            error
        })
    );
}

fn verdict(
    left: Expression,
    relation: Relation,
    right: Expression,
    from: i64,
) -> Result<Option<i64>, Error> {
    let variables = vec![(IndexVariable::named("n"), from.into())];
    let claim = IndexedClaim {
        variables,
        left,
        relation,
        right,
    };
    match decide(&claim, &free()).map_err(|fault| fault.error)? {
        Verdict::Fails(at) => Ok(Some((&at.numbers[0]).try_into().unwrap())),
        Verdict::Holds(proof) => {
            if let Some([left, right]) = proof.map(|proof| *proof) {
                assert_eq!(crate::automata::compare(&left, &right, &free()), Ok(None));
            }
            Ok(None)
        }
    }
}

#[test]
fn a_false_claim_gives_its_least_counterexample() {
    let mut rng = Rng::with_seed(9);
    for numeration in in_both_orders(ordered_systems()).into_iter().step_by(3) {
        let f = random(&mut rng, &numeration, 1, 2);
        let sums = defined(&total("i", Some(("i", Less, "n")), term(&f, "i")));
        let step = term(&sums, "n + 1") - term(&sums, "n");
        assert_eq!(verdict(step, Equal, term(&f, "n"), 0), Ok(None));
        for relation in [Equal, NotEqual, Less, AtLeast] {
            let fails = |&n: &i64| {
                let [left, right] = [n + 1, n].map(|n| at(&f, &[n]).to_rational());
                !relation.allows(left.cmp(&right))
            };
            if let Some(least) = (5..60).find(fails) {
                let found = verdict(term(&f, "n + 1"), relation, term(&f, "n"), 5);
                assert_eq!(found, Ok(Some(least)), "{numeration} {relation:?}");
            }
        }
    }
}

#[test]
fn inequalities_are_proved_only_where_that_is_possible() {
    let p = factor_complexity();
    assert_eq!(
        verdict(term(&p, "n + 1"), Greater, term(&p, "n"), 0),
        Ok(None)
    );
    assert_eq!(
        verdict(term(&p, "n + 1"), NotEqual, term(&p, "n") + number(1), 1),
        Ok(None)
    );
    assert_eq!(
        verdict(variable("n"), AtMost, number(1000), 0),
        Ok(Some(1001))
    );
    let late = verdict(variable("n"), AtMost, number(1 << 40), 0);
    assert!(matches!(late, Err(Error::Undecided(_))));
}

#[test]
fn faults_name_their_place() {
    let mut rng = Rng::with_seed(10);
    let [f, g, h] = ["msd_2", "msd_3", "msd_neg_2"].map(|x| random(&mut rng, &system(x), 1, 2));
    let fault = |x: Expression| define(&names("n"), &x, None, &free()).unwrap_err();
    let second = Expression::new(term(&g, "n").kind, Span::at(2));
    let mixed = fault(term(&f, "n") + second);
    assert!(mixed.span == Some(Span::at(2)) && mixed.to_string().contains("msd_2 and msd_3"));
    assert_eq!(fault(variable("n")).error, Error::NoSystem);
    assert_eq!(
        fault(term(&f, "n, n")).error,
        Error::Tracks { has: 1, given: 2 }
    );
    assert_eq!(
        fault(term(&h, "n + 1")).error,
        Error::Unordered(System::Negative(2))
    );
    assert!(
        fault(number(1) / term(&f, "n"))
            .to_string()
            .contains("constant")
    );
    assert_defines(term(&h, "n") * term(&g, "4"), |n| {
        &at(&h, &[n]) * &at(&g, &[4])
    });
}
