//! Expressions with indices. Names are drawn freely, and `plain::scope` then judges the whole line.

use super::{Author, Entry};
use crate::plain::number::Number;
use crate::program::{Binder, Definition, Index, Name, Operator, Term};

/// The variables in scope, and the most levels below an expression.
#[derive(Clone, Copy)]
pub struct Room<'a> {
    variables: &'a [Name],
    depth: usize,
}

type Make = fn(&mut Author, Room) -> Option<Term>;

/// The first `LEAVES` have no operand.
pub const OPERATIONS: &[Entry<Make>] = &[
    ("f[2*n + 1]", 12, |x, room| x.at(room.variables, 1)),
    ("f[m, n]", 8, |x, room| x.at(room.variables, 2)),
    ("f[3]", 2, at_numbers),
    ("f(a b)", 1, |x, _| x.on_word()),
    ("n", 3, variable),
    ("number", 3, |x, _| Some(x.constant())),
    ("a + b", 3, |x, room| binary(x, room, Operator::Add)),
    ("a - b", 3, |x, room| binary(x, room, Operator::Subtract)),
    ("a * b", 5, |x, room| binary(x, room, Operator::Multiply)),
    ("a / 2", 2, divided),
    ("a^2", 3, power),
    ("sum(i < n)", 6, |x, room| {
        bounded_sum(x, room, Binder::Below)
    }),
    ("sum(i <= n)", 4, |x, room| {
        bounded_sum(x, room, Binder::UpTo)
    }),
    ("sum(i + j == n)", 6, convolution),
    ("sum(i)", 6, sum_over_all),
];
const LEAVES: usize = 6;

impl Author {
    /// A term that is an operation on smaller ones.
    pub(super) fn compound(&mut self, variables: &[Name], depth: usize) -> Option<Term> {
        let room = Room {
            variables,
            depth: depth - 1,
        };
        self.draw(&OPERATIONS[LEAVES..], |author, make| make(author, room))
    }

    pub(super) fn term(&mut self, variables: &[Name], depth: usize) -> Option<Term> {
        let (table, depth) = match depth {
            0 => (&OPERATIONS[..LEAVES], 0),
            _ => (OPERATIONS, depth - 1),
        };
        self.draw(table, |author, make| {
            make(author, Room { variables, depth })
        })
    }

    /// A small number, often with the generator in it.
    pub(super) fn constant(&mut self) -> Term {
        let whole = Term::Integer(self.pick(&[-2, -1, 0, 1, 1, 2, 3]));
        let Some(field) = self.program.field else {
            return whole;
        };
        let generator = Term::Name(field.generator);
        match self.rng.u32(..8) {
            0 => generator,
            1 => generator.plus(whole),
            2 => generator.power(field.degree() as u32),
            _ => whole,
        }
    }

    /// A number, as a polynomial in the generator.
    pub(super) fn literal(&self, number: &Number) -> Term {
        let mut term = Term::Integer(0);
        for (power, coefficient) in (0..).zip(number.coefficients()) {
            let coefficient = Term::Rational(coefficient.clone());
            term = match self.program.field.filter(|_| power > 0) {
                Some(field) => {
                    term.plus(coefficient.times(Term::Name(field.generator).power(power)))
                }
                None => coefficient,
            };
        }
        term
    }

    /// A series with so many indices in the program's system.
    pub(super) fn sequence(&mut self, tracks: usize) -> Option<Name> {
        self.sequence_that(tracks, |_| true)
    }

    pub(super) fn sequence_that(
        &mut self,
        tracks: usize,
        fits: fn(&Definition) -> bool,
    ) -> Option<Name> {
        let system = self.program.system;
        let series = self.series_that(|series| {
            fits(series)
                && series.signature.numerations().is_some_and(|all| {
                    all.len() == tracks && all.iter().all(|track| track.system == system)
                })
        });
        Some(series?.name)
    }

    /// Whether to use what needs an order or an addition. Where the system lacks it that is seldom,
    /// since the answer is a refusal.
    pub(super) fn dares(&mut self, is_supported: bool) -> Option<()> {
        (is_supported || self.one_in(25)).then_some(())
    }

    pub(super) fn index(&mut self, variables: &[Name]) -> Index {
        let system = self.program.system;
        let Some(&innermost) = variables.last() else {
            return Index::number(self.rng.i64(-1..7));
        };
        let other = self.pick(variables);
        let name = self.pick(&[innermost, other]);
        let mut index = Index::variable(name);
        if self.dares(system.has_addition()).is_some() {
            index = match self.rng.u32(..12) {
                0..3 => Index::number(0).plus(self.pick(&[2, 2, 3]), name),
                3 => Index::number(4).plus(-1, name),
                4..6 => index.plus(self.pick(&[1, -1]), self.pick(variables)),
                _ => index,
            };
        }
        if self.dares(system.has_order()).is_some() {
            index = index.shifted(self.pick(&[-2, -1, 0, 0, 0, 1, 1, 2]));
        }
        index
    }

    pub(super) fn at(&mut self, variables: &[Name], tracks: usize) -> Option<Term> {
        let name = self.sequence(tracks)?;
        let indices = (0..tracks).map(|_| self.index(variables));
        Some(Term::At(name, indices.collect()))
    }

    pub(super) fn on_word(&mut self) -> Option<Term> {
        let series = self.series_that(|_| true)?;
        let mut group = |exponent| {
            let letters = self.word(&series.signature.alphabet, 1..3);
            (letters, Index::number(exponent))
        };
        let mut groups = vec![group(1), group(2)];
        groups.truncate(self.pick(&[0, 1, 1, 2]));
        Some(Term::On(series.name, groups))
    }
}

/// The series may be in any system.
fn at_numbers(author: &mut Author, _: Room) -> Option<Term> {
    let series = author.series_that(|series| series.signature.numerations().is_some())?;
    let indices = (0..series.signature.tracks()).map(|_| author.index(&[]));
    Some(Term::At(series.name, indices.collect()))
}

fn variable(author: &mut Author, room: Room) -> Option<Term> {
    author.dares(author.program.system.has_order())?;
    author.any(room.variables).map(Term::Name)
}

fn binary(author: &mut Author, room: Room, operator: Operator) -> Option<Term> {
    // Dimensions multiply in a product, so one factor stays small.
    let depth = if operator == Operator::Multiply {
        0
    } else {
        room.depth
    };
    let left = author.term(room.variables, room.depth)?;
    let right = author.term(room.variables, depth)?;
    Some(Term::Binary(operator, left.into(), right.into()))
}

fn divided(author: &mut Author, room: Room) -> Option<Term> {
    let term = author.term(room.variables, room.depth)?;
    Some(Term::Divided(term.into(), author.pick(&[2, 3])))
}

fn power(author: &mut Author, room: Room) -> Option<Term> {
    let term = author.term(room.variables, 0)?;
    Some(term.power(author.pick(&[0, 1, 2, 2, 2])))
}

/// The summand sees the sum's variables, and at times one from outside.
fn summand(author: &mut Author, room: Room, own: &[Name]) -> Option<Term> {
    let outer = author.any(room.variables).filter(|_| author.one_in(3));
    let variables: Vec<Name> = outer.into_iter().chain(own.iter().copied()).collect();
    author.term(&variables, room.depth)
}

fn bounded_sum(author: &mut Author, room: Room, binder: fn(Name, Index) -> Binder) -> Option<Term> {
    author.dares(author.program.system.has_order())?;
    let (name, bound) = (author.variable(), author.index(room.variables));
    Some(summand(author, room, &[name])?.summed(binder(name, bound)))
}

fn convolution(author: &mut Author, room: Room) -> Option<Term> {
    author.dares(author.program.system.has_addition())?;
    let (names, total) = (author.variables(2), author.index(room.variables));
    let summand = (author.term(&names[..1], 0)?).times(author.term(&names[1..], 0)?);
    Some(summand.summed(Binder::Pairs(names[0], names[1], total)))
}

/// `sum(i, f[n - i] * …)`, which ends since a negative index gives 0.
fn sum_over_all(author: &mut Author, room: Room) -> Option<Term> {
    author.dares(author.program.system.has_addition())?;
    let end = author.index(room.variables);
    let outer: Vec<Name> = end.multiples.iter().map(|part| part.1).collect();
    let name = author.variable_other_than(&outer);
    let guard = Term::At(author.sequence(1)?, vec![end.plus(-1, name)]);
    let summand = guard.times(author.term(&[name], 0)?);
    Some(summand.summed(Binder::All(name)))
}
