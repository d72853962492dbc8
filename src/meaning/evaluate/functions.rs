//! The implementation of each function in the table of `syntax::functions`.

use crate::automata::{Letter, Wa, operations};
use crate::budget::{Budget, Failure};
use crate::syntax::read_letter;
use crate::syntax::tree::Function;

/// `series` and `written` have the shape that the function's entry asks for.
pub(super) fn call(
    function: Function,
    series: &[&Wa],
    written: &[&str],
    budget: &Budget,
) -> Result<Wa, Failure> {
    let f = series[0];
    match function {
        Function::Mirror | Function::Reverse => Ok(operations::mirror(f)),
        Function::Hadamard => operations::hadamard(f, series[1], budget),
        Function::Rename => operations::rename(f, &pairs(written), budget),
        Function::Count => operations::count(f, &tracks(written), budget),
        Function::Swap => operations::swap(f, track(written[0]), track(written[1]), budget),
        Function::Permute => operations::permute(f, &tracks(written), budget),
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
