//! Walnut's automata and word automata, in `.txt` files, and its folder of custom bases.

mod custom_base;
mod graph;
mod read;
mod table;
mod tracks;
mod write;

pub use custom_base::define_base;
pub(super) use custom_base::define_if_found;
pub use tracks::track_numeration;
pub(super) use tracks::track_token;
pub(super) use write::write;

use super::ReadError;
use super::reading::Reading;
use crate::automata::Wa;

pub(super) fn read(reading: &mut Reading) -> Result<Wa, ReadError> {
    let (signature, graph) = read::read_graph(reading, define_if_found)?;
    graph.into_wa(signature)
}

/// Whether `text` starts like an automaton.
pub(super) fn starts(text: &str) -> bool {
    let mut lines = table::lines(text);
    let header = lines.next().unwrap_or_default();
    let set = header.strip_prefix('{').is_some_and(|rest| {
        rest.trim_start()
            .starts_with(|c: char| c.is_ascii_digit() || "+-".contains(c))
    });
    if set || header.starts_with("msd") || header.starts_with("lsd") {
        return true;
    }
    // A bare `3` or `fib` says too little, so a state and a transition must follow.
    let is_bare = |c: char| c.is_alphanumeric() || c.is_whitespace() || "_{},+-".contains(c);
    let is_state =
        |line: &str| line.starts_with(|c: char| c.is_ascii_digit()) && !line.contains('>');
    let bare = header.chars().all(is_bare)
        && lines.next().is_some_and(is_state)
        && lines.any(|line| line.contains("->"))
        && !text.contains('$');
    bare || table::truth(header).is_some()
}
