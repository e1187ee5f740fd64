//! Computes the *delta* for each frame of an animated PNG: the rectangle of pixels that must be
//! drawn to turn the previous picture into the next.

use std::io::{self, Write};
use std::iter;

use flate2::Compression;
use flate2::write::ZlibEncoder;
use png::BlendOp;

use crate::grid::{Point, Raster, Region, Size};
use crate::model::Color;
use crate::record::frames::Frame;

/// The PNG filter byte that marks a row as stored unchanged.
const FILTER_NONE: u8 = 0;
/// The PNG filter byte that marks a row as stored as its difference from the row above.
const FILTER_UP: u8 = 2;
/// The deflate level for frames. It is low because a recording has many frames, and higher levels
/// take much longer but save little space.
const COMPRESSION: Compression = Compression::new(3);

/// The changed rectangle of one frame, before it is enlarged and compressed.
pub struct Delta {
    corner: Point,
    pixels: Raster<Color>,
    blend: BlendOp,
}

/// The changed rectangle of one frame, enlarged and compressed, and ready to be written to the
/// file.
pub struct CompressedDelta {
    pub corner: Point,
    pub size: Size,
    pub blend: BlendOp,
    pub data: Vec<u8>,
}

impl Delta {
    /// Enlarges the changed rectangle by `scale` and compresses it. This works one row at a time,
    /// so that the enlarged image is never in memory all at once.
    pub fn compress(&self, scale: usize) -> io::Result<CompressedDelta> {
        let size = self.pixels.size.times(Size::flat(scale, scale));
        let mut repeated_line = vec![0; 1 + size.width * size_of::<Color>()];
        repeated_line[0] = FILTER_UP;

        let mut encoder = ZlibEncoder::new(Vec::new(), COMPRESSION);
        let mut line: Vec<[u8; 4]> = Vec::new();
        for row in self.pixels.rows() {
            line.clear();
            for color in row {
                line.extend(iter::repeat_n(color.rgba(), scale));
            }
            encoder.write_all(&[FILTER_NONE])?;
            encoder.write_all(line.as_flattened())?;
            for _ in 1..scale {
                encoder.write_all(&repeated_line)?;
            }
        }
        Ok(CompressedDelta {
            corner: self.corner.map(|position| position * scale),
            size,
            blend: self.blend,
            data: encoder.finish()?,
        })
    }
}

/// Compares each frame with the previous one, and produces the rectangle that changed.
#[derive(Default)]
pub struct Differ {
    /// The picture that a viewer displays after playing all the frames so far. It is `None` before
    /// the first frame.
    shown: Option<Raster<Color>>,
}

impl Differ {
    pub fn delta(&mut self, frame: Frame<'_>) -> Delta {
        let Some(shown) = &mut self.shown else {
            self.shown = Some(frame.picture.clone());
            return Delta {
                corner: [0; 3],
                pixels: frame.picture.clone(),
                blend: BlendOp::Source,
            };
        };

        // APNG does not allow an empty frame, so use a single pixel if nothing has changed.
        let region = differing_bounds(frame, shown).unwrap_or(Region::whole(Size::ONE));
        let before = shown.crop(region);
        let mut pixels = frame.picture.crop(region);
        shown.paste(region.start, &pixels);

        let blend = if can_be_laid_over(&pixels, &before) {
            clear_unchanged(&mut pixels, &before);
            BlendOp::Over
        } else {
            BlendOp::Source
        };
        Delta {
            corner: region.start,
            pixels,
            blend,
        }
    }
}

/// Returns the smallest rectangle around the pixels in which `frame` differs from `shown`, or
/// `None` if no pixel differs.
fn differing_bounds(frame: Frame<'_>, shown: &Raster<Color>) -> Option<Region> {
    let mut bounds = None;
    for pixel in frame.changed.points() {
        if frame.picture[pixel] != shown[pixel] {
            bounds = Some(Region::block(pixel, Size::ONE).union(bounds));
        }
    }
    bounds
}

/// Returns whether `pixels` can be alpha-blended over `before` and still give the exact picture.
/// That is so if every changed pixel is fully opaque.
fn can_be_laid_over(pixels: &Raster<Color>, before: &Raster<Color>) -> bool {
    let mut pairs = pixels.values.iter().zip(&before.values);
    pairs.all(|(new, old)| new == old || new.alpha() == u8::MAX)
}

/// Makes each pixel transparent that is the same as in `before`, because runs of transparent pixels
/// compress to almost nothing.
fn clear_unchanged(pixels: &mut Raster<Color>, before: &Raster<Color>) {
    for (new, old) in pixels.values.iter_mut().zip(&before.values) {
        if new == old {
            *new = Color::CLEAR;
        }
    }
}
