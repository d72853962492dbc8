//! Claims of every kind. Each is true by construction, or one small change away from that, and the
//! plain evaluator decides which.

mod of_series;
mod of_terms;

use super::{Author, Entry, size};
use crate::plain::claims::domain;
use crate::plain::scope::{self, free_variables, occurrences};
use crate::program::Relation::Equal;
use crate::program::{Claim, Comparison, Index, Relation, Statement, Term};

/// A statement, and its truth where no search could tell it.
type Drafted = Option<(Statement, Option<bool>)>;
type Make = fn(&mut Author) -> Drafted;

pub const KINDS: &[Entry<Make>] = &[
    ("definition by index", 3, of_terms::definition_by_index),
    ("algebra of terms", 2, of_terms::algebra_of_terms),
    ("last term of a sum", 2, of_terms::last_term_of_a_sum),
    ("order of summation", 3, of_terms::order_of_summation),
    ("shift, with `for`", 2, of_terms::shift),
    ("inequality", 5, of_terms::inequality),
    ("constant beside a sum", 6, of_terms::constant_beside_a_sum),
    (
        "variable outside its sum",
        3,
        of_terms::variable_outside_its_sum,
    ),
    ("single value", 2, of_terms::single_value),
    ("identity of series", 2, of_series::identity_of_series),
    ("pattern", 3, of_series::pattern),
    ("bounded", 6, of_series::bounded),
    ("dimension", 2, |x| of_series::figure(x, "dimension")),
    ("rank", 2, |x| of_series::figure(x, "rank")),
    ("registers", 2, of_series::registers),
];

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
