//! The table of input formats: how each is recognised, and what reads it.

use std::path::Path;

use super::foreign::Foreign;
use super::signatures;
use crate::error::Result;
use crate::input::files::{File, Files};
use crate::input::template::{self, EntryGrid, TemplateFile};
use crate::input::{Parsed, art, original, text, tiled};
use crate::model::{Named, Pool, Sample, SampleKind};
use crate::settings::Settings;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FileFormat {
    Image,
    /// A MagicaVoxel model.
    Voxels,
    /// An image of coloured characters from the REXPaint editor.
    RexPaint,
    Toml,
    /// An XML tileset or job list in the format of the original WaveFunctionCollapse program.
    Xml,
    /// A map from the Tiled editor, in XML or JSON.
    TiledMap,
    TiledTileset,
    /// A table of comma-separated or tab-separated values.
    Csv,
    Json,
    /// Plain text, which is read as a grid of characters.
    Text,
    /// Neither the content nor the name shows the format, as with text from a pipe.
    Unknown,
    /// A format that wavefold recognises but cannot read, such as PSD.
    Foreign(Foreign),
}

pub struct Row {
    pub format: FileFormat,
    /// What messages call a file of this format.
    pub noun: &'static str,
    /// The extensions, in lower case. They decide the format if the content does not.
    pub extensions: &'static [&'static str],
    /// Recognises a binary format by its first bytes. `syntax.rs` tells the text formats apart.
    pub signature: Option<fn(&Path, &[u8]) -> bool>,
    /// Whether the format has comments, in which a wrongly decoded character does no harm.
    pub has_comments: bool,
    pub reader: Reader,
    pub template_reader: Option<TemplateReader>,
}

/// How a file is read when it is given as an INPUT.
#[derive(Clone, Copy)]
pub enum Reader {
    /// The file is a sample that can be read without looking at the other samples.
    Sample(fn(&File, &Settings) -> Result<Sample>),
    /// The file is a sample of this kind, and all such samples are read together. Pictures share
    /// one palette, and Tiled maps share their layers and tilesets.
    Pool(SampleKind, PoolReader),
    Tileset(fn(&File, &Settings, &mut Files) -> Result<Parsed>),
    /// The file is TOML, which has options of its own and holds a tileset or names samples.
    Settings,
    /// The file cannot be an INPUT. The text is a hint about what it can be.
    None(&'static str),
}

type PoolReader = fn(&[Named<File>], &Settings, &mut Files) -> Result<Pool>;

/// Reads a file as a `--template`. It returns `None` if the file does not suit the model.
type TemplateReader = fn(&TemplateFile<'_>, &mut Files) -> Option<Result<EntryGrid>>;

/// The rows of text and CSV share their readers, which tell the two apart by the content.
const TEXT: Row = Row {
    format: FileFormat::Text,
    noun: "text",
    extensions: &["txt"],
    signature: None,
    has_comments: false,
    reader: Reader::Sample(text::sample::read),
    template_reader: Some(template::from_text),
};

/// Signatures are tried in this order.
pub static TABLE: &[Row] = &[
    Row {
        format: FileFormat::Voxels,
        noun: "a voxel model",
        extensions: &["vox"],
        signature: Some(|_, bytes| signatures::is_vox(bytes)),
        has_comments: false,
        reader: Reader::Pool(SampleKind::Image, art::samples::read),
        template_reader: Some(template::from_picture),
    },
    Row {
        format: FileFormat::Image,
        noun: "an image",
        extensions: &[
            "png", "bmp", "gif", "webp", "jpg", "jpeg", "aseprite", "ase",
        ],
        signature: Some(|_, bytes| signatures::is_image(bytes)),
        has_comments: false,
        reader: Reader::Pool(SampleKind::Image, art::samples::read),
        template_reader: Some(template::from_picture),
    },
    Row {
        format: FileFormat::RexPaint,
        noun: "a REXPaint image",
        // A file called `.xp` that is not compressed is read as text, so the name alone is no claim.
        extensions: &[],
        signature: Some(signatures::is_rexpaint),
        has_comments: false,
        reader: Reader::Sample(|file, _| text::rexpaint::read(file)),
        template_reader: None,
    },
    Row {
        format: FileFormat::Toml,
        noun: "TOML",
        extensions: &["toml"],
        signature: None,
        has_comments: true,
        reader: Reader::Settings,
        template_reader: None,
    },
    Row {
        format: FileFormat::Xml,
        noun: "XML",
        extensions: &["xml"],
        signature: None,
        has_comments: true,
        reader: Reader::Tileset(original::tileset::read),
        template_reader: None,
    },
    Row {
        format: FileFormat::TiledMap,
        noun: "a Tiled map",
        extensions: &["tmx", "tmj"],
        signature: None,
        has_comments: true,
        reader: Reader::Pool(SampleKind::TiledMap, tiled::sample::read),
        template_reader: Some(template::from_tiled_map),
    },
    Row {
        format: FileFormat::TiledTileset,
        noun: "a Tiled tileset",
        extensions: &["tsx", "tsj"],
        signature: None,
        has_comments: true,
        reader: Reader::Tileset(tiled::wang::read),
        template_reader: None,
    },
    Row {
        format: FileFormat::Json,
        noun: "JSON",
        extensions: &["json"],
        signature: None,
        has_comments: false,
        reader: Reader::None("a JSON map can be a --template"),
        template_reader: Some(template::from_json),
    },
    Row {
        format: FileFormat::Csv,
        extensions: &["csv", "tsv"],
        ..TEXT
    },
    TEXT,
    Row {
        format: FileFormat::Unknown,
        extensions: &[],
        ..TEXT
    },
];

impl FileFormat {
    /// Returns the format's row in the table, or for a foreign format, what is known about that.
    pub fn row(self) -> Result<&'static Row, Foreign> {
        if let Self::Foreign(foreign) = self {
            return Err(foreign);
        }
        let row = TABLE.iter().find(|row| row.format == self);
        Ok(row.expect("the table has a row for every format"))
    }
}
