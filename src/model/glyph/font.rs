//! Glyphs as pixels, in GNU Unifont, whose box-drawing lines run to the edges of their boxes.

use crate::grid::{Raster, Size};

/// The pixels across one terminal column.
pub const COLUMN_WIDTH: usize = 8;
const HEIGHT: usize = 16;

/// The size of a glyph's picture in a map whose widest glyph takes this many columns.
pub fn box_size(columns: usize) -> Size {
    Size::flat(COLUMN_WIDTH * columns, HEIGHT)
}

/// Which pixels `glyph` inks.
pub fn bitmap(glyph: &str, columns: usize) -> Raster<bool> {
    let size = box_size(columns);
    let Some(drawn) = glyph.chars().next().and_then(unifont::get_glyph) else {
        return badge(glyph).resized(size);
    };
    let natural_size = Size::flat(drawn.get_width(), HEIGHT);
    let natural = Raster::from_fn(natural_size, |[x, y, _]| drawn.get_pixel(x, y));
    // Where a wide glyph is squeezed, a pixel is inked if any that fall on it are.
    Raster::from_fn(size, |point| {
        let portion = natural.portion(point, size);
        portion.points().any(|pixel| natural[pixel])
    })
}

/// The font ends at U+FFFF. Beyond it each glyph gets a badge of its own, so that a map stays
/// readable: bits of its hash, mirrored left to right, inside a blank margin.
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

/// The part of its box that `glyph` inks, from 0 to 1.
pub fn ink(glyph: &str) -> f32 {
    let bitmap = bitmap(glyph, super::columns(glyph));
    let inked_count = bitmap.values.iter().filter(|&&inked| inked).count();
    inked_count as f32 / bitmap.values.len() as f32
}
