//! The refusals that the manual allows. Any other is a fault.

use crate::plain::scope::{
    Place, free_variables, occurrences, occurrences_in_sides, occurrences_in_words,
};
use crate::program::{Binder, Body, Index, Name, Program, Statement, Term, Words};

/// What a line asks of its numeration system. Each includes those before it.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Need {
    Numerals,
    Order,
    Addition,
}

/// Whether a line with this need may get this error.
pub fn is_documented(program: &Program, need: Need, message: &str) -> bool {
    let lacks_order = need >= Need::Order && !program.system.has_order();
    let lacks_addition = need >= Need::Addition && !program.system.has_addition();
    let allowed = [
        (lacks_order, "needs numerals in the order"),
        (lacks_addition, "needs addition"),
        (
            program.field.is_some(),
            "only rational numbers have an order",
        ),
    ];
    (allowed.iter()).any(|(applies, words)| *applies && message.contains(words))
}

fn most(needs: impl IntoIterator<Item = Need>) -> Need {
    needs.into_iter().max().unwrap_or(Need::Numerals)
}

fn need_of_index(index: &Index) -> Need {
    match (&index.multiples[..], index.constant) {
        ([], _) | ([(1, _)], 0) => Need::Numerals,
        ([(1, _)], _) => Need::Order,
        _ => Need::Addition,
    }
}

/// A variable as a value counts the numerals below its own.
fn need_of_term(term: &Term, variables: &[Name]) -> Need {
    let own = match term {
        Term::Name(name) if variables.contains(name) => Need::Order,
        Term::At(_, indices) => most(indices.iter().map(need_of_index)),
        Term::Sum(Binder::Pairs(..), _) => Need::Addition,
        Term::Sum(binder, _) => most(binder.bound().map(need_of_index)).max(Need::Order),
        _ => Need::Numerals,
    };
    let operands = term.operands().into_iter();
    most(operands.map(|operand| need_of_term(operand, variables))).max(own)
}

fn need_of_words(words: &Words) -> Need {
    let own = match words {
        Words::Number(term) | Words::Scaled(term, _) => need_of_term(term, &[]),
        _ => Need::Numerals,
    };
    most(words.operands().into_iter().map(need_of_words)).max(own)
}

/// With that of the series that it names.
pub fn need_of_series(program: &Program, name: Name) -> Need {
    let (own, found) = match &program.definition(name).body {
        Body::Wa(_) | Body::Cra(_) => return Need::Numerals,
        Body::Sequence(_) => return Need::Addition,
        Body::Words(words) => (need_of_words(words), occurrences_in_words(words)),
        Body::Indexed {
            variables, term, ..
        } => (need_of_term(term, variables), occurrences(term)),
    };
    let named = found.into_iter().filter(|found| found.1 == Place::Series);
    most(named.map(|(name, _)| need_of_series(program, name))).max(own)
}

/// Every claim about all n from 0 needs the order, which tells the natural numbers from the others.
pub fn need_of_claim(statement: &Statement) -> Need {
    match statement {
        Statement::Terms(sides) => {
            let variables = free_variables(&occurrences_in_sides(sides), &sides.floors);
            let own = if variables.is_empty() {
                Need::Numerals
            } else {
                Need::Order
            };
            most([&sides.left, &sides.right].map(|side| need_of_term(side, &variables))).max(own)
        }
        Statement::Series(f, _, g) => need_of_words(f).max(need_of_words(g)),
        Statement::Bounded { term, .. } => need_of_term(term, &[]).max(Need::Order),
        Statement::Figure(..) => Need::Numerals,
    }
}
