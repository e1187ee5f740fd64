//! Images, whatever their names claim them to be.

use std::io::Cursor;

use image::{ImageFormat, ImageReader};

use crate::error::{Error, Result};
use crate::grid::{Raster, Size};
use crate::limits;
use crate::model::Color;

pub fn format(bytes: &[u8]) -> Option<ImageFormat> {
    // Text can begin with `BM` or `GIF89a` too, but has no zero bytes.
    image::guess_format(bytes)
        .ok()
        .filter(|format| format.reading_enabled() && bytes.iter().take(64).any(|&byte| byte == 0))
}

/// The first frame, at eight bits a channel.
pub fn read(bytes: &[u8]) -> Result<Raster<Color>> {
    let format = format(bytes)
        .ok_or_else(|| Error::new("it is corrupt, or not a PNG, BMP, GIF, WebP or JPEG image"))?;
    let reader = || ImageReader::with_format(Cursor::new(bytes), format);
    let corrupt = |error: image::ImageError| {
        Error::new(format!(
            "the image is corrupt or incomplete ({})",
            error.to_string().trim()
        ))
    };
    let (width, height) = reader().into_dimensions().map_err(corrupt)?;
    let size = Size::flat(width as usize, height as usize);
    if size.count() == 0 || size.count() > limits::IMAGE_PIXELS {
        return Err(Error::new(format!(
            "an image must have 1 to {} pixels, and this one is {size}",
            limits::IMAGE_PIXELS
        ))
        .hint("crop or shrink it: a good sample is 10 to 100 pixels a side"));
    }
    let pixels = reader().decode().map_err(corrupt)?.into_rgba8();
    let size = Size::flat(pixels.width() as usize, pixels.height() as usize);
    Ok(Raster {
        size,
        values: pixels.pixels().map(|pixel| Color::new(pixel.0)).collect(),
    })
}
