//! Samples are the small example maps that patterns are learnt from.
//!
//! A reader turns one file into a `Sample`. One or more samples then become a `Pool`, in which they
//! share one list of symbols.

mod mockup;
mod pictures;
mod pool;
mod stacks;
mod turning;

pub use mockup::TileGrid;
pub use pool::{Named, Pool};
pub(super) use turning::Turner;

use super::{Medium, SymbolDraft};
use crate::error::{Diagnostic, Error, Result};
use crate::grid::{Raster, Size, Stagger};
use crate::limits;

/// The kind of file that a sample came from. Only samples of the same kind can be used together.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SampleKind {
    /// An image or a voxel model, in which each pixel or voxel is one cell.
    Image,
    /// A picture of a tile map, in which each block of pixels is one cell.
    Mockup,
    Text,
    /// A REXPaint image, which is text in which each cell has its own colours.
    RexPaint,
    /// A CSV file, in which each field is the name of a symbol.
    Table,
    TiledMap,
}

impl SampleKind {
    /// Returns the name of this kind for messages, with its article, such as "an image".
    fn name(self) -> &'static str {
        match self {
            Self::Image | Self::Mockup => "an image",
            Self::Text => "character art",
            Self::RexPaint => "a REXPaint image",
            Self::Table => "CSV",
            Self::TiledMap => "a Tiled map",
        }
    }

    /// Returns the error for two samples that cannot be used together because they are of different
    /// kinds.
    pub fn mismatch(first: Named<Self>, other: Named<Self>) -> Error {
        let message = format!(
            "samples of different kinds: {} is {}, but {} is {}",
            first.name,
            first.value.name(),
            other.name,
            other.value.name()
        );
        let hint = "use samples of one kind, so that they can share their symbols";
        Error::new(message).at(other.span).hint(hint)
    }

    fn medium(self, is_3d: bool) -> Medium {
        match self {
            Self::RexPaint => Medium::Glyphs,
            Self::Text if !is_3d => Medium::Glyphs,
            Self::Image | Self::Text | Self::Table => Medium::Colors,
            Self::Mockup | Self::TiledMap => Medium::Art,
        }
    }
}

#[derive(Clone, Debug)]
pub struct Sample {
    pub kind: SampleKind,
    /// The symbols that `cells` refers to by index. At this stage they may have duplicate names and
    /// no colours, which `Pool` fixes.
    pub symbols: Vec<SymbolDraft>,
    pub cells: Raster<u16>,
    pub stagger: Option<Stagger>,
    /// Warnings about places where the file may have been misread.
    pub warnings: Vec<Diagnostic>,
}

impl Sample {
    pub fn new(kind: SampleKind, symbols: Vec<SymbolDraft>, cells: Raster<u16>) -> Self {
        Self {
            kind,
            symbols,
            cells,
            stagger: None,
            warnings: Vec::new(),
        }
    }

    pub fn of_glyphs(glyphs: &[String], cells: Raster<u16>) -> Self {
        let symbols = glyphs
            .iter()
            .map(|glyph| SymbolDraft::of_glyph(glyph))
            .collect();
        Self::new(SampleKind::Text, symbols, cells)
    }
}

fn check_size(size: Size) -> Result<()> {
    if size.count() <= limits::SAMPLE_CELLS {
        return Ok(());
    }
    let message = format!(
        "at {size} it is too large for a sample: the limit is {} cells",
        limits::SAMPLE_CELLS
    );
    let hint = "a good sample is 10 to 100 pixels a side in a few colours: \
                crop it, or use --downscale and --quantize";
    Err(Error::new(message).hint(hint))
}
