#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| wa_fuzz::round_trip(bytes, "mpl"));
