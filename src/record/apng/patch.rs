//! What an animated PNG's frame must draw to turn one picture into the next.

use std::io::{self, Write};
use std::iter;

use flate2::Compression;
use flate2::write::ZlibEncoder;
use png::BlendOp;

use crate::grid::{Point, Raster, Region, Size};
use crate::model::Color;
use crate::record::frames::Frame;

/// The byte before a row that is stored as it is.
const FILTER_NONE: u8 = 0;
/// The byte before a row that is stored as its difference from the row above.
const FILTER_UP: u8 = 2;
/// Frames are many, and higher levels take much longer to save little.
const COMPRESSION: Compression = Compression::new(3);

/// A frame before enlargement and compression.
pub struct Patch {
    corner: Point,
    pixels: Raster<Color>,
    blend: BlendOp,
}

/// A frame as it is stored.
pub struct CompressedPatch {
    pub corner: Point,
    pub size: Size,
    pub blend: BlendOp,
    pub data: Vec<u8>,
}

impl Patch {
    /// Enlarges it a row at a time, so that it is never in memory whole.
    pub fn compress(&self, scale: usize) -> io::Result<CompressedPatch> {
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
        Ok(CompressedPatch {
            corner: self.corner.map(|position| position * scale),
            size,
            blend: self.blend,
            data: encoder.finish()?,
        })
    }
}

/// Turns pictures into patches.
#[derive(Default)]
pub struct Differ {
    /// What a viewer shows after the patches so far.
    shown: Option<Raster<Color>>,
}

impl Differ {
    pub fn patch(&mut self, frame: Frame<'_>) -> Patch {
        let Some(shown) = &mut self.shown else {
            self.shown = Some(frame.picture.clone());
            return Patch {
                corner: [0; 3],
                pixels: frame.picture.clone(),
                blend: BlendOp::Source,
            };
        };

        // A frame cannot be empty.
        let region = differing_part(frame, shown).unwrap_or(Region::whole(Size::ONE));
        let before = shown.crop(region);
        let mut pixels = frame.picture.crop(region);
        shown.paste(region.start, &pixels);

        let blend = if can_be_laid_over(&pixels, &before) {
            clear_unchanged(&mut pixels, &before);
            BlendOp::Over
        } else {
            BlendOp::Source
        };
        Patch {
            corner: region.start,
            pixels,
            blend,
        }
    }
}

/// The smallest rectangle around the pixels in which `frame` differs from `shown`.
fn differing_part(frame: Frame<'_>, shown: &Raster<Color>) -> Option<Region> {
    let mut part = None;
    for pixel in frame.changed.points() {
        if frame.picture[pixel] != shown[pixel] {
            part = Some(Region::block(pixel, Size::ONE).union(part));
        }
    }
    part
}

/// Whether every pixel that changes hides the one that it replaces.
fn can_be_laid_over(pixels: &Raster<Color>, before: &Raster<Color>) -> bool {
    let mut pairs = pixels.values.iter().zip(&before.values);
    pairs.all(|(new, old)| new == old || new.alpha() == u8::MAX)
}

/// Clear pixels compress to almost nothing.
fn clear_unchanged(pixels: &mut Raster<Color>, before: &Raster<Color>) {
    for (new, old) in pixels.values.iter_mut().zip(&before.values) {
        if new == old {
            *new = Color::CLEAR;
        }
    }
}
