mod check;
mod combine;
mod cra;
mod error;
mod hull;
mod input;
mod read_back;
mod series;

use std::time::Duration;

use super::Series;

const LIMIT: Duration = Duration::MAX;

fn series(text: &str) -> Series {
    Series::define(text, &[], LIMIT).unwrap()
}
