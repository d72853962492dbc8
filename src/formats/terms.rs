//! The first terms of a sequence: a list from n = 0, or the lines `n value` of an OEIS b-file.

use super::draft::Tally;
use super::{ReadError, Warning, number, signs};
use crate::algebra::Scalar;
use crate::budget::Budget;

/// A hundred times what the OEIS asks of a b-file.
const MAX_TERMS: usize = 1_000_000;

/// The values of a sequence at `first`, `first + 1`, and so on.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Terms {
    pub first: u64,
    pub values: Vec<Scalar>,
    pub warnings: Vec<Warning>,
}

/// Reads exact numbers. Two or more lines that each hold two are indices and values.
pub fn read_terms(text: &str, budget: &Budget) -> Result<Terms, ReadError> {
    let text = &*signs::plain(text);
    let lines = text.lines().map(code).filter(|line| !line.is_empty());
    let lines: Vec<&str> = lines.take(MAX_TERMS + 1).collect();
    let is_pair = |line: &&str| fields(line).count() == 2 && !line.ends_with(',');
    let mut terms = Terms {
        first: 0,
        values: Vec::new(),
        warnings: Vec::new(),
    };
    let tally = Tally::default();
    let mut push = |field: &str| {
        budget.check()?;
        if terms.values.len() == MAX_TERMS {
            let message = format!("this is past the limit of {MAX_TERMS} terms");
            return Err(ReadError::on(text, field, message));
        }
        let value = number::rational(field).map_err(|cause| ReadError::on(text, field, cause))?;
        tally.add(&value)?;
        terms.values.push(value);
        Ok(())
    };
    if lines.len() >= 2 && lines[..2].iter().all(is_pair) {
        let first = first_index(text, &lines)?;
        let negative = usize::try_from(-first.min(0)).unwrap_or(usize::MAX);
        for line in lines.iter().skip(negative) {
            fields(line).skip(1).try_for_each(&mut push)?;
        }
        terms.first = first.max(0) as u64;
        if negative > 0 {
            let message = "a sequence starts at n = 0, so the terms before it are left out";
            terms.warnings.push(Warning::on(text, lines[0], message));
        }
    } else {
        for line in &lines {
            check_separators(text, line)?;
            fields(line).try_for_each(&mut push)?;
        }
    }
    if terms.values.is_empty() {
        return Err(ReadError::new("the file holds no terms"));
    }
    Ok(terms)
}

/// A line without its comment, and without the brackets and dots that a list may have.
fn code(line: &str) -> &str {
    let line = line.split('#').next().unwrap_or_default().trim();
    let line = line.trim_start_matches(['[', '(', '{']);
    let line = line.trim_end_matches([']', ')', '}', ';']).trim_end();
    line.trim_end_matches("...").trim_end_matches('…').trim()
}

fn fields(line: &str) -> impl Iterator<Item = &str> {
    let parts = line.split(|c: char| c.is_whitespace() || c == ',' || c == ';');
    parts.filter(|part| !part.is_empty())
}

/// Refuses a gap, which would shift every later term, and a number such as `1,024` among `1, 2`.
fn check_separators(text: &str, line: &str) -> Result<(), ReadError> {
    let mut parts = line.trim_end_matches(',').split(',');
    if line.contains(',') && parts.any(|part| part.trim().is_empty()) {
        return Err(ReadError::on(text, line, "a term is missing at a comma"));
    }
    let is_grouped = |word: &&str| {
        let mut groups = word
            .trim_end_matches([',', ';'])
            .split(',')
            .skip(1)
            .peekable();
        groups.peek().is_some() && groups.all(|group| group.len() == 3)
    };
    match line.split_whitespace().skip(1).find(is_grouped) {
        None => Ok(()),
        Some(word) => Err(ReadError::on(
            text,
            word,
            "this could be one term or several: write a number without commas, and a blank after each comma",
        )),
    }
}

/// The first index of a b-file, once each line is known to have the next one and a value.
fn first_index(text: &str, lines: &[&str]) -> Result<i128, ReadError> {
    let mut first = None;
    for (line, offset) in lines.iter().zip(0..) {
        let parts: Vec<&str> = fields(line).take(3).collect();
        let [written, _] = parts[..] else {
            let message = "expected an index and a value, as on the first line";
            return Err(ReadError::on(text, line, message));
        };
        let index = number::integer(written).map(i128::from);
        let index = index.ok_or_else(|| ReadError::on(text, written, "expected an index"))?;
        let expected = *first.get_or_insert(index) + offset;
        if index != expected {
            let message = format!(
                "expected the index {expected}: lines of two numbers are read as `n value`, with no gap"
            );
            return Err(ReadError::on(text, written, message));
        }
    }
    Ok(first.unwrap_or(0))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn read(text: &str) -> String {
        match read_terms(text, &Budget::unlimited()) {
            Ok(terms) => {
                let values: Vec<String> = terms.values.iter().map(Scalar::to_string).collect();
                let warnings = "!".repeat(terms.warnings.len());
                format!("{}: {}{warnings}", terms.first, values.join(" "))
            }
            Err(error) => error.to_string(),
        }
    }

    #[test]
    fn a_list_starts_at_zero_however_it_is_typed() {
        for text in [
            "1, -2, 1/2, 7",
            "[1,−2,0.5,7, ...]",
            "# terms\n1\n-2\n\n1/2\n7\n",
            "1 -2 1/2 7",
            "{1, -2,\r\n 1/2, 7, …}",
            "1;-2;.5;7",
        ] {
            assert_eq!(read(text), "0: 1 -2 1/2 7", "{text}");
        }
    }

    #[test]
    fn a_b_file_starts_anywhere() {
        let large = "123456789012345678901234567890";
        assert_eq!(
            read(&format!("# A000000\n5 1\n6 {large}\n")),
            format!("5: 1 {large}")
        );
        assert_eq!(read("0,3\n1,4"), "0: 3 4");
        assert_eq!(read("-2 9\n-1 8\n0 7\n1 6"), "0: 7 6!");
    }

    #[test]
    fn what_would_shift_the_terms_is_refused() {
        for (text, cause) in [
            ("0 1\n1 1\n3 2", "line 3, column 1: expected the index 2"),
            ("0 1\n1 1\n2", "line 3, column 1: expected an index and"),
            ("1, , 2", "missing"),
            ("256, 512, 1,024", "column 11: this could be one term"),
            ("1, 2, x", "column 7: `x` is not an exact number"),
            ("# nothing", "no terms"),
        ] {
            assert!(read(text).contains(cause), "{}", read(text));
        }
    }
}
