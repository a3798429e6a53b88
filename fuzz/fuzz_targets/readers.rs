//! Whenever the fast reader answers, the general one gives the same tree and spans.

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    assert_ne!(spec_document::readers_agree(bytes), Some(false));
});
