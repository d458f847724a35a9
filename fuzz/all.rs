#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| ucp::fuzzing::run(bytes));
