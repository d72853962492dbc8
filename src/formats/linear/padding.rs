//! What Walnut's last line does: it reads leading zeros, once for each state.

use rustc_hash::FxHashSet;

use crate::algebra::{SparseMatrix, SparseVec};
use crate::automata::{Letter, Order, Wa, image};
use crate::budget::{Budget, Stop};
use crate::formats::ReadError;
use crate::formats::limits::LOOP_BITS;
use crate::formats::reading::Reading;

/// Runs the loop at the end of the word where the leading zeros are. Walnut always writes it for
/// the row, which is the wrong end when the least significant digit comes first.
pub fn pad(wa: &mut Wa, zero: &Letter, reading: &Reading) -> Result<(), ReadError> {
    let own = wa.signature.numeration.iter().flatten();
    let orders: FxHashSet<Order> = match reading.options.numeration {
        [] => own.map(|own| own.order).collect(),
        stated => stated.iter().map(|stated| stated.order).collect(),
    };
    if orders.len() > 1 {
        let message =
            "the tracks mix msd and lsd systems, so no end of the word can take the loop's zeros";
        return Err(ReadError::new(message));
    }
    let letters = wa.signature.alphabet.iter();
    let representation = &mut wa.representation;
    let mut matrices = letters.zip(&representation.matrices);
    let Some((_, matrix)) = matrices.find(|(letter, _)| *letter == zero) else {
        return Ok(());
    };
    let budget = reading.budget;
    Ok(match orders.contains(&Order::Lsd) {
        true => repeat(&mut representation.terminal, &matrix.transpose(), budget),
        false => repeat(&mut representation.initial, matrix, budget),
    }?)
}

/// Multiplies `vector` by `matrix` once for each row, or until that changes nothing.
fn repeat(vector: &mut SparseVec, matrix: &SparseMatrix, budget: &Budget) -> Result<(), Stop> {
    for _ in 0..matrix.rows() {
        let next = image(vector, matrix, budget)?;
        if next == *vector {
            break;
        }
        if next.iter().any(|(_, weight)| weight.bits() > LOOP_BITS) {
            return Err(Stop::TooLarge(format!(
                "the leading-zeros loop makes numbers of over {LOOP_BITS} bits"
            )));
        }
        *vector = next;
    }
    Ok(())
}
