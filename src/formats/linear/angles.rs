//! Maple's short forms, such as `<1 | 0>` and `<<1, 0> | <1, 2>>`.

use super::grid::Grid;
use super::scanner::Scanner;
use crate::algebra::Scalar;
use crate::formats::ReadError;
use crate::meaning::join_in_rounds;

impl Scanner<'_> {
    /// Maple's brackets after a `<`. A `|` joins columns and a `,` rows, but if there is a `;` then
    /// it joins rows and `,` columns.
    pub fn angles(&mut self, nested: bool) -> Result<Grid, ReadError> {
        let start = self.at - 1;
        let (mut groups, mut divider) = (vec![Vec::new()], None);
        loop {
            let item = match !nested && self.eat("<") {
                true => self.angles(true)?,
                false => {
                    let mut grid = Grid::default();
                    self.entry(&mut grid, 0)?;
                    (grid.rows, grid.columns) = (1, 1);
                    grid
                }
            };
            // Unlike the other literals this one keeps its zeros for a while, so they count.
            self.counter.add(&Scalar::ZERO)?;
            self.budget.check()?;
            let last = groups.len() - 1;
            groups[last].push(item);
            if self.eat(">") {
                break;
            }
            if !self.eat(",") {
                let mut allowed = ["|", ";"]
                    .into_iter()
                    .filter(|sign| divider.is_none_or(|d| d == *sign));
                divider = allowed.find(|sign| self.eat(sign));
                if divider.is_none() {
                    return Err(self.expected("`,` or `>`"));
                }
                groups.push(Vec::new());
            }
        }
        type Join = fn(Grid, Grid) -> Option<Grid>;
        let (inner, outer): (Join, Join) = match divider {
            Some(";") => (Grid::beside, Grid::above),
            _ => (Grid::above, Grid::beside),
        };
        let group = |items: Vec<Grid>| join(items.into_iter().map(Some), inner);
        let joined = join(groups.into_iter().map(group), outer);
        joined.ok_or_else(|| self.error_since(start, "these rows or columns differ in length"))
    }
}

/// `None` if a part is missing, or two do not fit.
fn join(
    parts: impl Iterator<Item = Option<Grid>>,
    two: fn(Grid, Grid) -> Option<Grid>,
) -> Option<Grid> {
    let parts = parts.collect::<Option<_>>()?;
    join_in_rounds(parts, |first, second| two(first, second).ok_or(())).ok()
}
