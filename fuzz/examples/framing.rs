#![no_main]

// The protocol's framing is no part of the library's interface, and depends on nothing else in it.
#[path = "../../src/lsp/framing.rs"]
mod framing;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let mut input = bytes;
    while let Some(frame) = framing::read(&mut input) {
        if let Ok(message) = frame {
            let mut written = Vec::new();
            framing::write(&mut written, &message).unwrap();
            assert!(matches!(framing::read(&mut &written[..]), Some(Ok(_))));
        }
    }
});
