//! Equations and inequalities between indices, as tables of zeros and ones.

use std::cmp::Ordering;

use num_bigint::BigInt;
use num_traits::{Signed, Zero};
use rustc_hash::FxHashMap;

use super::table::{Table, Tables, VariableId};
use crate::algebra::{Exact, Scalar};
use crate::automata::System;
use crate::budget::Budget;
use crate::sequences::error::{Answer, Error};
use crate::sequences::expression::Relation;
use crate::sequences::linear::dot;

/// `Carries::may_end` looks so many digits further ahead than the constant needs. If it cannot tell
/// by then, the carry is kept.
const EXTRA_LENGTHS: u64 = 64;

/// An index whose variables are distinct, and whose multiples are not 0.
#[derive(Clone, Debug, Default)]
pub struct AffineForm {
    pub terms: Vec<(VariableId, BigInt)>,
    pub constant: BigInt,
}

impl AffineForm {
    pub fn variable(variable: VariableId) -> Self {
        Self::default().plus(variable, 1.into())
    }

    pub fn plus(mut self, variable: VariableId, multiple: BigInt) -> Self {
        match self.terms.iter_mut().find(|term| term.0 == variable) {
            Some(term) => term.1 += multiple,
            None => self.terms.push((variable, multiple)),
        }
        self.terms.retain(|term| !term.1.is_zero());
        self
    }

    pub fn minus(mut self, other: &Self) -> Self {
        self.constant -= &other.constant;
        let terms = other.terms.iter();
        terms.fold(self, |form, (variable, x)| form.plus(*variable, -x))
    }

    /// Two forms with no negative part, of which this is the difference.
    pub fn sides(&self) -> [Self; 2] {
        [1, -1].map(|sign: i32| {
            let terms = self.terms.iter().map(|(variable, x)| (*variable, x * sign));
            Self {
                terms: terms.filter(|term| term.1.is_positive()).collect(),
                constant: (&self.constant * sign).max(BigInt::ZERO),
            }
        })
    }

    fn bare(&self) -> Option<VariableId> {
        match &self.terms[..] {
            [(variable, x)] if *x == 1.into() && self.constant.is_zero() => Some(*variable),
            _ => None,
        }
    }
}

impl Tables<'_> {
    pub fn require_order(&self) -> Answer<()> {
        match self.numerals.system() {
            system @ System::Negative(_) => Err(Error::Unordered(system.clone())),
            _ => Ok(()),
        }
    }

    /// Padded numerals compare as their first different digits do.
    pub(super) fn compared(&self, pair: [VariableId; 2], relation: Relation) -> Answer<Table> {
        self.require_order()?;
        let step = |order: &Ordering, digits: &[usize]| Some(order.then(digits[0].cmp(&digits[1])));
        let accepts = |order: &Ordering| relation.allows(*order);
        self.relation(&pair, Ordering::Equal, step, accepts)
    }

    /// The table of n ↦ n, built by counting the numbers below n.
    pub fn value(&mut self, variable: VariableId) -> Answer<Table> {
        let below = self.fresh();
        let less = self.compared([below, variable], Relation::Less)?;
        self.join(&less, &self.one(&[])?, &[below])
    }

    /// A table at one index for each track: the sum over m of [m = index] times its value at m.
    pub fn at(&mut self, mut table: Table, indices: &[AffineForm]) -> Answer<Table> {
        let mut equations = Vec::new();
        table.variables.clear();
        for index in indices {
            let unused = index.bare().filter(|x| !table.variables.contains(x));
            let variable = unused.unwrap_or_else(|| self.fresh());
            table.variables.push(variable);
            if unused.is_none() {
                equations.push((variable, index.clone().plus(variable, (-1).into())));
            }
        }
        for (variable, form) in equations {
            let equation = self.equation(&form)?;
            table = self.join(&table, &equation, &[variable])?;
        }
        Ok(table)
    }

    /// The table that is 1 where `form RELATION 0` holds, and 0 elsewhere.
    pub fn condition(&mut self, form: &AffineForm, relation: Relation) -> Answer<Table> {
        if relation == Relation::Equal {
            return self.equation(form);
        }
        let order = self.compared([0, 1], relation)?;
        self.at(order, &form.sides())
    }

    /// The table that is 1 where `form` is 0, and 0 elsewhere.
    fn equation(&mut self, form: &AffineForm) -> Answer<Table> {
        // Equal numbers have equal digits, even in a system that has no order.
        if let [Some(left), Some(right)] = form.sides().each_ref().map(AffineForm::bare) {
            let step = |(): &(), digits: &[usize]| (digits[0] == digits[1]).then_some(());
            return self.relation(&[left, right], (), step, |()| true);
        }
        self.require_order()?;
        let recurrence = match *self.numerals.system() {
            System::Base(base) => vec![base.into()],
            System::Fibonacci => vec![1, 1],
            System::Tribonacci => vec![1, 1, 1],
            System::Pell => vec![1, 2],
            _ => return self.composed_equation(form),
        };
        let mut place_values = Vec::new();
        for length in 0..recurrence.len() {
            let count = self.numerals.counts(length, self.budget)?[0].clone();
            place_values.push(BigInt::from(count).into());
        }
        let total = |side: AffineForm| side.terms.iter().map(|term| &term.1).sum::<BigInt>().into();
        let carries = Carries {
            recurrence: recurrence.into_iter().map(Scalar::from).collect(),
            totals: form.sides().map(total),
            constant: form.constant.clone().into(),
            place_values,
        };
        let term = |(variable, x): &(VariableId, BigInt)| (*variable, Scalar::from(x.clone()));
        let (variables, multiples): (Vec<_>, Vec<_>) = form.terms.iter().map(term).unzip();
        let mut may_end = FxHashMap::default();
        let step = |carry: &Vec<Scalar>, digits: &[usize]| {
            let digits = digits.iter().map(|&digit| Scalar::from(digit as i64));
            let next = carries.after(carry, &dot(Exact, &multiples, digits));
            let verdict = may_end.entry(next.clone());
            let keep = *verdict.or_insert_with(|| carries.may_end(&next, self.budget));
            keep.then_some(next)
        };
        let start = vec![Scalar::ZERO; carries.place_values.len()];
        let accepts = |carry: &Vec<Scalar>| (&carry[0] + &carries.constant).is_zero();
        self.relation(&variables, start, step, accepts)
    }
}

/// An equation in a system whose place values obey a recurrence with no negative coefficient.
///
/// A carry lists what the digits read so far add to the form if 0, 1, … more digits follow. It
/// obeys that recurrence too, so as many entries as its order suffice.
struct Carries {
    /// A place value is the sum of these times the ones before it, the earliest first.
    recurrence: Vec<Scalar>,
    place_values: Vec<Scalar>,
    /// The sums of the positive multiples, and of the negative ones without their sign.
    totals: [Scalar; 2],
    constant: Scalar,
}

impl Carries {
    fn advance(&self, window: &mut [Scalar]) {
        window[0] = dot(Exact, &self.recurrence, window.iter());
        window.rotate_left(1);
    }

    fn after(&self, carry: &[Scalar], weight: &Scalar) -> Vec<Scalar> {
        let mut next = carry.to_vec();
        self.advance(&mut next);
        for (entry, place_value) in next.iter_mut().zip(&self.place_values) {
            *entry += &(weight * place_value);
        }
        next
    }

    /// False only if no further digits can bring the form to 0, or if the budget has ended.
    ///
    /// ℓ more digits write numbers below the ℓth place value, which bounds the form on both sides.
    /// Once a bound is past 0 and moving away for as many lengths as the order, it stays so.
    fn may_end(&self, carry: &[Scalar], budget: &Budget) -> bool {
        let (mut carry, mut place_values) = (carry.to_vec(), self.place_values.clone());
        let [positive, negative] = &self.totals;
        let mut runs = [0, 0];
        for _ in 0..2 * self.constant.bits() + EXTRA_LENGTHS {
            if budget.check().is_err() {
                return false;
            }
            // `least` is the least value that the form can still reach, and `most` is minus the
            // greatest. `above` and `below` are the parts of those that grow with the length.
            let above = &carry[0] - &(negative * &place_values[0]);
            let below = -&(&carry[0] + &(positive * &place_values[0]));
            let least = &(&above + negative) + &self.constant;
            let most = &(&below + positive) - &self.constant;
            let misses = [least, most].map(|gap| (-&gap).is_negative());
            if misses == [false, false] {
                return true;
            }
            for (side, trend) in [above, below].iter().enumerate() {
                let leaving = misses[side] && !trend.is_negative();
                runs[side] = if leaving { runs[side] + 1 } else { 0 };
            }
            if runs.contains(&place_values.len()) {
                return false;
            }
            self.advance(&mut carry);
            self.advance(&mut place_values);
        }
        true
    }
}
