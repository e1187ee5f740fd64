//! Telling the format of a file, by its content and its name.

mod foreign;
mod syntax;

pub use foreign::NO_SAMPLE_HINT;

use std::io::Read;
use std::path::Path;

use flate2::read::GzDecoder;
use image::ImageFormat;

use super::text::encoding;
use foreign::Foreign;

/// How far into an image to look for a zero byte.
const IMAGE_HEADER_BYTES: usize = 64;
const GZIP_SIGNATURE: &[u8] = b"\x1f\x8b";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FileFormat {
    Image,
    /// A MagicaVoxel model.
    Voxels,
    Toml,
    /// A tileset or job list of the original program.
    Xml,
    /// In XML or JSON.
    TiledMap,
    TiledTileset,
    /// Or TSV.
    Csv,
    Json,
    /// Characters with colours, from the REXPaint editor.
    RexPaint,
    /// A grid of characters.
    Text,
    /// Nothing tells, as with text from a pipe.
    Unknown,
    /// A known kind of file that cannot be read.
    Foreign(Foreign),
}

impl FileFormat {
    /// The content decides. Where it does not, the name does, so that a corrupt file is not taken
    /// for text. Character art and CSV are told apart later, since any CSV file could be either.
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
            // The reader points at what it expected instead.
            (
                Some(Self::Foreign(foreign::OTHER_XML)),
                named @ (Self::Xml | Self::TiledMap | Self::TiledTileset),
            ) => named,
            (Some(Self::Json), named @ (Self::TiledMap | Self::TiledTileset))
                if !syntax::is_own_json(&head) =>
            {
                named
            }
            // A map's own keys may come after those of its tilesets, or of a large property.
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

    /// The format that the extension of `path` claims.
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

/// The kind of image that `bytes` hold, if it is one that can be read.
pub fn image_format(bytes: &[u8]) -> Option<ImageFormat> {
    let format = image::guess_format(bytes).ok()?;
    // Text can begin with `BM` or `GIF89a` too, but has no zero bytes.
    let is_binary = bytes.iter().take(IMAGE_HEADER_BYTES).any(|&byte| byte == 0);
    (format.reading_enabled() && is_binary).then_some(format)
}

/// The file's size, the signature, three more numbers, and 8, 16 or 32 bits a pixel.
pub fn is_aseprite(bytes: &[u8]) -> bool {
    bytes.get(4..6) == Some(b"\xe0\xa5")
        && matches!(bytes.get(12..14), None | Some([8 | 16 | 32, 0]))
        && bytes.contains(&0)
}

pub fn has_aseprite_name(path: &Path) -> bool {
    let extension = path.extension().unwrap_or_default();
    extension.eq_ignore_ascii_case("aseprite") || extension.eq_ignore_ascii_case("ase")
}

/// Whether a gzip stream begins with a negative version and a count of layers.
fn has_rexpaint_header(bytes: &[u8]) -> bool {
    let mut head = [0; 8];
    let is_read = GzDecoder::new(bytes).read_exact(&mut head).is_ok();
    is_read && matches!(head, [_, 0xff, 0xff, 0xff, _, 0, 0, 0])
}

/// The signature, four bytes of version, and the name of the first chunk.
fn has_vox_header(bytes: &[u8]) -> bool {
    bytes.starts_with(b"VOX ") && bytes.get(8..12) == Some(b"MAIN")
}
