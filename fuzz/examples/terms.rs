#![no_main]

use wa::Input;
use wa_fuzz::{LIMIT, assert_means};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let input = Input::from_bytes(bytes).and_then(|input| input.numeration(&["msd_2"]));
    if let Some(conjecture) = wa_fuzz::answer(input.and_then(|input| input.guess(LIMIT))) {
        assert_means(&conjecture.to_string(), &conjecture.series);
    }
});
