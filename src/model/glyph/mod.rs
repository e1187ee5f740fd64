//! Facts about glyphs, the characters that stand for symbols in text: their width on a terminal,
//! their box-drawing lines and their pixels.

mod box_drawing;
mod font;

pub use box_drawing::{STROKES, arms, ascii_box, oriented, stroke, with_arms};
pub use font::{COLUMN_WIDTH, bitmap, box_size, ink};

use unicode_segmentation::UnicodeSegmentation;
use unicode_width::UnicodeWidthStr;

use crate::error::is_unprintable;

/// Returns the width of `glyph` in terminal columns, which is 1 or 2.
pub fn columns(glyph: &str) -> usize {
    glyph.width().clamp(1, 2)
}

/// Returns whether a grapheme cluster is safe to print as one cell of a map: it must be at least
/// one column wide and contain no control characters.
pub fn is_visible(glyph: &str) -> bool {
    glyph.width() > 0 && !glyph.contains(is_unprintable)
}

/// Checks that `text` is exactly one visible character or a space, as a tile's glyph must be.
pub fn check(text: &str) -> Result<(), &'static str> {
    if text.graphemes(true).count() == 1 && is_visible(text) {
        return Ok(());
    }
    Err("a glyph is one visible character, or a space")
}
