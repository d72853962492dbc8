#![no_main]

use wa::Input;
use wa_fuzz::{LIMIT, answer};

// All that `wa check` does: indexed definitions, `sequence` blocks, patterns and claims.
libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let input = Input::from_bytes(bytes).and_then(|input| input.format("wa"));
    if let Some(checked) = answer(input.and_then(|input| input.check(LIMIT))) {
        for message in checked.messages {
            assert!(!message.text.contains("internal error"), "{message}");
        }
    }
});
