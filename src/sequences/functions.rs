//! The built-in functions whose arguments are numbers that may depend on indices.
//!
//! A new one takes a variant here, with an arm in each method. The table in `syntax::functions`
//! names it, and `meaning` leads from that entry to the variant.

use super::error::{Answer, invalid};
use super::expression::only_along_a_pattern;
use super::indexed::{Table, Tables};
use super::pattern::{Recurrent, Surd};
use crate::algebra::Scalar;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum IndexFunction {
    /// Of a rational number.
    Sqrt,
}

impl IndexFunction {
    /// Whether only a claim along a pattern may hold it.
    pub(super) fn needs_pattern(self) -> bool {
        match self {
            Self::Sqrt => true,
        }
    }

    /// Its values at all indices, from those of its arguments.
    pub(super) fn table(self, _arguments: &[Table], _tables: &mut Tables) -> Answer<Table> {
        match self {
            Self::Sqrt => Err(only_along_a_pattern()),
        }
    }

    /// One value, against which its table is checked. `None` skips that check.
    pub(super) fn value(self, arguments: &[Scalar]) -> Option<Scalar> {
        match self {
            Self::Sqrt => Surd::sqrt(&arguments[0])?.plain(),
        }
    }

    /// Its values for all k along a pattern, from those of its arguments.
    pub(super) fn along_pattern(self, arguments: &[Recurrent]) -> Answer<Recurrent> {
        match self {
            Self::Sqrt => {
                let constant = arguments[0].affine().filter(|(slope, _)| slope.is_zero());
                let root = constant.and_then(|(_, constant)| Surd::sqrt(&constant));
                let root = root.ok_or_else(|| invalid("`sqrt` takes a rational number"))?;
                Ok(Recurrent::constant(root))
            }
        }
    }
}
