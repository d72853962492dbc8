#![no_main]

use wa::Input;
use wa_fuzz::{LIMIT, answer, assert_means};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let input = Input::from_bytes(bytes).and_then(|input| input.numeration(&["msd_2"]));
    let Some(input) = answer(input) else { return };
    let guess = match input.guess(LIMIT) {
        Err(wa::Error::Invalid(_)) => input.column("3").offset(1).guess(LIMIT),
        result => result,
    };
    if let Some(conjecture) = answer(guess) {
        assert_means(&conjecture.to_string(), &conjecture.series);
    }
});
