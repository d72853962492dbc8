//! Sums of sparse rows modulo a prime below 2²², at a cost that does not depend on their width.

use crate::algebra::PrimeField;

/// Columns, each once, and the non-zero residues in them.
pub type ResidueRow = Vec<(u32, u32)>;

pub struct Sums {
    field: PrimeField,
    values: Vec<u64>,
    /// The columns whose values may be non-zero.
    touched: Vec<u32>,
}

impl Sums {
    pub fn new(field: PrimeField, width: usize) -> Self {
        Self {
            field,
            values: vec![0; width],
            touched: Vec::new(),
        }
    }

    /// Adds `x·y` in a column.
    #[inline]
    pub fn add(&mut self, column: u32, x: u32, y: u32) {
        let sum = &mut self.values[column as usize];
        if *sum == 0 {
            self.touched.push(column);
        }
        *sum += u64::from(x) * u64::from(y);
        if *sum >= 1 << 63 {
            *sum %= self.field.prime();
        }
    }

    /// The sums so far, in no order. The next ones start from zero.
    pub fn take(&mut self) -> ResidueRow {
        let mut row = ResidueRow::new();
        for column in self.touched.drain(..) {
            let sum = std::mem::take(&mut self.values[column as usize]);
            let residue = self.field.reduce(sum.into());
            if residue != 0 {
                row.push((column, residue as u32));
            }
        }
        row
    }
}
