use super::*;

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
