//! Each operation against brute force, on seeded random sequences in every system and both orders.

mod block;
mod bounded;
mod guess;
mod indexed;
mod numbers;
mod pattern;
mod recurrences;

use std::sync::Arc;

use fastrand::Rng;

use super::numbers::{Mismatch, in_order};
use super::*;
use crate::algebra::{Scalar, SparseVec};
use crate::automata::samples::random_representation;
use crate::automata::{
    CustomBase, Dfa, Letter, Numerals, Numeration, Order, Signature, System, Wa, all_words,
};
use crate::budget::Budget;
use crate::span::Span;

fn free() -> Budget {
    Budget::unlimited()
}

/// All columns of so many digits, in rising order.
fn alphabet(radix: usize, tracks: usize) -> Vec<Letter> {
    let words = all_words(radix).skip_while(|word| word.len() < tracks);
    let columns = words.take_while(|word| word.len() == tracks);
    columns.map(|digits| Letter::from_digits(&digits)).collect()
}

fn accepting(dfa: &Dfa, radix: usize, tracks: usize) -> Wa {
    let signature = Signature::over_q(alphabet(radix, tracks));
    let representation = dfa.representation(signature.alphabet.len());
    Wa::numbered(signature, representation)
}

fn custom(name: &str, numerals: Dfa, addition: Option<Wa>) -> System {
    let base = CustomBase {
        digits: numerals.edges(0).iter().map(|edge| edge.0).collect(),
        numerals,
        writes_zero: false,
        addition,
    };
    System::Custom {
        name: name.into(),
        definition: Some(Arc::new(base)),
    }
}

/// Narayana's system: two zeros stand between any two ones.
fn narayana() -> System {
    let moves = |&wait: &usize| match wait {
        0 => vec![(0, 0), (1, 2)],
        _ => vec![(0, wait - 1)],
    };
    let dfa = Dfa::explore(0, moves, |_| true, &free()).unwrap();
    custom("nara", dfa, None)
}

fn ordered_systems() -> Vec<System> {
    let names = ["2", "3", "fib", "trib", "pell"];
    let built_in = names.map(|name| name.parse().unwrap());
    built_in.into_iter().chain([narayana()]).collect()
}

fn in_both_orders(systems: Vec<System>) -> Vec<Numeration> {
    let both = |system: System| {
        [Order::Msd, Order::Lsd].map(|order| Numeration {
            order,
            system: system.clone(),
        })
    };
    systems.into_iter().flat_map(both).collect()
}

fn random(rng: &mut Rng, numeration: &Numeration, tracks: usize, dimension: usize) -> Wa {
    let signature = Signature {
        field: None,
        alphabet: alphabet(Numerals::new(&numeration.system).unwrap().radix(), tracks),
        numeration: vec![Some(numeration.clone()); tracks],
    };
    let mut representation = random_representation(rng, dimension, signature.alphabet.len());
    let mut dense = || SparseVec::from_dense((0..dimension).map(|_| rng.i64(1..3).into()));
    (representation.initial, representation.terminal) = (dense(), dense());
    Wa::numbered(signature, representation)
}

fn at(wa: &Wa, numbers: &[i64]) -> Scalar {
    let numbers: Vec<_> = numbers.iter().map(|&n| n.into()).collect();
    value(wa, &numbers, &free()).unwrap()
}

fn first_terms(wa: &Wa, count: i64) -> Vec<Scalar> {
    let mut terms = terms(wa).unwrap();
    let term = |n: i64| terms.at(&[n.into()], &free()).unwrap();
    (0..count).map(term).collect()
}

fn integers(values: impl IntoIterator<Item = i64>) -> Vec<Scalar> {
    values.into_iter().map(Scalar::from).collect()
}

fn system(name: &str) -> Numeration {
    name.parse().unwrap()
}

/// From text such as `2*n + i - 1`, with spaces around each sign.
fn index(text: &str) -> Index {
    let mut index = Index::default();
    for term in text.replace("- ", "+ -").split("+ ").map(str::trim) {
        let (multiple, name) = term.split_once('*').unwrap_or(("1", term));
        match term.parse::<i64>() {
            Ok(constant) => index.constant += constant,
            Err(_) => index
                .terms
                .push((IndexVariable::named(name), multiple.parse().unwrap())),
        }
    }
    index
}

fn node(kind: ExpressionKind) -> Expression {
    Expression::new(kind, Span::default())
}

fn number(value: i64) -> Expression {
    node(ExpressionKind::Constant(value.into()))
}

fn variable(name: &str) -> Expression {
    node(ExpressionKind::Variable(IndexVariable::named(name)))
}

/// The indices are separated by commas.
fn term(wa: &Wa, indices: &str) -> Expression {
    let indices = indices.split(", ").map(index).collect();
    node(ExpressionKind::Term(Arc::new(wa.clone()), indices))
}

fn own(at: &str) -> Expression {
    node(ExpressionKind::Own(index(at)))
}

fn names(text: &str) -> Vec<IndexVariable> {
    text.split_whitespace().map(IndexVariable::named).collect()
}

fn total(variables: &str, range: Option<(&str, Relation, &str)>, body: Expression) -> Expression {
    node(ExpressionKind::Sum {
        variables: names(variables),
        range: range.map(|(left, relation, right)| Range {
            left: index(left),
            relation,
            right: index(right),
        }),
        body: Box::new(body),
    })
}

fn defined(expression: &Expression) -> Wa {
    define(&names("n"), expression, None, &free()).unwrap()
}

macro_rules! operators {
    ($($name:ident $method:ident $operator:ident),*) => {$(
        impl std::ops::$name for Expression {
            type Output = Self;

            fn $method(self, other: Self) -> Self {
                self.combined(Binary::$operator, other)
            }
        }
    )*};
}

operators!(Add add Add, Sub sub Subtract, Mul mul Multiply, Div div Divide);

/// Each line is a left index, a right side and a least n. Its span starts at its number.
fn solved(numeration: &str, lines: Vec<(&str, Expression, i64)>) -> Result<Wa, SpannedError> {
    let line = |(place, (left, right, from)): (usize, (&str, Expression, i64))| SequenceLine {
        span: Span::at(place),
        left: index(left),
        right,
        from: from.into(),
    };
    let block = SequenceBlock {
        name: "s".into(),
        field: None,
        numeration: system(numeration),
        lines: lines.into_iter().enumerate().map(line).collect(),
    };
    solve(&block, &free())
}

fn stern_lines() -> Vec<(&'static str, Expression, i64)> {
    vec![
        ("0", number(0), 0),
        ("1", number(1), 0),
        ("2*n", own("n"), 0),
        ("2*n + 1", own("n") + own("n + 1"), 0),
    ]
}

fn stern() -> Wa {
    solved("msd_2", stern_lines()).unwrap()
}

/// How many factors of each length the Thue–Morse word has.
fn factor_complexity() -> Wa {
    let values = [("0", 1), ("1", 2), ("2", 4), ("3", 6)];
    let mut lines = Vec::from(values.map(|(at, value)| (at, number(value), 0)));
    lines.push(("2*n", own("n") + own("n + 1"), 2));
    lines.push(("2*n + 1", number(2) * own("n + 1"), 2));
    solved("msd_2", lines).unwrap()
}

/// From text such as `1 (0 1)^k 0`.
fn pattern(text: &str) -> Vec<Piece> {
    let (mut pieces, mut letters, mut inside) = (Vec::new(), Vec::new(), false);
    for word in text.split(' ') {
        inside = (inside || word.starts_with('(')) && !word.contains(')');
        letters.push(Letter::Name(word.trim_matches(['(', ')', '^', 'k']).into()));
        if !inside {
            let (letters, repeated) = (std::mem::take(&mut letters), word.ends_with('k'));
            pieces.push(Piece { letters, repeated });
        }
    }
    pieces
}

fn value_along(wa: &Wa, pieces: &[Piece], k: usize) -> Scalar {
    let copies = |piece: &Piece| vec![piece.letters.clone(); if piece.repeated { k } else { 1 }];
    let number = |x: Letter| wa.signature.alphabet.iter().position(|y| *y == x).unwrap();
    let word: Vec<_> = pieces
        .iter()
        .flat_map(copies)
        .flatten()
        .map(number)
        .collect();
    wa.eval(&word, &free()).unwrap()
}
