//! One step of a vector through a matrix, within the budget and the limit on values.

use super::limits::VALUE_BITS;
use crate::algebra::{Exact, Field, Scalar, SparseMatrix, SparseVec};
use crate::budget::{Budget, Stop};

/// From this size on, one product with a number takes far longer than reading the clock.
const SLOW_BYTES: usize = 1 << 12;

/// The row `vector` times `matrix`. It checks the budget once, and before each slow product.
pub fn image(
    vector: &SparseVec,
    matrix: &SparseMatrix,
    budget: &Budget,
) -> Result<SparseVec, Stop> {
    let is_slow = |x: &Scalar| x.heap_size() >= SLOW_BYTES;
    let image = if vector.iter().any(|entry| is_slow(entry.1)) {
        let products = vector.iter().flat_map(|(row, x)| {
            let entries = matrix.row_entries(row).chunks(1);
            entries.map(move |entry| (x, entry))
        });
        let in_time = products.take_while(|(x, _)| !is_slow(x) || budget.check().is_ok());
        Exact.combine(matrix.columns(), in_time)
    } else {
        vector.times(Exact, matrix)
    };
    // A budget that has ended stays so, and a sum that was cut short is never returned.
    budget.check()?;
    Ok(image)
}

/// Refuses numbers so long that one product of them would overrun a deadline by much.
pub(super) fn check_values<'a>(mut values: impl Iterator<Item = &'a Scalar>) -> Result<(), Stop> {
    if values.any(|x| x.bits() > VALUE_BITS) {
        return Err(Stop::TooLarge(format!(
            "a value has more than {VALUE_BITS} bits"
        )));
    }
    Ok(())
}
