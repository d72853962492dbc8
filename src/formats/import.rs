//! Picks the reader for a format.

use super::linear::Dialect;
use super::reading::{Imported, ReadOptions, Reading};
use super::{Format, ReadError, att, json, linear, signs, vcsn, walnut};
use crate::automata::Automaton;
use crate::budget::Budget;

/// Reads `text`, or returns `None` for [`Format::Wa`], which is for `syntax` to read.
pub fn import(
    text: &str,
    format: Format,
    options: &ReadOptions,
    budget: &Budget,
) -> Result<Option<Imported>, ReadError> {
    let read = match format {
        Format::Wa => return Ok(None),
        Format::Json => return json::read(text, options, budget).map(Some),
        Format::Walnut => walnut::read,
        Format::Daut => vcsn::daut::read,
        Format::Gv => vcsn::gv::read,
        Format::Att => att::read,
        Format::Mpl => |reading: &mut Reading| linear::read(reading, Dialect::Maple),
        Format::Matlab => |reading: &mut Reading| linear::read(reading, Dialect::Matlab),
        Format::Wolfram => |reading: &mut Reading| linear::read(reading, Dialect::Wolfram),
        Format::Matrices => |reading: &mut Reading| linear::read(reading, Dialect::Plain),
        Format::Sage | Format::Numpy => {
            |reading: &mut Reading| linear::read(reading, Dialect::Python)
        }
    };
    let text = match format {
        Format::Att => att::prepare(text),
        _ => signs::plain(text),
    };
    let mut reading = Reading::new(&text, options, budget);
    let wa = read(&mut reading)?;
    Ok(Some(Imported {
        name: None,
        automaton: Automaton::Wa(wa),
        warnings: reading.warnings,
    }))
}
