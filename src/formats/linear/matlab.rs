//! Walnut's `.m` files, for MATLAB and Octave.

use super::{Dialect, Script};
use crate::formats::ReadError;

pub const DIALECT: Dialect = Dialect {
    comments: &[("%{", "%}"), ("%", "\n"), ("#", "\n")],
    statement,
};

fn statement(script: &mut Script) -> Result<bool, ReadError> {
    let scanner = &mut script.scanner;
    if let Some([_, sized, target, source, matrix]) =
        scanner.phrase("for $ = 1 : size ( $ , 2 ) , $ = $ * $ ; end")
    {
        script.define_loop([sized, target, source], matrix)?;
    } else if let Some([name]) = scanner.phrase("$ = [") {
        let grid = scanner.spaced_grid()?;
        script.define_by_shape(name, grid)?;
    } else {
        return Ok(false);
    }
    Ok(true)
}
