//! Walnut's automata and word automata, in `.txt` files.

mod read;
mod subsets;
mod tracks;
mod write;

pub(super) use read::read;
pub use write::word_automaton;

/// Checks one track's token, such as `msd_fib` or `{0, 1}`, and returns it without blanks.
pub fn track_token(token: &str) -> Result<String, String> {
    tracks::Track::new(token).map(|track| track.token)
}

/// Whether `line` looks like the first line of an automaton.
pub(super) fn is_header(line: &str) -> bool {
    let set = line.strip_prefix('{').is_some_and(|rest| {
        rest.trim_start()
            .starts_with(|c: char| c.is_ascii_digit() || "+-".contains(c))
    });
    set || line.starts_with("msd")
        || line.starts_with("lsd")
        || line.to_ascii_lowercase().parse::<bool>().is_ok()
}
