//! Rough numbers of states. Sizes multiply from one definition to the next, so the generator drops
//! what would keep the engine busy for long.

use crate::plain::numerals::System;
use crate::plain::scope::{Place, occurrences};
use crate::program::{Body, Index, Name, Operator, Program, Statement, Term, WordOperator, Words};

/// The most for a definition, and for one side of a claim.
pub const DEFINITION: usize = 48;
pub const CLAIM: usize = 150;

pub fn of_body(program: &Program, body: &Body) -> usize {
    match body {
        Body::Wa(wa) => wa.states.len(),
        Body::Cra(cra) => cra.states.len() * (cra.registers.len() + 1),
        Body::Sequence(block) => {
            let rules = block.rules.iter();
            rules.map(|rule| of_term(program, &rule.right)).sum()
        }
        Body::Words(words) => of_words(program, words),
        Body::Indexed { term, .. } => of_term(program, term),
    }
}

pub fn of_statement(program: &Program, statement: &Statement) -> usize {
    match statement {
        Statement::Terms(sides) => {
            of_term(program, &sides.left).max(of_term(program, &sides.right))
        }
        Statement::Series(f, _, g) => of_words(program, f).max(of_words(program, g)),
        Statement::Bounded { term, .. } => of_term(program, term),
        Statement::Figure(_, name, ..) => of_series(program, name),
    }
}

/// A `sequence` names itself before it is defined.
fn of_series(program: &Program, name: Name) -> usize {
    let found = program.definitions.iter().find(|known| known.name == name);
    found.map_or(1, |definition| definition.size)
}

fn of_words(program: &Program, words: &Words) -> usize {
    let operands = words.operands().into_iter();
    let operands = operands.map(|operand| of_words(program, operand));
    match words {
        Words::Named(name) => of_series(program, name),
        Words::Word(word) => word.len() + 1,
        Words::Number(term) => of_term(program, term),
        Words::Binary(WordOperator::Hadamard | WordOperator::HadamardCall, ..) => {
            operands.product()
        }
        Words::Power(_, exponent) => 1 + operands.sum::<usize>() * *exponent as usize,
        _ => operands.sum(),
    }
}

/// The factor that the carries of an index bring.
fn of_index(program: &Program, index: &Index) -> usize {
    match (&index.multiples[..], program.system) {
        ([], _) => 1,
        ([(1, _)], _) => 1 + usize::from(index.constant != 0),
        (_, System::Tribonacci) => 24,
        (_, System::Fibonacci | System::Pell) => 5,
        _ => 2,
    }
}

fn of_term(program: &Program, term: &Term) -> usize {
    let operands = term.operands().into_iter();
    let operands = operands.map(|operand| of_term(program, operand));
    let has_index = occurrences(term).iter().any(|x| x.1 == Place::Index);
    match term {
        Term::At(name, indices) if has_index => {
            let carries = indices.iter().map(|index| of_index(program, index));
            of_series(program, name) * carries.product::<usize>()
        }
        Term::Name(_) => 2,
        Term::Binary(Operator::Multiply, ..) => operands.product(),
        Term::Power(_, exponent) if has_index => operands.sum::<usize>().pow(*exponent),
        Term::Sum(binder, _) => {
            let all = Index::number(0).plus(2, "i");
            let end = binder.bound().filter(|_| binder.variables().len() == 1);
            2 * operands.sum::<usize>() * of_index(program, end.unwrap_or(&all)).div_ceil(2)
        }
        _ => operands.sum::<usize>().max(1),
    }
}
