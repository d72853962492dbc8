//! Linear combinations as a person would write them.

use super::Scalar;

/// How a sum's coefficients are written.
#[derive(Clone, Copy)]
pub struct SumStyle {
    /// From a number's plain text to its text in this style.
    pub number: fn(&str) -> String,
    /// What stands between a coefficient and what it multiplies.
    pub times: &'static str,
}

/// Such as `2*X - Y + 1`. Each term is a non-zero coefficient and what it multiplies, or nothing for a constant.
pub fn show_sum<'a>(terms: impl Iterator<Item = (&'a Scalar, Option<impl AsRef<str>>)>) -> String {
    let (number, times) = (str::to_owned, "*");
    show_sum_in(SumStyle { number, times }, terms)
}

pub fn show_sum_in<'a>(
    SumStyle { number, times }: SumStyle,
    terms: impl Iterator<Item = (&'a Scalar, Option<impl AsRef<str>>)>,
) -> String {
    let mut text = String::new();
    for (coefficient, name) in terms {
        let compound = coefficient.terms().nth(1).is_some();
        let name = name.as_ref().map(AsRef::as_ref);
        // A compound constant needs no parentheses, and its sign is that of its first term alone.
        let size = match coefficient.is_negative() {
            true if compound && name.is_none() => coefficient.to_string().split_off("-".len()),
            true => (-coefficient).to_string(),
            false => coefficient.to_string(),
        };
        text += match (text.is_empty(), coefficient.is_negative()) {
            (true, false) => "",
            (true, true) => "-",
            (false, false) => " + ",
            (false, true) => " - ",
        };
        match name {
            None => text += &number(&size),
            Some(name) if size == "1" => text += name,
            Some(name) if compound => text.extend(["(", &number(&size), ")", times, name]),
            Some(name) => text.extend([&number(&size), times, name]),
        }
    }
    if text.is_empty() { "0".into() } else { text }
}

/// Such as `x^2`. The power 0 is no factor at all.
pub fn show_power(base: &str, exponent: usize) -> Option<String> {
    match exponent {
        0 => None,
        1 => Some(base.into()),
        _ => Some(format!("{base}^{exponent}")),
    }
}

/// Such as `x^2 - 2`, from the coefficients that start with the constant.
pub fn show_polynomial(coefficients: &[Scalar], variable: &str) -> String {
    let terms = coefficients.iter().enumerate().rev();
    let terms = terms.filter(|term| !term.1.is_zero());
    show_sum(terms.map(|(power, x)| (x, show_power(variable, power))))
}
