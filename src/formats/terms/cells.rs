//! Cuts the text of terms into cells, each with the punctuation that stands before it.

use crate::budget::Budget;
use crate::formats::ReadError;
use crate::formats::limits::TERM_CELLS;

/// Two of these in a row leave a cell empty, which two blanks do not.
pub const SEPARATORS: [char; 3] = [',', ';', '|'];
/// What stands between an index and its term, as in `{0: 1}` or `a(0) = 1`.
const LINKS: [&str; 5] = [":=", "=>", "->", "=", ":"];
const ELLIPSES: [&str; 2] = ["...", "…"];

#[derive(Clone, Copy, Default)]
pub struct Gap {
    pub new_line: bool,
    /// The line before ends in a comma.
    pub after_comma: bool,
    /// The separators since the last cell or the start of the line.
    pub separators: u8,
    pub comma: bool,
    pub blank: bool,
    pub link: bool,
    pub opens: bool,
    pub closes: bool,
    /// It lies inside brackets.
    pub enclosed: bool,
}

#[derive(Clone, Copy)]
pub struct Cell<'a> {
    /// Without its quotes.
    pub text: &'a str,
    pub gap: Gap,
}

/// Whether `text` starts as a number does.
pub fn is_numeric(text: &str) -> bool {
    let unsigned = text.trim_start_matches(['-', '+', '.']);
    unsigned.starts_with(|c: char| c.is_ascii_digit())
}

/// A line without its comment. A spreadsheet's `#N/A` or `#DIV/0!` is not a comment.
pub fn code(line: &str) -> &str {
    // The links that follow the terms on a page of the OEIS.
    let line = line
        .split_once("(list; graph")
        .map_or(line, |parts| parts.0);
    let Some((before, comment)) = line.split_once('#') else {
        return line;
    };
    let word = comment.split([' ', '\t', '\r', '\n', ',', ';', '"']).next();
    let is_fault = |word: &str| {
        word == "N/A" || word.ends_with(['!', '?']) && word.len() > 3 && word == word.to_uppercase()
    };
    if word.is_some_and(is_fault) {
        line
    } else {
        before
    }
}

/// A line such as `|---|---|` under the names of columns, or the fence of a block in Markdown.
pub fn is_rule(line: &str) -> bool {
    let is_part = |c: char| "-=+:|".contains(c) || c.is_whitespace();
    let is_drawn = line.contains("--") || line.contains("==");
    is_drawn && line.chars().all(is_part) || line.starts_with("```")
}

/// The cells of `body`, a part of `text`, and the gap after the last.
pub fn read<'a>(
    text: &str,
    body: &'a str,
    budget: &Budget,
) -> Result<(Vec<Cell<'a>>, Gap), ReadError> {
    let (mut cells, mut gap, mut depth) = (Vec::new(), Gap::default(), 0_usize);
    let mut omission = None;
    for line in body.lines().map(code).filter(|line| !is_rule(line)) {
        let (mut rest, before) = (line, cells.len());
        while let Some(first) = rest.chars().next() {
            budget.check()?;
            let starts =
                |signs: &[&'static str]| signs.iter().copied().find(|sign| rest.starts_with(sign));
            let mut length = first.len_utf8();
            // Maple and Mathematica wrap a line with a backslash.
            if first.is_whitespace() || rest.trim_end() == "\\" {
                gap.blank = true;
            } else if SEPARATORS.contains(&first) {
                gap.separators = gap.separators.saturating_add(1);
                gap.comma |= first == ',';
            } else if "[({".contains(first) {
                (gap.opens, gap.separators, depth) = (true, 0, depth + 1);
            } else if "])}".contains(first) {
                (gap.closes, depth) = (true, depth.saturating_sub(1));
            } else if let Some(link) = starts(&LINKS) {
                (gap.link, length) = (true, link.len());
            } else if let Some(dots) = starts(&ELLIPSES) {
                length = dots.len();
                // MATLAB continues a line with dots.
                if cells.len() == before || !rest[length..].trim().is_empty() {
                    omission = Some(&rest[..length]);
                }
                gap.comma = true;
            } else {
                let cell;
                (cell, length) = cut(rest);
                if !cell.is_empty() {
                    if let Some(dots) = omission {
                        return Err(ReadError::on(text, dots, "terms are left out here"));
                    }
                    if cells.len() == TERM_CELLS {
                        let message = format!("this is past the limit of {TERM_CELLS} cells");
                        return Err(ReadError::on(text, cell, message));
                    }
                    gap.enclosed = depth > 0;
                    let gap = std::mem::take(&mut gap);
                    cells.push(Cell { text: cell, gap });
                }
            }
            rest = &rest[length..];
        }
        gap.after_comma |= gap.comma && cells.len() > before;
        (gap.new_line, gap.separators, gap.comma) = (true, 0, false);
    }
    Ok((cells, gap))
}

/// The cell at the start of `rest`, and the bytes that it takes with its quotes.
fn cut(rest: &str) -> (&str, usize) {
    for quote in ['"', '\''] {
        if let Some((inside, _)) = rest
            .strip_prefix(quote)
            .and_then(|rest| rest.split_once(quote))
        {
            return (inside.trim(), inside.len() + 2);
        }
    }
    let ends = |&(at, c): &(usize, char)| {
        let is_sign = |sign: &&str| rest[at..].starts_with(sign);
        !c.is_ascii_digit()
            && (c.is_whitespace()
                || SEPARATORS.contains(&c)
                || "[({})]".contains(c)
                || LINKS.iter().chain(&ELLIPSES).any(is_sign))
    };
    let length = rest
        .char_indices()
        .skip(1)
        .find(ends)
        .map_or(rest.len(), |(at, _)| at);
    // A label such as `a(n)` is one cell.
    let mut arguments = ["(n)", "[n]"].into_iter();
    let argument = arguments.find(|argument| rest[length..].starts_with(argument));
    let length = length + argument.map_or(0, str::len);
    (&rest[..length], length)
}
