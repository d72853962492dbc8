//! What a script defines, and the automaton that it adds up to.

use rustc_hash::FxHashSet;

use super::grid::{self, Grid};
use super::padding::pad;
use super::sides::{self, Orientation};
use super::value::Literal;
use super::{COMMA_HINT, letters};
use crate::automata::{Letter, Wa};
use crate::formats::draft::{check_size, within};
use crate::formats::letters::digits;
use crate::formats::limits::NAME_PARTS;
use crate::formats::reading::Reading;
use crate::formats::{ReadError, remark};
use crate::syntax::limits::LETTERS;
use crate::syntax::quote;

pub struct Matrix<'a> {
    pub name: &'a str,
    /// The free variables in the name: old files hold one family of matrices for each variable.
    pub family: &'a str,
    pub letter: Letter,
    grid: Grid,
}

/// Walnut's last line, which multiplies the row by one matrix, once for each state.
pub struct Loop<'a> {
    /// Each place where it names the row.
    pub rows: [&'a str; 3],
    pub matrix: &'a str,
}

#[derive(Default)]
pub struct Script<'a> {
    text: &'a str,
    pub vectors: Vec<(&'a str, Literal)>,
    pub matrices: Vec<Matrix<'a>>,
    defined: FxHashSet<(&'a str, Letter)>,
    names: FxHashSet<&'a str>,
    padding: Option<Loop<'a>>,
}

impl<'a> Script<'a> {
    pub fn new(text: &'a str) -> Self {
        Self {
            text,
            ..Self::default()
        }
    }

    fn error(&self, part: &str, message: impl Into<String>) -> ReadError {
        ReadError::on(self.text, part, message)
    }

    pub fn defines(&self, name: &str) -> bool {
        self.names.contains(name)
    }

    /// Notes `name = value`, or `name[index] = value`.
    pub fn define(
        &mut self,
        name: &'a str,
        index: Option<Letter>,
        value: Literal,
    ) -> Result<(), ReadError> {
        if name.split('_').count() > NAME_PARTS {
            let message = format!("this name is past the limit of {NAME_PARTS} parts");
            return Err(self.error(name, message));
        }
        let is_new = self.names.insert(name);
        let grid = &value.grid;
        let is_square = |family| grid.rows == grid.columns && !sides::is_vector_name(family);
        let (family, letter) = match (index, letters::split(name)) {
            (Some(letter), _) => (name, letter),
            (None, Some((family, letter)))
                if !grid.is_vector() || name.starts_with("M_") || is_square(family) =>
            {
                (family, letter)
            }
            _ if !grid.is_vector() => {
                let message = format!(
                    "{} is not a vector, and a matrix's name ends in its letter, as in `M0`, `M_a`, `M_0_1` or `mu[0]`",
                    quote(name)
                );
                return Err(self.error(name, message));
            }
            _ if !is_new => {
                return Err(self.error(name, format!("{} is defined twice", quote(name))));
            }
            _ if self.vectors.len() == 2 => {
                let message =
                    "this is a third vector: a file holds one row, one column and square matrices";
                return Err(self.error(name, message));
            }
            _ => {
                self.vectors.push((name, value));
                return Ok(());
            }
        };
        if !self.defined.insert((family, letter.clone())) {
            let message = format!("the matrix of the letter {letter} is defined twice");
            return Err(self.error(name, message));
        }
        self.matrices.push(Matrix {
            name,
            family,
            letter,
            grid: value.grid,
        });
        within(self.matrices.len(), LETTERS, "letters")
    }

    pub fn define_loop(&mut self, found: Loop<'a>) -> Result<(), ReadError> {
        let location = found.matrix;
        match self.padding.replace(found) {
            Some(_) => Err(self.error(location, "this is a second loop, and Walnut writes one")),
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
        if let Some(wanted) = variable {
            let found = families.into_iter().find(|&family| family == wanted);
            return found.ok_or_else(|| {
                let wanted = quote(wanted);
                ReadError::new(format!(
                    "there are no matrices for the variable {wanted}, only for: {list}"
                ))
            });
        }
        match self.matrices.iter().find(|matrix| matrix.family != first) {
            None => Ok(first),
            Some(other) => Err(self.error(
                other.name,
                format!("this file has one family of matrices for each of the variables {list}: pick one, as in `--name {first}` or `import {first} from \"...\"`"),
            )),
        }
    }

    /// Puts the row before the column, and checks every size against it.
    fn arrange(&mut self) -> Result<(), ReadError> {
        let vectors = [0, 1].map(|at| (self.vectors[at].0, &self.vectors[at].1));
        match sides::decide(vectors) {
            Ok(Orientation::Row) => {}
            Ok(Orientation::Column) => self.vectors.reverse(),
            Err(cause) => {
                let [first, second] = vectors.map(|(name, _)| quote(name));
                let message = format!(
                    "which of {first} and {second} is the row in row × matrices × column? Here {cause}: write both as flat lists, and call the row `left` and the column `right`"
                );
                return Err(self.error(vectors[0].0, message));
            }
        }
        let dimension = self.vectors[0].1.grid.size();
        let mismatch = |name, size: String| {
            let message = format!("this has {size} entries, but the row vector has {dimension}");
            Err(self.error(name, message + COMMA_HINT))
        };
        for Matrix { name, grid, .. } in &self.matrices {
            if (grid.rows, grid.columns) != (dimension, dimension) {
                return mismatch(name, format!("{} by {}", grid.rows, grid.columns));
            }
        }
        match &self.vectors[1] {
            (name, column) if column.grid.size() != dimension => {
                mismatch(name, column.grid.size().to_string())
            }
            _ => Ok(()),
        }
    }

    /// The letter that the loop reads, if there is one to read.
    fn padding_letter(
        &self,
        family: &str,
        reading: &mut Reading,
    ) -> Result<Option<Letter>, ReadError> {
        let Some(Loop { rows, matrix: name }) = self.padding else {
            return Ok(None);
        };
        if let Some(other) = rows.into_iter().find(|&row| row != self.vectors[0].0) {
            return Err(self.error(other, format!("{} is not the row vector", quote(other))));
        }
        let is_zero = |letter: &Letter| letter.tracks().iter().all(|digit| digit == "0");
        match self.matrices.iter().find(|matrix| matrix.name == name) {
            Some(matrix) if matrix.family != family => {
                let message =
                    "the loop multiplies by this matrix, which belongs to another variable";
                Err(self.error(matrix.name, message))
            }
            Some(Matrix { letter, .. }) => {
                if !is_zero(letter) {
                    let message = format!(
                        "the loop is meant to allow for leading zeros, but it puts the letter {letter} before every word: remove it unless you mean that"
                    );
                    reading.warn(name, message);
                }
                Ok(Some(letter.clone()))
            }
            // Walnut 4 writes this for a track such as {-1,1}.
            None if name.ends_with("_0") && name.starts_with(&format!("M_{family}_")) => {
                reading.warn(name, "no such matrix is defined, so the loop is left out");
                Ok(None)
            }
            None => Err(self.error(name, format!("no matrix {} is defined", quote(name)))),
        }
    }

    /// The automaton of a script that has two vectors.
    pub fn finish(mut self, reading: &mut Reading) -> Result<Wa, ReadError> {
        letters::restore_variables(&mut self.matrices, self.padding.is_some(), reading);
        let family = self.family(reading.options.variable)?;
        self.arrange()?;
        let zero = self.padding_letter(family, reading)?;

        self.matrices.retain(|matrix| matrix.family == family);
        self.matrices
            .sort_by_cached_key(|matrix| digits(&matrix.letter));
        let parts = |matrix: Matrix| (matrix.letter, matrix.grid.entries);
        let (alphabet, matrices): (Vec<_>, _) = self.matrices.into_iter().map(parts).unzip();
        let [row, column] = [0, 1].map(|at| std::mem::take(&mut self.vectors[at].1.grid));
        check_size(row.size(), alphabet.len())?;
        let draft = grid::draft(row, matrices, column);
        let signature = remark::signature(reading, alphabet)?;
        let mut wa = draft.finish(signature)?;
        if let Some(letter) = zero {
            pad(&mut wa, &letter, reading)?;
        }
        Ok(wa)
    }
}
