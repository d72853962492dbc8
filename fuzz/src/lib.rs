//! What every input must satisfy, beyond causing no panic and no hang.

use std::time::Duration;

use wa::{Error, Series};

/// Short, since a hard input is no finding and only holds the fuzzer up.
pub const LIMIT: Duration = Duration::from_millis(100);

/// The result if there is one. Any error will do but an internal one.
pub fn answer<T>(result: Result<T, Error>) -> Option<T> {
    if let Err(Error::Internal(fault)) = &result {
        panic!("{fault}");
    }
    result.ok()
}

/// The only automaton of the input, or else the one named `f`.
pub fn read(bytes: &[u8], format: &str) -> Result<Series, Error> {
    match Series::read(bytes, Some(format), None, LIMIT) {
        Err(Error::Invalid(_)) => Series::read(bytes, Some(format), Some("f"), LIMIT),
        result => result,
    }
}

/// Panics unless the `.wa` text is valid and has this series, or is too large to tell.
pub fn assert_means(text: &str, series: &Series) {
    match read(text.as_bytes(), "wa").and_then(|again| again.first_difference(series, LIMIT)) {
        Ok(None) | Err(Error::Unsettled(_)) => {}
        Ok(Some(word)) => panic!("the series changed on {word}:\n{text}"),
        Err(error) => panic!("{error}:\n{text}"),
    }
}

/// Whatever is read prints as `.wa` text that has the same series.
pub fn round_trip(bytes: &[u8], format: &str) {
    if let Some(series) = answer(read(bytes, format)) {
        assert_means(&series.to_string(), &series);
    }
}
