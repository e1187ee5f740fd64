//! Recognises the binary formats by their first bytes.

use std::io::Read;
use std::path::Path;

use flate2::read::GzDecoder;
use image::ImageFormat;

/// The number of bytes at the start of a file that are searched for a zero byte, which tells a real
/// image from text.
const IMAGE_HEADER_BYTES: usize = 64;
const GZIP_SIGNATURE: &[u8] = b"\x1f\x8b";

pub fn is_image(bytes: &[u8]) -> bool {
    image_format(bytes).is_some() || is_aseprite(bytes)
}

/// Whether the file is a gzip stream that has the name or the header of a REXPaint image.
pub fn is_rexpaint(path: &Path, bytes: &[u8]) -> bool {
    bytes.starts_with(GZIP_SIGNATURE) && (has_rexpaint_name(path) || has_rexpaint_header(bytes))
}

pub fn has_rexpaint_name(path: &Path) -> bool {
    path.extension()
        .is_some_and(|it| it.eq_ignore_ascii_case("xp"))
}

/// Returns the image format of `bytes`, if they are an image that wavefold can decode.
pub fn image_format(bytes: &[u8]) -> Option<ImageFormat> {
    let format = image::guess_format(bytes).ok()?;
    // A text file can also start with `BM` or `GIF89a`, so require a zero byte, which text never
    // has.
    let is_binary = bytes.iter().take(IMAGE_HEADER_BYTES).any(|&byte| byte == 0);
    (format.reading_enabled() && is_binary).then_some(format)
}

/// Returns whether `bytes` start with an Aseprite header: the file's size, the magic number, three
/// more numbers, and a colour depth of 8, 16 or 32 bits.
pub fn is_aseprite(bytes: &[u8]) -> bool {
    bytes.get(4..6) == Some(b"\xe0\xa5")
        && matches!(bytes.get(12..14), None | Some([8 | 16 | 32, 0]))
        && bytes.contains(&0)
}

pub fn has_aseprite_name(path: &Path) -> bool {
    let extension = path.extension().unwrap_or_default();
    extension.eq_ignore_ascii_case("aseprite") || extension.eq_ignore_ascii_case("ase")
}

/// Returns whether the gzip data in `bytes` starts like a REXPaint file, with a negative version
/// number and a count of layers.
fn has_rexpaint_header(bytes: &[u8]) -> bool {
    let mut head = [0; 8];
    let is_read = GzDecoder::new(bytes).read_exact(&mut head).is_ok();
    is_read && matches!(head, [_, 0xff, 0xff, 0xff, _, 0, 0, 0])
}

/// Returns whether `bytes` start with a MagicaVoxel header: the signature, four bytes of version,
/// and the chunk name `MAIN`.
pub fn is_vox(bytes: &[u8]) -> bool {
    bytes.starts_with(b"VOX ") && bytes.get(8..12) == Some(b"MAIN")
}
