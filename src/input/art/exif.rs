//! Which way up an image is meant to be seen, as cameras note it in EXIF.

use std::io::Cursor;

use image::metadata::Orientation;
use image::{ImageDecoder, ImageFormat, ImageReader};

/// JPEG puts this before the data, and some programs copy it into the other formats.
const PREFIX: &[u8] = b"Exif\0\0";
const PNG_SIGNATURE_BYTES: usize = 8;
const PNG_CHECKSUM_BYTES: usize = 4;

/// `None` if the image has no orientation, or one that cannot be read, which viewers ignore too.
pub fn orientation(bytes: &[u8], format: ImageFormat) -> Option<Orientation> {
    if format == ImageFormat::Png {
        return parse(png_chunk(bytes)?);
    }
    let reader = ImageReader::with_format(Cursor::new(bytes), format);
    let mut decoder = reader.into_decoder().ok()?;
    parse(&decoder.exif_metadata().ok()??)
}

fn parse(exif: &[u8]) -> Option<Orientation> {
    Orientation::from_exif_chunk(exif.strip_prefix(PREFIX).unwrap_or(exif))
}

/// The content of the `eXIf` chunk. Some programs put it after the pixels, where the decoder does
/// not look.
fn png_chunk(bytes: &[u8]) -> Option<&[u8]> {
    let mut chunks = bytes.get(PNG_SIGNATURE_BYTES..)?;
    loop {
        let (length, rest) = chunks.split_first_chunk()?;
        let (name, rest) = rest.split_first_chunk()?;
        let (content, rest) = rest.split_at_checked(u32::from_be_bytes(*length) as usize)?;
        if name == b"eXIf" {
            return Some(content);
        }
        chunks = rest.get(PNG_CHECKSUM_BYTES..)?;
    }
}
