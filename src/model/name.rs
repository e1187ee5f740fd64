//! The one spelling in which names and glyphs are kept, compared and written.

use unicode_normalization::UnicodeNormalization;

/// `text` with its accents composed, which is Unicode's NFC. Every name passes through here on its
/// way in.
pub fn composed(text: &str) -> String {
    text.nfc().collect()
}
