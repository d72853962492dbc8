//! Finds, among many subspaces, the few that may contain a given one, at a few word products each.

use std::collections::BTreeMap;

use super::modular::Modular;
use crate::algebra::{Field, PrimeField, Subspace};

/// A vector x of a subspace is the sum of x[pivot]/lead times each basis row. The sieve tests one fixed random
/// linear form on that identity, modulo a prime. So it never misses a subspace that contains x.
pub struct Sieve {
    field: PrimeField,
    form: Vec<u64>,
    /// By dimension.
    layers: BTreeMap<usize, Layer>,
}

#[derive(Default)]
struct Layer {
    /// Rising, each with whether the prime divides one of its leads, so that the test does not apply.
    members: Vec<(u32, bool)>,
    /// For each member, the `support` of its basis. Among sparse subspaces it rules out nearly all.
    supports: Vec<u128>,
    /// For each member and each basis row, the pivot and the form's value on row/lead.
    values: Vec<(u32, u64)>,
}

impl Sieve {
    pub fn new(modular: &Modular) -> Self {
        let (field, mut rng) = (modular.field(), fastrand::Rng::with_seed(1));
        Self {
            field,
            form: (0..modular.dimension)
                .map(|_| rng.u64(..field.prime()))
                .collect(),
            layers: BTreeMap::new(),
        }
    }

    /// Members must come in rising order. Lines are left out, since they contain no other member.
    pub fn add(&mut self, member: u32, space: &Subspace, modular: &Modular) {
        if space.dimension() < 2 {
            return;
        }
        let (field, layer, mut blind) = (
            self.field,
            self.layers.entry(space.dimension()).or_default(),
            false,
        );
        for (row, pivot) in space.basis().iter().zip(space.pivots()) {
            let row = modular.sparse(row);
            let value = field.reduce(
                row.iter()
                    .map(|(column, x)| u128::from(*x) * u128::from(self.form[column]))
                    .sum(),
            );
            blind |= row.get(pivot).is_none();
            layer.values.push((
                pivot as u32,
                row.get(pivot).map_or(0, |lead| field.div(&value, lead)),
            ));
        }
        layer.members.push((member, blind));
        layer.supports.push(support(
            space
                .basis()
                .iter()
                .flat_map(|row| row.iter().map(|entry| entry.0)),
        ));
    }

    /// The work of a scan through the members from `first` on that have a dimension above `dimension`.
    pub fn cost(&self, dimension: usize, first: u32) -> usize {
        let cost = |(size, layer): (&usize, &Layer)| {
            (size / 2 + 2) * (layer.members.len() - layer.skipped(first))
        };
        self.layers.range(dimension + 1..).map(cost).sum()
    }

    /// Those of these members that may hold the vector, largest first.
    pub fn candidates<'a>(
        &'a self,
        vector: &'a [u64],
        dimension: usize,
        first: u32,
    ) -> impl Iterator<Item = u32> + 'a {
        let value = self.field.dot(vector, &self.form);
        let needed = support((0..vector.len()).filter(|column| vector[*column] != 0));
        self.layers
            .range(dimension + 1..)
            .rev()
            .flat_map(move |(size, layer)| {
                let supports = layer.supports.iter().enumerate().skip(layer.skipped(first));
                supports
                    .filter(move |(_, support)| needed & !**support == 0)
                    .filter_map(move |(index, _)| {
                        let ((member, blind), rows) =
                            (layer.members[index], &layer.values[index * size..][..*size]);
                        let sum = rows
                            .iter()
                            .map(|(pivot, x)| u128::from(vector[*pivot as usize]) * u128::from(*x))
                            .sum();
                        (blind || self.field.reduce(sum) == value).then_some(member)
                    })
            })
    }
}

/// A set of columns, folded into one word.
fn support(columns: impl Iterator<Item = usize>) -> u128 {
    columns.fold(0, |set, column| set | 1 << (column % 128))
}

impl Layer {
    fn skipped(&self, first: u32) -> usize {
        self.members.partition_point(|member| member.0 < first)
    }
}
