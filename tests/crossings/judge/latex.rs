//! Reading recurrences in LaTeX as a mathematician would: factors side by side are multiplied, and
//! bind tighter than `+` and `-`.

use super::samples::Samples;
use super::{Fault, fault};
use crate::plain::number::Number;

/// The values of its variable at which each rule is tried.
const TRIED: i64 = 4;

/// Every line must hold, and together they must give the first terms. Tells whether they were all
/// within the reach of the plain evaluator.
pub fn check(samples: &Samples, text: &str) -> Result<bool, Fault> {
    let (mut given, mut is_complete) = (Vec::new(), true);
    for line in text.lines().filter(|line| line.contains("&=")) {
        let tokens = tokens(line);
        let mut sides = tokens.split(|token| ["=", r"\quad"].contains(&&**token));
        let (left, right) = (sides.next().unwrap_or(&[]), sides.next().unwrap_or(&[]));
        let from = sides.flatten().find_map(|token| token.parse().ok());
        let variable = left.iter().skip(1).find(|token| is_name(token));
        for n in (from.unwrap_or(0)..).take(if variable.is_some() {
            TRIED as usize
        } else {
            1
        }) {
            let reader = |tokens| Reader {
                samples,
                variable: variable.map(|name| (&**name, n)),
                rest: tokens,
            };
            let index = reader(&left[1..]).all();
            match (index, reader(left).all(), reader(right).all()) {
                (Ok(index), Ok(left), Ok(right)) if left == right => given.push(index),
                (Ok(_), Ok(left), Ok(right)) => {
                    let particulars = format!("{line} says at {n} that {left} = {right}");
                    return fault("a rule in LaTeX is false", particulars);
                }
                (_, Err(Stop::OutOfReach), _) | (.., Err(Stop::OutOfReach)) => is_complete = false,
                _ => return fault("a rule in LaTeX cannot be read", line),
            }
        }
    }
    match (0..TRIED).find(|&index| !given.contains(&index.into())) {
        Some(index) if is_complete => fault("the rules in LaTeX leave a term open", index),
        _ => Ok(is_complete),
    }
}

fn is_name(token: &str) -> bool {
    token.starts_with(char::is_alphabetic)
}

/// Numbers, signs, commands, and names as a program spells them.
fn tokens(line: &str) -> Vec<String> {
    let mut line = line.replace(r"\alpha", "α");
    for layout in [r"\\", r"\,", r"\cdot", r"\left", r"\right", "&"] {
        line = line.replace(layout, " ");
    }
    let (mut tokens, mut rest) = (Vec::new(), line.trim());
    while let Some(first) = rest.chars().next() {
        let run =
            |fits: fn(char) -> bool| rest[1..].find(|c| !fits(c)).map_or(rest.len(), |x| x + 1);
        let braced = || rest.find('}').map_or(rest.len(), |end| end + 1);
        let length = match first {
            _ if rest.starts_with(r"\mbox{") || rest[first.len_utf8()..].starts_with("_{") => {
                braced()
            }
            '\\' => run(|c| c.is_ascii_alphabetic()),
            '0'..='9' => run(|c| c.is_ascii_digit()),
            _ => first.len_utf8(),
        };
        tokens.push(match &rest[..length] {
            "}" => "}".to_owned(),
            token => token
                .replace(r"\mbox{", "")
                .replace("_{", "")
                .replace('}', ""),
        });
        rest = rest[length..].trim_start();
    }
    tokens
}

enum Stop {
    Unreadable,
    OutOfReach,
}

struct Reader<'a> {
    samples: &'a Samples<'a>,
    variable: Option<(&'a str, i64)>,
    rest: &'a [String],
}

impl Reader<'_> {
    fn all(mut self) -> Result<Number, Stop> {
        let value = self.sum()?;
        self.rest
            .is_empty()
            .then_some(value)
            .ok_or(Stop::Unreadable)
    }

    fn is_at(&self, tokens: &[&str]) -> bool {
        (self.rest.first()).is_some_and(|next| tokens.contains(&&**next))
    }

    fn eat(&mut self, token: &str) -> bool {
        let is_next = self.is_at(&[token]);
        self.rest = &self.rest[usize::from(is_next)..];
        is_next
    }

    fn sum(&mut self) -> Result<Number, Stop> {
        let mut total = Number::from(0);
        loop {
            let mut product = Number::from(if self.eat("-") { -1 } else { 1 });
            product = &product * &self.factor()?;
            while !self.rest.is_empty() && !self.is_at(&["+", "-", ")", "}"]) {
                product = &product * &self.factor()?;
            }
            total = &total + &product;
            if !self.eat("+") && !self.is_at(&["-"]) {
                return Ok(total);
            }
        }
    }

    fn between(&mut self, open: &str, close: &str) -> Result<Number, Stop> {
        let value = self
            .eat(open)
            .then(|| self.sum())
            .ok_or(Stop::Unreadable)??;
        self.eat(close).then_some(value).ok_or(Stop::Unreadable)
    }

    fn factor(&mut self) -> Result<Number, Stop> {
        let base = self.operand()?;
        if !self.eat("^") {
            return Ok(base);
        }
        let exponent = self.between("{", "}")?.to_integer();
        let exponent = exponent.and_then(|exponent| exponent.try_into().ok());
        Ok(base.power(exponent.ok_or(Stop::Unreadable)?))
    }

    fn operand(&mut self) -> Result<Number, Stop> {
        if self.is_at(&["("]) {
            return self.between("(", ")");
        }
        let (token, rest) = self.rest.split_first().ok_or(Stop::Unreadable)?;
        self.rest = rest;
        let Samples {
            program,
            plain,
            definition,
            ..
        } = self.samples;
        match (self.variable, program.field) {
            _ if token == r"\frac" => {
                let (above, below) = (self.between("{", "}")?, self.between("{", "}")?);
                let below = below.coefficients().first().ok_or(Stop::Unreadable)?;
                Ok(&above * &below.recip().into())
            }
            _ if token == definition.name && self.is_at(&["("]) => {
                let index = self.between("(", ")")?.to_integer();
                let term = plain.at(definition.name, &[index.ok_or(Stop::Unreadable)?]);
                term.ok_or(Stop::OutOfReach)
            }
            (Some((name, value)), _) if token == name => Ok(value.into()),
            (_, Some(field)) if token == field.generator => Ok(field.root()),
            _ => match token.parse::<num_rational::BigRational>() {
                Ok(number) => Ok(number.into()),
                Err(_) => Err(Stop::Unreadable),
            },
        }
    }
}
