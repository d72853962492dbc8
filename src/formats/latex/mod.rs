//! LaTeX that pdfLaTeX typesets without any package: names, numbers, and a WA's matrices.

mod names;

use std::fmt::Write;

pub(super) use names::{formula, name};
pub use names::{math, symbol_or_text};

use super::limits::{LATEX_ENTRIES, LATEX_STATES};
use super::{WriteError, remark};
use crate::algebra::{Scalar, SparseVec};
use crate::automata::{Letter, Wa};

/// A weight, for math mode.
pub fn number(value: &Scalar) -> String {
    names::math(&value.to_string())
}

/// The row λ, a matrix μ for each letter and the column ρ, each displayed, under a sentence that
/// says how they give the series.
pub(super) fn matrices(series: &str, wa: &Wa) -> Result<String, WriteError> {
    let (signature, representation) = (&wa.signature, &wa.representation);
    let dimension = representation.dimension;
    if dimension > LATEX_STATES || dimension * dimension * signature.alphabet.len() > LATEX_ENTRIES
    {
        return Err(WriteError::TooLarge(format!(
            "LaTeX's matrices have at most {LATEX_STATES} rows, and {LATEX_ENTRIES} entries in all: try `--of minimal-wa`"
        )));
    }
    let series = symbol_or_text(series);
    if dimension == 0 {
        return Ok(format!("\\[ {series} = 0 \\]\n"));
    }
    let mut out = format!(
        "A word's value is ${series}(a_1 \\cdots a_n) = \\lambda\\, \\mu(a_1) \\cdots \\mu(a_n)\\, \\rho$.\n"
    );
    if let Some(systems) = remark::systems(signature) {
        let systems = symbol_or_text(&systems);
        let _ = writeln!(out, "The words are numerals in ${systems}$.");
    }
    if let Some(field) = &signature.field {
        let field = field.to_string();
        let equation = field.split_once(" where ").map_or(&*field, |parts| parts.1);
        let _ = writeln!(out, "Here {}.", formula(equation));
    }
    let dense = |row: &SparseVec| row.to_dense(dimension);
    out += &display("\\lambda", &[dense(&representation.initial)]);
    for (letter, matrix) in signature.alphabet.iter().zip(&representation.matrices) {
        let rows: Vec<_> = (0..dimension)
            .map(|row| dense(&matrix.row_vector(row)))
            .collect();
        out += &display(&format!("\\mu({})", arguments(letter)), &rows);
    }
    let column = dense(&representation.terminal).into_iter();
    let column: Vec<_> = column.map(|entry| vec![entry]).collect();
    Ok(out + &display("\\rho", &column))
}

fn arguments(letter: &Letter) -> String {
    let parts = letter.tracks().iter().map(|part| symbol_or_text(part));
    parts.collect::<Vec<_>>().join(", ")
}

/// An `array`, since `pmatrix` needs a package and stops at ten columns.
fn display(left: &str, rows: &[Vec<Scalar>]) -> String {
    let line = |row: &Vec<Scalar>| row.iter().map(number).collect::<Vec<_>>().join(" & ");
    let body = rows.iter().map(line).collect::<Vec<_>>().join(" \\\\\n  ");
    let columns = "r".repeat(rows[0].len());
    format!(
        "\\[ {left} = \\left(\\begin{{array}}{{{columns}}}\n  {body}\n\\end{{array}}\\right) \\]\n"
    )
}
