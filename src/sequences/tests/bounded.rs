use super::*;

#[test]
fn a_sequence_lists_its_values_or_grows_along_a_pattern() {
    let p = factor_complexity();
    let differences = defined(&(term(&p, "n + 1") - term(&p, "n")));
    assert_eq!(
        bounded(&differences, &free()),
        Ok(Boundedness::Bounded(integers([1, 2, 4])))
    );

    let seven = define(&names("n"), &number(7), Some(&system("lsd_fib")), &free()).unwrap();
    assert_eq!(
        bounded(&seven, &free()),
        Ok(Boundedness::Bounded(integers([7])))
    );

    let mut rng = Rng::with_seed(16);
    let mut counts = [0, 0];
    for numeration in in_both_orders(ordered_systems()) {
        for dimension in 0..4 {
            let f = random(&mut rng, &numeration, 1, dimension);
            match bounded(&f, &free()).unwrap() {
                Boundedness::Bounded(values) => {
                    let terms = first_terms(&f, 200);
                    assert!(terms.iter().all(|x| values.contains(x)));
                    assert!(values.iter().all(|x| terms.contains(x)), "{numeration}");
                    counts[0] += 1;
                }
                Boundedness::Unbounded {
                    pattern: text,
                    first,
                } => {
                    let (g, pieces) = (sequence(&f, &free()).unwrap(), pattern(&text));
                    let values: Vec<_> = (0..60).map(|k| value_along(&g, &pieces, k)).collect();
                    assert_eq!(first, values[..first.len()]);
                    let most = |values: &[Scalar]| values.iter().map(Scalar::bits).max();
                    assert!(most(&values[40..]) > most(&values[..10]), "{text}");
                    counts[1] += 1;
                }
            }
        }
    }
    assert!(counts[0] > 12 && counts[1] > 12, "{counts:?}");
}

#[test]
fn boundedness_of_fractions_is_not_decided() {
    let halves = || own("n") / number(2);
    let lines = vec![
        ("0", number(1), 0),
        ("2*n", halves(), 1),
        ("2*n + 1", halves(), 0),
    ];
    let found = bounded(&solved("msd_2", lines).unwrap(), &free());
    assert!(matches!(found, Err(Error::Undecided(_))));
}
