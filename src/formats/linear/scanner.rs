//! A cursor over a script's bytes, which reads dense rows straight into sparse entries.

use std::ops::Range;

use crate::algebra::Scalar;
use crate::budget::Budget;
use crate::formats::draft::{Entries, Tally};
use crate::formats::{ReadError, number};
use crate::syntax::quote;

/// The text that opens a comment, and the text that closes it.
pub type Comment = (&'static str, &'static str);

/// A matrix or a vector as a script spells it.
#[derive(Default)]
pub struct Grid {
    pub rows: usize,
    pub columns: usize,
    pub entries: Entries,
}

pub struct Scanner<'a> {
    text: &'a str,
    at: usize,
    comments: &'static [Comment],
    budget: &'a Budget,
    tally: Tally,
}

impl<'a> Scanner<'a> {
    pub fn new(text: &'a str, comments: &'static [Comment], budget: &'a Budget) -> Self {
        Self {
            text,
            at: 0,
            comments,
            budget,
            tally: Tally::default(),
        }
    }

    fn rest(&self) -> &'a [u8] {
        &self.text.as_bytes()[self.at..]
    }

    /// Skips blanks and comments, and returns the offset reached. An unclosed comment is not skipped.
    pub fn skip(&mut self) -> usize {
        loop {
            self.at += self
                .rest()
                .iter()
                .take_while(|byte| byte.is_ascii_whitespace())
                .count();
            let rest = self.rest();
            let Some((open, close)) = self
                .comments
                .iter()
                .find(|(open, _)| rest.starts_with(open.as_bytes()))
            else {
                return self.at;
            };
            match memchr::memmem::find(&rest[open.len()..], close.as_bytes()) {
                Some(inside) => self.at += open.len() + inside + close.len(),
                None if *close == "\n" => self.at = self.text.len(),
                None => return self.at,
            }
        }
    }

    pub fn at_end(&mut self) -> bool {
        self.skip() == self.text.len()
    }

    pub fn eat(&mut self, token: &str) -> bool {
        self.skip();
        let found = self.rest().starts_with(token.as_bytes());
        if found {
            self.at += token.len();
        }
        found
    }

    pub fn expect(&mut self, token: &str) -> Result<(), ReadError> {
        if self.eat(token) {
            Ok(())
        } else {
            Err(self.expected(&quote(token)))
        }
    }

    /// An identifier or an integer. Walnut writes a negative digit into a name, as in `M_n_-1`.
    pub fn name(&mut self) -> Option<&'a str> {
        let rest = &self.text[self.skip()..];
        let signed = |at: usize| at == 0 || rest[..at].ends_with('_');
        let ends =
            |&(at, c): &(usize, char)| !(c.is_alphanumeric() || c == '_' || c == '-' && signed(at));
        let length = rest
            .char_indices()
            .find(ends)
            .map_or(rest.len(), |(at, _)| at);
        self.at += length;
        (length > 0).then(|| &rest[..length])
    }

    /// A name, or a string in quotes in which a backslash escapes the next character.
    pub fn name_or_string(&mut self) -> Result<String, ReadError> {
        let start = self.skip();
        let Some(close) = ['"', '\'']
            .into_iter()
            .find(|&mark| self.text[start..].starts_with(mark))
        else {
            return self
                .name()
                .map(str::to_owned)
                .ok_or_else(|| self.expected("a letter"));
        };
        let mut characters = self.text[start + 1..].chars();
        let mut string = String::new();
        while let Some(character) = characters.next() {
            match character {
                '\n' => break,
                '\\' => string.extend(characters.next().map(|escaped| match escaped {
                    'n' => '\n',
                    'r' => '\r',
                    other => other,
                })),
                _ if character == close => {
                    self.at = self.text.len() - characters.as_str().len();
                    return Ok(string);
                }
                _ => string.push(character),
            }
        }
        Err(self.error(start..start + 1, "this string is not closed"))
    }

    /// Reads the tokens of `pattern`, or none of them. Returns the names that stand at each `$`.
    pub fn phrase<const N: usize>(&mut self, pattern: &str) -> Option<[&'a str; N]> {
        let (start, mut names) = (self.at, Vec::new());
        let matched = pattern.split(' ').all(|token| match token {
            "$" => self.name().map(|name| names.push(name)).is_some(),
            _ if token.starts_with(char::is_alphanumeric) => self.name() == Some(token),
            _ => self.eat(token),
        });
        if !matched {
            self.at = start;
        }
        names.try_into().ok().filter(|_| matched)
    }

    /// One row, or a list of rows, after its first `open` and up to its last `close`.
    pub fn grid(&mut self, open: &str, close: &str) -> Result<Grid, ReadError> {
        let mut grid = Grid::default();
        if !self.eat(open) {
            self.row(&mut grid, b',', |scanner| scanner.after_comma_entry(close))?;
            return Ok(grid);
        }
        loop {
            self.row(&mut grid, b',', |scanner| scanner.after_comma_entry(close))?;
            self.eat(",");
            if self.eat(close) {
                return Ok(grid);
            }
            if !self.eat(open) {
                return Err(self.expected(&format!("another row or `{close}`")));
            }
        }
    }

    /// Whether the row goes on.
    fn after_comma_entry(&mut self, close: &str) -> Result<bool, ReadError> {
        let separated = self.eat(",");
        match self.eat(close) {
            true => Ok(false),
            false if separated => Ok(true),
            false => Err(self.expected(&format!("`,` or `{close}`"))),
        }
    }

    /// MATLAB's matrix after its `[`: blanks or commas between entries, and `;` or a new line between rows.
    pub fn spaced_grid(&mut self) -> Result<Grid, ReadError> {
        let mut grid = Grid::default();
        while !self.eat("]") {
            self.row(&mut grid, b' ', |scanner| {
                let end = scanner.at;
                scanner.eat(",");
                let gap = &scanner.text[end..scanner.skip()];
                if scanner.eat(";") || gap.contains('\n') || scanner.rest().starts_with(b"]") {
                    return Ok(false);
                }
                if gap.is_empty() {
                    Err(scanner.expected("a space, `;` or `]`"))
                } else {
                    Ok(true)
                }
            })?;
        }
        Ok(grid)
    }

    /// Adds a row to `grid`. `goes_on` reads what follows an entry.
    fn row(
        &mut self,
        grid: &mut Grid,
        separator: u8,
        goes_on: impl Fn(&mut Self) -> Result<bool, ReadError>,
    ) -> Result<(), ReadError> {
        let start = self.skip();
        let mut column = 0;
        loop {
            column += self.skip_zeros(separator);
            let weight = self.number()?;
            if !weight.is_zero() {
                self.tally.add(&weight)?;
                if weight.heap_size() > 0 {
                    self.budget.check()?;
                }
                grid.entries.push((grid.rows, column, weight));
            }
            column += 1;
            if !goes_on(self)? {
                break;
            }
        }
        if grid.rows > 0 && column != grid.columns {
            let message = format!(
                "this row has {column} entries, but the first has {}",
                grid.columns
            );
            return Err(self.error(start..self.at, message + super::COMMA_HINT));
        }
        grid.columns = column;
        grid.rows += 1;
        Ok(self.budget.check()?)
    }

    /// Passes zeros that another entry follows, and counts them. Nearly all of a large file is read here.
    fn skip_zeros(&mut self, separator: u8) -> usize {
        let four = [
            b'0', separator, b'0', separator, b'0', separator, b'0', separator, b'0',
        ];
        let (mut rest, mut count) = (self.rest(), 0);
        while rest.first_chunk() == Some(&four) {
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

    fn number(&mut self) -> Result<Scalar, ReadError> {
        if !self.rest().first().is_some_and(u8::is_ascii_digit) {
            self.skip();
        }
        let rest = self.rest();
        let signed = |at: usize| at == 0 || matches!(rest[at - 1], b'e' | b'E');
        let inside = |&(at, &byte): &(usize, &u8)| match byte {
            b'-' | b'+' => signed(at),
            _ => byte.is_ascii_alphanumeric() || matches!(byte, b'.' | b'/'),
        };
        let span = self.at..self.at + rest.iter().enumerate().take_while(inside).count();
        if span.is_empty() {
            return Err(self.expected("a number"));
        }
        self.at = span.end;
        number::rational(&self.text[span.clone()]).map_err(|message| self.error(span, message))
    }

    pub fn error(&self, span: Range<usize>, message: impl Into<String>) -> ReadError {
        ReadError::at(self.text, span, message)
    }

    /// An error on `part`, which this scanner returned.
    pub fn error_on(&self, part: &str, message: impl Into<String>) -> ReadError {
        ReadError::on(self.text, part, message)
    }

    pub fn expected(&mut self, what: &str) -> ReadError {
        if self.at_end() {
            let end = self.text.trim_end().len();
            return self.error(
                end..end,
                format!("expected {what}, but the file ends here: is it cut short?"),
            );
        }
        self.error(self.at..self.at + 1, format!("expected {what}"))
    }

    /// The error for the statement that starts at the offset `start`.
    pub fn not_understood(&self, start: usize) -> ReadError {
        self.error(
            start..self.text.len(),
            "this statement is not understood. It could change the series and scripts are never run, so remove it or make it a comment",
        )
    }
}
