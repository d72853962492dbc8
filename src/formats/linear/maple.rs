//! Writes Walnut's `.mpl` files, for Maple.

use std::fmt::Write;

use crate::algebra::Scalar;
use crate::automata::{Letter, Wa};
use crate::formats::letters::digits;
use crate::formats::limits::FILE_BYTES;
use crate::formats::writing::{list, require_plain};
use crate::formats::{WriteError, remark};

/// Writes `wa` as Walnut would, without the loop: the row already is what the series needs.
pub fn write(wa: &Wa) -> Result<String, WriteError> {
    require_plain(&wa.signature, "Walnut's Maple format")?;
    let (alphabet, representation) = (&wa.signature.alphabet, &wa.representation);
    // The format has no empty vector, so the zero series gets one idle state.
    let dimension = representation.dimension.max(1);
    if 2 * (dimension as u64).pow(2) * alphabet.len() as u64 > FILE_BYTES {
        return Err(WriteError::TooLarge(format!(
            "dense matrices of dimension {dimension} are past the limit of {FILE_BYTES}: minimize first, or write JSON"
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

    let mut out = String::from("# The value of a word is v . (the matrix of each letter) . w\n");
    out += &remark::write(&wa.signature, "#");
    out += "v := Vector[row](";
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
            let entries = (row < matrix.rows()).then(|| matrix.row(row));
            push_row(&mut out, entries.into_iter().flatten(), dimension);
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
    format!("M{}", list(letter.tracks().iter().map(string)))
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
