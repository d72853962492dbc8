#![no_main]

use std::sync::Arc;

use wa::{Input, MemoryFiles, Series};
use wa_fuzz::{LIMIT, answer};

/// The text before a `@` is the file of numerals, and any after it that of addition.
fn in_the_base(bytes: &[u8], text: &str) -> Option<Series> {
    let files = MemoryFiles::default();
    let names = [
        "Custom Bases/lsd_mine.txt",
        "Custom Bases/msd_mine_addition.txt",
    ];
    for (name, content) in names.into_iter().zip(bytes.split(|&byte| byte == b'@')) {
        files.insert(name, content);
    }
    let input = Input::from_bytes(text.as_bytes()).unwrap();
    answer(input.with_files(Arc::new(files), None).series(LIMIT))
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    // Every word is worth 1, so every number that has a numeral is.
    if let Some(one) = in_the_base(bytes, "msd_mine\n0 1\n* -> 0")
        && let Some(value) = answer(one.at(&[0.into()], LIMIT))
    {
        assert_eq!(value, 1.into());
        answer(one.at(&[20.into()], LIMIT));
    }
    in_the_base(bytes, "let f[n] = n + 1 as msd_mine");
});
