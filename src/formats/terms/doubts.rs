//! Signs that the terms which were read are not those that their author has.

use super::cells::{SEPARATORS, code, is_numeric};

/// A slice of the text, and what may be wrong there.
pub type Doubt<'a> = (&'a str, &'static str);

/// A row of empty cells before the last term of a list. `lines` has no title.
pub fn empty_row(lines: &str) -> Option<Doubt<'_>> {
    let is_filler = |c: char| SEPARATORS.contains(&c) || c == '"' || c.is_whitespace();
    let terms = &lines[..lines.rfind(|c: char| c.is_ascii_digit())?];
    let whole = terms
        .split_inclusive('\n')
        .filter(|line| line.ends_with('\n'));
    let mut rows = whole.map(|line| code(line).trim());
    let row = rows.find(|row| !row.is_empty() && row.chars().all(is_filler))?;
    Some((
        row,
        "this empty row is passed over: if it stands for a missing term, all later terms come one place too early",
    ))
}

/// The range in `a[1..63] = [`, where `before` is the text before a list.
pub fn range(before: &str) -> Option<Doubt<'_>> {
    let line = before.rsplit('\n').next()?;
    let has_range = line.split("..").skip(1).any(is_numeric);
    has_range.then_some((
        line,
        "this range is not read: if the list does not start at n = 0, say so with `--offset`",
    ))
}

/// A number that a spreadsheet may have rounded, as in `1.2E+11`, or grouped, as in `1.000`.
pub fn altered<'a>(terms: &[&'a str]) -> Option<Doubt<'a>> {
    let decimals = || {
        terms
            .iter()
            .filter_map(|term| Some((*term, term.split_once('.')?.1)))
    };
    if let Some((term, _)) =
        decimals().find(|(_, after)| after.contains("E+") || after.contains("e+"))
    {
        return Some((
            term,
            "this is read as an exact number, but it looks rounded",
        ));
    }
    let (first, _) = decimals().next()?;
    let is_grouped =
        decimals().all(|(_, after)| after.len() == 3) && decimals().count() < terms.len();
    is_grouped.then_some((
        first,
        "this point is read as a decimal point: if it groups thousands, remove it",
    ))
}
