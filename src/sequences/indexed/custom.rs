//! Equations in a custom system, composed from its successor or its addition.

use std::cmp::Ordering;

use num_bigint::BigInt;
use num_traits::Zero;

use super::relations::AffineForm;
use super::table::{Table, Tables, VariableId};
use crate::automata::{Numeration, Order};
use crate::sequences::error::{Answer, Error, invalid};
use crate::sequences::expression::Relation;
use crate::sequences::words::first_nonzero;

/// A number that depends on variables: the relation holds when `result` is that number.
#[derive(Clone)]
struct FunctionGraph {
    relation: Table,
    result: VariableId,
}

impl FunctionGraph {
    /// The relation with another variable for the result.
    fn giving(&self, result: VariableId) -> Table {
        let variables = self.relation.variables.iter();
        let renamed = variables.map(|&x| if x == self.result { result } else { x });
        self.relation.of(&renamed.collect::<Vec<_>>())
    }
}

impl Tables<'_> {
    /// The table that is 1 where `form` is 0. Multiples are built by doubling.
    pub(super) fn composed_equation(&mut self, form: &AffineForm) -> Answer<Table> {
        let [left, right] = form.sides();
        let (left, right) = (self.function(&left)?, self.function(&right)?);
        self.join(&left.relation, &right.giving(left.result), &[left.result])
    }

    fn function(&mut self, form: &AffineForm) -> Answer<FunctionGraph> {
        let mut total: Option<FunctionGraph> = None;
        for (variable, multiple) in &form.terms {
            let term = self.multiple(*variable, multiple)?;
            total = Some(match total {
                Some(total) => self.add(&total, &term)?,
                None => term,
            });
        }
        match total {
            Some(total) => self.shifted(total, &form.constant),
            None => self.number(&form.constant),
        }
    }

    fn number(&mut self, number: &BigInt) -> Answer<FunctionGraph> {
        let digits = self.numerals.digits(number, self.budget)?;
        let digits = digits.filter(|_| !number.is_zero()).unwrap_or_default();
        let result = self.fresh();
        let step = |&read: &usize, column: &[usize]| match (read, column[0]) {
            (0, 0) => Some(0),
            (_, digit) => (digits.get(read) == Some(&digit)).then_some(read + 1),
        };
        let relation = self.relation(&[result], 0, step, |&read| read == digits.len())?;
        Ok(FunctionGraph { relation, result })
    }

    fn multiple(&mut self, variable: VariableId, multiple: &BigInt) -> Answer<FunctionGraph> {
        let result = self.fresh();
        let relation = self.compared([variable, result], Relation::Equal)?;
        let once = FunctionGraph { relation, result };
        let mut total = once.clone();
        for bit in (0..multiple.bits() - 1).rev() {
            total = self.add(&total, &total)?;
            if multiple.bit(bit) {
                total = self.add(&total, &once)?;
            }
        }
        Ok(total)
    }

    /// A relation whose last track is a function of the others, at these arguments.
    fn apply(&mut self, relation: &Table, arguments: &[&FunctionGraph]) -> Answer<FunctionGraph> {
        let tracks: Vec<_> = (0..=arguments.len()).map(|_| self.fresh()).collect();
        let mut relation = relation.of(&tracks);
        for (argument, &track) in arguments.iter().zip(&tracks) {
            relation = self.join(&argument.giving(track), &relation, &[track])?;
        }
        let result = tracks[arguments.len()];
        Ok(FunctionGraph { relation, result })
    }

    fn add(&mut self, left: &FunctionGraph, right: &FunctionGraph) -> Answer<FunctionGraph> {
        let addition = match self.addition.clone() {
            Some(known) => known,
            None => self.checked_addition()?,
        };
        self.apply(&addition, &[left, right])
    }

    /// Adds a constant by powers of the successor, which every system has.
    fn shifted(&mut self, mut total: FunctionGraph, constant: &BigInt) -> Answer<FunctionGraph> {
        if constant.is_zero() {
            return Ok(total);
        }
        let [x, y, z] = [(); 3].map(|()| self.fresh());
        let mut power = self.successor([x, z])?;
        for bit in 0..constant.bits() {
            if bit > 0 {
                power = self.join(&power.of(&[x, y]), &power.of(&[y, z]), &[y])?;
            }
            if constant.bit(bit) {
                total = self.apply(&power, &[&total])?;
            }
        }
        Ok(total)
    }

    /// x < z with no numeral between. The machine follows all candidates y at once, each as its
    /// state and how it compares with x and with z.
    fn successor(&self, pair: [VariableId; 2]) -> Answer<Table> {
        type Candidates = Vec<(usize, Ordering, Ordering)>;
        let reader = self.numerals.msd();
        let step = |(order, between): &(Ordering, Candidates), digits: &[usize]| {
            let mut next = Candidates::new();
            for &(state, lower, upper) in between {
                for (digit, target) in reader.moves(state) {
                    let lower = lower.then(digits[0].cmp(&digit));
                    next.push((target, lower, upper.then(digit.cmp(&digits[1]))));
                }
            }
            next.retain(|candidate| candidate.1.is_le() && candidate.2.is_le());
            next.sort_unstable();
            next.dedup();
            let order = order.then(digits[0].cmp(&digits[1]));
            order.is_le().then_some((order, next))
        };
        let accepts = |(order, between): &(Ordering, Candidates)| {
            let mut strict = between.iter().filter(|y| y.1.is_lt() && y.2.is_lt());
            order.is_lt() && !strict.any(|y| reader.accepts(y.0))
        };
        let equal = Ordering::Equal;
        self.relation(&pair, (equal, vec![(0, equal, equal)]), step, accepts)
    }

    /// The system's own addition, once it is proved to accept one z for each x and y: their sum.
    fn checked_addition(&mut self) -> Answer<Table> {
        let system = self.numerals.system().clone();
        let Some(mut wa) = system.definition().and_then(|base| base.addition.clone()) else {
            return Err(Error::NoAddition(system));
        };
        let wrong = invalid(format!(
            "`msd_{system}_addition.txt` does not add the numbers that the numerals of \
             `msd_{system}.txt` write, when the nth numeral stands for n"
        ));
        let order = Order::Msd;
        wa.signature.numeration = vec![Some(Numeration { order, system }); 3];
        let [x, y, z] = [(); 3].map(|()| self.fresh());
        let addition = self.sequence(&wa, vec![x, y, z])?;
        if self.infinite_sum_witness(&addition, &[z])?.is_some() {
            return Err(wrong);
        }
        let (first, second, third) = (self.value(x)?, self.value(y)?, self.value(z)?);
        let moments = [
            (self.one(&[z])?, self.one(&[x, y])?),
            (third, self.plus(first, second)?),
        ];
        for (weight, expected) in moments {
            let error = self.minus(self.join(&addition, &weight, &[z])?, &expected)?;
            if first_nonzero(&error.wa.representation, self.budget)?.is_some() {
                return Err(wrong);
            }
        }
        Ok(self.addition.insert(addition).clone())
    }
}
