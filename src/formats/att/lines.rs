//! The lines of AT&T text, and their fields. Programs put tabs between fields, and people blanks.

use std::borrow::Cow;

use crate::formats::reading::Reading;
use crate::formats::{ReadError, number, signs};

/// HFST and lttoolbox print this line between two automata.
const SEPARATOR: &str = "--";
/// A sixth field is enough to refuse a line.
const FIELDS_READ: usize = 6;

pub struct AttLine<'a> {
    pub text: &'a str,
    pub fields: Vec<&'a str>,
}

impl AttLine<'_> {
    pub fn is_arc(&self) -> bool {
        self.fields.len() > 2
    }
}

/// Replaces pasted signs, unless the text has tabs. Then a program wrote it, and `’` and `'` may be
/// two different letters.
pub fn prepare(text: &str) -> Cow<'_, str> {
    if text.is_ascii() || !text.contains('\t') {
        return signs::plain(text);
    }
    let text = text.replace("\r\n", "\n").replace('\r', "\n");
    Cow::Owned(text.replace(['\u{FEFF}', '\u{1A}'], ""))
}

/// The lines that are neither empty nor comments. A label may start with `#`.
pub fn lines(text: &str) -> impl Iterator<Item = AttLine<'_>> {
    let is_code = |line: &&str| line.trim_start().starts_with(|first| first != '#');
    text.lines().filter(is_code).map(|text| AttLine {
        text,
        fields: fields(text),
    })
}

/// The first line that belongs to an automaton.
pub fn first(text: &str) -> Option<AttLine<'_>> {
    lines(text).find(|line| line.fields != [SEPARATOR])
}

fn fields(line: &str) -> Vec<&str> {
    let words: Vec<&str> = line.split_whitespace().take(FIELDS_READ).collect();
    let (mut tabbed, mut has_blank_label) = (Vec::new(), false);
    for field in line.split('\t') {
        let is_label = matches!(tabbed.len(), 2 | 3);
        match field.trim() {
            _ if tabbed.len() == FIELDS_READ => break,
            "" if is_label && field.chars().count() == 1 => {
                has_blank_label = true;
                tabbed.push(field);
            }
            "" => {}
            trimmed if !is_label && trimmed.contains(char::is_whitespace) => return words,
            trimmed => tabbed.push(trimmed),
        }
    }
    // A blank inside a label separates, unless the line would then make no sense.
    let is_too_long = words.len() > 5 || words.get(4).is_some_and(|last| !is_weight(last));
    if has_blank_label || is_too_long && tabbed.len() >= 4 {
        tabbed
    } else {
        words
    }
}

/// Whether a field is meant as a weight, even one that cannot be read.
pub fn is_weight(field: &str) -> bool {
    let pointed = signs::plain(field).replacen(',', ".", 1);
    is_infinite(field) || field == "BadNumber" || number::rational(&pointed).is_ok()
}

pub fn is_infinite(field: &str) -> bool {
    let magnitude = field.trim_start_matches('-');
    magnitude.eq_ignore_ascii_case("infinity") || magnitude == "inf"
}

/// The text of the only automaton in the file, or of the one whose number the user gave.
pub fn automaton<'a>(reading: &Reading<'a>) -> Result<&'a str, ReadError> {
    let (text, mut parts) = (reading.text, Vec::new());
    let (mut start, mut end) = (0, 0);
    for line in text.split_inclusive('\n') {
        reading.budget.check()?;
        if line.trim() == SEPARATOR {
            parts.extend(lines(&text[start..end]).next().map(|_| &text[start..end]));
            start = end + line.len();
        }
        end += line.len();
    }
    parts.extend(lines(&text[start..]).next().map(|_| &text[start..]));
    let number = reading.options.variable.and_then(|name| name.parse().ok());
    let chosen = number.and_then(|number: usize| parts.get(number.checked_sub(1)?));
    match (&parts[..], chosen) {
        ([], _) => Err(ReadError::new("the file holds no automaton")),
        ([part], _) | (_, Some(part)) => Ok(part),
        ([_, second, ..], None) => Err(reading.error(
            second,
            format!(
                "a second automaton starts here, after `{SEPARATOR}`: pick one of the {} by its number, as in `--name 1`",
                parts.len()
            ),
        )),
    }
}
