//! Walnut's `.wl` files, for Mathematica. They mix its comments with those of Maple.

use super::{Dialect, Script};
use crate::formats::ReadError;

pub const DIALECT: Dialect = Dialect {
    comments: &[("(*", "*)"), ("#", "\n")],
    statement,
};

const LOOP: &str = "Do [ $ = $ . $ , { $ , 1 , Dimensions [ $ ] [ [ 2 ] ] } ]";

fn statement(script: &mut Script) -> Result<bool, ReadError> {
    let scanner = &mut script.scanner;
    if let Some([target, source, matrix, _, sized]) = scanner.phrase(LOOP) {
        script.define_loop([target, source, sized], matrix)?;
    } else if let Some([name]) = scanner.phrase("$ = {") {
        let grid = scanner.grid("{", "}")?;
        script.define_by_shape(name, grid)?;
    } else {
        return Ok(false);
    }
    Ok(true)
}
