//! Detects the format of a file from its content and its name.

use std::path::Path;

use super::foreign::{self, Foreign};
use super::table::{FileFormat, Reader, TABLE};
use super::{signatures, syntax};
use crate::input::text::encoding;

impl FileFormat {
    /// Detects a file's format from its content. If the content is not recognised, the extension
    /// decides, so that a corrupt image is not mistaken for text. Character art and CSV are told
    /// apart later, since any CSV file is also valid character art.
    pub fn of(path: &Path, bytes: &[u8]) -> Self {
        for row in TABLE {
            if row.signature.is_some_and(|matches| matches(path, bytes)) {
                return row.format;
            }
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
        let extension = extension.to_lowercase();
        if let Some(row) = TABLE
            .iter()
            .find(|row| row.extensions.contains(&&*extension))
        {
            return row.format;
        }
        match extension.as_str() {
            "ldtk" | "ldtkl" => Self::Foreign(foreign::LDTK),
            "svg" => Self::Foreign(foreign::SVG),
            "html" | "htm" => Self::Foreign(foreign::HTML),
            _ => Self::Unknown,
        }
    }

    /// Whether `path` has the extension of a sample or a tileset that wavefold reads.
    pub fn is_input_name(path: &Path) -> bool {
        let row = Self::by_name(path).row();
        let is_read = row
            .is_ok_and(|row| row.format != Self::Unknown && !matches!(row.reader, Reader::None(_)));
        is_read || signatures::has_rexpaint_name(path)
    }

    pub fn has_comments(self) -> bool {
        self.row().is_ok_and(|row| row.has_comments)
    }
}
