//! Reads Walnut's `.sage` files, and writes a script that builds a `RecognizableSeries`.

use std::fmt::Write;

use super::scanner::Grid;
use super::{Dialect, Script};
use crate::algebra::{Scalar, SparseVec};
use crate::automata::{Letter, Wa};
use crate::formats::{ReadError, number};

pub const DIALECT: Dialect = Dialect {
    comments: &[("#", "\n")],
    statement,
};

/// Sage's linear algebra is quicker on dense matrices, as long as they fit in memory.
const MAX_DENSE: usize = 2000;

fn statement(script: &mut Script) -> Result<bool, ReadError> {
    let scanner = &mut script.scanner;
    if let Some([_, sized, target, source, matrix]) =
        scanner.phrase("for $ in range ( $ . ncols ( ) ) : $ = $ * $")
    {
        script.define_loop([sized, target, source], matrix)?;
        return Ok(true);
    }
    if let Some([keyword]) = scanner.phrase("$ sage . combinat . recognizable_series") {
        let message = "this script is for Sage to run, and only Walnut's `.sage` files are read: export as JSON to read a series back";
        return Err(scanner.error_on(keyword, message));
    }
    let Some([name, ring, rows, columns]) = scanner.phrase("$ = matrix ( $ , $ , $ , [") else {
        return Ok(false);
    };
    if !matches!(ring, "ZZ" | "QQ") {
        return Err(scanner.error_on(ring, "only matrices over `ZZ` and `QQ` are read"));
    }
    let grid = scanner.grid("[", "]")?;
    scanner.expect(")")?;
    let shape = rows.parse().ok().zip(columns.parse().ok());
    let Some(grid) = shape.and_then(|(rows, columns)| reshaped(grid, rows, columns)) else {
        return Err(scanner.error_on(
            rows,
            format!("the entries do not make a {rows} by {columns} matrix"),
        ));
    };
    script.define_by_shape(name, grid)?;
    Ok(true)
}

/// Sage takes the entries as a list of rows or as one flat list.
fn reshaped(grid: Grid, rows: usize, columns: usize) -> Option<Grid> {
    if (grid.rows, grid.columns) == (rows, columns) {
        return Some(grid);
    }
    (grid.rows == 1 && rows.checked_mul(columns) == Some(grid.columns)).then(|| {
        let entries = grid
            .entries
            .into_iter()
            .map(|(_, at, weight)| (at / columns, at % columns, weight));
        Grid {
            rows,
            columns,
            entries: entries.collect(),
        }
    })
}

/// A script that defines `series`. Weights are strings, so it means the same with Sage's preparser
/// and in plain Python.
pub fn write(name: &str, wa: &Wa) -> String {
    let (alphabet, representation) = (&wa.signature.alphabet, &wa.representation);
    let mut out = format!(
        "# Builds the series {} as `series`.\n",
        string_literal(name)
    );
    out += "from sage.combinat.recognizable_series import RecognizableSeriesSpace\n";
    out += "from sage.matrix.constructor import matrix\n";
    out += "from sage.modules.free_module_element import vector\n";
    out += "from sage.rings.rational_field import QQ\n";
    match &wa.signature.field {
        None => out += "\nK = QQ\n",
        Some(field) => {
            let polynomial = list(
                field
                    .polynomial()
                    .coefficients()
                    .iter()
                    .map(|coefficient| format!("QQ(\"{coefficient}\")")),
            );
            out += "from sage.rings.number_field.number_field import NumberField\n";
            let _ = writeln!(
                out,
                "\n# {field}\nK = NumberField(QQ[\"x\"]({polynomial}), \"r\")"
            );
        }
    }
    let dimension = representation.dimension;
    let _ = writeln!(
        out,
        "n = {dimension}\nalphabet = {}\nmu = {{",
        list(alphabet.iter().map(letter))
    );
    let sparse = if dimension > MAX_DENSE {
        "True"
    } else {
        "False"
    };
    // Keyed by letter, because Sage sorts the alphabet.
    for (key, matrix) in alphabet.iter().map(letter).zip(&representation.matrices) {
        let entries = matrix
            .entries()
            .map(|(i, j, weight)| format!("({i}, {j}): {}", element(weight)));
        let _ = writeln!(
            out,
            "    {key}: matrix(K, n, n, {{{}}}, sparse={sparse}),",
            entries.collect::<Vec<_>>().join(", ")
        );
    }
    let vector = |vector: &SparseVec| {
        let entries: Vec<String> = vector
            .iter()
            .map(|(i, weight)| format!("{i}: {}", element(weight)))
            .collect();
        format!("vector(K, n, {{{}}}, sparse={sparse})", entries.join(", "))
    };
    let _ = writeln!(
        out,
        "}}\nleft = {}\nright = {}",
        vector(&representation.initial),
        vector(&representation.terminal)
    );
    out + "series = RecognizableSeriesSpace(K, alphabet)(mu, left, right)\n"
}

/// Nothing in it can end a line, for Python or for Sage's preparser.
fn string_literal(text: &str) -> String {
    let escape = |character: char| match character {
        '"' | '\\' => format!("\\{character}"),
        _ if character == ' ' || character.is_ascii_graphic() || character.is_alphanumeric() => {
            character.to_string()
        }
        _ => format!("\\U{:08x}", character as u32),
    };
    format!("\"{}\"", text.chars().map(escape).collect::<String>())
}

fn list(items: impl Iterator<Item = String>) -> String {
    format!("[{}]", items.collect::<Vec<_>>().join(", "))
}

fn letter(letter: &Letter) -> String {
    let part = |part: &String| match number::integer(part) {
        Some(digit) if digit.to_string() == *part => part.clone(),
        _ => string_literal(part),
    };
    let parts: Vec<String> = letter.tracks().iter().map(part).collect();
    match letter {
        Letter::Name(_) => parts.concat(),
        Letter::Tuple(_) => format!("({})", parts.join(", ")),
    }
}

fn element(weight: &Scalar) -> String {
    let terms =
        weight.terms().map(
            |(coefficient, power)| match (power, coefficient.is_integer()) {
                (0, true) => coefficient.to_string(),
                (0, false) => format!("QQ(\"{coefficient}\")"),
                _ => format!("QQ(\"{coefficient}\") * K.gen()**{power}"),
            },
        );
    terms.collect::<Vec<_>>().join(" + ")
}

/// The base in which Sage can hold the series as a `RegularSequence`.
pub fn regular_base(_: &crate::automata::Signature) -> Option<u32> {
    None
}
