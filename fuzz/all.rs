#![no_main]

mod targets;

use std::sync::LazyLock;

/// The first bytes that are let through. Empty for all.
static KINDS: LazyLock<String> = LazyLock::new(|| std::env::var("UCP_FUZZ_KINDS").unwrap_or_default());

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| match bytes {
    // Another reader's input becomes one of the chosen, so that every run counts.
    [kind, rest @ ..] if !KINDS.is_empty() && !KINDS.as_bytes().contains(kind) => {
        targets::run(&[&KINDS.as_bytes()[..1], rest].concat())
    }
    _ => targets::run(bytes),
});
