//! The two fields in which a family of subspaces is grown: the exact one, and a prime field.

use std::borrow::Cow;

use super::dynamics::Dynamics;
use super::effort::Effort;
use crate::algebra::{
    Exact, Field, Modular, PrimeField, Scalar, SparseVec, Subspace, sort_for_insertion,
};
use crate::budget::Stop;

/// The work of an image: in any case, for each of its rows, and for each entry that a row meets.
const IMAGE_WORK: usize = 100;
const MODULAR_ROW_WORK: usize = 300;
const MODULAR_ENTRY_WORK: usize = 4;
const EXACT_ENTRY_WORK: usize = 20;

/// An exact entry of up to this many bytes counts as one, and each further byte as one more.
const SMALL_ENTRY_BYTES: usize = 64;

/// The bytes of a row besides its entries, with the allocator's.
const ROW_BYTES: usize = size_of::<SparseVec<u64>>() + 16;

pub trait Arithmetic: Field {
    fn start(dynamics: &Dynamics, modular: &Modular) -> SparseVec<Self::Element>;

    fn image(
        dynamics: &Dynamics,
        modular: &Modular,
        space: &Subspace<Self::Element>,
        letter: usize,
        effort: &mut Effort,
    ) -> Result<Subspace<Self::Element>, Stop>;

    fn residues<'a>(
        modular: &Modular,
        row: &'a SparseVec<Self::Element>,
    ) -> Cow<'a, SparseVec<u64>>;

    /// Whether to believe an inclusion that the sieve suggests.
    fn confirms(large: &Subspace<Self::Element>, small: &Subspace<Self::Element>) -> bool;

    /// Roughly the bytes that a subspace holds.
    fn heap_size(space: &Subspace<Self::Element>) -> usize;
}

impl Arithmetic for Exact {
    fn start(dynamics: &Dynamics, _: &Modular) -> SparseVec<Scalar> {
        dynamics.start.clone()
    }

    fn image(
        dynamics: &Dynamics,
        _: &Modular,
        space: &Subspace,
        letter: usize,
        effort: &mut Effort,
    ) -> Result<Subspace, Stop> {
        let image = dynamics.image(space, letter, effort.budget)?;
        let small = SMALL_ENTRY_BYTES * image.nonzeros();
        let entries = space.nonzeros() + image.nonzeros() + image.heap_size().saturating_sub(small);
        effort.spend(IMAGE_WORK + EXACT_ENTRY_WORK * entries * (1 + space.dimension()))?;
        Ok(image)
    }

    fn residues<'a>(modular: &Modular, row: &'a SparseVec) -> Cow<'a, SparseVec<u64>> {
        Cow::Owned(modular.sparse(row))
    }

    fn confirms(large: &Subspace, small: &Subspace) -> bool {
        large.includes(Exact, small)
    }

    fn heap_size(space: &Subspace) -> usize {
        space.heap_size()
    }
}

impl Arithmetic for PrimeField {
    fn start(dynamics: &Dynamics, modular: &Modular) -> SparseVec<u64> {
        modular.sparse(&dynamics.start)
    }

    fn image(
        _: &Dynamics,
        modular: &Modular,
        space: &Subspace<u64>,
        letter: usize,
        effort: &mut Effort,
    ) -> Result<Subspace<u64>, Stop> {
        let (field, matrix) = (modular.field(), &modular.matrices[letter]);
        let mut rows = Vec::with_capacity(space.dimension());
        effort.spend(IMAGE_WORK)?;
        for row in space.basis() {
            effort.spend(MODULAR_ENTRY_WORK * row.products_with(matrix))?;
            rows.push(row.times(field, matrix));
        }
        sort_for_insertion(&mut rows);
        let mut image = Subspace::default();
        for (earlier, row) in rows.into_iter().enumerate() {
            let entries = image
                .insert(field, row)
                .map_or(1, |new| new.entries().len());
            effort.spend(MODULAR_ROW_WORK + MODULAR_ENTRY_WORK * (1 + earlier) * entries)?;
        }
        Ok(image)
    }

    fn residues<'a>(_: &Modular, row: &'a SparseVec<u64>) -> Cow<'a, SparseVec<u64>> {
        Cow::Borrowed(row)
    }

    /// A false inclusion raises no lower bound, and the exact check of the hull finds it out.
    fn confirms(_: &Subspace<u64>, _: &Subspace<u64>) -> bool {
        true
    }

    fn heap_size(space: &Subspace<u64>) -> usize {
        ROW_BYTES * space.dimension() + size_of::<(u32, u64)>() * space.nonzeros()
    }
}
