#![no_main]

use std::sync::LazyLock;
use std::time::Duration;

use wa::Series;
use wa_fuzz::{LIMIT, answer};

static SQUARE: LazyLock<Series> =
    LazyLock::new(|| Series::define("let f[n] = n^2 as msd_2", &[], Duration::MAX).unwrap());

libfuzzer_sys::fuzz_target!(|pattern: &str| {
    if let Some(formula) = answer(SQUARE.formula(pattern, LIMIT)) {
        assert_eq!(formula.polynomial.last(), Some(&1.into()));
        assert_ne!(formula.polynomial[0], 0.into());
    }
});
