//! From an expression to its table.

use std::sync::Arc;

use num_bigint::BigInt;
use num_traits::Signed;

use super::relations::AffineForm;
use super::table::{Table, Tables, VariableId, union};
use crate::algebra::{NumberField, Scalar, try_power};
use crate::automata::{Numeration, Order, System, Wa, join_fields, numbered_states};
use crate::budget::Budget;
use crate::sequences::error::{Answer, Error, SpannedError, invalid};
use crate::sequences::expression::{
    Binary, Expression, ExpressionKind, IndexVariable, Range, Relation, only_along_a_pattern,
};
use crate::sequences::index::Index;
use crate::sequences::numbers::{in_order, systems, value};

/// Where no series names a system, any will do.
const ANY_SYSTEM: Numeration = Numeration {
    order: Order::Msd,
    system: System::Base(2),
};

/// The system `given`, or else that of the first series that is read at a variable.
pub fn common_system(
    expressions: &[&Expression],
    given: Option<&Numeration>,
) -> Result<Option<Numeration>, SpannedError> {
    expressions.iter().try_for_each(|x| x.require_indexed())?;
    let mut first = given;
    for part in expressions.iter().flat_map(|x| x.parts()) {
        let ExpressionKind::Term(wa, indices) = &part.kind else {
            continue;
        };
        let located = |error: Error| error.at(part.span);
        let tracks = systems(wa).map_err(located)?;
        let (has, given) = (tracks.len(), indices.len());
        if has != given {
            return Err(located(Error::Tracks { has, given }));
        }
        for track in tracks
            .into_iter()
            .filter(|_| indices.iter().any(Index::varies))
        {
            let first = *first.get_or_insert(track);
            if first.system != track.system {
                let both = Box::new([first.clone(), track.clone()]);
                return Err(located(Error::Systems(both)));
            }
        }
    }
    Ok(first.cloned())
}

/// The field that holds all series and constants, where `None` stands for Q.
pub fn common_field(expressions: &[&Expression]) -> Result<Option<Arc<NumberField>>, SpannedError> {
    let mut common = None;
    for part in expressions.iter().flat_map(|x| x.parts()) {
        let joined = join_fields(common.as_ref(), part.field());
        common = joined.map_err(|error| SpannedError::from(error).at(part.span))?;
    }
    Ok(common)
}

pub struct Tabulator<'a> {
    pub tables: Tables<'a>,
    numeration: Numeration,
    field: Option<Arc<NumberField>>,
    /// The variables in scope, the innermost last.
    scope: Vec<(IndexVariable, VariableId)>,
    /// The series that were read so far.
    known: Vec<(Arc<Wa>, Table)>,
}

impl<'a> Tabulator<'a> {
    /// An evaluator for these expressions, and for no others.
    pub fn new(
        expressions: &[&Expression],
        given: Option<&Numeration>,
        budget: &'a Budget,
    ) -> Result<Self, SpannedError> {
        let numeration = common_system(expressions, given)?.unwrap_or(ANY_SYSTEM);
        Ok(Self {
            tables: Tables::new(&numeration.system, budget)?,
            field: common_field(expressions)?,
            numeration,
            scope: Vec::new(),
            known: Vec::new(),
        })
    }

    pub fn bind(&mut self, names: &[IndexVariable]) -> Vec<VariableId> {
        let mut variables = Vec::new();
        for name in names {
            let variable = self.tables.fresh();
            self.scope.push((name.clone(), variable));
            variables.push(variable);
        }
        variables
    }

    /// The series of a table, with a track for each of `variables`.
    pub fn series(&self, table: Table, variables: &[VariableId]) -> Answer<Wa> {
        let mut wa = self.tables.arranged(table, variables)?.wa;
        let (order, system) = (Order::Msd, self.numeration.system.clone());
        wa.signature.numeration = vec![Some(Numeration { order, system }); variables.len()];
        wa.signature.field = self.field.clone();
        wa.states = numbered_states(wa.states.len());
        Ok(in_order(&wa, self.numeration.order))
    }

    fn variable(&self, name: &IndexVariable) -> Answer<VariableId> {
        let found = self.scope.iter().rfind(|entry| entry.0 == *name);
        let unknown = || invalid(format!("`{name}` is no variable here"));
        found.map(|entry| entry.1).ok_or_else(unknown)
    }

    fn form(&self, index: &Index) -> Answer<AffineForm> {
        let mut form = AffineForm {
            terms: Vec::new(),
            constant: index.constant.clone(),
        };
        for (name, multiple) in &index.terms {
            form = form.plus(self.variable(name)?, (*multiple).into());
        }
        Ok(form)
    }

    pub fn table(&mut self, expression: &Expression) -> Result<Table, SpannedError> {
        let table = self.table_of(&expression.kind);
        table.map_err(|fault| fault.at(expression.span))
    }

    fn table_of(&mut self, kind: &ExpressionKind) -> Result<Table, SpannedError> {
        Ok(match kind {
            ExpressionKind::Constant(value) => self.tables.constant(value.clone())?,
            ExpressionKind::Variable(name) => self.tables.value(self.variable(name)?)?,
            ExpressionKind::Term(wa, indices) => self.term(wa, indices)?,
            ExpressionKind::Own(_) => return Err(invalid("a definition cannot use itself").into()),
            ExpressionKind::Along(..) => return Err(only_along_a_pattern().into()),
            ExpressionKind::Call(function, arguments) => {
                let arguments = arguments.iter().map(|argument| self.table(argument));
                let arguments = arguments.collect::<Result<Vec<_>, _>>()?;
                function.table(&arguments, &mut self.tables)?
            }
            ExpressionKind::Binary(operator, left, right) => {
                let left = self.table(left)?;
                self.binary(*operator, left, right)?
            }
            ExpressionKind::Sum {
                variables,
                range,
                body,
            } => {
                let outer = self.scope.len();
                let summed = self.bind(variables);
                let sum = self.sum(&summed, range.as_ref(), body);
                self.scope.truncate(outer);
                sum?
            }
        })
    }

    fn term(&mut self, wa: &Arc<Wa>, indices: &[Index]) -> Answer<Table> {
        if !indices.iter().any(Index::varies) {
            let numbers: Vec<_> = indices.iter().map(|x| x.constant.clone()).collect();
            return (self.tables).constant(value(wa, &numbers, self.tables.budget)?);
        }
        let table = match self.known.iter().find(|entry| Arc::ptr_eq(&entry.0, wa)) {
            Some(entry) => entry.1.clone(),
            None => {
                let table = self.tables.sequence(wa, vec![0; indices.len()])?;
                self.known.push((wa.clone(), table.clone()));
                table
            }
        };
        let forms: Answer<Vec<_>> = indices.iter().map(|index| self.form(index)).collect();
        self.tables.at(table, &forms?)
    }

    fn binary(
        &mut self,
        operator: Binary,
        left: Table,
        right: &Expression,
    ) -> Result<Table, SpannedError> {
        let (table, tables) = (self.table(right)?, &self.tables);
        Ok(match operator {
            Binary::Add => tables.plus(left, table)?,
            Binary::Subtract => tables.minus(left, &table)?,
            Binary::Multiply => tables.times(&left, &table)?,
            Binary::Divide => match table.constant().map(|divisor| divisor.inverse()) {
                Some(Some(inverse)) => tables.scaled(&left, &inverse)?,
                Some(None) => return Err(invalid("division by zero").into()),
                None => return Err(invalid("a sequence can be divided only by a constant").into()),
            },
            Binary::Power => {
                let (one, exponent) = (tables.constant(Scalar::ONE)?, u64::from(right.exponent()?));
                try_power(one, &left, exponent, |x, y| tables.times(x, y))?
            }
        })
    }

    fn sum(
        &mut self,
        summed: &[VariableId],
        range: Option<&Range>,
        body: &Expression,
    ) -> Result<Table, SpannedError> {
        self.tables.require_order()?;
        let mut body = self.table(body)?;
        if let Some(range) = range {
            let form = self.form(&range.left)?.minus(&self.form(&range.right)?);
            let condition = self.tables.condition(&form, range.relation)?;
            if is_finite(&form, range.relation, summed) {
                return Ok(self.tables.join(&condition, &body, summed)?);
            }
            body = self.tables.times(&condition, &body)?;
        }
        let variables = union(&body.variables, summed);
        let body = self.tables.arranged(body, &variables)?;
        let Some(tracks) = self.tables.infinite_sum_witness(&body, summed)? else {
            return Ok(self.tables.join(&body, &self.tables.one(&[])?, summed)?);
        };
        let mut witness = Vec::new();
        for (name, variable) in self.scope.iter().filter(|x| !summed.contains(&x.1)) {
            if let Some(track) = variables.iter().position(|other| other == variable) {
                let number = (self.tables.numerals).number(&tracks[track], self.tables.budget)?;
                witness.extend(number.map(|number| (name.to_string(), number)));
            }
        }
        Err(Error::Infinite(witness).into())
    }
}

/// Whether the range alone bounds each variable that is summed.
fn is_finite(form: &AffineForm, relation: Relation, summed: &[VariableId]) -> bool {
    let all = |test: fn(&BigInt) -> bool| {
        let passes = |variable| form.terms.iter().any(|x| x.0 == variable && test(&x.1));
        summed.iter().copied().all(passes)
    };
    let (rising, falling) = (all(BigInt::is_positive), all(BigInt::is_negative));
    match relation {
        Relation::Equal => rising || falling,
        Relation::Less | Relation::AtMost => rising,
        Relation::Greater | Relation::AtLeast => falling,
        Relation::NotEqual => false,
    }
}
