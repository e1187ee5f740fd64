//! Detects the format of a file from its content and its name.

mod foreign;
mod syntax;

pub use foreign::NO_SAMPLE_HINT;

use std::io::Read;
use std::path::Path;

use flate2::read::GzDecoder;
use image::ImageFormat;

use super::text::encoding;
use foreign::Foreign;

/// The number of bytes at the start of a file that are searched for a zero byte, which tells a real
/// image from text.
const IMAGE_HEADER_BYTES: usize = 64;
const GZIP_SIGNATURE: &[u8] = b"\x1f\x8b";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FileFormat {
    Image,
    /// A MagicaVoxel model.
    Voxels,
    Toml,
    /// An XML tileset or job list in the format of the original WaveFunctionCollapse program.
    Xml,
    /// A map from the Tiled editor, in XML or JSON.
    TiledMap,
    TiledTileset,
    /// A table of comma-separated or tab-separated values.
    Csv,
    Json,
    /// An image of coloured characters from the REXPaint editor.
    RexPaint,
    /// Plain text, which is read as a grid of characters.
    Text,
    /// Neither the content nor the name shows the format, as with text from a pipe.
    Unknown,
    /// A format that wavefold recognises but cannot read, such as PSD.
    Foreign(Foreign),
}

impl FileFormat {
    /// Detects a file's format from its content. If the content is not recognised, the extension
    /// decides, so that a corrupt image is not mistaken for text. Character art and CSV are told
    /// apart later, since any CSV file is also valid character art.
    pub fn of(path: &Path, bytes: &[u8]) -> Self {
        if has_vox_header(bytes) {
            return Self::Voxels;
        }
        if image_format(bytes).is_some() || is_aseprite(bytes) {
            return Self::Image;
        }

        if bytes.starts_with(GZIP_SIGNATURE)
            && (has_rexpaint_name(path) || has_rexpaint_header(bytes))
        {
            return Self::RexPaint;
        }
        if let Some(foreign) = Foreign::by_signature(bytes) {
            return Self::Foreign(foreign);
        }

        let head = encoding::head(bytes);
        match (syntax::recognise(&head), Self::by_name(path)) {
            // Trust the extension when the content is unexpected XML or JSON, so that the reader
            // for that format can report what it expected.
            (
                Some(Self::Foreign(foreign::OTHER_XML)),
                named @ (Self::Xml | Self::TiledMap | Self::TiledTileset),
            ) => named,
            (Some(Self::Json), named @ (Self::TiledMap | Self::TiledTileset))
                if !syntax::is_own_json(&head) =>
            {
                named
            }
            // The start of a JSON map can look like a tileset, because embedded tilesets or a large
            // property may come first. So look for `layers` in the whole file.
            (Some(Self::TiledMap | Self::TiledTileset), _)
                if let Some(is_map) = syntax::has_layers(bytes) =>
            {
                if is_map {
                    Self::TiledMap
                } else {
                    Self::TiledTileset
                }
            }
            (Some(recognised), _) => recognised,
            (None, Self::Foreign(_)) if !head.trim_start().starts_with(['{', '<']) => Self::Unknown,
            (None, named) => named,
        }
    }

    /// Returns the format that the extension of `path` suggests.
    pub fn by_name(path: &Path) -> Self {
        let extension = path.extension().unwrap_or_default().to_string_lossy();
        match extension.to_lowercase().as_str() {
            "png" | "bmp" | "gif" | "webp" | "jpg" | "jpeg" => Self::Image,
            _ if has_aseprite_name(path) => Self::Image,
            "vox" => Self::Voxels,
            "toml" => Self::Toml,
            "xml" => Self::Xml,
            "tmx" | "tmj" => Self::TiledMap,
            "tsx" | "tsj" => Self::TiledTileset,
            "csv" | "tsv" => Self::Csv,
            "json" => Self::Json,
            "txt" => Self::Text,

            "ldtk" | "ldtkl" => Self::Foreign(foreign::LDTK),
            "svg" => Self::Foreign(foreign::SVG),
            "html" | "htm" => Self::Foreign(foreign::HTML),
            _ => Self::Unknown,
        }
    }

    pub fn has_comments(self) -> bool {
        matches!(
            self,
            Self::Toml | Self::Xml | Self::TiledMap | Self::TiledTileset
        )
    }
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
fn has_vox_header(bytes: &[u8]) -> bool {
    bytes.starts_with(b"VOX ") && bytes.get(8..12) == Some(b"MAIN")
}
