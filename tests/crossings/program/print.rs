//! The text of expressions and claims. Brackets stand only where the order of operators needs them.

use std::fmt::{self, Display};

use num_traits::Signed;

use super::*;

/// The series' names that need quotes in an expression.
const QUOTED: [Name; 4] = ["count", "mirror", "dimension", "import"];

/// How tightly an expression binds.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Level {
    As,
    Sum,
    Hadamard,
    Product,
    Power,
    Operand,
}

fn bracketed((level, text): (Level, String), least: Level) -> String {
    if level < least {
        format!("({text})")
    } else {
        text
    }
}

pub(super) fn joined<T: Display>(parts: impl IntoIterator<Item = T>, separator: &str) -> String {
    let parts: Vec<String> = parts.into_iter().map(|part| part.to_string()).collect();
    parts.join(separator)
}

pub(super) fn series(name: Name) -> String {
    if QUOTED.contains(&name) {
        format!("\"{name}\"")
    } else {
        name.to_owned()
    }
}

pub(super) fn letter(letter: &Letter) -> String {
    match letter[..] {
        [symbol] => symbol.to_owned(),
        _ => format!("({})", letter.join(", ")),
    }
}

fn word(word: &[Letter]) -> String {
    joined(word.iter().map(letter), " ")
}

impl Words {
    fn at_least(&self, least: Level) -> String {
        bracketed(self.printed(), least)
    }

    fn printed(&self) -> (Level, String) {
        let call = |function: &str, arguments: String| {
            (Level::Operand, format!("{function}({arguments})"))
        };
        match self {
            Self::Named(name) => (Level::Operand, series(name)),
            Self::Word(letters) => (Level::Operand, format!("'{}'", word(letters))),
            Self::Number(term) => term.printed(),
            Self::Scaled(factor, f) => {
                let (factor, f) = (factor.at_least(Level::Product), f.at_least(Level::Power));
                (Level::Product, format!("{factor} * {f}"))
            }
            Self::Divided(f, divisor) => {
                let f = f.at_least(Level::Product);
                (Level::Product, format!("{f} / {divisor}"))
            }
            Self::Negated(f) => (Level::Sum, format!("-{}", f.at_least(Level::Power))),
            Self::Binary(operator, f, g) => {
                let (sign, level, tighter) = match operator {
                    WordOperator::Add => ("+", Level::Sum, Level::Hadamard),
                    WordOperator::Subtract => ("-", Level::Sum, Level::Hadamard),
                    WordOperator::Hadamard => ("&", Level::Hadamard, Level::Product),
                    WordOperator::Cauchy => ("*", Level::Product, Level::Power),
                    WordOperator::HadamardCall => return call("hadamard", format!("{f}, {g}")),
                };
                let (f, g) = (f.at_least(level), g.at_least(tighter));
                (level, format!("{f} {sign} {g}"))
            }
            Self::Power(f, exponent) => {
                let f = f.at_least(Level::Operand);
                (Level::Power, format!("{f}^{exponent}"))
            }
            Self::Star(f) => (Level::Power, format!("{}^*", f.at_least(Level::Operand))),
            Self::Mirror(function, f) => call(function, f.to_string()),
            Self::Rename(f, pairs) => {
                let pair = |(old, new): &_| format!("{} -> {}", letter(old), letter(new));
                let pairs = joined(pairs.iter().map(pair), ", ");
                call("rename", format!("{f}, {pairs}"))
            }
            Self::Swap(f, one, other) => call("swap", format!("{f}, {}, {}", one + 1, other + 1)),
            Self::Permute(f, tracks) => {
                let tracks = joined(tracks.iter().map(|track| track + 1), ", ");
                call("permute", format!("{f}, {tracks}"))
            }
            Self::Count(f, track) => call("count", format!("{f}, {}", track + 1)),
            Self::As(f, system) => (Level::As, format!("{} as {system}", f.at_least(Level::Sum))),
        }
    }
}

impl Term {
    fn at_least(&self, least: Level) -> String {
        bracketed(self.printed(), least)
    }

    fn printed(&self) -> (Level, String) {
        match self {
            Self::Integer(number) if *number < 0 => (Level::Sum, number.to_string()),
            Self::Integer(number) => (Level::Operand, number.to_string()),
            Self::Rational(number) if number.is_negative() => (Level::Sum, number.to_string()),
            Self::Rational(number) => (Level::Product, number.to_string()),
            Self::Name(name) => (Level::Operand, name.to_string()),
            Self::At(name, indices) => {
                let indices = joined(indices, ", ");
                (Level::Operand, format!("{}[{indices}]", series(name)))
            }
            Self::On(name, groups) => {
                let group = |(letters, exponent): &(Word, Index)| match &letters[..] {
                    _ if exponent.to_string() == "1" => word(letters),
                    [single] => format!("{}^{}", letter(single), exponent.as_exponent()),
                    _ => format!("({})^{}", word(letters), exponent.as_exponent()),
                };
                let groups = joined(groups.iter().map(group), " ");
                (Level::Operand, format!("{}({groups})", series(name)))
            }
            Self::Binary(operator, left, right) => {
                let (sign, level, tighter) = match operator {
                    Operator::Add => ("+", Level::Sum, Level::Product),
                    Operator::Subtract => ("-", Level::Sum, Level::Product),
                    Operator::Multiply => ("*", Level::Product, Level::Power),
                };
                let (left, right) = (left.at_least(level), right.at_least(tighter));
                (level, format!("{left} {sign} {right}"))
            }
            Self::Divided(term, divisor) => {
                let term = term.at_least(Level::Product);
                (Level::Product, format!("{term} / {divisor}"))
            }
            Self::Power(term, exponent) => {
                let term = term.at_least(Level::Operand);
                (Level::Power, format!("{term}^{exponent}"))
            }
            Self::Exponential(base, exponent) => {
                let base = Self::Integer(*base).at_least(Level::Operand);
                (Level::Power, format!("{base}^{}", exponent.as_exponent()))
            }
            Self::Sum(binder, summand) => (Level::Operand, format!("sum({binder}, {summand})")),
        }
    }
}

impl Index {
    fn as_exponent(&self) -> String {
        match (&self.multiples[..], self.constant) {
            ([], _) | ([(1, _)], 0) => self.to_string(),
            _ => format!("({self})"),
        }
    }
}

impl Display for Index {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let multiple = |&(multiple, name): &(i64, Name)| match multiple {
            1 => name.to_owned(),
            -1 => format!("-{name}"),
            _ => format!("{multiple}*{name}"),
        };
        let mut parts: Vec<String> = self.multiples.iter().map(multiple).collect();
        if self.constant != 0 || parts.is_empty() {
            parts.push(self.constant.to_string());
        }
        f.write_str(&parts.join(" + ").replace("+ -", "- "))
    }
}

impl Display for Binder {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Below(name, bound) => write!(f, "{name} < {bound}"),
            Self::UpTo(name, bound) => write!(f, "{name} <= {bound}"),
            Self::Pairs(first, second, total) => write!(f, "{first} + {second} == {total}"),
            Self::All(name) => f.write_str(name),
        }
    }
}

impl Display for Words {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.printed().1)
    }
}

impl Display for Term {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.printed().1)
    }
}

impl Display for Relation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Equal => "==",
            Self::Unequal => "!=",
            Self::Less => "<",
            Self::AtMost => "<=",
            Self::Greater => ">",
            Self::AtLeast => ">=",
        })
    }
}

impl Display for Statement {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("assert ")?;
        match self {
            Self::Terms(Comparison {
                left,
                relation,
                right,
                floors,
            }) => {
                write!(f, "{left} {relation} {right}")?;
                if floors.is_empty() {
                    return Ok(());
                }
                let floor = |(name, least): &(Name, i64)| format!("{name} >= {least}");
                write!(f, " for {}", joined(floors.iter().map(floor), ", "))
            }
            Self::Series(left, relation, right) => write!(f, "{left} {relation} {right}"),
            Self::Bounded { term, is_denied } => {
                let denial = if *is_denied { "not " } else { "" };
                write!(f, "{term} is {denial}bounded")
            }
            Self::Figure(figure, name, relation, bound) => {
                write!(f, "{figure}({}) {relation} {bound}", series(name))
            }
        }
    }
}
