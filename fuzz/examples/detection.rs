#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    if let Ok(series) = wa::Series::read(bytes, None, None, wa_fuzz::LIMIT) {
        wa_fuzz::assert_means(&series.to_string(), &series);
    }
});
