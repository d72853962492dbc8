//! Groups cells into rows, and tells a table from a list that runs over several lines.

use super::cells::{Cell, Gap, is_numeric};
use crate::budget::Budget;
use crate::formats::{ReadError, number};

/// An empty cell is an empty slice at the start of the next one.
pub type CellRow<'a> = Vec<&'a str>;

/// A list is seldom typed with so few terms on each line.
const NARROW: usize = 3;

pub struct Rows<'a> {
    pub rows: Vec<CellRow<'a>>,
    /// Each row but the last ends in a comma, as the lines of a list do.
    continued: bool,
    /// The first row ends in a comma.
    pub trailing: bool,
    /// One pair of brackets holds all rows.
    enclosed: bool,
}

/// `end` is the gap after the last cell.
pub fn group<'a>(
    text: &str,
    cells: &[Cell<'a>],
    end: Gap,
    budget: &Budget,
) -> Result<Rows<'a>, ReadError> {
    let later = cells.get(1..).unwrap_or_default();
    if later.iter().any(|cell| cell.gap.link) {
        return Ok(Rows::apart(linked(text, cells, budget)?));
    }
    let is_nested = later.iter().any(|cell| cell.gap.opens || cell.gap.closes);
    let (mut rows, mut commas) = (Vec::new(), Vec::new());
    let breaks = |gap: Gap| match is_nested {
        true => gap.opens || gap.closes,
        false => gap.new_line || gap.enclosed && gap.separators > 0 && !gap.comma,
    };
    for line in cells.chunk_by(|_, next| !breaks(next.gap)) {
        budget.check()?;
        check_commas(text, line)?;
        if is_nested && !line[0].gap.opens {
            let message = "this stands outside the brackets that other terms have";
            return Err(ReadError::on(text, line[0].text, message));
        }
        commas.push(line[0].gap.after_comma);
        // `0 0, 1 1, 2 1` has three rows.
        let pieces = || line.chunk_by(|_, next| next.gap.separators == 0);
        let is_several =
            |piece: &[Cell]| piece.len() > 1 && piece.iter().all(|cell| is_numeric(cell.text));
        if pieces().count() > 1 && pieces().all(is_several) {
            rows.extend(pieces().map(|piece| row(piece, false)));
        } else {
            rows.push(row(
                line,
                !is_nested && line[0].gap.separators > 0 && !line[0].gap.enclosed,
            ));
        }
    }
    let margin = |row: &CellRow| row.iter().take_while(|cell| cell.is_empty()).count();
    let margin = rows.iter().map(margin).min().unwrap_or(0);
    rows.iter_mut().for_each(|row| drop(row.drain(..margin)));
    if is_nested {
        return Ok(Rows::apart(rows));
    }
    let enclosed = cells.iter().all(|cell| cell.gap.enclosed);
    Ok(Rows {
        rows,
        continued: commas.iter().skip(1).all(|&comma| comma) && (enclosed || !end.after_comma),
        trailing: commas.get(1) == Some(&true),
        enclosed,
    })
}

/// With `leading`, each separator before the first cell leaves one empty.
fn row<'a>(cells: &[Cell<'a>], leading: bool) -> CellRow<'a> {
    let mut row = Vec::with_capacity(cells.len());
    for (at, cell) in cells.iter().enumerate() {
        let empty = match at {
            0 => cell.gap.separators * u8::from(leading),
            _ => cell.gap.separators.saturating_sub(1),
        };
        row.extend((0..empty).map(|_| &cell.text[..0]));
        row.push(cell.text);
    }
    row
}

/// The pairs of `0: 1, 1: 2` or `a(0) = 1, a(1) = 2`, which must all have one name.
fn linked<'a>(
    text: &str,
    mut cells: &[Cell<'a>],
    budget: &Budget,
) -> Result<Vec<CellRow<'a>>, ReadError> {
    let name = cells
        .first()
        .map(|cell| cell.text)
        .filter(|name| !is_numeric(name));
    let mut rows = Vec::new();
    while let Some(first) = cells.first() {
        budget.check()?;
        match &cells[usize::from(name == Some(first.text))..] {
            [index, value, rest @ ..] if value.gap.link && !index.gap.link => {
                rows.push(vec![index.text, value.text]);
                cells = rest;
            }
            _ => {
                let message =
                    "expected one list, or else pairs such as `0: 1` or `a(0) = 1` throughout";
                return Err(ReadError::on(text, first.text, message));
            }
        }
    }
    Ok(rows)
}

pub const GROUPED: &str = "this could be one term or several: write a number with a decimal point and without grouping its digits, and separate all terms alike";

/// Refuses `1,024` among `1, 2`, and `0,5` where something else separates the cells.
fn check_commas(text: &str, line: &[Cell]) -> Result<(), ReadError> {
    let is_numbers = |pair: &&[Cell]| pair.iter().all(|cell| is_numeric(cell.text));
    let pairs = || line.windows(2).filter(is_numbers);
    let is_tight = |gap: Gap| gap.comma && !gap.blank && gap.separators == 1;
    let has_other = pairs().any(|pair| !pair[1].gap.comma && !pair[1].gap.new_line);
    let mut after_blank = false;
    for pair in pairs() {
        let Cell { text: digits, gap } = pair[1];
        if is_tight(gap) && (has_other || after_blank && digits.len() == 3) {
            return Err(ReadError::on(text, pair[0].text, GROUPED));
        }
        after_blank = gap.blank;
    }
    Ok(())
}

/// Whether cells count up by one, as n does, apart from a few slips.
pub fn counts<'a>(cells: impl Iterator<Item = &'a str>) -> bool {
    let numbers: Vec<_> = cells
        .map(|cell| number::integer(cell).map(i128::from))
        .collect();
    let most = |count: usize| count > 0 && 4 * count >= 3 * (numbers.len() - 1);
    let steps = numbers
        .windows(2)
        .filter(|pair| pair[0].is_some() && pair[0].map(|n| n + 1) == pair[1]);
    let mut known = numbers.iter().flatten();
    let rise = known
        .next()
        .zip(known.last())
        .map_or(0, |(first, last)| last - first);
    most(steps.count()) && most(usize::try_from(rise.min(numbers.len() as i128)).unwrap_or(0))
}

impl<'a> Rows<'a> {
    /// Rows that their own punctuation sets apart.
    fn apart(rows: Vec<CellRow<'a>>) -> Self {
        Self {
            rows,
            continued: false,
            trailing: false,
            enclosed: false,
        }
    }

    pub fn width(&self) -> usize {
        self.rows.first().map_or(0, Vec::len)
    }

    pub fn column(&self, at: usize) -> impl Iterator<Item = &'a str> {
        self.rows
            .iter()
            .map(move |row| row.get(at).copied().unwrap_or_default())
    }

    /// Several rows of one length, with nothing to say that they run on.
    pub fn is_block(&self) -> bool {
        let width = self.width();
        self.rows.len() > 1
            && width > 1
            && !self.continued
            && self.rows.iter().all(|row| row.len() == width)
    }

    /// Turns a table whose first row is n, and returns the names that its rows start with.
    pub fn turn_upright(&mut self) -> Option<CellRow<'a>> {
        let width = self.width();
        if !self.is_block() || self.rows.len() > NARROW || width <= 2 * NARROW {
            return None;
        }
        let labels = usize::from(!is_numeric(self.rows[0][0]));
        let (top, next) = (&self.rows[0][labels..], self.rows[1][labels]);
        let runs_on = counts([top[top.len() - 1], next].into_iter());
        if runs_on || !counts(top.iter().copied()) {
            return None;
        }
        let mut turned: Vec<CellRow> = (0..width).map(|at| self.column(at).collect()).collect();
        let names = turned.drain(..labels).next();
        *self = Self::apart(turned);
        names
    }

    pub fn is_table(&self, has_names: bool, budget: &Budget) -> Result<bool, ReadError> {
        let width = self.width();
        if self.rows.len() < 2 || width < 2 || self.enclosed && self.continued {
            return Ok(false);
        }
        let is_b_file = width == 2 && self.rows[1].len() == 2 && !self.trailing;
        let is_narrow = width <= NARROW && self.is_block();
        if is_b_file || is_narrow || has_names && !self.continued {
            return Ok(true);
        }
        for at in (0..width).take_while(|_| width < self.rows.len()) {
            budget.check()?;
            if counts(self.column(at)) {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// In a list with a term on each line, a line that seems to hold several, such as `1,024`.
    pub fn split_number(&self) -> Option<&'a str> {
        let single = self.rows.iter().filter(|row| row.len() == 1).count();
        let is_grouped = |row: &CellRow| row[1..].iter().all(|group| group.len() == 3);
        let is_split =
            |row: &&CellRow| row.len() > 1 && (2 * single > self.rows.len() || is_grouped(row));
        let found = self.rows.iter().find(is_split);
        found
            .filter(|_| self.width() == 1 && !self.trailing)
            .map(|row| row[0])
    }
}
