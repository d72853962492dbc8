//! Linear representations, as Walnut writes them and as people type them in Maple, MATLAB,
//! Mathematica, Python or plain text. One grammar of literal vectors and matrices serves all five
//! dialects, and no script is ever run.

mod angles;
mod grid;
mod letters;
pub(super) mod maple;
mod numeral;
mod padding;
pub(super) mod sage;
mod scanner;
mod script;
mod sides;
mod sparse;
mod statement;
mod value;

use self::scanner::{Comment, Scanner};
use self::script::Script;
use super::ReadError;
use super::reading::Reading;
use crate::automata::Wa;

const COMMA_HINT: &str = " (a comma always separates entries: write a half as 0.5 or 1/2, not 0,5)";
const NOT_UNDERSTOOD: &str = "this statement is not understood. It could change the series and scripts are never run, so remove it or make it a comment";

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Dialect {
    Maple,
    Matlab,
    Wolfram,
    /// Sage, numpy and sympy.
    Python,
    Plain,
}

impl Dialect {
    fn comments(self) -> &'static [Comment] {
        match self {
            // Walnut's files for Mathematica have Maple's comments too.
            Self::Maple | Self::Wolfram => &[("#", "\n"), ("(*", "*)")],
            Self::Matlab => &[("%{", "%}"), ("%", "\n"), ("#", "\n"), ("...", "\n")],
            // The last two are the prompts of a pasted session.
            Self::Python => &[
                ("#", "\n"),
                ("\"\"\"", "\"\"\""),
                ("sage:", ""),
                ("....:", ""),
            ],
            Self::Plain => &[("#", "\n"), ("%", "\n")],
        }
    }

    /// Whether blanks separate entries, and `;` or a new line rows. Elsewhere `1 -2` is one number.
    fn is_spaced(self) -> bool {
        matches!(self, Self::Matlab | Self::Plain)
    }
}

pub(super) fn read(reading: &mut Reading, dialect: Dialect) -> Result<Wa, ReadError> {
    if matches!(dialect, Dialect::Python | Dialect::Plain) && sage::builds_series(reading)? {
        return sage::read(reading);
    }
    let mut scanner = Scanner::new(reading.text, dialect, reading.budget);
    let mut script = Script::new(reading.text);
    while !scanner.at_end() {
        let start = scanner.skip();
        if !statement::read(&mut scanner, &mut script)? {
            return Err(scanner.error(start..reading.text.len(), NOT_UNDERSTOOD));
        }
    }
    match script.vectors.len() {
        0 => Err(ReadError::new(
            "the file defines no row vector of initial weights",
        )),
        1 => Err(scanner.expected("the column vector of final weights")),
        _ => script.finish(reading),
    }
}
