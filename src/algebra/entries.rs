//! Reading and changing single entries of an exact sparse vector, in place.

use super::{Scalar, SparseVec};

impl SparseVec {
    /// The entry in a column, which may be zero.
    pub fn at(&self, column: usize) -> Scalar {
        self.get(column).cloned().unwrap_or_default()
    }

    /// Adds a number to one entry.
    pub fn add_at(&mut self, column: usize, x: &Scalar) {
        if x.is_zero() {
            return;
        }
        match self.position(column) {
            Ok(at) => {
                self.0[at].1 += x;
                if self.0[at].1.is_zero() {
                    self.0.remove(at);
                }
            }
            Err(at) => self.0.insert(at, (column as u32, x.clone())),
        }
    }

    /// Multiplies one entry by a non-zero number.
    pub fn scale_at(&mut self, column: usize, factor: &Scalar) {
        if !factor.is_one()
            && let Ok(at) = self.position(column)
        {
            self.0[at].1 = &self.0[at].1 * factor;
        }
    }

    /// Where a column's entry is stored, or else where it would be.
    fn position(&self, column: usize) -> Result<usize, usize> {
        self.0
            .binary_search_by_key(&column, |entry| entry.0 as usize)
    }
}
