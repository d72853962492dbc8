//! Numbers in rows, read from dense text straight into sparse entries.

use super::scanner::Scanner;
use super::{COMMA_HINT, Dialect};
use crate::algebra::Scalar;
use crate::formats::ReadError;
use crate::formats::draft::{Draft, Entries};

/// A matrix or a vector as a script spells it.
#[derive(Clone, Default)]
pub struct Grid {
    pub rows: usize,
    pub columns: usize,
    pub entries: Entries,
}

/// What follows an entry.
#[derive(PartialEq, Eq)]
enum Next {
    Entry,
    Row,
    End,
}

impl Grid {
    pub fn size(&self) -> usize {
        self.rows.saturating_mul(self.columns)
    }

    pub fn is_vector(&self) -> bool {
        self.rows == 1 || self.columns == 1
    }

    pub fn transposed(mut self) -> Self {
        for (row, column, _) in &mut self.entries {
            std::mem::swap(row, column);
        }
        std::mem::swap(&mut self.rows, &mut self.columns);
        self
    }

    /// The same grid if it has this shape, or one row cut into it.
    pub fn reshaped(mut self, rows: usize, columns: usize) -> Option<Self> {
        if (self.rows, self.columns) == (rows, columns) {
            return Some(self);
        }
        if self.rows != 1 || rows.checked_mul(columns) != Some(self.columns) {
            return None;
        }
        for (row, column, _) in &mut self.entries {
            (*row, *column) = (*column / columns, *column % columns);
        }
        (self.rows, self.columns) = (rows, columns);
        Some(self)
    }

    /// `self` with the rows of `other` under it, if they are as long. An empty grid fits any.
    pub fn above(mut self, other: Self) -> Option<Self> {
        if self.rows > 0 && self.columns != other.columns {
            return None;
        }
        let lowered = |(row, column, weight)| (row + self.rows, column, weight);
        self.entries.extend(other.entries.into_iter().map(lowered));
        (self.rows, self.columns) = (self.rows + other.rows, other.columns);
        Some(self)
    }

    pub fn beside(self, other: Self) -> Option<Self> {
        self.transposed()
            .above(other.transposed())
            .map(Self::transposed)
    }
}

/// The automaton of row × matrices × column, whose states are numbered.
pub fn draft(row: Grid, matrices: Vec<Entries>, column: Grid) -> Draft {
    let vector = |grid: Grid| Vec::from_iter(grid.entries.into_iter().map(|(i, j, x)| (i + j, x)));
    Draft {
        states: (0..row.size()).map(|state| state.to_string()).collect(),
        initial: vector(row),
        matrices,
        terminal: vector(column),
    }
}

impl<'a> Scanner<'a> {
    /// A list after its opening bracket, and whether it is a list of lists.
    pub fn list(&mut self, close: &str) -> Result<(Grid, bool), ReadError> {
        let mut grid = Grid::default();
        let Some(mut inner) = self.open() else {
            while self.row(&mut grid, |scanner| scanner.after_entry(close, true))? == Next::Row {}
            // A matrix as Sage prints it: each row in brackets, on a line of its own.
            while self.dialect == Dialect::Plain && self.eat("[") {
                self.row(&mut grid, |scanner| scanner.after_entry("]", false))?;
            }
            return Ok((grid, false));
        };
        loop {
            self.row(&mut grid, |scanner| scanner.after_entry(inner, false))?;
            let _ = self.eat(",") || self.dialect.is_spaced() && self.eat(";");
            if self.eat(close) {
                return Ok((grid, true));
            }
            match self.open() {
                Some(next) => inner = next,
                None => return Err(self.expected(&format!("another row or `{close}`"))),
            }
        }
    }

    /// Numbers without brackets, a row on each line.
    pub fn bare_rows(&mut self) -> Result<Grid, ReadError> {
        let mut grid = Grid::default();
        let next = |scanner: &mut Self| {
            let (gap, _) = scanner.gap();
            let separated = scanner.eat(";");
            Ok(match scanner.sees_number() {
                false => Next::End,
                true if separated || gap.contains('\n') => Next::Row,
                true if gap.is_empty() => return Err(scanner.expected("a space")),
                true => Next::Entry,
            })
        };
        while self.row(&mut grid, next)? == Next::Row {}
        Ok(grid)
    }

    pub fn sees_number(&mut self) -> bool {
        self.skip();
        matches!(self.rest().first(), Some(b'0'..=b'9' | b'-' | b'+' | b'.'))
    }

    /// Passes blanks, comments and one comma, and returns them and whether the comma was there.
    fn gap(&mut self) -> (&'a str, bool) {
        let start = self.at;
        let comma = self.eat(",");
        (&self.text[start..self.skip()], comma)
    }

    /// `breaks` allows several rows in one pair of brackets.
    fn after_entry(&mut self, close: &str, breaks: bool) -> Result<Next, ReadError> {
        let (gap, comma) = self.gap();
        if self.eat(close) {
            return Ok(Next::End);
        }
        if !self.dialect.is_spaced() {
            return match comma {
                true => Ok(Next::Entry),
                false => Err(self.expected(&format!("`,` or `{close}`"))),
            };
        }
        if breaks && self.eat(";") {
            return Ok(if self.eat(close) {
                Next::End
            } else {
                Next::Row
            });
        }
        let goes_on = match self.dialect {
            Dialect::Matlab => gap.trim_start_matches([' ', '\t', ',']).starts_with("..."),
            _ => comma,
        };
        match gap {
            "" => Err(self.expected(&format!("a space, `,`, `;` or `{close}`"))),
            _ if breaks && !goes_on && gap.contains('\n') => Ok(Next::Row),
            _ => Ok(Next::Entry),
        }
    }

    /// Adds a row to `grid`, and returns what ended it. `next` reads what follows an entry.
    fn row(
        &mut self,
        grid: &mut Grid,
        next: impl Fn(&mut Self) -> Result<Next, ReadError>,
    ) -> Result<Next, ReadError> {
        let start = self.skip();
        let mut column = 0;
        let end = loop {
            column += self.skip_zeros();
            self.entry(grid, column)?;
            column += 1;
            match next(self)? {
                Next::Entry => {}
                end => break end,
            }
        };
        if grid.rows > 0 && column != grid.columns {
            let first = grid.columns;
            let message = format!("this row has {column} entries, but the first has {first}");
            return Err(self.error_since(start, message + COMMA_HINT));
        }
        grid.columns = column;
        grid.rows += 1;
        self.budget.check()?;
        Ok(end)
    }

    /// Reads a number into the row under the last of `grid`.
    pub fn entry(&mut self, grid: &mut Grid, column: usize) -> Result<(), ReadError> {
        let weight = self.number()?;
        self.keep(&mut grid.entries, (grid.rows, column), weight)
    }

    /// Adds an entry unless it is 0, within the limits.
    pub fn keep(
        &self,
        entries: &mut Entries,
        (row, column): (usize, usize),
        weight: Scalar,
    ) -> Result<(), ReadError> {
        if !weight.is_zero() {
            self.counter.add(&weight)?;
            if weight.heap_size() > 0 {
                self.budget.check()?;
            }
            entries.push((row, column, weight));
        }
        Ok(())
    }

    /// Passes zeros that another entry follows, and counts them. Nearly all of a large file is
    /// read here.
    fn skip_zeros(&mut self) -> usize {
        let (mut rest, mut count) = (self.rest(), 0);
        let (separator, four) = match rest {
            [b'0', b' ', ..] if self.dialect.is_spaced() => (b' ', b"0 0 0 0 0"),
            _ => (b',', b"0,0,0,0,0"),
        };
        while rest.first_chunk() == Some(four) {
            (rest, count) = (&rest[8..], count + 4);
        }
        loop {
            rest = match rest {
                [b'0', next, b'0'..=b'9', ..] if *next == separator => &rest[2..],
                [b'0', b',', b' ', b'0'..=b'9', ..] => &rest[3..],
                _ => break,
            };
            count += 1;
        }
        self.at = self.text.len() - rest.len();
        count
    }
}
