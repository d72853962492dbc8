//! Claims about a whole series: identities, patterns, boundedness and figures.

use super::{Author, Drafted};
use crate::plain::numerals::System;
use crate::plain::scope::{Place, is_well_scoped, occurrences};
use crate::plain::signature::{of_words, varying_series};
use crate::plain::{Plain, all_words};
use crate::program::Relation::{AtLeast, AtMost, Equal, Greater, Less, Unequal};
use crate::program::WordOperator::{Add, Cauchy, Hadamard, Subtract};
use crate::program::{Binder, Body, Definition, Index, Name, Statement, Term, Word, Words};

pub fn identity_of_series(author: &mut Author) -> Drafted {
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
pub fn pattern(author: &mut Author) -> Drafted {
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
pub fn bounded(author: &mut Author) -> Drafted {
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

/// The Hankel matrix gives a lower bound. For a `wa` with d states the words shorter than d give
/// the dimension, and in a base k the words shorter than d + 1 give the rank.
pub fn figure(author: &mut Author, figure: Name) -> Drafted {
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
pub fn registers(author: &mut Author) -> Drafted {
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
