//! The values of Sage's expressions, and how they serve as letters, vectors and matrices.

use std::rc::Rc;
use std::sync::Arc;

use indexmap::IndexMap;

use crate::algebra::{NumberField, Scalar};
use crate::automata::{Letter, Wa};
use crate::formats::ReadError;
use crate::formats::linear::grid::Grid;
use crate::formats::linear::scanner::Scanner;

/// Cloning one is cheap, as each use of a variable does it.
#[derive(Clone)]
pub enum Object {
    Number(Scalar),
    Text(Rc<str>),
    /// `True`, `False` or `None`.
    Flag(bool),
    /// `None` stands for `ZZ` and `QQ`.
    Ring(Option<Arc<NumberField>>),
    Array(Rc<Grid>),
    /// A list or a tuple, and how deeply such are nested in it.
    List(Rc<[Object]>, usize),
    Dictionary(Rc<IndexMap<Letter, Object>>),
    Space(Rc<Space>),
    Series(Rc<Wa>),
}

/// The parent of a series, which is called to build one.
pub struct Space {
    pub field: Option<Arc<NumberField>>,
    pub alphabet: Vec<Letter>,
    /// The k of a ring of k-regular sequences.
    pub base: Option<u32>,
}

impl Object {
    pub fn depth(&self) -> usize {
        match self {
            Self::List(_, depth) => *depth,
            _ => 0,
        }
    }

    /// Whether it may stand in a list or a dictionary.
    pub fn is_data(&self) -> bool {
        matches!(
            self,
            Self::Number(_) | Self::Text(_) | Self::Array(_) | Self::List(..)
        )
    }

    pub fn integer(&self) -> Option<i64> {
        match self {
            Self::Number(number) => number.to_i64(),
            _ => None,
        }
    }

    pub fn letter(&self) -> Option<Letter> {
        let name = |object: &Self| match object {
            Self::Number(number) if number.is_integer() => Some(number.to_string()),
            Self::Text(text) => Some(text.to_string()),
            _ => None,
        };
        match self {
            Self::List(parts, _) if parts.is_empty() => None,
            Self::List(parts, _) => parts
                .iter()
                .map(name)
                .collect::<Option<_>>()
                .map(Letter::from_tracks),
            _ => name(self).map(Letter::Name),
        }
    }

    /// A copy of an array, or of a list of numbers or of rows, which counts against the size limit.
    pub fn grid(&self, scanner: &Scanner) -> Result<Option<Grid>, ReadError> {
        let rows = match self {
            Self::Array(grid) => {
                scanner.budget.check()?;
                grid.entries
                    .iter()
                    .try_for_each(|entry| scanner.counter.add(&entry.2))?;
                return Ok(Some(Grid::clone(grid)));
            }
            Self::List(_, 1) => std::slice::from_ref(self),
            Self::List(rows, 2) => rows,
            _ => return Ok(None),
        };
        let mut grid = Grid::default();
        for row in rows {
            scanner.budget.check()?;
            let entries = match row {
                Self::List(entries, _) if grid.rows == 0 || entries.len() == grid.columns => {
                    entries
                }
                _ => return Ok(None),
            };
            for (column, entry) in entries.iter().enumerate() {
                let Self::Number(weight) = entry else {
                    return Ok(None);
                };
                scanner.keep(&mut grid.entries, (grid.rows, column), weight.clone())?;
            }
            (grid.rows, grid.columns) = (grid.rows + 1, entries.len());
        }
        Ok(Some(grid))
    }
}
