//! Walnut's `.mpl` files, for Maple.

use std::fmt::Write;

use super::{Dialect, Matrix, Script};
use crate::algebra::Scalar;
use crate::automata::{Letter, Wa};
use crate::formats::files::MAX_FILE_BYTES;
use crate::formats::{ReadError, WriteError, digits, require_plain};

pub const DIALECT: Dialect = Dialect {
    comments: &[("#", "\n"), ("(*", "*)")],
    statement,
};

const LOOP: &str = "for $ from 1 to Size ( $ ) [ 2 ] do $ := $ . $";

fn statement(script: &mut Script) -> Result<bool, ReadError> {
    let scanner = &mut script.scanner;
    if scanner.eat(":") || scanner.phrase::<1>("with ( $ )").is_some() {
        return Ok(true);
    }
    if let Some([_, sized, target, source, matrix]) = scanner.phrase(LOOP) {
        let _ = scanner.eat(";") || scanner.eat(":");
        let closed = scanner
            .phrase::<0>("od")
            .or_else(|| scanner.phrase("end do"))
            .is_some();
        script.define_loop([sized, target, source], matrix)?;
        return Ok(closed);
    }
    if let Some([name]) = scanner.phrase("$ := Vector [ row ] ( [") {
        let grid = scanner.grid("[", "]")?;
        script.define_row(name, grid)?;
    } else if let Some([name]) = scanner.phrase("$ := Vector [ column ] ( [") {
        let grid = scanner.grid("[", "]")?;
        script.define_column(name, grid)?;
    } else if let Some([name]) = scanner.phrase("$ := Matrix ( [") {
        let grid = scanner.grid("[", "]")?;
        script.define_walnut_matrix(name, grid)?;
    } else if let Some([name @ "M"]) = scanner.phrase("$ [") {
        let letter = script.indexed_letter()?;
        if script.scanner.phrase::<0>(":= Matrix ( [").is_none() {
            return Ok(false);
        }
        let grid = script.scanner.grid("[", "]")?;
        script.define_matrix(Matrix {
            name,
            family: name,
            letter,
            grid,
        })?;
    } else {
        return Ok(false);
    }
    script.scanner.expect(")")?;
    Ok(true)
}

/// Writes `wa` as Walnut would, without the loop: the row already is what the series needs.
pub fn write(wa: &Wa) -> Result<String, WriteError> {
    require_plain(&wa.signature, "Walnut's Maple format")?;
    let (alphabet, representation) = (&wa.signature.alphabet, &wa.representation);
    // The format has no empty vector, so the zero series gets one idle state.
    let dimension = representation.dimension.max(1);
    if 2 * (dimension as u64).pow(2) * alphabet.len() as u64 > MAX_FILE_BYTES {
        return Err(WriteError::TooLarge(format!(
            "dense matrices of dimension {dimension} are past the limit of {} MB: minimize first, or write JSON",
            MAX_FILE_BYTES >> 20
        )));
    }
    let tracks = alphabet.first().map_or(1, |letter| letter.tracks().len());
    let numeric = alphabet
        .iter()
        .all(|letter| digits(letter).is_some_and(|digits| digits.len() == tracks));
    let variables = match tracks {
        1 => "n".to_owned(),
        _ => (1..=tracks)
            .map(|track| format!("n{track}"))
            .collect::<Vec<_>>()
            .join("_"),
    };

    let mut out = String::from(
        "# The value of a word is v . (the matrix of each letter) . w\nv := Vector[row](",
    );
    push_row(&mut out, representation.initial.iter(), dimension);
    for (letter, matrix) in alphabet.iter().zip(&representation.matrices) {
        let name = if numeric {
            format!("M_{variables}_{}", letter.tracks().join("_"))
        } else {
            indexed(letter)
        };
        let _ = write!(out, ");\n\n{name} := Matrix([");
        for row in 0..dimension {
            out += if row == 0 { "" } else { ",\n" };
            push_row(
                &mut out,
                (row < matrix.rows())
                    .then(|| matrix.row(row))
                    .into_iter()
                    .flatten(),
                dimension,
            );
        }
        out.push(']');
    }
    out += ");\n\nw := Vector[column](";
    push_row(&mut out, representation.terminal.iter(), dimension);
    Ok(out + ");\n")
}

/// Walnut's names only hold digits, so any other letter indexes a table.
fn indexed(letter: &Letter) -> String {
    let string = |name: &String| {
        format!(
            "\"{}\"",
            name.replace('\\', "\\\\")
                .replace('"', "\\\"")
                .replace('\n', "\\n")
                .replace('\r', "\\r")
        )
    };
    let strings: Vec<String> = letter.tracks().iter().map(string).collect();
    format!("M[{}]", strings.join(", "))
}

fn push_row<'a>(
    out: &mut String,
    row: impl Iterator<Item = (usize, &'a Scalar)>,
    dimension: usize,
) {
    out.push('[');
    let mut next = 0;
    for (column, weight) in row {
        out.extend(std::iter::repeat_n("0,", column - next));
        let _ = write!(out, "{weight},");
        next = column + 1;
    }
    out.extend(std::iter::repeat_n("0,", dimension - next));
    out.pop();
    out.push(']');
}
