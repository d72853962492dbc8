//! What stands before the first term: titles, the names of columns, and the `a =` of a list.

use super::cells::{SEPARATORS, code, is_numeric, is_rule};
use crate::budget::{Budget, Stop};

/// Calls that make a list of their arguments, in Python, Sage, Maple and R.
const WRAPPERS: [&str; 8] = [
    "array", "vector", "list", "tuple", "matrix", "seq", "c", "table",
];
/// What programs print for a term that is no number, and letters that are typed for digits. Taken
/// for a title, any of them would shift the other terms.
const NO_TITLES: &str = "na n/a nan none null undefined inf infinity indeterminate complexinfinity \
                         oo zoo fail error true false o l";

/// The lines of words at the start of `text`, and the text from the first term on.
pub fn split<'a>(text: &'a str, budget: &Budget) -> Result<(Vec<&'a str>, &'a str), Stop> {
    let (mut headings, mut start) = (Vec::new(), 0);
    for whole in text.split_inclusive('\n') {
        budget.check()?;
        let line = code(whole);
        if let Some(list) = assigned_list(line) {
            start += line.len() - list.len();
            break;
        }
        if is_heading(line) {
            headings.push(line.trim());
        } else if words(line).next().is_some() && !is_rule(line) {
            break;
        }
        start += whole.len();
    }
    Ok((headings, &text[start..]))
}

fn words(line: &str) -> impl Iterator<Item = &str> {
    let parts = line.split(|c: char| c.is_whitespace() || SEPARATORS.contains(&c));
    let bare = parts.map(|part| part.trim_matches(['"', '\'']));
    bare.filter(|part| !part.is_empty())
}

/// The end of a line such as `a = [0, 1,`, `a := vector([0, 1])` or `A000120: 0, 1, 1`.
fn assigned_list(line: &str) -> Option<&str> {
    let value = match line.find(['=', ':', '<']) {
        Some(at)
            if line
                .trim_start()
                .starts_with(|c: char| c.is_alphabetic() || c == '%') =>
        {
            let signs = [":=", "<-", "=", ":"];
            let value = signs
                .iter()
                .find_map(|sign| line[at..].strip_prefix(sign))?;
            // `a(0) = 1` gives one term, and not the list.
            if line[..at].split(['(', '[']).skip(1).any(is_numeric) && is_numeric(value.trim()) {
                return Some(line);
            }
            value
        }
        _ => line,
    };
    let Some(open) = value.find(['[', '(', '{']) else {
        let is_list = words(value).count() > 2 && words(value).take(3).all(is_numeric);
        return is_list.then_some(value);
    };
    let function = value[..open].trim().rsplit('.').next().unwrap_or_default();
    let is_wrapper = WRAPPERS
        .iter()
        .any(|name| name.eq_ignore_ascii_case(function));
    let inside =
        value[open..].trim_start_matches(|c: char| "[({\"'".contains(c) || c.is_whitespace());
    let holds_terms = inside.is_empty() || is_numeric(inside);
    ((value[..open].trim().is_empty() || is_wrapper) && holds_terms).then(|| &value[open..])
}

/// Whether a line is mostly words. A line of terms with a slip in it is not.
fn is_heading(line: &str) -> bool {
    let Some(first) = words(line).next() else {
        return false;
    };
    let is_word = |word: &&str| word.contains(char::is_alphabetic) && !is_numeric(word);
    let count = words(line).filter(is_word).count();
    let numbers = words(line).filter(|word| is_numeric(word)).count();
    let is_missing =
        is_failed_term(first) && words(line).all(|word| is_failed_term(word) || is_numeric(word));
    match is_numeric(first) {
        true => count > numbers && !line.contains(SEPARATORS),
        false => count >= numbers.max(1) && !is_missing && !first.starts_with('#'),
    }
}

/// Such as `nan`, `+oo` or `sqrt(2)`.
fn is_failed_term(word: &str) -> bool {
    let unsigned = word.trim_start_matches(['+', '-']);
    let mut listed = NO_TITLES.split(' ');
    listed.any(|mark| mark.eq_ignore_ascii_case(unsigned))
        || unsigned
            .split_once('(')
            .is_some_and(|call| is_numeric(call.1))
}

/// Whether the first column is called n.
pub fn starts_with_n(line: &str) -> bool {
    words(line).next() == Some("n")
}

/// The first number in a heading, even inside a command such as `seq(a(n),n=1..63)`.
pub fn number(line: &str) -> Option<&str> {
    let mut tokens = line.split(|c: char| !c.is_alphanumeric() && c != '_');
    tokens.find(|token| is_numeric(token))
}

/// The names in a heading, if it has one for each of `width` columns.
pub fn names(line: &str, width: usize) -> Option<Vec<&str>> {
    let splits: [fn(char) -> bool; 3] = [
        |c| SEPARATORS.contains(&c),
        |c| c == '\t',
        char::is_whitespace,
    ];
    splits.into_iter().find_map(|separates| {
        let mut quoted = false;
        let parts = line.split(|c: char| {
            quoted ^= c == '"';
            !quoted && separates(c)
        });
        let parts = parts.map(|part| part.trim().trim_matches(['"', '\'']));
        let mut names: Vec<&str> = parts.filter(|name| !name.is_empty()).collect();
        // pandas and R give the numbers of the rows an empty name.
        if names.len() + 1 == width && line.trim_start_matches('"').starts_with(SEPARATORS) {
            names.insert(0, &line[..0]);
        }
        (names.len() == width).then_some(names)
    })
}
