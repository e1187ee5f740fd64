//! Normalises the Unicode in names and glyphs, so that equal-looking text compares equal.

use unicode_normalization::UnicodeNormalization;

/// Returns `text` in Unicode's NFC form, where a letter and its accent are one character. Every
/// name must pass through this function when it is read.
pub fn composed(text: &str) -> String {
    text.nfc().collect()
}
