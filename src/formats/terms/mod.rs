//! The first terms of a sequence: a list, or a table of n and values such as an OEIS b-file.
//!
//! `heading` sets aside the words at the top, `cells` cuts up the rest, `rows` groups the cells
//! and tells a table from a list, and `table` picks its columns. `doubts` has further warnings.

mod cells;
mod doubts;
mod heading;
mod rows;
mod table;

use self::table::TermTable;
use super::draft::WeightCounter;
use super::error::span_of;
use super::limits::TERMS;
use super::{ReadError, ReadMessage, number, signs};
use crate::algebra::Scalar;
use crate::budget::Budget;

/// What the user states about a file of terms.
#[derive(Clone, Debug, Default)]
pub struct TermsOptions {
    /// The n of the first term.
    pub offset: Option<i64>,
    /// The column of the terms: its number from 1, or its name.
    pub column: Option<String>,
}

/// The values of a sequence at `first`, `first + 1`, and so on.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct TermList {
    pub first: u64,
    pub values: Vec<Scalar>,
    /// The column that held them in a table, from 1.
    pub column: Option<usize>,
    pub warnings: Vec<ReadMessage>,
}

/// Reads exact numbers. Whatever could shift them or mix n in with them is refused or warned of.
pub fn read_terms(
    text: &str,
    options: &TermsOptions,
    budget: &Budget,
) -> Result<TermList, ReadError> {
    let text = &*signs::plain(text);
    let (headings, body) = heading::split(text, budget)?;
    let (cells, end) = cells::read(text, body, budget)?;
    let mut rows = rows::group(text, &cells, end, budget)?;
    let turned = rows.turn_upright();
    let names = turned.or_else(|| heading::names(headings.last()?, rows.width()));
    let mut terms = TermList::default();
    let mut warn = |location, message: &str| {
        terms
            .warnings
            .push(ReadMessage::on(text, location, message))
    };

    let is_chosen = options.column.is_some() && !cells.is_empty();
    let (first, written) = if is_chosen || rows.is_table(names.is_some(), budget)? {
        let names = &names.unwrap_or_default();
        let rows = &rows;
        let table = TermTable {
            text,
            rows,
            names,
            options,
            budget,
        };
        let (index, value, first) = table.columns()?;
        if let Some(at) = index.filter(|&at| names.get(at) == Some(&"") && first != 0) {
            warn(
                rows.rows[0][at],
                "this column has no name and is read as n: if it only numbers the rows, say where n starts with `--offset`",
            );
        }
        if names.is_empty() && !is_chosen && rows.trailing && rows::counts(rows.column(value)) {
            warn(
                rows.rows[0][0],
                "these lines are read as a table of n and terms: if they are one list, put it in brackets",
            );
        }
        terms.column = Some(value + 1);
        (first, rows.column(value).collect())
    } else {
        if let Some(header) = headings.last().filter(|line| heading::starts_with_n(line))
            && rows.width() == 1
            && rows::counts(rows.column(0))
        {
            return Err(ReadError::on(
                text,
                header,
                "this table has a column of n, and none of terms",
            ));
        }
        if let Some(number) = headings.iter().find_map(|line| heading::number(line)) {
            warn(
                number,
                "this line is read as a title, so this number is neither a term nor an offset",
            );
        }
        let before = &text[..text.len() - body.len()];
        let untitled = headings.last().map_or(0, |last| span_of(text, last).end);
        let range = doubts::range(before).filter(|_| options.offset.is_none());
        for (location, doubt) in range
            .into_iter()
            .chain(doubts::empty_row(&text[untitled..]))
        {
            warn(location, doubt);
        }
        if rows.is_block() && rows.rows.len() > rows.width() {
            warn(
                rows.rows[0][0],
                "these lines are read as one list: if they are a table, pick the terms with `--column`",
            );
        }
        if let Some(location) = rows.split_number() {
            return Err(ReadError::on(text, location, rows::GROUPED));
        }
        (options.offset.unwrap_or(0), rows.rows.concat())
    };

    let negative = usize::try_from(first.min(0).unsigned_abs()).unwrap_or(usize::MAX);
    if let Some(location) = written.first().filter(|_| negative > 0) {
        warn(
            location,
            "a sequence starts at n = 0, so the terms before it are left out",
        );
    }
    if let Some((location, doubt)) = doubts::altered(&written) {
        warn(location, doubt);
    }
    terms.first = first.max(0).unsigned_abs();
    terms.values = values(text, written.get(negative..).unwrap_or_default(), budget)?;
    Ok(terms)
}

fn values(text: &str, written: &[&str], budget: &Budget) -> Result<Vec<Scalar>, ReadError> {
    if written.is_empty() {
        return Err(ReadError::new("the file holds no terms"));
    }
    if let Some(location) = written.get(TERMS.get()) {
        let message = format!("this is past the limit of {TERMS} terms");
        return Err(ReadError::on(text, location, message));
    }
    let counter = WeightCounter::default();
    let value = |&cell: &&str| {
        budget.check()?;
        let value = match cell {
            "" => Err("a term is missing before this one".to_owned()),
            _ => number::rational(cell),
        };
        let value = value.map_err(|cause| ReadError::on(text, cell, cause))?;
        counter.add(&value)?;
        Ok(value)
    };
    written.iter().map(value).collect()
}
