//! Claims of every kind. Each is true by construction, or one small change away from that, and the
//! plain evaluator decides which.

use super::{Author, Entry, size};
use crate::plain::claims::domain;
use crate::plain::numerals::System;
use crate::plain::scope::{self, Place, free_variables, is_well_scoped, occurrences};
use crate::plain::signature::{of_words, varying_series};
use crate::plain::{Plain, all_words};
use crate::program::Relation::{AtLeast, AtMost, Equal, Greater, Less, Unequal};
use crate::program::WordOperator::{Add, Cauchy, Hadamard, Subtract};
use crate::program::{
    Binder, Body, Claim, Comparison, Definition, Index, Name, Relation, Statement, Term, Word,
    Words,
};

/// A statement, and its truth where no search could tell it.
type Drafted = Option<(Statement, Option<bool>)>;
type Make = fn(&mut Author) -> Drafted;

/// The one kind that must be refused.
pub const OUT_OF_SCOPE: &str = "variable outside its sum";

pub const KINDS: &[Entry<Make>] = &[
    ("definition by index", 3, definition_by_index),
    ("algebra of terms", 2, algebra_of_terms),
    ("last term of a sum", 2, last_term_of_a_sum),
    ("order of summation", 3, order_of_summation),
    ("shift, with `for`", 2, shift),
    ("inequality", 5, inequality),
    ("constant beside a sum", 6, constant_beside_a_sum),
    (OUT_OF_SCOPE, 1, variable_outside_its_sum),
    ("single value", 2, single_value),
    ("identity of series", 2, identity_of_series),
    ("pattern", 3, pattern),
    ("bounded", 6, bounded),
    ("dimension", 2, |author| figure(author, "dimension")),
    ("rank", 2, |author| figure(author, "rank")),
    ("registers", 2, registers),
];

const RELATIONS: [Relation; 6] = [Equal, Unequal, Less, AtMost, Greater, AtLeast];

impl Author {
    pub(super) fn claim(&mut self) {
        let small = |author: &mut Self, make: Make| {
            make(author).filter(|x| size::of_statement(&author.program, &x.0) <= size::CLAIM)
        };
        if let Some((statement, truth)) = self.draw(KINDS, small) {
            let kind = std::mem::take(&mut self.features)[0];
            self.program.claims.push(Claim {
                statement,
                kind,
                truth,
            });
        }
    }

    /// The claim, at times with `for`, if all its names mean something.
    fn compare(&mut self, left: Term, relation: Relation, right: Term) -> Drafted {
        let mut comparison = Comparison {
            left,
            relation,
            right,
            floors: Vec::new(),
        };
        for (name, _) in domain(&comparison) {
            if self.one_in(4) && self.dares(self.program.system.has_order()).is_some() {
                comparison.floors.push((name, self.rng.i64(0..4)));
            }
        }
        self.checked(comparison)
    }

    fn checked(&self, comparison: Comparison) -> Drafted {
        let is_sound = scope::is_sound_claim(&self.program, &comparison);
        is_sound.then_some((Statement::Terms(comparison), None))
    }

    /// The equation, or half of the time a slightly different one.
    fn equate(&mut self, left: Term, right: Term) -> Drafted {
        let variable = self.any(&free_variables(&occurrences(&right), &[]));
        let right = match (self.rng.u32(..6), variable) {
            (0, _) => right.plus(self.constant()),
            (1, Some(name)) => {
                let late = Index::variable(name).shifted(-self.rng.i64(2..9));
                right.plus(Term::At(self.sequence(1)?, vec![late]))
            }
            (1 | 2, _) => right.times(Term::Integer(-1)),
            _ => right,
        };
        self.compare(left, Equal, right)
    }
}

fn definition_by_index(author: &mut Author) -> Drafted {
    let has_indices = |x: &Definition| matches!(x.body, Body::Indexed { .. } | Body::Sequence(_));
    let series = author.series_that(has_indices)?;
    match series.body {
        Body::Indexed {
            variables, term, ..
        } => {
            let indices = variables.into_iter().map(Index::variable).collect();
            author.equate(Term::At(series.name, indices), term)
        }
        Body::Sequence(block) => {
            let rule = author.pick(&block.rules);
            let index = Index::number(rule.residue).plus(rule.modulus, block.variable);
            let from = author.pick(&[0, rule.from]);
            author.checked(Comparison {
                left: Term::At(series.name, vec![index]),
                relation: Equal,
                right: rule.right,
                floors: vec![(block.variable, from)],
            })
        }
        _ => None,
    }
}

fn algebra_of_terms(author: &mut Author) -> Drafted {
    let count = author.pick(&[1, 1, 2]);
    let variables = author.variables(count);
    let (a, b) = (author.term(&variables, 1)?, author.term(&variables, 0)?);
    let c = author.constant();
    let left = a.clone().plus(b.clone()).times(c.clone());
    author.equate(left, c.clone().times(b).plus(a.times(c)))
}

/// A summand, as a function of its variable.
fn summand(author: &mut Author) -> Option<impl Fn(Name) -> Term + use<>> {
    author.dares(author.program.system.has_order())?;
    let (series, factor) = (author.sequence(1)?, author.constant());
    let shift = author.rng.i64(-1..2);
    Some(move |name| {
        let index = Index::variable(name).shifted(shift);
        factor.clone().times(Term::At(series, vec![index]))
    })
}

fn last_term_of_a_sum(author: &mut Author) -> Drafted {
    let (f, [n, i, j]) = (summand(author)?, [(); 3].map(|()| author.variable()));
    let up_to = f(i).summed(Binder::UpTo(i, Index::variable(n)));
    let below = f(j).summed(Binder::Below(j, Index::variable(n)));
    author.equate(up_to, below.plus(f(n)))
}

/// The names are drawn one by one, so nested sums often share them.
fn order_of_summation(author: &mut Author) -> Drafted {
    let (f, [n, i, j]) = (summand(author)?, [(); 3].map(|()| author.variable()));
    let (own, end) = (author.variables(2), Index::variable(n));
    let inner = f(j).summed(Binder::Below(j, Index::variable(i)));
    let nested = inner.summed(Binder::UpTo(i, end.clone()));
    let right = if author.program.system.has_addition() && author.rng.bool() {
        let weighted = f(own[0]).times(Term::Name(own[1]));
        weighted.summed(Binder::Pairs(own[0], own[1], end))
    } else {
        let weighted = f(own[0]).times(Term::Name(n).minus(Term::Name(own[0])));
        weighted.summed(Binder::Below(own[0], end))
    };
    author.equate(nested, right)
}

/// The sum of f(i) over i < n ends in f(n - 1), except at n = 0.
fn shift(author: &mut Author) -> Drafted {
    author.dares(author.program.system.has_order())?;
    let (f, n, i) = (author.sequence(1)?, author.variable(), author.variable());
    let term = |index| Term::At(f, vec![index]).plus(Term::Integer(1));
    let total = |end| term(Index::variable(i)).summed(Binder::Below(i, end));
    let lag = author.rng.i64(1..4);
    let before = Index::variable(n).shifted(-lag);
    let from = lag - author.rng.i64(0..2);
    author.checked(Comparison {
        left: total(before.clone().shifted(1)).minus(total(before.clone())),
        relation: Equal,
        right: term(before),
        floors: vec![(n, from)],
    })
}

fn inequality(author: &mut Author) -> Drafted {
    author.dares(author.program.system.has_order())?;
    let n = author.variable();
    let term = author.at(&[n], 1)?;
    let (left, right) = match author.rng.u32(..3) {
        0 => (term.power(2), Term::Integer(author.rng.i64(-1..2))),
        1 => (
            term.clone().plus(Term::Name(n)),
            term.plus(author.constant()),
        ),
        _ => (term, Term::Integer(author.rng.i64(-3..9))),
    };
    let relation = author.pick(&[Unequal, Unequal, Less, AtMost, Greater, AtLeast, AtLeast]);
    author.compare(left, relation, right)
}

/// A rational power of the generator stands beside a sum, whose variable may have that name too.
fn constant_beside_a_sum(author: &mut Author) -> Drafted {
    let (field, f) = (author.program.field?, summand(author)?);
    let n = author.variable_other_than(&[field.generator]);
    let (other, relation) = (
        author.variable(),
        author.pick(&[Equal, AtLeast, AtLeast, Less]),
    );
    let i = author.pick(&[field.generator, field.generator, other]);
    let sum = f(i).summed(Binder::Below(i, Index::variable(n)));
    let power = Term::Name(field.generator).power(field.degree() as u32);
    let number = Term::Integer(author.pick(&[field.top_power[0], 0, 0]));
    author.compare(sum.clone().plus(power), relation, sum.plus(number))
}

fn variable_outside_its_sum(author: &mut Author) -> Drafted {
    let (f, names) = (summand(author)?, author.variables(2));
    let sum = f(names[0]).summed(Binder::Below(names[0], Index::variable(names[1])));
    let generator = author.program.field.map(|field| field.generator);
    let is_unknown = generator != Some(names[0]) && !author.program.names.contains(&names[0]);
    let comparison = Comparison {
        left: sum.clone().plus(Term::Name(names[0])),
        relation: AtLeast,
        right: sum,
        floors: Vec::new(),
    };
    is_unknown.then_some((Statement::Terms(comparison), None))
}

fn single_value(author: &mut Author) -> Drafted {
    let term = if author.rng.bool() {
        author.on_word()?
    } else {
        author.term(&[], 2)?
    };
    is_well_scoped(&author.program, &occurrences(&term), &[], false).then_some(())?;
    let value = Plain::new(&author.program).value(&term, &[])?;
    let relation = match value.sign() {
        Some(_) => author.pick(&RELATIONS),
        None => author.pick(&[Equal, Unequal]),
    };
    let nearby = &value + &author.pick(&[0, 0, 1, -1]).into();
    author.compare(term, relation, author.literal(&nearby))
}

fn identity_of_series(author: &mut Author) -> Drafted {
    let series = author.series_that(|_| true)?;
    let f = || Words::Named(series.name);
    let other = author.scoped_words(series.signature.tracks(), 1)?;
    let g = || other.clone();
    let mirror = |words: Words| Words::Mirror("mirror", words.into());
    let alphabet = of_words(&author.program, &f().with(Add, g())).alphabet;
    let word = Words::Word(author.word(&alphabet, 1..5));
    let (left, mut right) = match (author.rng.u32(..4), &series.body) {
        (0, Body::Words(body)) => (f(), body.clone()),
        (0 | 1, _) => {
            let backwards = mirror(g()).with(Cauchy, mirror(f()));
            (mirror(f().with(Cauchy, g())), backwards)
        }
        (2, _) => {
            let apart = f()
                .with(Hadamard, g())
                .with(Subtract, f().with(Hadamard, f()));
            (g().with(Subtract, f()).with(Hadamard, f()), apart)
        }
        _ => {
            let proper = word.clone().with(Cauchy, f());
            let star = Words::Star(proper.clone().into());
            let unrolled = proper.with(Cauchy, star.clone());
            (star, unrolled.with(Add, Words::Number(Term::Integer(1))))
        }
    };
    let is_same = author.rng.bool();
    if !is_same {
        right = right.with(Add, word);
    }
    let relation = author.pick(&[Equal, Equal, Unequal]);
    let truth = is_same == (relation == Equal);
    Some((Statement::Series(left, relation, right), Some(truth)))
}

/// A recurrence of order 2, or a formula, that fits the first values along u vᵏ w.
fn pattern(author: &mut Author) -> Drafted {
    let series = author.series_that(|_| true)?;
    let [u, v, w]: [Word; 3] =
        [0..2, 1..3, 0..2].map(|x| author.word(&series.signature.alphabet, x));
    let along = |exponent: Index| {
        let once = |word: &Word| (word.clone(), Index::number(1));
        let mut groups = vec![once(&u), (v.clone(), exponent), once(&w)];
        groups.retain(|group| !group.0.is_empty());
        Term::On(series.name, groups)
    };
    let first = |k| along(Index::number(k));
    let from_k = |shift| along(Index::variable("k").shifted(shift));
    let minor = |[a, b, c, d]: [i64; 4]| first(a).times(first(b)).minus(first(c).times(first(d)));
    let (left, right) = match author.rng.u32(..4) {
        0 => {
            let slope = first(1).minus(first(0));
            (from_k(0), first(0).plus(slope.times(Term::Name("k"))))
        }
        1 => {
            let power = Term::Exponential(author.pick(&[-1, 2]), Index::variable("k"));
            (from_k(1), first(1).times(power))
        }
        _ => {
            let last = minor([1, 2, 0, 3]).times(from_k(1));
            let earlier = minor([1, 3, 2, 2]).times(from_k(0));
            (minor([1, 1, 0, 2]).times(from_k(2)), last.plus(earlier))
        }
    };
    author.compare(left, Equal, right)
}

fn is_word_automaton(series: &Definition) -> bool {
    matches!(&series.body, Body::Cra(cra) if cra.registers.is_empty())
}

/// A product of terms of a word automaton is bounded, and is not once a growing term is added.
fn bounded(author: &mut Author) -> Drafted {
    let (f, n) = (
        author.sequence_that(1, is_word_automaton)?,
        author.variable(),
    );
    let mut at = || Term::At(f, vec![author.index(&[n])]);
    let mut term = at().times(at());
    let is_bounded = !author.program.system.has_order() || author.rng.bool();
    if !is_bounded {
        let i = author.variable();
        let positive = Term::At(f, vec![Index::variable(i)]).plus(Term::Integer(2));
        let total = positive.summed(Binder::Below(i, Index::variable(n)));
        term = term.plus(author.pick(&[Term::Name(n), total]));
    }
    let found = occurrences(&term);
    let is_sound = found.contains(&(n, Place::Index))
        && is_well_scoped(&author.program, &found, &[n], false)
        && !varying_series(&term, &[n]).is_empty();
    let is_denied = author.rng.bool();
    let statement = Statement::Bounded { term, is_denied };
    is_sound.then_some((statement, Some(is_bounded != is_denied)))
}

/// The Hankel matrix gives a lower bound. For a `wa` with d states the words shorter than d give the
/// dimension, and in a base k the words shorter than d + 1 give the rank.
fn figure(author: &mut Author, figure: Name) -> Drafted {
    let series = author.series_that(|x| x.signature.tracks() == 1)?;
    let system = match figure {
        "rank" => Some(
            author
                .function(figure)
                .and(series.signature.numerations())?[0]
                .system,
        ),
        _ => None,
    };
    let (alphabet, most) = match (system, &series.body) {
        (None, Body::Wa(wa)) => (series.signature.alphabet, Some(wa.states.len())),
        (None, _) => (series.signature.alphabet, None),
        (Some(system), body) => {
            let digits = system.digits().iter().map(|&digit| vec![digit]).collect();
            match (system, body) {
                (System::Base(_), Body::Wa(wa)) => (digits, Some(wa.states.len() + 1)),
                _ => (digits, None),
            }
        }
    };
    let needed = |most| all_words(&alphabet).take_while(|x| x.len() < most).count();
    let needed = most.map(needed).filter(|&count| count <= 15);
    let words: Vec<Word> = all_words(&alphabet).take(needed.unwrap_or(5)).collect();
    let least = Plain::new(&author.program).hankel_rank(series.name, &words, system.is_some())?;
    let (relation, truth) = match needed {
        Some(_) => author.pick(&[
            (Equal, true),
            (Unequal, false),
            (AtMost, true),
            (Greater, false),
        ]),
        None => author.pick(&[(AtLeast, true), (Less, false)]),
    };
    let statement = Statement::Figure(figure, series.name, relation, least);
    Some((statement, Some(truth)))
}

/// A block is itself a CRA with so many registers.
fn registers(author: &mut Author) -> Drafted {
    let series = author.series_that(|_| true)?;
    let (figure, most) = match series.body {
        Body::Wa(wa) => ("registers", wa.states.len()),
        Body::Cra(cra) => ("affine_registers", cra.registers.len()),
        _ => return None,
    };
    let (relation, truth) = author.pick(&[(AtMost, true), (Greater, false)]);
    let statement = Statement::Figure(figure, series.name, relation, most);
    Some((statement, Some(truth)))
}
