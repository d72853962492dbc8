//! What a document needs from other files.

use std::sync::Arc;

use crate::automata::{Automaton, Numeration, Order};
use crate::budget::{Budget, Failure};

/// Reads the files that a document imports. It knows where the document is, and which imports are
/// under way, so it is what refuses a cycle of imports or too long a chain of them.
pub trait Loader {
    fn load(&self, import: &Import, budget: &Budget) -> Result<Loaded, Failure>;

    /// What the name of a system means in the document's folder. A file there may also define the
    /// name of a built-in one.
    fn define(&self, numeration: &Numeration, budget: &Budget) -> Result<Numeration, Failure>;
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Import {
    /// As it is written.
    pub path: String,
    /// It picks one automaton of a file that holds several.
    pub name: Option<String>,
    /// The digit order that the user states. It decides which end Walnut's loop pads.
    pub order: Option<Order>,
}

#[derive(Clone, Debug)]
pub struct Loaded {
    pub automaton: Arc<Automaton>,
    pub warnings: Vec<String>,
}
