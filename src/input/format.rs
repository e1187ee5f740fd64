//! Telling the format of a file, by its content and its name.

use std::path::Path;

use image::ImageFormat;

/// How far into an image to look for a zero byte.
const IMAGE_HEADER_BYTES: usize = 64;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FileFormat {
    Image,
    /// A MagicaVoxel model.
    Voxels,
    Toml,
    /// A tileset or job list of the original program.
    Xml,
    /// A Tiled map.
    Tmx,
    Csv,
    Json,
    /// A grid of characters.
    Text,
    /// Nothing tells, as with text from a pipe.
    Unknown,
}

impl FileFormat {
    /// Images and voxels are told by their content or, so that a corrupt one is not taken for
    /// text, by their name. The other formats are told by name alone.
    pub fn of(path: &Path, bytes: &[u8]) -> Self {
        let by_name = Self::by_name(path);
        if by_name == Self::Voxels || has_vox_header(bytes) {
            Self::Voxels
        } else if image_format(bytes).is_some() {
            Self::Image
        } else {
            by_name
        }
    }

    /// The format that the extension of `path` claims.
    pub fn by_name(path: &Path) -> Self {
        let extension = path.extension().unwrap_or_default().to_string_lossy();
        match extension.to_lowercase().as_str() {
            "png" | "bmp" | "gif" | "webp" | "jpg" | "jpeg" => Self::Image,
            "vox" => Self::Voxels,
            "toml" => Self::Toml,
            "xml" => Self::Xml,
            "tmx" => Self::Tmx,
            "csv" => Self::Csv,
            "json" => Self::Json,
            "txt" => Self::Text,
            _ => Self::Unknown,
        }
    }

    /// Whether it holds pixels or voxels.
    pub fn is_art(self) -> bool {
        matches!(self, Self::Image | Self::Voxels)
    }

    pub fn has_comments(self) -> bool {
        matches!(self, Self::Toml | Self::Xml | Self::Tmx)
    }
}

/// The kind of image that `bytes` hold, if it is one that can be read.
pub fn image_format(bytes: &[u8]) -> Option<ImageFormat> {
    let format = image::guess_format(bytes).ok()?;
    // Text can begin with `BM` or `GIF89a` too, but has no zero bytes.
    let is_binary = bytes.iter().take(IMAGE_HEADER_BYTES).any(|&byte| byte == 0);
    (format.reading_enabled() && is_binary).then_some(format)
}

/// The signature, four bytes of version, and the name of the first chunk.
fn has_vox_header(bytes: &[u8]) -> bool {
    bytes.starts_with(b"VOX ") && bytes.get(8..12) == Some(b"MAIN")
}
