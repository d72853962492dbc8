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
