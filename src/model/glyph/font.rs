//! Draws glyphs as pixels. The font is GNU Unifont, whose box-drawing lines reach the edges of the
//! character cell and so join up.

use crate::grid::{Raster, Size};

/// The width of one terminal column in the font, in pixels.
pub const COLUMN_WIDTH: usize = 8;
const HEIGHT: usize = 16;

/// Returns the size in pixels at which every glyph is drawn, in a map whose widest glyph takes
/// `columns` terminal columns.
pub fn box_size(columns: usize) -> Size {
    Size::flat(COLUMN_WIDTH * columns, HEIGHT)
}

/// Draws `glyph` in a box that is `columns` terminal columns wide. A pixel is true where there is
/// ink.
pub fn bitmap(glyph: &str, columns: usize) -> Raster<bool> {
    let size = box_size(columns);
    let Some(drawn) = glyph.chars().next().and_then(unifont::get_glyph) else {
        return badge(glyph).resized(size);
    };
    let natural_size = Size::flat(drawn.get_width(), HEIGHT);
    let natural = Raster::from_fn(natural_size, |[x, y, _]| drawn.get_pixel(x, y));
    // When a wide glyph is squeezed into a narrow box, a pixel gets ink if any of the font's pixels
    // that it covers has ink.
    Raster::from_fn(size, |point| {
        let portion = natural.portion(point, size);
        portion.points().any(|pixel| natural[pixel])
    })
}

/// Draws a placeholder icon for a glyph that the font lacks, which is any glyph past U+FFFF. Each
/// glyph gets its own icon, so that a map stays readable. The icon shows bits of the glyph's hash,
/// mirrored left to right, inside a blank margin.
fn badge(glyph: &str) -> Raster<bool> {
    const SIDE: usize = 8;
    const LAST: usize = SIDE - 1;
    const BITS_PER_ROW: usize = 3;
    const FIRST_BIT: usize = 40;

    let mut hash = 0u64;
    for byte in glyph.bytes() {
        hash = (hash ^ u64::from(byte)).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    }
    Raster::from_fn(Size::flat(SIDE, SIDE), |[x, y, _]| {
        if x == 0 || x == LAST || y == 0 || y == LAST {
            return false;
        }
        let bit = FIRST_BIT + y * BITS_PER_ROW + x.min(LAST - x);
        (hash >> bit) & 1 == 1
    })
}

/// Returns the fraction of its box that `glyph` covers with ink, from 0 to 1.
pub fn ink(glyph: &str) -> f32 {
    let bitmap = bitmap(glyph, super::columns(glyph));
    let inked_count = bitmap.values.iter().filter(|&&inked| inked).count();
    inked_count as f32 / bitmap.values.len() as f32
}
