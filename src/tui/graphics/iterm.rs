//! Sends pictures to the terminal with iTerm2's inline image protocol.

use std::io::{self, Write};

use base64::Engine;
use base64::engine::general_purpose::STANDARD as BASE64;
use ratatui::layout::Size as ScreenSize;

use crate::grid::Raster;
use crate::model::Color;

/// Writes the escape sequence that shows `pixels` at the cursor, scaled to fill `cells` screen
/// cells.
pub fn write(pixels: &Raster<Color>, cells: ScreenSize, out: &mut Vec<u8>) -> io::Result<()> {
    let file = encode_png(pixels)?;
    write!(out, "\x1b]1337;File=inline=1;size={};", file.len())?;
    write!(out, "width={};height={};", cells.width, cells.height)?;
    write!(out, "preserveAspectRatio=0:{}\x07", BASE64.encode(file))
}

fn encode_png(pixels: &Raster<Color>) -> io::Result<Vec<u8>> {
    let rgba: Vec<[u8; 4]> = pixels.values.iter().map(|color| color.rgba()).collect();
    let mut file = Vec::new();

    let width = pixels.size.width as u32;
    let height = pixels.size.height as u32;
    let mut encoder = png::Encoder::new(&mut file, width, height);
    encoder.set_color(png::ColorType::Rgba);
    encoder.set_compression(png::Compression::Fast);

    let mut writer = encoder.write_header()?;
    writer.write_image_data(rgba.as_flattened())?;
    writer.finish()?;
    Ok(file)
}
