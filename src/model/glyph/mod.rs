//! What is known about glyphs, starting with the room that they take on a terminal.

mod box_drawing;
mod font;

pub use box_drawing::{STROKES, arms, ascii_box, oriented, stroke, with_arms};
pub use font::{COLUMN_WIDTH, bitmap, box_size, ink};

use unicode_segmentation::UnicodeSegmentation;
use unicode_width::UnicodeWidthStr;

use crate::error::is_unprintable;

/// The terminal columns that `glyph` takes: 1 or 2.
pub fn columns(glyph: &str) -> usize {
    glyph.width().clamp(1, 2)
}

/// Whether a grapheme cluster takes up room of its own on a terminal, and does nothing else there.
pub fn is_visible(glyph: &str) -> bool {
    glyph.width() > 0 && !glyph.contains(is_unprintable)
}

/// Fails, with the reason, unless `text` can be a tile's glyph.
pub fn check(text: &str) -> Result<(), &'static str> {
    if text.graphemes(true).count() == 1 && is_visible(text) {
        return Ok(());
    }
    Err("a glyph is one visible character, or the blank")
}
