//! Expressions with indices, number by number.

use super::number::Number;
use super::{Plain, Values};
use crate::program::{Binder, Index, Name, Operator, Term, Word};

fn look_up(name: Name, values: &Values) -> Option<i64> {
    let innermost = values.iter().rfind(|value| value.0 == name);
    innermost.map(|value| value.1)
}

fn index_at(index: &Index, values: &Values) -> i64 {
    let part = |&(multiple, name): &(i64, Name)| {
        multiple * look_up(name, values).expect("a name in an index is a variable")
    };
    index.constant + index.multiples.iter().map(part).sum::<i64>()
}

impl Plain<'_> {
    pub(super) fn term(&self, term: &Term, values: &Values) -> Option<Number> {
        self.spend(1)?;
        Some(match term {
            Term::Integer(number) => (*number).into(),
            Term::Rational(number) => number.clone().into(),
            Term::Name(name) => match (look_up(name, values), self.program.field) {
                (Some(value), _) => value.into(),
                (None, Some(field)) if field.generator == *name => field.root(),
                _ => panic!("{name} is neither a variable nor the generator"),
            },
            Term::At(name, indices) => {
                let numbers = indices.iter().map(|index| index_at(index, values));
                self.named_at(name, &numbers.collect::<Vec<_>>())?
            }
            Term::On(name, groups) => {
                let mut word = Word::new();
                for (letters, exponent) in groups {
                    for _ in 0..index_at(exponent, values) {
                        self.spend(1)?;
                        word.extend_from_slice(letters);
                    }
                }
                self.named_on(name, &word)?
            }
            Term::Binary(operator, left, right) => {
                let (left, right) = (self.term(left, values)?, self.term(right, values)?);
                match operator {
                    Operator::Add => &left + &right,
                    Operator::Subtract => &left - &right,
                    Operator::Multiply => &left * &right,
                }
            }
            Term::Divided(term, divisor) => {
                &self.term(term, values)? * &Number::fraction(1, *divisor)
            }
            Term::Power(term, exponent) => self.term(term, values)?.power(*exponent),
            Term::Exponential(base, exponent) => {
                Number::from(*base).power(index_at(exponent, values).try_into().ok()?)
            }
            Term::Sum(binder, summand) => self.sum(binder, summand, values)?,
        })
    }

    /// The bound sees the variables around the sum, and only the summand sees the sum's own.
    fn sum(&self, binder: &Binder, summand: &Term, values: &Values) -> Option<Number> {
        let last = match binder {
            Binder::Below(_, bound) => index_at(bound, values) - 1,
            Binder::UpTo(_, bound) | Binder::Pairs(_, _, bound) => index_at(bound, values),
            Binder::All(name) => match summand.operands()[..] {
                [Term::At(_, falling), _] => {
                    index_at(&falling[0], &[values, &[(name, 0)]].concat())
                }
                _ => unreachable!("a sum over all numbers starts with the factor that ends it"),
            },
        };
        let at = |number: i64| {
            let own = binder.variables().into_iter().zip([number, last - number]);
            let inner: Vec<_> = values.iter().copied().chain(own).collect();
            self.term(summand, &inner)
        };
        (0..=last).map(at).sum()
    }
}
