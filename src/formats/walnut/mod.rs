//! Walnut's automata and word automata, in `.txt` files.

mod read;
mod subsets;
mod tracks;
mod write;

pub(super) use read::read;
pub use write::word_automaton;

/// The system of a track's token, such as `msd_fib`. A set such as `{0, 1}` has none.
pub fn track_numeration(token: &str) -> Result<Option<crate::automata::Numeration>, String> {
    tracks::Track::new(token).map(|track| track.numeration())
}

/// Walnut's token for each track that has an entry in the signature's numeration.
pub(super) fn track_tokens(signature: &crate::automata::Signature) -> Vec<String> {
    let token =
        |(track, numeration): (usize, &Option<crate::automata::Numeration>)| match numeration {
            Some(numeration) => numeration.to_string(),
            None => {
                let letters = signature.alphabet.iter().filter_map(super::digits);
                let digits: std::collections::BTreeSet<i64> =
                    letters.map(|digits| digits[track]).collect();
                let digits: Vec<String> = digits.iter().map(i64::to_string).collect();
                format!("{{{}}}", digits.join(","))
            }
        };
    signature.numeration.iter().enumerate().map(token).collect()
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
