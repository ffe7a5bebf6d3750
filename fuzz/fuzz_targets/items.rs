//! Any bytes are refused, or are a list of sizes that can be packed.

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| ccverify::fuzzing::pack(bytes));
