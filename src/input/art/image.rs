//! Decodes image files. The format is detected from the content, and not from the file's extension.

use std::io::Cursor;

use image::{DynamicImage, ImageError, ImageReader};

use super::exif;
use crate::error::{Error, Result};
use crate::grid::{Raster, Size};
use crate::input::formats::image_format;
use crate::input::memory;
use crate::limits;
use crate::model::Color;

/// The most memory that decoding needs for each pixel. It allows for sixteen bits per channel in
/// both the decoder and the decoded image, plus the final colours.
const BYTES_PER_PIXEL: usize = 24;

/// Decodes an image to eight bits per channel, and turns it upright according to its EXIF data.
/// Only the first frame of an animation is read.
pub fn read(bytes: &[u8]) -> Result<Raster<Color>> {
    let format = image_format(bytes).ok_or_else(|| {
        Error::new("it is corrupt, or not a PNG, BMP, GIF, WebP, JPEG or Aseprite image")
    })?;
    let reader = || ImageReader::with_format(Cursor::new(bytes), format);

    // The header is read first, so that a huge image is refused before it takes any memory.
    let (width, height) = reader().into_dimensions().map_err(corrupt)?;
    let size = Size::flat(width as usize, height as usize);
    check_size(size)?;
    memory::check("it", size.count() * BYTES_PER_PIXEL)?;

    let mut image = reader().decode().map_err(corrupt)?;
    if let Some(orientation) = exif::orientation(bytes, format) {
        image.apply_orientation(orientation);
    }
    Ok(Raster {
        size: Size::flat(image.width() as usize, image.height() as usize),
        values: colors(image),
    })
}

/// Converts the pixels to colours. The `image` crate is built without optimisation, so its own
/// conversion is used only for the rare images that have more than eight bits a channel.
fn colors(image: DynamicImage) -> Vec<Color> {
    let channel_count = image.color().channel_count();
    if image.color().bytes_per_pixel() > channel_count {
        return colors(image.into_rgba8().into());
    }
    let color = |pixel: &[u8]| match *pixel {
        [grey] => [grey, grey, grey, u8::MAX],
        [grey, alpha] => [grey, grey, grey, alpha],
        [red, green, blue] => [red, green, blue, u8::MAX],
        _ => [pixel[0], pixel[1], pixel[2], pixel[3]],
    };
    let pixels = image.as_bytes().chunks_exact(channel_count.into());
    pixels.map(color).map(Color::new).collect()
}

pub(super) fn check_size(size: Size) -> Result<()> {
    if (1..=limits::IMAGE_PIXELS).contains(&size.count()) {
        return Ok(());
    }
    let message = format!(
        "an image must have 1 to {} pixels, and this one is {size}",
        limits::IMAGE_PIXELS
    );
    Err(Error::new(message).hint("crop or shrink it: a good sample is 10 to 100 pixels a side"))
}

fn corrupt(error: ImageError) -> Error {
    let reason = error.to_string();
    let reason = reason.trim();
    Error::new(format!("the image is corrupt or incomplete ({reason})"))
}
