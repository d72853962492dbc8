//! The rules of a sequence as text: a `sequence` block, or LaTeX.

use crate::algebra::{Scalar, SumStyle, show_sum, show_sum_in};
use crate::formats::latex::{math, number, symbol_or_text};
use crate::sequences::{Part, Progression, Recurrences, Rule};
use crate::syntax::{show_name, show_series};

/// `n`, unless the sequence or the generator of its field has that name.
fn variable(name: &str, recurrences: &Recurrences) -> &'static str {
    let generator = recurrences.field.as_ref().map(|field| field.name());
    let is_free = |variable: &&str| *variable != name && Some(*variable) != generator;
    ["n", "m"].into_iter().find(is_free).unwrap_or("j")
}

/// The right side of a rule, where `term` writes a term of the sequence.
fn right_side<'a>(
    rule: &'a Rule,
    variable: &'a str,
    term: impl Fn(Progression) -> String,
) -> impl Iterator<Item = (&'a Scalar, Option<String>)> {
    rule.right.iter().map(move |(factor, part)| match *part {
        Part::Term(progression) => (factor, Some(term(progression))),
        Part::Variable => (factor, Some(variable.into())),
        Part::One => (factor, None),
    })
}

pub(super) fn block(name: &str, recurrences: &Recurrences) -> String {
    let (series, n) = (show_series(name), variable(name, recurrences));
    let mut lines = Vec::from_iter(
        recurrences
            .field
            .iter()
            .map(|field| format!("field {field}")),
    );
    let system = recurrences.numeration.to_string();
    lines.push(format!("numeration {}", show_name(&system)));
    for (index, value) in &recurrences.values {
        lines.push(format!("{series}[{index}] = {value}"));
    }
    let term = |index: Progression| format!("{series}[{}]", index.show(n));
    for rule in &recurrences.rules {
        let (left, right) = (term(rule.left), show_sum(right_side(rule, n, term)));
        lines.push(match rule.from {
            0 => format!("{left} = {right}"),
            from => format!("{left} = {right} for {n} >= {from}"),
        });
    }
    format!(
        "sequence {} {{\n  {}\n}}\n",
        show_name(name),
        lines.join("\n  ")
    )
}

/// A space ends a command such as `\alpha`, which would otherwise run into the name after it.
fn coefficient(plain: &str) -> String {
    let text = math(plain);
    match text.trim_end_matches(char::is_alphabetic).ends_with('\\') {
        true => text + " ",
        false => text,
    }
}

/// An `align*` environment, for a document that loads amsmath.
pub(super) fn latex(name: &str, recurrences: &Recurrences) -> String {
    let (series, n) = (symbol_or_text(name), variable(name, recurrences));
    let mut lines = Vec::new();
    for (index, value) in &recurrences.values {
        lines.push(format!("{series}({index}) &= {}", number(value)));
    }
    let term = |index: Progression| format!("{series}({})", index.show(n).replace('*', ""));
    let style = SumStyle {
        number: coefficient,
        times: "",
    };
    for rule in &recurrences.rules {
        let (left, right) = (
            term(rule.left),
            show_sum_in(style, right_side(rule, n, term)),
        );
        lines.push(match rule.from {
            0 => format!("{left} &= {right}"),
            from => format!("{left} &= {right} \\quad ({n} \\geq {from})"),
        });
    }
    let field = recurrences.field.as_ref();
    format!(
        "% Numeration: {}\n{}\\begin{{align*}}\n  {}\n\\end{{align*}}\n",
        recurrences.numeration,
        field.map_or_else(String::new, |field| format!("% Field: {field}\n")),
        lines.join(" \\\\\n  ")
    )
}
