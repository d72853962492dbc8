#![no_main]

use std::sync::LazyLock;
use std::time::Duration;

use wa::{Error, Series};

/// Every word has the value 1, over letters of each kind, some of which are prefixes of others.
static ONE: LazyLock<Series> = LazyLock::new(|| {
    let text =
        "wa f {\n initial p\n final p\n p -> p on a, ab, b, é, 0, 10, -1, \"x y\", (0, -1)\n}";
    Series::read(text.as_bytes(), None, None, Duration::MAX).unwrap()
});

libfuzzer_sys::fuzz_target!(|word: &str| {
    match ONE.value(word, wa_fuzz::LIMIT) {
        Ok(value) => assert_eq!(value, "1"),
        Err(error) => assert!(!matches!(error, Error::Impossible(_))),
    }
});
