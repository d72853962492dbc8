//! How numbers, subspaces and automata are written in a certificate.

use serde::Serialize;
use serde_json::value::{RawValue, to_raw_value};

use crate::algebra::{SparseVec, Subspace};
use crate::automata::{Automaton, Wa};
use crate::formats;

/// JSON that is written already. It takes far less memory than the value.
pub type RawJson = Box<RawValue>;

pub fn raw(value: &impl Serialize) -> RawJson {
    to_raw_value(value).expect("every key is a string")
}

/// The JSON form.
pub fn automaton(name: &str, automaton: &Automaton) -> RawJson {
    RawValue::from_string(formats::json(name, automaton)).expect("the JSON form is JSON")
}

pub fn wa(name: &str, wa: &Wa) -> RawJson {
    automaton(name, &Automaton::Wa(wa.clone()))
}

/// The reduced echelon basis, each row as pairs of a column and a weight. A row starts with an integer.
pub fn basis(space: &Subspace) -> Vec<RawJson> {
    let row = |row: &SparseVec| {
        let entries = row.iter().map(|(column, x)| (column, x.to_string()));
        raw(&entries.collect::<Vec<_>>())
    };
    space.basis().iter().map(row).collect()
}
