//! AT&T text, as OpenFst prints it: lines `source target input [output] [weight]` and
//! `state [weight]`. It names no semiring, so reading it as numbers is the user's choice.

use indexmap::IndexSet;
use rustc_hash::FxHashMap;

use super::draft::{Draft, Entries, MAX_LETTERS, MAX_STATES, Tally, within};
use super::import::Reading;
use super::{ReadError, empty_word, number, remark};
use crate::algebra::Scalar;
use crate::automata::{Letter, Signature, Wa};

/// The empty word in OpenFst's and Kaldi's symbol tables, and in foma and HFST.
const EMPTY: [&str; 5] = ["<eps>", "<epsilon>", "@0@", "@_EPSILON_SYMBOL_@", "ε"];

/// The number of label columns, and whether a letter needs both.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Labels {
    One,
    TwoEqual,
    Pairs,
}

/// Whether `text` starts with a transition.
pub(super) fn starts(text: &str) -> bool {
    lines(text).next().is_some_and(|(line, fields)| {
        (3..=5).contains(&fields.len())
            && !line.contains("->")
            && fields[..2].iter().all(|state| is_integer(state))
    })
}

/// Each line with its fields, of which a sixth is enough to refuse it. A label may start with `#`.
fn lines(text: &str) -> impl Iterator<Item = (&str, Vec<&str>)> {
    let lines = text.lines().map(str::trim);
    let code = lines.filter(|line| !line.is_empty() && !line.starts_with('#'));
    code.map(|line| (line, line.split_ascii_whitespace().take(6).collect()))
}

fn is_integer(field: &str) -> bool {
    number::integer(field).is_some()
}

pub(super) fn read(reading: &mut Reading) -> Result<Wa, ReadError> {
    let labels = labels(reading)?;
    let label_columns = if labels == Labels::One { 1 } else { 2 };
    let (mut states, mut letters) = (IndexSet::new(), IndexSet::new());
    let (mut draft, mut empty) = (Draft::default(), Entries::new());
    let (mut terminal, tally) = (FxHashMap::default(), Tally::default());
    for (line, fields) in lines(reading.text) {
        reading.budget.check()?;
        let source = states.insert_full(fields[0]).0;
        let columns = if fields.len() <= 2 {
            1
        } else {
            2 + label_columns
        };
        let weight = match fields.get(columns..) {
            Some([]) => Scalar::ONE,
            Some([written]) => weight(reading, written)?,
            _ => return Err(reading.error(line, SHAPE)),
        };
        tally.add(&weight)?;
        if fields.len() <= 2 {
            // As in OpenFst, a later line replaces an earlier one.
            terminal.insert(source, weight);
        } else {
            let entry = (source, states.insert_full(fields[1]).0, weight);
            let tracks = &fields[2..if labels == Labels::Pairs { 4 } else { 3 }];
            match tracks.iter().filter(|label| EMPTY.contains(label)).count() {
                0 => {
                    let letter = letters.insert_full(tracks.to_vec()).0;
                    draft.matrices.resize(letters.len(), Vec::new());
                    draft.matrices[letter].push(entry);
                }
                count if count == tracks.len() => empty.push(entry),
                _ => return Err(reading.error(line, ONE_SIDED)),
            }
        }
        within(states.len(), MAX_STATES, "states")?;
        within(letters.len(), MAX_LETTERS, "letters")?;
    }
    if states.is_empty() {
        return Err(ReadError::new("the file holds no automaton"));
    }
    let names = || letters.iter().flatten().copied();
    if let Some(zero) = names().find(|&name| name == "0")
        && names().all(is_integer)
        && empty.is_empty()
    {
        reading.warn(zero, ZERO);
    }
    draft.states = states.into_iter().map(str::to_owned).collect();
    draft.initial.push((0, Scalar::ONE));
    draft.terminal.extend(terminal);
    empty_word::remove(&mut draft, empty, reading.budget)?;
    let letter =
        |tracks: Vec<&str>| Letter::from_tracks(tracks.into_iter().map(Into::into).collect());
    let mut signature = Signature {
        alphabet: letters.into_iter().map(letter).collect(),
        ..Signature::default()
    };
    remark::read(reading, &mut signature)?;
    draft.finish(signature)
}

const SHAPE: &str = "expected `state [weight]`, or `source target input [output] [weight]` with an output on every such line or on none";
const ONE_SIDED: &str = "this reads the empty word on one side only, so it is no letter";
const ZERO: &str = "0 is read as a letter. Without a symbol table OpenFst means the empty word by it: if so, write `<eps>`";

fn weight(reading: &Reading, written: &str) -> Result<Scalar, ReadError> {
    if written
        .trim_start_matches('-')
        .eq_ignore_ascii_case("infinity")
    {
        let message = "this weight is tropical or logarithmic, and those are not read";
        return Err(reading.error(written, message));
    }
    number::rational(written).map_err(|message| reading.error(written, message))
}

/// Tells an acceptor's weight from a transducer's output, which are both in the fourth column.
fn labels(reading: &mut Reading) -> Result<Labels, ReadError> {
    let text = reading.text;
    let arcs = || lines(text).filter(|(_, fields)| fields.len() > 2);
    let columns = || arcs().filter_map(|(_, fields)| Some((fields[2], *fields.get(3)?)));
    let two = match columns().all(|(input, output)| input == output) {
        true => Labels::TwoEqual,
        false => Labels::Pairs,
    };
    if arcs().any(|(_, fields)| fields.len() >= 5) {
        return Ok(two);
    }
    if arcs().any(|(_, fields)| fields.len() == 3) {
        return Ok(Labels::One);
    }
    let is_number = |field: &str| field == "Infinity" || number::rational(field).is_ok();
    if columns().any(|(_, fourth)| !is_number(fourth)) {
        return Ok(two);
    }
    let all_integers = columns().all(|(input, fourth)| is_integer(input) && is_integer(fourth));
    match columns().next() {
        Some((_, fourth)) if all_integers && two == Labels::TwoEqual => {
            let message = "this column repeats the input, so it is read as an output and not as a weight";
            reading.warn(fourth, message);
            Ok(two)
        }
        Some((_, fourth)) if all_integers => Err(reading.error(
            fourth,
            "this column could hold outputs or weights: write one weight as a decimal, such as `2.0`, or add a fifth column",
        )),
        _ => Ok(Labels::One),
    }
}
