//! Linear representations, as Walnut writes them for Maple, MATLAB, Mathematica and Sage, and as
//! plain matrices. Each dialect reads its statements into a [`Script`], and none is ever run.

pub(super) mod maple;
pub(super) mod matlab;
pub(super) mod matrices;
pub(super) mod sage;
mod scanner;
pub(super) mod wolfram;

use rustc_hash::FxHashSet;

use self::scanner::{Comment, Grid, Scanner};
use super::draft::{Draft, MAX_LETTERS, within};
use super::{ReadError, number};
use crate::algebra::Exact;
use crate::automata::{Letter, Signature, Wa};
use crate::budget::{Budget, Stop};
use crate::syntax::quote;

const COMMA_HINT: &str = " (a comma always separates entries: write a half as 0.5 or 1/2, not 0,5)";

/// The size of an entry at which the leading-zeros loop is given up.
const MAX_LOOP_BITS: u64 = 1 << 20;

/// What differs between the languages.
pub(super) struct Dialect {
    comments: &'static [Comment],
    /// Reads one statement, and returns `false` if it is none that the dialect knows.
    statement: for<'a> fn(&mut Script<'a>) -> Result<bool, ReadError>,
}

struct Matrix<'a> {
    name: &'a str,
    /// The free variables in the name: old files hold one family of matrices for each variable.
    family: &'a str,
    letter: Letter,
    grid: Grid,
}

/// What the statements read so far have defined.
struct Script<'a> {
    scanner: Scanner<'a>,
    row: Option<(&'a str, Grid)>,
    column: Option<(&'a str, Grid)>,
    matrices: Vec<Matrix<'a>>,
    defined: FxHashSet<(&'a str, Letter)>,
    /// The matrix that the leading-zeros loop names.
    zero: Option<usize>,
}

/// Reads a script. `variable` picks a family of matrices.
pub(super) use {
    maple::DIALECT as MAPLE, matlab::DIALECT as MATLAB, matrices::DIALECT as PLAIN,
    sage::DIALECT as PYTHON, wolfram::DIALECT as WOLFRAM,
};
pub(super) fn read(
    reading: &mut super::import::Reading,
    dialect: &Dialect,
) -> Result<Wa, ReadError> {
    let (text, variable, budget) = (reading.text, reading.options.variable, reading.budget);
    let mut script = Script {
        scanner: Scanner::new(text, dialect.comments, budget),
        row: None,
        column: None,
        matrices: Vec::new(),
        defined: FxHashSet::default(),
        zero: None,
    };
    while !script.scanner.at_end() {
        let start = script.scanner.skip();
        if !script.scanner.eat(";") && !(dialect.statement)(&mut script)? {
            return Err(script.scanner.not_understood(start));
        }
    }
    script.finish(variable, budget)
}

impl<'a> Script<'a> {
    fn define_row(&mut self, name: &'a str, grid: Grid) -> Result<(), ReadError> {
        self.check_vector(name, &grid, self.row.is_some(), "row")?;
        self.row = Some((name, grid));
        Ok(())
    }

    fn define_column(&mut self, name: &'a str, grid: Grid) -> Result<(), ReadError> {
        self.check_vector(name, &grid, self.column.is_some(), "column")?;
        self.column = Some((name, grid));
        Ok(())
    }

    fn check_vector(
        &self,
        name: &str,
        grid: &Grid,
        taken: bool,
        kind: &str,
    ) -> Result<(), ReadError> {
        let message = if grid.rows != 1 && grid.columns != 1 {
            format!(
                "{} is not a vector, and a matrix is named like `M_n_0`",
                quote(name)
            )
        } else if taken {
            format!("this is a second {kind} vector: a file holds one linear representation")
        } else if self
            .row
            .iter()
            .chain(&self.column)
            .any(|(other, _)| *other == name)
        {
            format!("{} is defined twice", quote(name))
        } else {
            return Ok(());
        };
        Err(self.scanner.error_on(name, message))
    }

    /// Defines a matrix of Walnut's, whose letter is the run of integers that ends its name.
    fn define_walnut_matrix(&mut self, name: &'a str, grid: Grid) -> Result<(), ReadError> {
        let (mut family, mut digits) = (name, Vec::new());
        while let Some((before, last)) = family.rsplit_once('_')
            && let Some(digit) = number::integer(last)
        {
            digits.push(digit.to_string());
            family = before;
        }
        if digits.is_empty() {
            let message =
                "a matrix's name ends in the digits of its letter, as in `M_n_0` or `M_i_j_0_1`";
            return Err(self.scanner.error_on(name, message));
        }
        digits.reverse();
        let family = family.strip_prefix("M_").unwrap_or(family);
        self.define_matrix(Matrix {
            name,
            family,
            letter: Letter::from_tracks(digits),
            grid,
        })
    }

    /// Reads the `0, 1]` of a matrix that is indexed by its letter.
    fn indexed_letter(&mut self) -> Result<Letter, ReadError> {
        let parenthesized = self.scanner.eat("(");
        let mut parts = vec![self.scanner.name_or_string()?];
        while self.scanner.eat(",") {
            parts.push(self.scanner.name_or_string()?);
        }
        if parenthesized {
            self.scanner.expect(")")?;
        }
        self.scanner.expect("]")?;
        Ok(Letter::from_tracks(parts))
    }

    fn define_matrix(&mut self, matrix: Matrix<'a>) -> Result<(), ReadError> {
        if !self.defined.insert((matrix.family, matrix.letter.clone())) {
            let message = format!(
                "the matrix of the letter {} is defined twice",
                matrix.letter
            );
            return Err(self.scanner.error_on(matrix.name, message));
        }
        self.matrices.push(matrix);
        within(self.matrices.len(), MAX_LETTERS, "letters")
    }

    /// For the languages in which only its shape tells a row from a column.
    fn define_by_shape(&mut self, name: &'a str, grid: Grid) -> Result<(), ReadError> {
        if name.starts_with("M_") {
            self.define_walnut_matrix(name, grid)
        } else if grid.rows == 1 && (grid.columns > 1 || self.row.is_none()) {
            self.define_row(name, grid)
        } else {
            self.define_column(name, grid)
        }
    }

    /// Notes a loop `row := row . matrix`, given each place where it names the row.
    fn define_loop(&mut self, rows: [&'a str; 3], matrix: &'a str) -> Result<(), ReadError> {
        let row = self.row.as_ref().map(|(name, _)| *name);
        if let Some(other) = rows.into_iter().find(|&name| Some(name) != row) {
            let message = format!("{} is not the row vector defined above", quote(other));
            return Err(self.scanner.error_on(other, message));
        }
        let Some(index) = self
            .matrices
            .iter()
            .position(|defined| defined.name == matrix)
        else {
            return Err(self.scanner.error_on(
                matrix,
                format!("no matrix {} is defined above", quote(matrix)),
            ));
        };
        match self.zero.replace(index) {
            Some(_) => Err(self
                .scanner
                .error_on(matrix, "this is a second loop, and Walnut writes one")),
            None => Ok(()),
        }
    }

    /// The family of matrices to read.
    fn family(&self, variable: Option<&str>) -> Result<&'a str, ReadError> {
        let first = self.matrices.first().map_or("", |matrix| matrix.family);
        let mut families: Vec<&str> = self.matrices.iter().map(|matrix| matrix.family).collect();
        families.sort_unstable();
        families.dedup();
        let list = families.join(", ");
        match variable {
            Some(wanted) => families.into_iter().find(|&family| family == wanted).ok_or_else(|| {
                ReadError::new(format!("there are no matrices for the variable {}, only for: {list}", quote(wanted)))
            }),
            None => match self.matrices.iter().find(|matrix| matrix.family != first) {
                None => Ok(first),
                Some(other) => Err(self.scanner.error_on(
                    other.name,
                    format!("this file has one family of matrices for each of the variables {list}: pick one, as in `--name {first}` or `import {first} from \"...\"`"),
                )),
            },
        }
    }

    fn finish(mut self, variable: Option<&str>, budget: &Budget) -> Result<Wa, ReadError> {
        let family = self.family(variable)?;
        let Some((_, row)) = self.row.take() else {
            return Err(ReadError::new(
                "the file defines no row vector of initial weights",
            ));
        };
        let Some((column_name, column)) = self.column.take() else {
            return Err(self.scanner.expected("the column vector of final weights"));
        };
        let dimension = row.rows * row.columns;
        let mismatch = |name, size: String| {
            let message =
                format!("this has {size} entries, but the row vector has {dimension}{COMMA_HINT}");
            self.scanner.error_on(name, message)
        };
        if let Some(Matrix { name, grid, .. }) = self
            .matrices
            .iter()
            .find(|matrix| (matrix.grid.rows, matrix.grid.columns) != (dimension, dimension))
        {
            return Err(mismatch(name, format!("{} by {}", grid.rows, grid.columns)));
        }
        if column.rows * column.columns != dimension {
            return Err(mismatch(
                column_name,
                (column.rows * column.columns).to_string(),
            ));
        }
        if let Some(other) = self
            .zero
            .filter(|&index| self.matrices[index].family != family)
        {
            let message = "the loop multiplies by this matrix, which belongs to another variable";
            return Err(self.scanner.error_on(self.matrices[other].name, message));
        }

        let zero = self.zero.map(|index| self.matrices[index].letter.clone());
        self.matrices.retain(|matrix| matrix.family == family);
        self.matrices
            .sort_by_cached_key(|matrix| super::digits(&matrix.letter));
        let (alphabet, matrices): (Vec<_>, _) = self
            .matrices
            .into_iter()
            .map(|matrix| (matrix.letter, matrix.grid.entries))
            .unzip();
        let vector = |grid: Grid| {
            grid.entries
                .into_iter()
                .map(|(i, j, weight)| (i + j, weight))
                .collect()
        };
        let states = (0..dimension).map(|state| state.to_string()).collect();
        let draft = Draft {
            states,
            initial: vector(row),
            matrices,
            terminal: vector(column),
        };
        let mut wa = draft.finish(Signature {
            alphabet,
            ..Signature::default()
        })?;
        if let Some(letter) = zero {
            read_leading_zeros(&mut wa, &letter, budget)?;
        }
        Ok(wa)
    }
}

/// Walnut's last line: multiplies the row by the matrix of `zero`, once for each state.
fn read_leading_zeros(wa: &mut Wa, zero: &Letter, budget: &Budget) -> Result<(), Stop> {
    let representation = &mut wa.representation;
    let mut matrices = wa.signature.alphabet.iter().zip(&representation.matrices);
    let Some((_, matrix)) = matrices.find(|(letter, _)| *letter == zero) else {
        return Ok(());
    };
    for _ in 0..representation.dimension {
        budget.check()?;
        let next = representation.initial.times(Exact, matrix);
        if next == representation.initial {
            break;
        }
        if next.iter().any(|(_, weight)| weight.bits() > MAX_LOOP_BITS) {
            return Err(Stop::TooLarge(format!(
                "the leading-zeros loop makes numbers of over {MAX_LOOP_BITS} bits"
            )));
        }
        representation.initial = next;
    }
    Ok(())
}
