//! The rules of a sequence as text: a `sequence` block, or LaTeX.

use std::fmt::Write;

use crate::algebra::Scalar;
use crate::formats::latex::{number, symbol_or_text};
use crate::sequences::{Part, Progression, Recurrences};
use crate::syntax::{show_name, show_series};

pub(super) fn block(name: &str, rules: &Recurrences) -> String {
    let mut text = format!(
        "sequence {} {{\n  numeration {}\n",
        show_name(name),
        show_name(&rules.numeration.to_string())
    );
    for line in rules.lines(&show_series(name)) {
        text.extend(["  ", &line, "\n"]);
    }
    text + "}\n"
}

/// An `align*` environment, for a document that loads amsmath.
pub(super) fn latex(name: &str, recurrences: &Recurrences) -> String {
    let name = symbol_or_text(name);
    let values = recurrences.values.iter();
    let mut lines: Vec<String> = values
        .map(|(index, value)| format!("{name}({index}) &= {}", number(value)))
        .collect();
    for rule in &recurrences.rules {
        let term = |progression: &Progression| {
            format!("{name}({})", progression.to_string().replace('*', ""))
        };
        let parts = rule.right.iter().map(|(factor, part)| match part {
            Part::Term(progression) => (factor, term(progression)),
            Part::Variable => (factor, "n".into()),
            Part::One => (factor, String::new()),
        });
        let mut line = format!("{} &= {}", term(&rule.left), sum(parts));
        if rule.from > 0 {
            let _ = write!(line, " \\quad (n \\geq {})", rule.from);
        }
        lines.push(line);
    }
    format!(
        "% Numeration: {}\n\\begin{{align*}}\n  {}\n\\end{{align*}}\n",
        recurrences.numeration,
        lines.join(" \\\\\n  ")
    )
}

fn sum<'a>(parts: impl Iterator<Item = (&'a Scalar, String)>) -> String {
    let mut text = String::new();
    for (factor, part) in parts {
        let size = if factor.is_negative() {
            -factor
        } else {
            factor.clone()
        };
        text += match (factor.is_negative(), text.is_empty()) {
            (true, true) => "-",
            (true, false) => " - ",
            (false, true) => "",
            (false, false) => " + ",
        };
        if !size.is_one() || part.is_empty() {
            text += &number(&size);
        }
        text += &part;
    }
    if text.is_empty() { "0".into() } else { text }
}
