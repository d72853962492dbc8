//! The accessors of the new engine, on the old one.

use std::borrow::Cow;
use std::sync::Arc;

use crate::algebra::{Scalar, SparseMatrix, SparseVec, Subspace};
use crate::automata::{Representation, Wa};
use crate::budget::{Budget, Stop};
use crate::invariants::{Analysis, Class, Factor, Invariant};

pub struct Derivation {
    pub moves: Vec<(usize, Factor)>,
}

pub struct Periodic {
    pub strides: Vec<usize>,
}

impl Invariant {
    pub(super) fn component(&self, state: usize) -> Cow<'_, Subspace> {
        Cow::Borrowed(&self.components[state])
    }

    pub(super) fn components(&self) -> impl Iterator<Item = Cow<'_, Subspace>> {
        self.components.iter().map(Cow::Borrowed)
    }
}

impl Analysis {
    pub(super) fn invariants(&self, class: Class) -> &'static [Arc<Invariant>] {
        Vec::leak(vec![Arc::new(self.upper_witness(class).clone())])
    }

    pub(super) fn hull_derivation(&self, class: Class) -> Option<Derivation> {
        let moves = self
            .lower_witness(class)
            .iter()
            .cloned()
            .enumerate()
            .collect();
        self.hull(class).map(|_| Derivation { moves })
    }

    pub(super) fn periodic(&self, _: Class) -> Option<&Periodic> {
        None
    }

    pub(super) fn stride_space(&self, _: Class, _: usize, _: &Budget) -> Result<Subspace, Stop> {
        Err(Stop::Timeout)
    }

    pub(super) fn representation(&self, class: Class) -> Representation {
        let names = Wa {
            states: vec![String::new(); self.report().dimension],
            ..Wa::default()
        };
        let wa = self.minimal_wa(&names).representation;
        let (c, size) = (class.constants(), wa.dimension + class.constants());
        let shift = |x: &SparseVec| x.renumbered(|i| Some(i + c));
        let extend = |matrix: &SparseMatrix| {
            let rows = (0..wa.dimension).map(|row| shift(&matrix.row_vector(row)));
            SparseMatrix::from_rows(size, (0..c).map(SparseVec::unit).chain(rows))
        };
        let first = [&vec![(0, Scalar::ONE); c], shift(&wa.initial).entries()].concat();
        Representation {
            dimension: size,
            initial: SparseVec::from_sorted(first),
            matrices: wa.matrices.iter().map(extend).collect(),
            terminal: shift(&wa.terminal),
        }
    }
}
