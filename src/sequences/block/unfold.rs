//! The first terms of a block's sequence, and the proof that there is only one.
//!
//! For large n each rule has one term of largest index, its head. If every large index is a head,
//! the first terms determine all others. Those are found by elimination.

use std::collections::BTreeMap;

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::ToPrimitive;

use super::equation::{Equation, Progression};
use crate::algebra::{Exact, Field, Scalar, SparseVec, Subspace};
use crate::automata::{Numeration, Order, Wa};
use crate::budget::Budget;
use crate::sequences::error::{Answer, Error, SpannedError, too_large};
use crate::sequences::indexed::{constant, define};
use crate::sequences::limits::{BLOCK_BYTES, BLOCK_TERMS};
use crate::sequences::numbers::{in_order, terms};
use crate::span::Span;

/// A line without a variable helps to determine the terms up to this index, or up to the rules'
/// own constants. Beyond that it is only checked.
const NEAR: i64 = 1 << 12;
/// The fewest terms that are computed.
const MIN_HORIZON: usize = 64;

/// An equation with a variable.
pub struct RuleEquation<'a> {
    pub equation: &'a Equation,
    /// Distinct and rising, with coefficients other than 0. The last is the head.
    pub terms: Vec<(Progression, Scalar)>,
    /// What the equation adds to them, most significant digit first.
    pub rest: Option<Wa>,
    from: i64,
    /// From this n on the head has the largest index, and no index is negative.
    pub regular: i64,
}

/// An equation without a variable.
struct ValueEquation {
    span: Span,
    terms: Vec<(i64, Scalar)>,
    rest: Scalar,
}

pub struct Equations<'a> {
    name: &'a str,
    pub numeration: &'a Numeration,
    pub rules: Vec<RuleEquation<'a>>,
    values: Vec<ValueEquation>,
    /// The equations that only the solution is checked against.
    pub later: Vec<&'a Equation>,
    /// Whether some large index is the head of two rules.
    pub overlap: bool,
    /// Large indices that are no head, if there are any.
    gap: Option<Progression>,
    /// How many terms are solved by elimination. It is several times the last index where a special
    /// case applies, plus the period of the rules.
    pub horizon: usize,
}

fn checked_index(number: &BigInt) -> Answer<i64> {
    let small = number.to_i64().filter(|x| x.unsigned_abs() <= BLOCK_TERMS);
    small.ok_or_else(|| too_large(format!("the lines need more than {BLOCK_TERMS} terms")))
}

impl<'a> RuleEquation<'a> {
    /// `None` if no own term is left that moves with the variable.
    fn new(
        equation: &'a Equation,
        numeration: &Numeration,
        budget: &Budget,
    ) -> Result<Option<Self>, SpannedError> {
        let mut terms = BTreeMap::<_, Scalar>::new();
        for (coefficient, (modulus, offset)) in &equation.terms {
            let (modulus, offset) = (
                checked_index(&(*modulus).into())? as u64,
                checked_index(offset)?,
            );
            *terms.entry(Progression { modulus, offset }).or_default() += coefficient;
        }
        let terms: Vec<_> = terms.into_iter().filter(|x| !x.1.is_zero()).collect();
        let Some(&(head, _)) = terms.last().filter(|head| head.0.modulus > 0) else {
            return Ok(None);
        };
        let from = checked_index(&equation.from)?;
        let mut regular = from;
        for (term, _) in &terms {
            if let lead @ 1.. = (head.modulus - term.modulus) as i64 {
                regular = regular.max((term.offset - head.offset).div_euclid(lead) + 1);
            }
            if term.modulus > 0 {
                regular = regular.max(-term.offset.div_euclid(term.modulus as i64));
            }
        }
        let variables = equation.variable.as_slice();
        let rest = equation.rest.as_ref();
        let rest = rest.map(|rest| define(variables, rest, Some(numeration), budget));
        Ok(Some(Self {
            equation,
            terms,
            rest: rest.transpose()?.map(|rest| in_order(&rest, Order::Msd)),
            from,
            regular,
        }))
    }

    pub fn head(&self) -> Progression {
        self.terms[self.terms.len() - 1].0
    }
}

/// An equation at one value of its variable.
struct Instance {
    /// Its largest index.
    top: i64,
    /// An index into the values followed by the rules.
    line: usize,
    n: i64,
    rest: Scalar,
}

impl<'a> Equations<'a> {
    pub fn new(
        name: &'a str,
        numeration: &'a Numeration,
        equations: &'a [Equation],
        budget: &Budget,
    ) -> Result<Self, SpannedError> {
        let (mut rules, mut values, mut later) = (Vec::new(), Vec::new(), Vec::new());
        let (mut irregular, mut period) = (0, 1);
        for equation in equations.iter().filter(|x| x.variable.is_some()) {
            let rule = RuleEquation::new(equation, numeration, budget);
            let Some(rule) = rule.map_err(|fault| fault.at(equation.span))? else {
                later.push(equation);
                continue;
            };
            irregular = irregular.max(rule.head().at(rule.regular));
            period = checked_index(&period.lcm(&(rule.head().modulus as i64)).into())?;
            rules.push(rule);
        }
        let near = BigInt::from(NEAR.max(irregular + period));
        for equation in equations.iter().filter(|x| x.variable.is_none()) {
            if equation.terms.iter().any(|term| term.1.1 > near) {
                later.push(equation);
                continue;
            }
            let term = |(x, index): &(Scalar, (_, BigInt))| Some((index.1.to_i64()?, x.clone()));
            let terms: Vec<_> = equation.terms.iter().filter_map(term).collect();
            let rest = equation.rest.as_ref().map(|rest| constant(rest, budget));
            irregular = terms.iter().fold(irregular, |top, term| top.max(term.0));
            values.push(ValueEquation {
                span: equation.span,
                terms,
                rest: rest.transpose()?.unwrap_or_default(),
            });
        }
        let mut heads = vec![0u8; period as usize];
        for head in rules.iter().map(RuleEquation::head) {
            let first = head.offset.rem_euclid(head.modulus as i64) as usize;
            for count in heads[first..].iter_mut().step_by(head.modulus as usize) {
                *count = count.saturating_add(1);
            }
        }
        let gap = heads.iter().position(|&count| count == 0);
        let horizon = checked_index(&(4 * (irregular + period)).into())? as usize;
        Ok(Self {
            name,
            numeration,
            rules,
            values,
            later,
            overlap: heads.iter().any(|&count| count > 1),
            gap: gap.map(|offset| Progression {
                modulus: period as u64,
                offset: offset as i64,
            }),
            horizon: horizon.max(MIN_HORIZON),
        })
    }

    /// The cases of all equations whose indices lie below `count`, by rising largest index.
    fn instances(&self, count: usize, budget: &Budget) -> Answer<Vec<Instance>> {
        let mut instances = Vec::new();
        for (line, value) in self.values.iter().enumerate() {
            let top = value.terms.iter().map(|term| term.0).max().unwrap_or(0);
            let (n, rest) = (0, value.rest.clone());
            instances.push(Instance { top, line, n, rest });
        }
        for (line, rule) in (self.values.len()..).zip(&self.rules) {
            let mut rests = rule.rest.as_ref().map(terms).transpose()?;
            for n in (rule.from..).take_while(|&n| rule.head().at(n) < count as i64) {
                budget.check()?;
                let top = rule
                    .terms
                    .iter()
                    .map(|term| term.0.at(n))
                    .max()
                    .unwrap_or(0);
                let rest = rests.as_mut().map(|rests| rests.at(&[n.into()], budget));
                let rest = rest.transpose()?.unwrap_or_default();
                instances.push(Instance { top, line, n, rest });
            }
        }
        instances.sort_by_key(|instance| instance.top);
        Ok(instances)
    }

    /// An instance's line, and its indices with their coefficients.
    fn entries_of(&self, instance: &Instance) -> (Span, SparseVec) {
        let entry = |index: i64, x: &Scalar| Some((usize::try_from(index).ok()?, x.clone()));
        if let Some(value) = self.values.get(instance.line) {
            let terms = value.terms.iter().filter_map(|(at, x)| entry(*at, x));
            return (value.span, SparseVec::from_entries(terms));
        }
        let rule = &self.rules[instance.line - self.values.len()];
        let terms = rule.terms.iter();
        let terms = terms.filter_map(|(term, x)| entry(term.at(instance.n), x));
        (rule.equation.span, SparseVec::from_entries(terms))
    }

    /// The first `count` terms. `count` must be at least `horizon`.
    ///
    /// A term that no instance gives from earlier ones is an unknown. Each term is a form in the
    /// unknowns and in 1, and the other instances are constraints on these.
    pub fn terms(&self, count: usize, budget: &Budget) -> Result<Vec<Scalar>, SpannedError> {
        checked_index(&count.into())?;
        // The constant has the last column, so it is a pivot only in a contradiction.
        let (one, unit) = (self.horizon, SparseVec::unit(self.horizon));
        let (mut forms, mut constraints) = (Vec::<SparseVec>::new(), Subspace::default());
        let mut instances = self.instances(count, budget)?.into_iter().peekable();
        let mut bytes = 0;
        for index in 0..count {
            budget.check()?;
            while let Some(instance) = instances.next_if(|x| x.top <= index as i64) {
                let (span, terms) = self.entries_of(&instance);
                let lead = terms.get(index).filter(|_| forms.len() == index);
                let known = terms
                    .iter()
                    .filter_map(|(at, x)| Some((x, forms.get(at)?.entries())));
                let rest = Some((&instance.rest, unit.entries())).filter(|x| !x.0.is_zero());
                let sum = Exact.combine(one + 1, known.chain(rest));
                if let Some(lead) = lead {
                    forms.push(sum.scaled(&Scalar::from(-1).over(lead)));
                } else if constraints.insert(Exact, sum) == Some(&unit) {
                    let term = format!("{}[{}]", self.name, instance.top.max(0));
                    return Err(Error::Contradiction(term).at(span));
                }
            }
            if forms.len() == index {
                forms.push(SparseVec::unit(index));
            }
            bytes += forms[index].heap_size();
            if bytes > BLOCK_BYTES {
                return Err(too_large(format!("the terms need more than {BLOCK_BYTES}")).into());
            }
        }
        self.solution_of(&forms, &constraints)
    }

    fn solution_of(
        &self,
        forms: &[SparseVec],
        constraints: &Subspace,
    ) -> Result<Vec<Scalar>, SpannedError> {
        // The first open term is an unknown, since each other follows from those before it.
        let mut solution = vec![(self.horizon, Scalar::ONE)];
        for constraint in constraints.basis() {
            let mut entries = constraint.iter().filter(|entry| entry.0 < self.horizon);
            if let (Some((unknown, lead)), None) = (entries.next(), entries.next()) {
                let constant = constraint.get(self.horizon).cloned().unwrap_or_default();
                solution.push((unknown, -constant.over(lead)));
            }
        }
        let is_open = |index: &usize| {
            forms[*index] == SparseVec::unit(*index) && !solution.iter().any(|x| x.0 == *index)
        };
        let name = self.name;
        let open = (0..self.horizon).find(is_open);
        let error = match (open, self.gap) {
            (None, None) => {
                let solution = SparseVec::from_entries(solution);
                return Ok(forms.iter().map(|form| form.dot(&solution)).collect());
            }
            (Some(index), _) if !self.overlap && self.later.is_empty() => {
                Error::Open(format!("{name}[{index}]"))
            }
            // Finitely many lines cannot fix infinitely many terms.
            (_, Some(gap)) if !self.overlap => {
                Error::Open(format!("infinitely many terms {name}[{}]", gap.show("n")))
            }
            (Some(index), _) => Error::PerhapsOpen {
                name: name.into(),
                index,
                horizon: self.horizon,
            },
            (None, Some(gap)) => Error::Undecided(format!(
                "the lines determine the first {} terms, but no rule ends in {name}[{}], so it is \
                 not known whether they determine all",
                self.horizon,
                gap.show("n")
            )),
        };
        Err(error.into())
    }
}
