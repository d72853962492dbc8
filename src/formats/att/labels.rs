//! Which columns of AT&T text hold labels, and what the special ones mean.

use super::is_integer;
use super::lines::{is_weight, lines};
use crate::formats::ReadError;
use crate::formats::reading::Reading;

/// The empty word in OpenFst's and Kaldi's symbol tables, in foma and HFST, and in lttoolbox.
pub const EMPTY: [&str; 5] = ["<eps>", "<epsilon>", "@0@", "@_EPSILON_SYMBOL_@", "ε"];
/// HFST's spelling of characters that would separate fields.
const ESCAPES: [(&str, &str); 3] = [("@_SPACE_@", " "), ("@_TAB_@", "\t"), ("@_COLON_@", ":")];
/// Each matches many symbols, in foma, HFST or lttoolbox.
const WILDCARDS: [&str; 5] = [
    "@_IDENTITY_SYMBOL_@",
    "@_UNKNOWN_SYMBOL_@",
    "@_DEFAULT_SYMBOL_@",
    "<ANY_CHAR>",
    "<ANY_TAG>",
];

/// The number of label columns, and whether a letter needs both.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Labels {
    One,
    TwoEqual,
    Pairs,
}

/// Tells an acceptor's weight from a transducer's output, which are both in the fourth column.
pub fn columns(reading: &mut Reading, text: &str) -> Result<Labels, ReadError> {
    let (mut has_three, mut has_five, mut first) = (false, false, None);
    let (mut equal, mut whole, mut whole_inputs) = (true, true, true);
    // `majority` is how many more fields of the fourth column are numbers than are not. `odd_one`
    // is the first that is not.
    let (mut majority, mut odd_one) = (0_isize, None);
    for line in lines(text) {
        reading.budget.check()?;
        has_three |= line.fields.len() == 3;
        has_five |= line.fields.len() >= 5;
        if let [_, _, input, fourth, ..] = line.fields[..] {
            first.get_or_insert(fourth);
            equal &= input == fourth || EMPTY.contains(&input) && EMPTY.contains(&fourth);
            if is_weight(fourth) {
                majority += 1;
            } else {
                majority -= 1;
                odd_one.get_or_insert(fourth);
            }
            whole &= is_integer(fourth);
            whole_inputs &= is_integer(input);
        }
    }
    let two = if equal {
        Labels::TwoEqual
    } else {
        Labels::Pairs
    };
    let (labels, doubt) = match () {
        () if has_five => (two, None),
        () if has_three => (Labels::One, None),
        () if odd_one.is_some() => {
            if let Some(location) = odd_one.filter(|_| majority >= 0 && !equal) {
                reading.warn(location, NO_NUMBER);
            }
            (two, None)
        }
        () if !whole => (Labels::One, None),
        () if equal => (two, Some(REPEATS.to_owned())),
        () if whole_inputs => {
            let message = format!("this column could hold outputs or weights: {SETTLE}");
            return Err(reading.error(first.unwrap_or(text), message));
        }
        () => {
            let message = "this column is read as weights, but it could hold outputs";
            (Labels::One, Some(format!("{message}: {SETTLE}")))
        }
    };
    if let Some((location, message)) = first.zip(doubt) {
        reading.warn(location, message);
    }
    Ok(labels)
}

const REPEATS: &str =
    "this column repeats the input, so it is read as an output and not as a weight";
const NO_NUMBER: &str =
    "this is no number, so its whole column is read as outputs and not as weights";
const SETTLE: &str = "write one weight as a decimal, such as `2.0`, or add a fifth column";

/// The name of the letter that a label spells.
pub fn name(label: &str) -> String {
    let unescape = |name: String, (escape, character): &(&str, &str)| match name.contains(escape) {
        true => name.replace(escape, character),
        false => name,
    };
    ESCAPES.iter().fold(label.to_owned(), unescape)
}

/// Refuses, or warns of, the labels that the program which wrote them does not mean as letters.
pub fn check(reading: &mut Reading, labels: &[&str], names_empty: bool) -> Result<(), ReadError> {
    if let Some(flag) = labels.iter().find(|label| is_flag(label)) {
        let message = "this flag diacritic is a condition on paths and no letter: remove the flags first, as with foma's `eliminate flags`";
        return Err(reading.error(flag, message));
    }
    if let Some(wildcard) = labels.iter().find(|label| WILDCARDS.contains(label)) {
        let message = "this label matches many symbols, and is read as one letter with this name";
        reading.warn(wildcard, message);
    }
    if let Some(zero) = labels.iter().find(|&&label| label == "0")
        && labels.iter().all(|label| is_integer(label))
        && !names_empty
    {
        let message = "0 is read as a letter. Without a symbol table OpenFst means the empty word by it: if so, write `<eps>`";
        reading.warn(zero, message);
    }
    Ok(())
}

/// Such as `@U.CASE.NOM@` in foma and HFST, or `[[$case=nom]]` in pyfoma.
fn is_flag(label: &str) -> bool {
    let is_foma =
        matches!(label.as_bytes(), [b'@', kind, b'.', _, .., b'@'] if b"PNRDCUE".contains(kind));
    is_foma || label.starts_with("[[$") && label.ends_with("]]")
}
