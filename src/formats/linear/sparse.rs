//! Sage's arrays that list only some entries, as in `matrix(K, 2, 2, {(0, 1): 3})`.

use super::grid::Grid;
use super::scanner::{Alias, Scanner};
use crate::algebra::Scalar;
use crate::formats::ReadError;

impl Scanner<'_> {
    /// The entries of a grid of this size, after the `{`. A vector's have one index.
    pub fn sparse(&mut self, rows: usize, columns: usize) -> Result<Grid, ReadError> {
        let mut grid = Grid {
            rows,
            columns,
            ..Grid::default()
        };
        let mut seen = rustc_hash::FxHashSet::default();
        while !self.eat("}") {
            self.budget.check()?;
            let start = self.skip();
            let indices = match self.phrase("( $ , $ ) :") {
                None if rows == 1 => self.phrase("$ :").map(|[column]| ["0", column]),
                pair => pair,
            };
            let position =
                indices.and_then(|[row, column]| row.parse().ok().zip(column.parse().ok()));
            let is_new = |&(row, column): &(usize, usize)| {
                row < rows && column < columns && seen.insert((row, column))
            };
            let Some(position) = position.filter(is_new) else {
                let message =
                    format!("expected a new position among {rows} by {columns}, counted from 0");
                return Err(self.error_since(start, message));
            };
            let weight = self.field_element()?;
            self.counter.add_count(usize::from(weight.is_zero()))?;
            self.keep(&mut grid.entries, position, weight)?;
            if !self.eat(",") {
                self.expect("}")?;
                break;
            }
        }
        Ok(grid)
    }

    /// A sum such as `1 + QQ("1/2") * K.gen()**2`, with powers below the field's degree.
    fn field_element(&mut self) -> Result<Scalar, ReadError> {
        let mut sum = Scalar::ZERO;
        loop {
            self.budget.check()?;
            let mut term = self.number()?;
            if let Some([ring, power]) = self.phrase("* $ . gen ( ) ** $") {
                let field = self
                    .field
                    .as_ref()
                    .filter(|_| self.aliases.get(ring) == Some(&Alias::Field));
                let field = field.ok_or_else(|| self.error_on(ring, "expected a number field"))?;
                let exponent = power
                    .parse()
                    .ok()
                    .filter(|&power: &u32| (power as usize) < field.degree());
                let exponent = exponent.ok_or_else(|| {
                    self.error_on(power, "expected a power below the field's degree")
                })?;
                term = &term * &field.generator().pow(exponent);
            }
            sum = &sum + &term;
            if !self.eat("+") {
                return Ok(sum);
            }
        }
    }
}
