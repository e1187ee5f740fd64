//! Sends pictures to the terminal with iTerm2's inline image protocol.

use std::io::{self, Write};

use base64::Engine;
use base64::engine::general_purpose::STANDARD as BASE64;
use ratatui::layout::Size as ScreenSize;

use super::png_file::encode_png;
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
