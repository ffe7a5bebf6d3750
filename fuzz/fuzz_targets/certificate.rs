//! Any text is refused, or proves a ratio that the engine confirms.

#![no_main]

libfuzzer_sys::fuzz_target!(|text: &str| {
    let Ok(theorem) = ccverify::verify(text) else { return };
    let best = ccverify::check(theorem.algorithm()).expect("a verified algorithm can be checked");
    assert!(theorem.ratio() >= best.ratio());
    ccverify::fuzzing::export(&theorem);
});
