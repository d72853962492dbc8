#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let series = wa_fuzz::read(bytes, "wa").ok();
    if let Some(series) = &series {
        wa_fuzz::assert_means(&series.to_string(), series);
    }
    if let Some(formatted) = str::from_utf8(bytes).ok().and_then(wa::format) {
        assert_eq!(
            wa::format(&formatted).as_ref(),
            Some(&formatted),
            "formatting is not idempotent"
        );
        let comments = |bytes: &[u8]| bytes.iter().filter(|&&byte| byte == b'#').count();
        assert_eq!(
            comments(formatted.as_bytes()),
            comments(bytes),
            "formatting lost a comment"
        );
        if let Some(series) = &series {
            wa_fuzz::assert_means(&formatted, series);
        }
    }
});
