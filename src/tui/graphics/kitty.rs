//! Sends pictures to the terminal with kitty's graphics protocol.

use std::io::{self, Write};

use base64::Engine;
use base64::engine::general_purpose::STANDARD as BASE64;
use flate2::Compression;
use flate2::write::ZlibEncoder;
use ratatui::layout::Size as ScreenSize;

use super::png_file::encode_png;
use crate::grid::{Raster, Size};
use crate::model::Color;

/// The escape sequence that deletes every visible kitty image and frees its memory in the terminal.
pub const DELETE_ALL: &str = "\x1b_Ga=d,d=A,q=2\x1b\\";

/// The most bytes of base64 that kitty accepts in one escape sequence.
const CHUNK_LENGTH: usize = 4096;
/// The most bytes of pixels that are sent as a bare zlib stream. Larger images are sent as PNG,
/// because Ghostty 1.3 can crash on a stream that unpacks to more than 64 KiB.
const MAX_ZLIB_BYTES: usize = 32 << 10;
/// The id of the view's first kitty image. It is large to avoid the ids of other programs, which
/// tend to count from 1.
const FIRST_ID: usize = 0x77_0000;

pub struct Encoder {
    /// The compressor is reused, because creating one takes longer than compressing a small image.
    compressor: ZlibEncoder<Vec<u8>>,
}

impl Encoder {
    pub fn new() -> Self {
        Self {
            compressor: ZlibEncoder::new(Vec::new(), Compression::fast()),
        }
    }

    /// Writes the escape sequences that show `pixels` at the cursor, scaled to fill `cells` screen
    /// cells. The image replaces any earlier image with the same `index`.
    pub fn write(
        &mut self,
        index: usize,
        pixels: &Raster<Color>,
        cells: ScreenSize,
        out: &mut Vec<u8>,
    ) -> io::Result<()> {
        let id = FIRST_ID + index;
        let Size { width, height, .. } = pixels.size;
        // `q=2` stops the terminal from replying, and `C=1` stops it from moving the cursor. The
        // image is placed over the text, because kitty 0.26 can leave old frames showing when an
        // image is under the text.
        write!(out, "\x1b_Ga=T,i={id},p=1,q=2,C=1,")?;
        write!(out, "c={},r={},", cells.width, cells.height)?;
        let compressed = if pixels.values.len() * size_of::<Color>() <= MAX_ZLIB_BYTES {
            write!(out, "f=32,o=z,s={width},v={height},")?;
            let rgba: Vec<[u8; 4]> = pixels.values.iter().map(|color| color.rgba()).collect();
            self.compressor.write_all(rgba.as_flattened())?;
            self.compressor.reset(Vec::new())?
        } else {
            write!(out, "f=100,")?;
            encode_png(pixels)?
        };

        let payload = BASE64.encode(compressed);
        let mut chunks = payload.as_bytes().chunks(CHUNK_LENGTH).peekable();
        while let Some(chunk) = chunks.next() {
            let has_more = chunks.peek().is_some();
            write!(out, "m={};", u8::from(has_more))?;
            out.extend_from_slice(chunk);
            out.extend_from_slice(b"\x1b\\");
            if has_more {
                out.extend_from_slice(b"\x1b_Gq=2,");
            }
        }
        Ok(())
    }
}

/// Writes the escape sequence that deletes the image that was sent with this `index`.
pub fn delete(index: usize, out: &mut Vec<u8>) -> io::Result<()> {
    write!(out, "\x1b_Ga=d,d=I,i={},q=2\x1b\\", FIRST_ID + index)
}
