//! Numeration systems, named as in Walnut: how a track's digits write a number.

mod numerals;
mod terms;

use std::fmt;
use std::str::FromStr;
use std::sync::Arc;

pub use numerals::{NumeralError, NumeralReader, Numerals, digit, plain_integer};
pub use terms::TermEvaluator;

use super::{Dfa, Wa};

/// A system and a digit order, such as `msd_2` or `lsd_fib`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Numeration {
    pub order: Order,
    pub system: System,
}

/// Which digit comes first: the most significant, or the least.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Order {
    Msd,
    Lsd,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum System {
    Base(u32),
    /// The base −k.
    Negative(u32),
    Fibonacci,
    Tribonacci,
    Pell,
    /// Any other name, or one of the above to which a file gives other numerals. It has no
    /// definition until its files have been found.
    Custom {
        name: String,
        definition: Option<Arc<CustomBase>>,
    },
}

/// What the files of a custom system say. Both automata read the most significant digit first.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct CustomBase {
    /// In rising order, from 0.
    pub digits: Vec<usize>,
    /// It accepts the numerals with any leading zeros, and the empty word. There are infinitely many.
    pub numerals: Dfa,
    /// Whether the numeral of 0 is the digit 0, and not the empty word.
    pub writes_zero: bool,
    /// It gives 1 to the triples (x, y, x + y).
    pub addition: Option<Wa>,
}

impl System {
    /// What its name means where no file defines it.
    pub fn by_name(&self) -> Self {
        match self {
            Self::Custom { name, .. } => name.parse().unwrap_or_else(|_| self.clone()),
            built_in => built_in.clone(),
        }
    }

    pub fn is_built_in(&self) -> bool {
        !matches!(self, Self::Custom { .. })
    }

    /// Whether it is a file's system under the name of a built-in one.
    pub fn replaces_built_in(&self) -> bool {
        !self.is_built_in() && self.by_name().is_built_in()
    }

    /// Whether it is a custom system whose files were not found, or cannot be used.
    pub fn is_undefined(&self) -> bool {
        !self.is_built_in() && self.definition().is_none()
    }

    /// What the files of a custom system say, once they are found.
    pub fn definition(&self) -> Option<&CustomBase> {
        match self {
            Self::Custom { definition, .. } => definition.as_deref(),
            _ => None,
        }
    }

    /// How many digits a built-in system has.
    pub fn built_in_radix(&self) -> Option<u32> {
        match self {
            Self::Base(base) | Self::Negative(base) => Some(*base),
            Self::Fibonacci | Self::Tribonacci => Some(2),
            Self::Pell => Some(3),
            Self::Custom { .. } => None,
        }
    }

    /// Whether the numeral of 0 is the digit 0, and not the empty word.
    pub fn writes_zero(&self) -> bool {
        self.definition().is_some_and(|base| base.writes_zero)
    }

    /// Whether both have one name and, as far as is known, the same numerals.
    pub fn is_like(&self, other: &Self) -> bool {
        match self.definition().zip(other.definition()) {
            _ if self.to_string() != other.to_string() => false,
            Some((ours, theirs)) => {
                (&ours.numerals, ours.writes_zero) == (&theirs.numerals, theirs.writes_zero)
            }
            _ => self.is_built_in() == other.is_built_in(),
        }
    }
}

impl Order {
    pub fn reversed(self) -> Self {
        match self {
            Self::Msd => Self::Lsd,
            Self::Lsd => Self::Msd,
        }
    }
}

impl Numeration {
    /// The same system in the other digit order.
    pub fn reversed(&self) -> Self {
        Self {
            order: self.order.reversed(),
            system: self.system.clone(),
        }
    }

    /// The same name with no definition, for one whose files cannot be used.
    pub fn undefined(&self) -> Self {
        let (name, definition) = (self.system.to_string(), None);
        Self {
            order: self.order,
            system: System::Custom { name, definition },
        }
    }

    /// Its name for a message, which tells a file's system from the built-in one of that name.
    pub fn described(&self) -> String {
        match self.system.replaces_built_in() {
            true => format!("{self} as `Custom Bases` defines it"),
            false => self.to_string(),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error(
    "a numeration system is `msd_` or `lsd_`, and then a base from 2, `neg_` and a base, \
     `fib`, `trib`, `pell`, or the name of a custom base"
)]
pub struct NotANumeration;

impl FromStr for System {
    type Err = NotANumeration;

    fn from_str(name: &str) -> Result<Self, NotANumeration> {
        let base = |digits: &str| digits.parse().ok().filter(|&base| base >= 2);
        if let Some(base) = base(name) {
            return Ok(Self::Base(base));
        }
        if let Some(base) = name.strip_prefix("neg_").and_then(base) {
            return Ok(Self::Negative(base));
        }
        let is_name = !name.is_empty() && name.chars().all(|c| c.is_alphanumeric() || c == '_');
        match name {
            "fib" => Ok(Self::Fibonacci),
            "trib" => Ok(Self::Tribonacci),
            "pell" => Ok(Self::Pell),
            _ if is_name => Ok(Self::Custom {
                name: name.to_owned(),
                definition: None,
            }),
            _ => Err(NotANumeration),
        }
    }
}

impl FromStr for Numeration {
    type Err = NotANumeration;

    fn from_str(name: &str) -> Result<Self, NotANumeration> {
        let (order, system) = match name.split_once('_') {
            Some(("msd", system)) => (Order::Msd, system),
            Some(("lsd", system)) => (Order::Lsd, system),
            _ => return Err(NotANumeration),
        };
        let system = system.parse()?;
        Ok(Self { order, system })
    }
}

impl fmt::Display for Order {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Msd => "msd",
            Self::Lsd => "lsd",
        })
    }
}

/// The `fib` of `msd_fib`.
impl fmt::Display for System {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Base(base) => write!(f, "{base}"),
            Self::Negative(base) => write!(f, "neg_{base}"),
            Self::Fibonacci => f.write_str("fib"),
            Self::Tribonacci => f.write_str("trib"),
            Self::Pell => f.write_str("pell"),
            Self::Custom { name, .. } => f.write_str(name),
        }
    }
}

impl fmt::Display for Numeration {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}_{}", self.order, self.system)
    }
}
