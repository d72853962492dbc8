//! Plain matrices: `lambda = [...]`, a `mu[letter] = [...]` for each letter, and `rho = [...]`.

use super::{Dialect, Matrix, Script};
use crate::formats::ReadError;

pub const DIALECT: Dialect = Dialect {
    comments: &[("#", "\n")],
    statement,
};

fn statement(script: &mut Script) -> Result<bool, ReadError> {
    match script.scanner.name() {
        Some(name @ ("lambda" | "λ" | "rho" | "ρ"))
            if script.scanner.phrase::<0>("= [").is_some() =>
        {
            let grid = script.scanner.grid("[", "]")?;
            match name {
                "lambda" | "λ" => script.define_row(name, grid)?,
                _ => script.define_column(name, grid)?,
            }
        }
        Some(name @ ("mu" | "μ")) if script.scanner.eat("[") => {
            let letter = script.indexed_letter()?;
            script.scanner.expect("=")?;
            script.scanner.expect("[")?;
            let grid = script.scanner.grid("[", "]")?;
            script.define_matrix(Matrix {
                name,
                family: name,
                letter,
                grid,
            })?;
        }
        _ => return Ok(false),
    }
    Ok(true)
}
