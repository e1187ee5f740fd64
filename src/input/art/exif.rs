//! Reads an image's EXIF orientation, in which cameras record which way up the image should be
//! shown.

use std::io::Cursor;

use image::metadata::Orientation;
use image::{ImageDecoder, ImageFormat, ImageReader};

/// The marker that JPEG files put before their EXIF data. Some programs copy it into other image
/// formats too.
const PREFIX: &[u8] = b"Exif\0\0";
const PNG_SIGNATURE_BYTES: usize = 8;
const PNG_CHECKSUM_BYTES: usize = 4;

/// Returns the EXIF orientation of an image. Returns `None` if there is none or it is unreadable,
/// since image viewers also ignore an unreadable one.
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

/// Returns the content of a PNG file's `eXIf` chunk. The file is searched here because some
/// programs put that chunk after the pixels, where the PNG decoder does not look.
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
