//! Which column of a table holds n, and which the terms.

use super::TermsOptions;
use super::rows::{Rows, counts};
use crate::budget::Budget;
use crate::formats::{ReadError, number};
use crate::syntax::quote;

/// The names of columns that a message lists.
const LISTED: usize = 10;

pub struct TermTable<'a> {
    pub text: &'a str,
    pub rows: &'a Rows<'a>,
    /// One for each column, or none.
    pub names: &'a [&'a str],
    pub options: &'a TermsOptions,
    pub budget: &'a Budget,
}

impl TermTable<'_> {
    /// The column of n if there is one, that of the terms, and the n of the first row.
    pub fn columns(&self) -> Result<(Option<usize>, usize, i64), ReadError> {
        let width = self.rows.width();
        if let Some(row) = self.rows.rows.iter().find(|row| row.len() != width) {
            let message = match width {
                2 => "expected an index and a value, as on the first line".to_owned(),
                _ => format!(
                    "the first row has {width} columns, and this one has {}",
                    row.len()
                ),
            };
            return Err(ReadError::on(self.text, row[0], message));
        }
        let value = self.value()?;
        let index = self.index(value)?;
        let first = match index {
            Some(at) => self.first_index(at)?,
            None => self.options.offset.unwrap_or(0),
        };
        Ok((index, value, first))
    }

    fn error(&self, column: usize, message: impl Into<String>) -> ReadError {
        ReadError::on(self.text, self.rows.rows[0][column], message)
    }

    fn named(&self, wanted: &str) -> Option<usize> {
        let mut found = (0..self.names.len()).filter(|&at| self.names[at] == wanted);
        found.next().filter(|_| found.next().is_none())
    }

    fn value(&self) -> Result<usize, ReadError> {
        let width = self.rows.width();
        let names: Vec<String> = self
            .names
            .iter()
            .take(LISTED)
            .map(|name| quote(name))
            .collect();
        let choices = match names.is_empty() {
            true => format!("a number from 1 to {width}"),
            false => format!(
                "a number from 1 to {width} or a name ({})",
                names.join(", ")
            ),
        };
        match self.options.column.as_deref() {
            Some(wanted) => {
                let number = wanted.parse::<usize>().ok().filter(|at| (1..=width).contains(at));
                let found = number.map(|at| at - 1).or_else(|| self.named(wanted));
                found.ok_or_else(|| self.error(0, format!("{} is not one column of this table: give {choices}", quote(wanted))))
            }
            None if width == 2 => Ok(usize::from(self.named("n") != Some(1))),
            None => Err(self.error(0, format!(
                "this table has {width} columns: say which holds the terms with `--column` and {choices}. If it is one list, put it on one line"
            ))),
        }
    }

    /// The column called n, or else the one that counts. With `--offset` there need be none.
    fn index(&self, value: usize) -> Result<Option<usize>, ReadError> {
        if let Some(at) = self.named("n").filter(|&at| at != value) {
            return Ok(Some(at));
        }
        let mut counting = Vec::new();
        for at in (0..self.rows.width()).filter(|&at| at != value) {
            self.budget.check()?;
            let numbers_rows = self.names.get(at) == Some(&"") && self.options.offset.is_some();
            if !numbers_rows && counts(self.rows.column(at)) {
                counting.push(at);
            }
        }
        let start = |at: usize| number::integer(self.rows.rows[0][at]);
        let Some(&first) = counting.first() else {
            let is_chosen = self.options.column.is_some() || self.names.first() == Some(&"");
            let is_placed = value == 0 || is_chosen && self.options.offset.is_some();
            return Ok((!is_placed).then_some(0));
        };
        if let Some(offset) = self.options.offset {
            return Ok(counting
                .into_iter()
                .find(|&at| start(at) == Some(offset))
                .or(Some(first)));
        }
        match counting.into_iter().find(|&at| start(at) != start(first)) {
            None => Ok(Some(first)),
            Some(other) => Err(self.error(
                other,
                format!(
                    "columns {} and {} could both be n: say where n starts with `--offset`",
                    first + 1,
                    other + 1
                ),
            )),
        }
    }

    /// The first index, once each row is known to have the next one.
    fn first_index(&self, column: usize) -> Result<i64, ReadError> {
        let mut first = None;
        for (written, step) in self.rows.column(column).zip(0..) {
            self.budget.check()?;
            let index = number::rational(written).ok().and_then(|n| n.to_i64());
            let index =
                index.ok_or_else(|| ReadError::on(self.text, written, "expected an index"))?;
            let expected = i128::from(*first.get_or_insert(index)) + step;
            if i128::from(index) != expected {
                let message = format!(
                    "expected the index {expected}: column {} is read as n, with no gap",
                    column + 1
                );
                return Err(ReadError::on(self.text, written, message));
            }
        }
        let first = first.unwrap_or(0);
        match self.options.offset {
            Some(offset) if offset != first => Err(self.error(
                column,
                format!("this table starts at n = {first}, and not at the offset {offset}"),
            )),
            _ => Ok(first),
        }
    }
}
