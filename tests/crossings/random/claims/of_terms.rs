//! Claims that compare terms, for all values of their variables.

use super::{Author, Drafted};
use crate::plain::Plain;
use crate::plain::scope::{is_well_scoped, occurrences};
use crate::program::Relation::{AtLeast, AtMost, Equal, Greater, Less, Unequal};
use crate::program::{
    Binder, Body, Comparison, Definition, Index, Name, Relation, Statement, Term,
};

const RELATIONS: [Relation; 6] = [Equal, Unequal, Less, AtMost, Greater, AtLeast];

pub fn definition_by_index(author: &mut Author) -> Drafted {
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

pub fn algebra_of_terms(author: &mut Author) -> Drafted {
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

pub fn last_term_of_a_sum(author: &mut Author) -> Drafted {
    let (f, [n, i, j]) = (summand(author)?, [(); 3].map(|()| author.variable()));
    let up_to = f(i).summed(Binder::UpTo(i, Index::variable(n)));
    let below = f(j).summed(Binder::Below(j, Index::variable(n)));
    author.equate(up_to, below.plus(f(n)))
}

/// The names are drawn one by one, so nested sums often share them.
pub fn order_of_summation(author: &mut Author) -> Drafted {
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
pub fn shift(author: &mut Author) -> Drafted {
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

pub fn inequality(author: &mut Author) -> Drafted {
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
pub fn constant_beside_a_sum(author: &mut Author) -> Drafted {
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

/// Outside the sum, the name of its variable is that of a free one.
pub fn variable_outside_its_sum(author: &mut Author) -> Drafted {
    let (f, names) = (summand(author)?, author.variables(2));
    let sum = f(names[0]).summed(Binder::Below(names[0], Index::variable(names[1])));
    let generator = author.program.field.map(|field| field.generator);
    let is_unknown = generator != Some(names[0]) && !author.program.names.contains(&names[0]);
    // The other names must all mean something.
    author.compare(sum.clone(), Equal, sum.clone())?;
    let relation = author.pick(&[AtLeast, Equal]);
    let comparison = Comparison {
        left: sum.clone().plus(Term::Name(names[0])),
        relation,
        right: sum,
        floors: Vec::new(),
    };
    is_unknown.then_some((Statement::Terms(comparison), Some(relation == AtLeast)))
}

pub fn single_value(author: &mut Author) -> Drafted {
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
