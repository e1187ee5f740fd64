//! Assertions that say what went wrong.

use std::time::{Duration, Instant};

#[track_caller]
pub fn assert_contains(text: &str, phrase: &str) {
    assert!(text.contains(phrase), "no {phrase:?} in\n{text}");
}

#[track_caller]
pub fn assert_lacks(text: &str, phrase: &str) {
    assert!(!text.contains(phrase), "{phrase:?} is in\n{text}");
}

/// Waits for something that must happen. The deadline is only there to end a test that has failed.
#[track_caller]
pub fn eventually(what: &str, mut has_happened: impl FnMut() -> bool) {
    let deadline = Instant::now() + Duration::from_secs(60);
    while !has_happened() {
        assert!(Instant::now() < deadline, "still waiting for {what}");
        std::thread::sleep(Duration::from_millis(5));
    }
}
