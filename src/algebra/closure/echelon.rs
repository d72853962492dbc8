//! Dense reduced echelon forms modulo a prime, built by halves so that the time goes into matrix products.

use super::floats::{Dense, Floats};
use super::reduction::ModularBasis;

/// A reduced echelon form. The columns of the pivots form an identity matrix, which is left out.
pub struct Echelon {
    pub floats: Floats,
    /// The pivot of each row, in the order in which the rows came.
    pub pivots: Vec<usize>,
    /// The other columns, rising.
    pub free: Vec<usize>,
    /// The rows on the free columns.
    pub rest: Dense,
}

impl Echelon {
    pub fn of(floats: Floats, mut block: Dense) -> Self {
        let mut free: Vec<_> = (0..block.columns).collect();
        let Some(first) = block.values.iter().position(|x| *x != 0.0) else {
            return Self {
                floats,
                pivots: Vec::new(),
                rest: Dense::zero(0, free.len()),
                free,
            };
        };
        if block.rows == 1 {
            let inverse = floats.invert(block.values.remove(first));
            block
                .values
                .iter_mut()
                .for_each(|x| *x = floats.reduce(*x * inverse));
            block.columns -= 1;
            return Self {
                floats,
                pivots: vec![free.remove(first)],
                free,
                rest: block,
            };
        }
        let (upper, columns) = (block.rows / 2, block.columns);
        let lower = Dense {
            rows: block.rows - upper,
            columns,
            values: block.values.split_off(upper * columns),
        };
        let mut echelon = Self::of(
            floats,
            Dense {
                rows: upper,
                ..block
            },
        );
        echelon.absorb(&lower);
        echelon
    }

    /// The space on which the rows of `equations` vanish. Its free columns are the pivots that the
    /// equations have when they are read from the right.
    pub fn of_equations(floats: Floats, mut equations: Dense) -> Self {
        let last = equations.columns - 1;
        equations.values.reverse();
        let mirrored = Self::of(floats, equations);
        let mut order: Vec<_> = (0..mirrored.rank()).collect();
        order.sort_unstable_by_key(|row| last - mirrored.pivots[*row]);
        let mut rest = mirrored.rest.transpose().select(&order);
        rest.values.iter_mut().for_each(|x| *x = -*x);
        Self {
            floats,
            pivots: mirrored.free.iter().map(|column| last - column).collect(),
            free: (order.iter().map(|row| last - mirrored.pivots[*row])).collect(),
            rest,
        }
    }

    pub fn basis(&self) -> ModularBasis {
        let mut order: Vec<_> = (0..self.rank()).collect();
        order.sort_unstable_by_key(|row| self.pivots[*row]);
        let sparse = |row: &usize| {
            let entries = self.free.iter().zip(self.rest.row(*row));
            entries
                .filter(|entry| *entry.1 != 0.0)
                .map(|(column, x)| (*column as u32, self.floats.residue(*x) as u32))
                .collect()
        };
        ModularBasis {
            pivots: order.iter().map(|row| self.pivots[*row]).collect(),
            rows: order.iter().map(sparse).collect(),
        }
    }

    pub fn rank(&self) -> usize {
        self.pivots.len()
    }

    /// Adds the rows of `block`.
    pub fn absorb(&mut self, block: &Dense) {
        let mut remainder = block.select(&self.free);
        remainder.subtract_product(self.floats, &block.select(&self.pivots), &self.rest);
        let new = Self::of(self.floats, remainder);
        if new.rank() == 0 {
            return;
        }
        let above = self.rest.select(&new.pivots);
        self.rest.retain(&new.free);
        self.rest.subtract_product(self.floats, &above, &new.rest);
        self.rest.values.reserve_exact(new.rest.values.len());
        self.rest.values.extend(&new.rest.values);
        self.rest.rows += new.rank();
        self.pivots
            .extend(new.pivots.iter().map(|column| self.free[*column]));
        self.free = new.free.iter().map(|column| self.free[*column]).collect();
    }
}
