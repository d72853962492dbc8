#![no_main]

use wa_fuzz::{LIMIT, answer, assert_means, read};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Some(series) = answer(read(bytes, "sage")) else {
        return;
    };
    assert_means(&series.to_string(), &series);
    let target = wa::Target::new("sage", None).expect("a known format");
    if let Some(script) = answer(series.write(target, LIMIT)) {
        match read(script.text.as_bytes(), "sage") {
            Err(wa::Error::Unsettled(_)) => {}
            again => assert_means(
                &again.expect("the export is read back").to_string(),
                &series,
            ),
        }
    }
});
