//! Pictures of tile maps, drawn from text and read back as text.

use image::imageops::crop_imm;
use image::{Rgba, RgbaImage};

use super::oracle::{Rows, glyphs};

/// Huts and ponds on a lawn.
pub const LEVEL: &str = "\
....................
.ab......ab....~~...
.cd..~~..cd....~~~..
.....~~.........~~..
..t.........t.......
......ab..........t.
.~~~..cd...~~~......
.~~~.......~~~..ab..
.....t..t.......cd..
..ab................
..cd....~~..t...~~..
........~~......~~..
....................
";

/// The width and height of a tile, in pixels.
#[derive(Clone, Copy)]
pub struct TileSize(pub u32, pub u32);

/// A speckled tile of its own for each glyph. `?` is transparent.
pub fn tile(glyph: char, TileSize(width, height): TileSize) -> RgbaImage {
    RgbaImage::from_fn(width, height, |x, y| {
        if glyph == '?' {
            return Rgba([0; 4]);
        }
        let mixed = (glyph as u32 * 4099 + x * 67 + y * y * 13 + x * y).wrapping_mul(0x9e37_79b9);
        let shade = (mixed >> 30) as u8 * 60;
        Rgba([shade, (glyph as u8).wrapping_mul(37), 200 - shade, 255])
    })
}

pub fn draw(text: &str, size: TileSize) -> RgbaImage {
    let rows = glyphs(text);
    let TileSize(width, height) = size;
    let mut picture = RgbaImage::new(rows[0].len() as u32 * width, rows.len() as u32 * height);
    for (y, row) in (0..).zip(&rows) {
        for (x, &glyph) in (0..).zip(row) {
            let [left, top] = [x * width, y * height].map(i64::from);
            image::imageops::replace(&mut picture, &tile(glyph, size), left, top);
        }
    }
    picture
}

/// The pixels of each tile.
pub fn cut(picture: &RgbaImage, TileSize(width, height): TileSize) -> Rows<Vec<u8>> {
    let tile_at = |x, y| crop_imm(picture, x * width, y * height, width, height).to_image();
    let row = |y| (0..picture.width() / width).map(move |x| tile_at(x, y).into_raw());
    (0..picture.height() / height)
        .map(|y| row(y).collect())
        .collect()
}

/// Without `left` columns of pixels and `top` rows.
pub fn cropped(picture: &RgbaImage, left: u32, top: u32) -> RgbaImage {
    crop_imm(
        picture,
        left,
        top,
        picture.width() - left,
        picture.height() - top,
    )
    .to_image()
}
