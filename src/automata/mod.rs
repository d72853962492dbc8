//! Weighted automata and cost register automata as plain values. Nothing here knows of text files.

mod bisimulation;
mod cra;
mod dfa;
mod equivalence;
mod explorer;
pub mod limits;
mod minimize;
mod nfa;
mod numeration;
pub mod operations;
mod representation;
mod shape;
mod signature;
#[cfg(test)]
mod tests;
mod vectors;
mod weighted;
mod words;

use std::borrow::Cow;

pub use cra::{Affine, Cra, Transition};
pub use dfa::Dfa;
pub use equivalence::compare;
pub use explorer::Explorer;
pub use minimize::Reduced;
pub use nfa::{DfaSize, Nfa};
pub use numeration::*;
pub use representation::Representation;
pub use signature::{FieldMismatch, Letter, Signature, common_width, join_fields};
#[cfg(test)]
pub use tests::support as samples;
pub use vectors::image;
pub use weighted::{Wa, numbered_states};
pub use words::{Word, all_words, show_word};

use crate::algebra::Scalar;
use crate::budget::{Budget, Stop};

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Automaton {
    Wa(Wa),
    Cra(Cra),
}

impl Automaton {
    pub fn signature(&self) -> &Signature {
        match self {
            Self::Wa(wa) => &wa.signature,
            Self::Cra(cra) => &cra.signature,
        }
    }

    pub fn signature_mut(&mut self) -> &mut Signature {
        match self {
            Self::Wa(wa) => &mut wa.signature,
            Self::Cra(cra) => &mut cra.signature,
        }
    }

    pub fn to_wa(&self) -> Cow<'_, Wa> {
        match self {
            Self::Wa(wa) => Cow::Borrowed(wa),
            Self::Cra(cra) => Cow::Owned(cra.to_wa()),
        }
    }

    pub fn eval(&self, word: &[usize], budget: &Budget) -> Result<Scalar, Stop> {
        match self {
            Self::Wa(wa) => wa.eval(word, budget),
            Self::Cra(cra) => cra.eval(word, budget),
        }
    }
}
