use super::{automata, diagnostics, mutated};
use crate::syntax::{Code, Severity, parse};

/// The text has exactly one diagnostic, with this code, on this part of it.
#[track_caller]
fn only(text: &str, code: Code, part: &str) -> String {
    let found = diagnostics(text);
    let shown: Vec<_> = found
        .iter()
        .map(|d| (d.code, &text[d.span.range()]))
        .collect();
    assert_eq!(shown, [(code, part)], "{found:?}");
    found[0].message.clone()
}

#[test]
fn each_mistake_has_one_code_and_its_place() {
    use Code::*;
    let wa = |body: &str| format!("wa f {{\n{body}\n}}");
    let cra = |body: &str| format!("cra f {{\nregisters X\ninitial q\n{body}\n}}");
    for (text, code, part) in [
        (wa("p -> q a"), Syntax, "a"),
        (wa("intial p"), Syntax, "intial"),
        (wa("output p : 1"), Syntax, "output"),
        (wa("alphabet a,\ninitial p"), Syntax, ","),
        (wa("final \"p"), Unclosed, "\"p"),
        (wa("final p : 0,5"), DecimalComma, "0,5"),
        (wa("states p\nfinal q"), UnknownState, "q"),
        (wa("final q\ninitial [1]"), UnknownState, "q"),
        (wa("alphabet a\np -> p on b"), UnknownLetter, "b"),
        (wa("final p : r"), UnknownName, "r"),
        (wa("states p, \"p\""), Duplicate, "\"p\""),
        (wa("matrix a [[1]]\nmatrix a [[1]]"), Duplicate, "a"),
        (wa("final p : 1/(1 - 1)"), InvalidWeight, "1/(1 - 1)"),
        (wa("final p : 2^0.5"), InvalidWeight, "2^0.5"),
        (
            wa("field Q(r) where r^2 = 4\nfinal p : 1/r"),
            InvalidField,
            "r^2 = 4",
        ),
        (
            wa("initial [1, 2, 3]\nfinal [1, 0]\nmatrix a [[1, 0], [0, 1]]"),
            DimensionMismatch,
            "[1, 2, 3]",
        ),
        (
            wa("p -> p on a, b\np -> p on b"),
            RepeatedTransition,
            "p -> p on b",
        ),
        (cra("q -> q on a : X := 0,5*X"), DecimalComma, "0,5"),
        (cra("output q : 2X"), Syntax, "X"),
        (cra("output q : Y"), UnknownRegister, "Y"),
        (cra("output q : X*X"), NotAffine, "X*X"),
        (cra("q -> q on a : X := 1, X := 2"), Duplicate, "X"),
        (cra("q -> q on a\nq -> q on a"), NotDeterministic, "a"),
        (cra("q -> r on a"), MissingTransition, "r"),
        ("cra f {}".into(), MissingInitial, "f"),
        ("wa f {}\nlet f = 1".into(), Duplicate, "f"),
        ("let f = g".into(), UnknownName, "g"),
        ("let f = 'a'* + 'b'".into(), Syntax, "*"),
        ("let f = g\nlet g = 2*f".into(), Cycle, "g"),
        ("let f = swap(1, 2)".into(), Syntax, "swap(1, 2)"),
        ("some\nother\ntext".into(), Syntax, "some"),
    ] {
        only(&text, code, part);
    }
    assert!(
        only(
            &wa("states p, q\nfinal [0,5, 1]"),
            DimensionMismatch,
            "[0,5, 1]"
        )
        .contains("0.5")
    );
}

#[test]
fn a_broken_block_does_not_silence_the_next() {
    for broken in [
        "wa f {\n initial p",
        "wa f {\n matrix a [[1,\n",
        "wa f { final p : (1 +\n}",
        "wa {\n}",
        "let f = (1 +",
        "cra f\n",
    ] {
        let text = format!("{broken}\nwa good {{ final p }}\nwa bad {{ states p\n final q }}");
        assert_eq!(automata(&text).len(), 1, "{text}");
        assert!(
            diagnostics(&text)
                .iter()
                .any(|d| d.code == Code::UnknownState),
            "{text}"
        );
        assert!(!parse(text).well_formed);
    }
}

#[test]
fn an_open_bracket_costs_one_statement() {
    let found = diagnostics("wa f {\n states p\n initial [1\n p -> q on a\n}");
    assert_eq!(
        found.iter().map(|d| d.code).collect::<Vec<_>>(),
        [Code::Unclosed, Code::UnknownState]
    );
}

#[test]
fn limits_refuse_on_a_small_stack() {
    let run = || {
        let many = 200_000;
        for weight in [
            "9^9^9^9".into(),
            "1e99999999999".into(),
            "9".repeat(many),
            "(".repeat(many) + "1" + &")".repeat(many),
            "-".repeat(many) + "1",
            "2^".repeat(many) + "2",
            "2^60000 + ".repeat(1000) + "1",
        ] {
            let found = diagnostics(&format!("wa f {{ final p : {weight} }}"));
            assert_eq!(
                found.iter().map(|d| d.code).collect::<Vec<_>>(),
                [Code::Limit],
                "{}",
                &weight[..7]
            );
        }
        only(
            "wa f { field Q(r) where r^99999999 = 2 }",
            Code::Limit,
            "r^99999999",
        );
        only(
            &format!("let f = 1{}", " + 1".repeat(many)),
            Code::Limit,
            "1",
        );
        let names: String = (0..8000).map(|n| format!(", x{n}")).collect();
        only(
            &format!("wa f {{ states p{names}\n alphabet a{names} }}"),
            Code::Limit,
            "f",
        );
        let repeated = diagnostics(&format!("wa f {{ {} }}", "final p : 1/3^9000\n".repeat(60)));
        assert!(
            repeated
                .iter()
                .any(|d| d.code == Code::Limit && d.message.contains("repeated"))
        );
        let heavy = |blocks: usize| {
            diagnostics(
                &(0..blocks)
                    .map(|n| format!("wa f{n} {{ final p : 2^100000 }}\n"))
                    .collect::<String>(),
            )
        };
        assert!(heavy(1).is_empty() && heavy(400)[0].code == Code::Limit);
        let sum = automata(&format!(
            "wa f {{ initial p\n final p : 0{} }}",
            " + 1".repeat(many)
        ));
        assert_eq!(
            sum[0].eval(&[], &Default::default()),
            Ok((many as i64).into())
        );
    };
    std::thread::Builder::new()
        .stack_size(1 << 20)
        .spawn(run)
        .unwrap()
        .join()
        .unwrap();
}

#[test]
fn a_block_has_an_automaton_or_an_error() {
    let mut rng = fastrand::Rng::with_seed(3);
    for _ in 0..1000 {
        let text = mutated(&mut rng);
        let found = diagnostics(&text);
        assert!(
            found.iter().all(|d| text.get(d.span.range()).is_some()),
            "{text}"
        );
        let blocks = parse(text.as_str())
            .items
            .iter()
            .filter(|item| item.is_block())
            .count();
        assert!(
            automata(&text).len() == blocks || found.iter().any(|d| d.severity == Severity::Error),
            "{text}"
        );
    }
}
