//! Finds, among many subspaces, the few that may contain a given vector. Sparse ones are ruled out
//! 64 at a time by their pivots and supports, and the others at a few word products each.

use std::borrow::Cow;
use std::collections::BTreeMap;

use crate::algebra::{Field, Modular, PrimeField, SparseVec};

/// Supports are folded onto this many columns.
const COLUMNS: usize = 128;

/// The members of one block, one for each bit of a word.
const BLOCK: usize = u64::BITS as usize;

/// The work of a look at one block, or at one member besides its products.
const BLOCK_WORK: usize = 12;

/// A vector x of a subspace is the sum of x[pivot]/lead times each basis row. The sieve tests one
/// fixed random linear form on that identity, modulo a prime. So it never misses a subspace that
/// contains x.
pub struct Sieve {
    field: PrimeField,
    form: Vec<u64>,
    /// By dimension.
    layers: BTreeMap<usize, Layer>,
}

#[derive(Default)]
struct Layer {
    /// Rising, each with whether the prime divides one of its leads, so that no test applies.
    members: Vec<(u32, bool)>,
    blocks: Vec<Block>,
    /// For each member and each basis row, the pivot and the form's value on row/lead.
    values: Vec<(u32, u64)>,
}

/// For each folded column, the members that have a pivot there, and those that have any entry.
#[derive(Clone)]
struct Block {
    pivots: [u64; COLUMNS],
    supports: [u64; COLUMNS],
}

impl Block {
    const EMPTY: Self = Self {
        pivots: [0; COLUMNS],
        supports: [0; COLUMNS],
    };
}

/// A vector that stands for a subspace, and some of that subspace's pivots. Any subspace that
/// contains it has those pivots too.
pub struct Probe<'a> {
    pub vector: &'a [u64],
    pub pivots: &'a [usize],
}

impl Sieve {
    pub fn new(modular: &Modular) -> Self {
        let (field, mut rng) = (modular.field(), fastrand::Rng::with_seed(1));
        let form = (0..modular.dimension).map(|_| rng.u64(..field.prime()));
        Self {
            field,
            form: form.collect(),
            layers: BTreeMap::new(),
        }
    }

    /// Takes the pivot and the residues of each basis row. Members must come in rising order.
    pub fn add<'a>(
        &mut self,
        member: u32,
        dimension: usize,
        rows: impl Iterator<Item = (usize, Cow<'a, SparseVec<u64>>)>,
    ) {
        let (field, layer) = (self.field, self.layers.entry(dimension).or_default());
        let (block, bit) = (layer.members.len() / BLOCK, layer.members.len() % BLOCK);
        if bit == 0 {
            layer.blocks.push(Block::EMPTY);
        }
        let (block, mut blind) = (&mut layer.blocks[block], false);
        for (pivot, row) in rows {
            block.pivots[pivot % COLUMNS] |= 1 << bit;
            let mut sum = 0;
            for (column, x) in row.iter() {
                block.supports[column % COLUMNS] |= 1 << bit;
                sum += u128::from(*x) * u128::from(self.form[column]);
            }
            let value = row
                .get(pivot)
                .map(|lead| field.div(&field.reduce(sum), lead));
            blind |= value.is_none();
            layer.values.push((pivot as u32, value.unwrap_or(0)));
        }
        if blind {
            block
                .supports
                .iter_mut()
                .for_each(|members| *members |= 1 << bit);
        }
        layer.members.push((member, blind));
    }

    /// Whether any member from `first` on has a dimension above `dimension`.
    pub fn has_above(&self, dimension: usize, first: u32) -> bool {
        let mut layers = self.layers.range(dimension + 1..);
        layers.any(|(_, layer)| layer.members.last().is_some_and(|last| last.0 >= first))
    }

    /// The largest of those members that may hold the probe and are accepted, and the work done.
    pub fn find(
        &self,
        Probe { vector, pivots }: Probe,
        dimension: usize,
        first: u32,
        mut accept: impl FnMut(u32) -> bool,
    ) -> (Option<u32>, usize) {
        let (value, needed) = (self.field.dot(vector, &self.form), folded_support(vector));
        let mut work = 2 * vector.len();
        for (size, layer) in self.layers.range(dimension + 1..).rev() {
            let skipped = layer.members.partition_point(|member| member.0 < first);
            for (number, block) in layer.blocks.iter().enumerate().skip(skipped / BLOCK) {
                work += BLOCK_WORK;
                let with_pivots = covering(u64::MAX, &block.pivots, pivots);
                let mut candidates = covering(with_pivots, &block.supports, &needed);
                while candidates != 0 {
                    let index = number * BLOCK + candidates.trailing_zeros() as usize;
                    candidates &= candidates - 1;
                    if !(skipped..layer.members.len()).contains(&index) {
                        continue;
                    }
                    work += size + BLOCK_WORK;
                    let (member, blind) = layer.members[index];
                    let rows = &layer.values[index * size..][..*size];
                    if (blind || self.predicted(rows, vector) == value) && accept(member) {
                        return (Some(member), work);
                    }
                }
            }
        }
        (None, work)
    }

    /// The form's value on a vector, if the member with these rows holds it.
    #[inline]
    fn predicted(&self, rows: &[(u32, u64)], vector: &[u64]) -> u64 {
        let term = |(pivot, x): &(u32, u64)| u128::from(vector[*pivot as usize]) * u128::from(*x);
        self.field.reduce(rows.iter().map(term).sum())
    }
}

fn folded_support(vector: &[u64]) -> Vec<usize> {
    let is_used = |column: &usize| vector[*column..].iter().step_by(COLUMNS).any(|x| *x != 0);
    (0..COLUMNS.min(vector.len())).filter(is_used).collect()
}

/// Those of some members of a block that have all the needed columns.
#[inline]
fn covering(mut members: u64, columns: &[u64; COLUMNS], needed: &[usize]) -> u64 {
    for column in needed {
        if members == 0 {
            break;
        }
        members &= columns[column % COLUMNS];
    }
    members
}
