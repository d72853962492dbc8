//! Formulas and claims along a pattern.

use super::*;
use crate::algebra::{Exact, Polynomial, SparseMatrix, factors};
use crate::automata::Representation;

/// The series on `0^k` that starts with `first`, and goes on by the recurrence `rule`.
fn recurrent(first: &[i64], rule: &[i64]) -> Wa {
    let dimension = first.len();
    let shift = (1..dimension).map(|state| (state, state - 1, Scalar::ONE));
    let last = (0..dimension).map(|state| (state, dimension - 1, rule[state].into()));
    let representation = Representation {
        dimension,
        initial: SparseVec::from_dense(integers(first.iter().copied())),
        matrices: vec![SparseMatrix::from_entries(
            dimension,
            dimension,
            shift.chain(last),
        )],
        terminal: SparseVec::unit(0),
    };
    let signature = Signature::over_q(alphabet(1, 1));
    Wa::numbered(signature, representation)
}

#[test]
fn formulas_read_as_in_a_paper() {
    let cases: [(&[i64], &[i64], &str, &str); 7] = [
        (
            &[1, 1, 2],
            &[-4, 4, 1],
            "(x - 1)*(x - 2)*(x + 2)",
            "2/3 + 2^k/4 + (-2)^k/12",
        ),
        (
            &[0, 1],
            &[1, 1],
            "x^2 - x - 1",
            "sqrt(5)*((1 + sqrt(5))/2)^k/5 - sqrt(5)*((1 - sqrt(5))/2)^k/5",
        ),
        (
            &[1, 0],
            &[-1, 0],
            "x^2 + 1",
            "(sqrt(-1))^k/2 + (-sqrt(-1))^k/2",
        ),
        (&[7, -2, -8], &[0, -4, 4], "(x - 2)^2", "-k*2^k"),
        (&[0, 1, 3], &[1, -3, 3], "(x - 1)^3", "k/2 + k^2/2"),
        (
            &[3, 0, 2],
            &[1, 1, 0],
            "x^3 - x - 1",
            "sum(x^3 - x - 1 == 0, x^k)",
        ),
        (&[5], &[0], "1", "0"),
    ];
    for (first, rule, factored, expected) in cases {
        let found = formula(&recurrent(first, rule), &pattern("0^k"), &free()).unwrap();
        assert_eq!((&*found.factored, &*found.formula), (factored, expected));
        assert_eq!(found.from, usize::from(rule[0] == 0));
    }
}

#[test]
fn the_polynomial_holds_from_the_least_k_on_random_series() {
    let mut rng = Rng::with_seed(15);
    for round in 0..9 {
        let f = random(&mut rng, &system("msd_2"), 1, 3);
        let pieces = pattern(["1 (0 1)^k 0", "1^k 0^k", "0^k 1 1^k 0^k"][round % 3]);
        let found = formula(&f, &pieces, &free()).unwrap();
        let values: Vec<_> = (0..60).map(|k| value_along(&f, &pieces, k)).collect();
        assert_eq!(found.first, values[..found.first.len()]);
        let polynomial = SparseVec::from_dense(found.polynomial.iter().cloned());
        let holds = |k: usize| {
            polynomial
                .dot(&SparseVec::from_dense(values[k..].to_vec()))
                .is_zero()
        };
        assert!((found.from..found.from + 20).all(holds));
        assert!(found.from == 0 || !holds(found.from - 1));
    }
}

#[test]
fn polynomials_with_many_factors_are_split() {
    let mut coefficients = vec![Scalar::ZERO; 13];
    (coefficients[0], coefficients[12]) = ((-1).into(), Scalar::ONE);
    let f = Polynomial::new(coefficients).mul(Exact, &Polynomial::new(integers([1, 2, 1])));
    let found = factors(&f, &free()).unwrap();
    let mut shape: Vec<_> = found
        .iter()
        .map(|(g, times)| (g.degree(), *times))
        .collect();
    shape.sort();
    let expected = [(1, 1), (1, 3), (2, 1), (2, 1), (2, 1), (4, 1)];
    assert_eq!(shape, expected);
}

/// From text in postfix form, such as `2 k ^`. `f` is the series along `0^k`.
fn postfix(text: &str, f: &Wa) -> Expression {
    let mut stack = Vec::new();
    for word in text.split(' ') {
        let mut pop = || Box::new(stack.pop().unwrap());
        let operators = [
            Binary::Add,
            Binary::Subtract,
            Binary::Multiply,
            Binary::Divide,
            Binary::Power,
        ];
        let kind = match (word, "+-*/^".find(word)) {
            ("k", _) => variable("k").kind,
            ("f", _) => ExpressionKind::Along(
                Arc::new(f.clone()),
                pattern("0^k"),
                IndexVariable::named("k"),
            ),
            ("sqrt", _) => ExpressionKind::Call(IndexFunction::Sqrt, vec![*pop()]),
            (_, Some(operator)) => {
                let right = pop();
                ExpressionKind::Binary(operators[operator], pop(), right)
            }
            _ => ExpressionKind::Constant(word.parse::<i64>().unwrap().into()),
        };
        stack.push(node(kind));
    }
    stack.pop().unwrap()
}

#[test]
fn claims_along_a_pattern_are_decided_with_square_roots() {
    let fibonacci = recurrent(&[0, 1], &[1, 1]);
    let failure = |left: &str, right: &str, from: u64| {
        let [left, right] = [left, right].map(|text| postfix(text, &fibonacci));
        match decide_along(&left, &right, from, &free()).unwrap() {
            AlongVerdict::Fails { k, left, right } => Some(format!("{k}: {left}, {right}")),
            AlongVerdict::Holds(sides) => {
                assert_eq!(
                    crate::automata::compare(&sides[0], &sides[1], &free()),
                    Ok(None)
                );
                None
            }
        }
    };
    let binet = "1 5 sqrt + 2 / k ^ 1 5 sqrt - 2 / k ^ - 5 sqrt /";
    assert_eq!(failure("f", binet, 0), None);
    assert_eq!(failure("f", "k", 0).unwrap(), "2: 1, 2");
    assert_eq!(failure("f", "k 1 -", 2).unwrap(), "5: 5, 4");
    assert_eq!(
        failure("f", "1 5 sqrt + 2 / k ^", 1).unwrap(),
        "1: 1, (1 + sqrt(5))/2"
    );
    assert_eq!(
        failure("k 1 + 2 ^ 4 k ^ /", "k k * 2 k * + 1 + 2 -2 k * ^ *", 0),
        None
    );
    assert_eq!(
        failure("-2 sqrt -6 sqrt * k ^", "-2 k ^ 3 sqrt k ^ *", 0),
        None
    );
    let refused = decide_along(&postfix("k k ^", &fibonacci), &variable("k"), 0, &free());
    assert!(refused.unwrap_err().to_string().contains("exponent"));
}
