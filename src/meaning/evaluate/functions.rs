//! The implementation of each function in the table of `syntax::functions`.

use crate::automata::{Letter, Wa, operations};
use crate::budget::{Budget, Failure};
use crate::sequences::IndexFunction;
use crate::syntax::read_letter;
use crate::syntax::tree::Function;

/// It takes the series, and the tracks or letters as they are written. They have the shape that
/// the function's entry asks for.
type Operation = fn(&[&Wa], &[&str], &Budget) -> Result<Wa, Failure>;

pub(super) enum Implementation {
    OfSeries(Operation),
    OfIndices(IndexFunction),
}

pub(super) fn implementation(function: Function) -> Implementation {
    use Implementation::{OfIndices, OfSeries};
    use operations::{count, hadamard, mirror, permute, rename, swap};
    match function {
        Function::Sqrt => OfIndices(IndexFunction::Sqrt),
        Function::Mirror | Function::Reverse => OfSeries(|f, _, _| Ok(mirror(f[0]))),
        Function::Hadamard => OfSeries(|f, _, budget| hadamard(f[0], f[1], budget)),
        Function::Rename => OfSeries(|f, written, budget| rename(f[0], &pairs(written), budget)),
        Function::Count => OfSeries(|f, written, budget| count(f[0], &tracks(written), budget)),
        Function::Swap => {
            OfSeries(|f, written, budget| swap(f[0], track(written[0]), track(written[1]), budget))
        }
        Function::Permute => OfSeries(|f, written, budget| permute(f[0], &tracks(written), budget)),
    }
}

fn track(written: &str) -> usize {
    written.parse().unwrap_or(usize::MAX)
}

fn tracks(written: &[&str]) -> Vec<usize> {
    written.iter().copied().map(track).collect()
}

fn pairs(written: &[&str]) -> Vec<(Letter, Letter)> {
    let pair = |pair: &[&str]| (read_letter(pair[0]), read_letter(pair[1]));
    written.chunks(2).map(pair).collect()
}
