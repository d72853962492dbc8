//! Series as functions of numbers, on plain values. The arguments are in
//! `docs/internals/sequences-mathematics.md`.

mod block;
mod bounded;
mod error;
mod expression;
mod functions;
mod guess;
mod index;
mod indexed;
pub mod limits;
mod linear;
mod numbers;
mod orbit;
mod pattern;
mod recurrences;
#[cfg(test)]
mod tests;
mod words;

pub use block::{Progression, SequenceBlock, SequenceLine, solve};
pub use bounded::{Boundedness, bounded};
pub use error::{Error, SpannedError};
pub use expression::{Binary, Expression, ExpressionKind, IndexVariable, Range, Relation};
pub use functions::IndexFunction;
pub use guess::{Guess, Suspect, guess, suspect};
pub use index::Index;
pub use indexed::{IndexedClaim, Verdict, constant, decide, define};
pub use numbers::{compare, leading_zeros, numeral, sequence, terms, value};
pub use pattern::{AlongVerdict, Piece, decide_along, formula};
pub use recurrences::{Part, Recurrences, Rule, recurrences};
