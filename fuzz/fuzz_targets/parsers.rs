//! `cargo fuzz run --sanitizer none parsers`. The first byte chooses the parser.

#![no_main]

libfuzzer_sys::fuzz_target!(|input: &[u8]| samtool::fuzz_parsers(input));
