//! Encodes a picture as a PNG file, quickly, for the protocols that take one.

use std::io;

use crate::grid::Raster;
use crate::model::Color;

pub fn encode_png(pixels: &Raster<Color>) -> io::Result<Vec<u8>> {
    let rgba: Vec<[u8; 4]> = pixels.values.iter().map(|color| color.rgba()).collect();
    let mut file = Vec::new();

    let width = pixels.size.width as u32;
    let height = pixels.size.height as u32;
    let mut encoder = png::Encoder::new(&mut file, width, height);
    encoder.set_color(png::ColorType::Rgba);
    // A map repeats exact runs of pixels, which compress best with no filter.
    encoder.set_deflate_compression(png::DeflateCompression::Level(1));
    encoder.set_filter(png::Filter::NoFilter);

    let mut writer = encoder.write_header()?;
    writer.write_image_data(rgba.as_flattened())?;
    writer.finish()?;
    Ok(file)
}
