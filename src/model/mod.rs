//! Turns samples and tilesets into a `Model`, which holds the solver's rules and the look of each
//! pattern. Nothing in this module opens a file.

mod alphabet;
mod boundary;
mod cell;
mod color;
mod draft;
mod expression;
pub mod glyph;
pub mod hexagon;
mod key;
mod legend;
pub mod lint;
mod mirroring;
mod name;
mod overlap;
pub mod paint;
mod piece;
pub mod quantize;
mod sample;
mod select;
mod symbol;
mod template;
pub mod tiled;
mod tiles;
mod weighting;

pub use boundary::{Boundary, BoundaryKind};
pub use cell::Cell;
pub use color::Color;
pub use draft::{Artwork, SymbolColor, SymbolDraft, SymbolKind};
pub use expression::{Expression, Term};
pub use key::{Fingerprint, KeyFinder, SymbolKey};
pub use legend::Legend;
pub use name::composed;
pub use overlap::Placement;
pub use sample::{Named, Pool, Sample, SampleKind, TileGrid};
pub use symbol::Symbol;
pub use template::{SymbolChoice, Template, Variable};
pub use tiles::{
    Edge, LargeTile, Names, NearMisses, Pair, Pairs, Subset, Tile, Tileset, check_tile_name,
};

use std::sync::Arc;

use crate::grid::{Raster, Side, Size, TextGrid, Topology};
use crate::settings::Viewpoint;
use crate::solve::Rules;
use tiled::Projection;

/// How a model's symbols are drawn in a picture.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Medium {
    /// Each symbol is drawn as one coloured pixel or voxel.
    Colors,
    Glyphs,
    /// Each symbol is drawn as an image or as a block of voxels.
    Art,
}

#[derive(Debug)]
pub struct Model {
    pub kind: ModelKind,
    pub symbols: Vec<Symbol>,
    pub medium: Medium,
    pub topology: &'static dyn Topology,
    /// The size of a pattern, in cells. It is one cell for a tileset, where each pattern is one
    /// tile.
    pub pattern_size: Size,
    /// The symbol ids of all patterns, one pattern after another. A sample's patterns are sorted
    /// with the most common first.
    contents: Vec<u16>,
    pub rules: Arc<Rules>,
    /// The limits on which patterns may lie along the non-wrapping edges of the map.
    pub boundaries: Vec<Boundary>,
    /// The layers, tilesets and tiles of the input, if it is a Tiled file.
    pub tiled: Option<Arc<tiled::Design>>,
}

/// Where a model's patterns and rules come from.
#[derive(Debug)]
pub enum ModelKind {
    /// The patterns are windows that were cut from samples.
    Samples(Samples),
    /// Each pattern is one tile, and the tileset says which tiles may touch.
    Tileset {
        /// The tile indices of each biome that the tileset declares, from the lowest biome to the
        /// highest.
        biomes: Vec<Vec<usize>>,
    },
}

#[derive(Debug)]
pub struct Samples {
    pub kind: SampleKind,
    /// The symbol in each cell of each sample. There is at least one sample.
    pub grids: Vec<Named<Raster<u16>>>,
    /// The full window of cells round each pattern, if the sample is staggered, as hexagons are.
    /// Such a pattern holds only its middle cell in `contents`.
    pub neighbourhoods: Option<overlap::Neighbourhoods>,
    /// The number of orientations (rotations and mirror images) in which the samples were read.
    pub symmetry: usize,
    /// From where the samples are seen, if `--level` says that they are game levels.
    pub viewpoint: Option<Viewpoint>,
    /// Where each pattern lies in the samples. It is empty unless the settings need it.
    pub placements: Vec<Placement>,
}

impl Model {
    /// Returns the symbol id in each cell of `pattern`.
    #[inline]
    pub fn pattern(&self, pattern: usize) -> &[u16] {
        let slot_count = self.pattern_size.count();
        &self.contents[pattern * slot_count..][..slot_count]
    }

    /// Returns the bytes that the set of patterns of one node takes.
    pub fn domain_bytes(&self) -> usize {
        self.rules.words * size_of::<u64>()
    }

    /// Returns whether every pattern covers just one cell, as in a tileset.
    pub fn has_one_cell_patterns(&self) -> bool {
        match self.neighbourhoods() {
            Some(neighbourhoods) => neighbourhoods.cell_count() == 1,
            None => self.pattern_size.count() == 1,
        }
    }

    /// Returns the whole window of `pattern` as a small map, for showing it to the user.
    pub fn pattern_cells(&self, pattern: usize) -> Raster<Cell> {
        match self.neighbourhoods() {
            Some(neighbourhoods) => neighbourhoods.cells(pattern),
            None => Raster {
                size: self.pattern_size,
                values: self
                    .pattern(pattern)
                    .iter()
                    .copied()
                    .map(Cell::Decided)
                    .collect(),
            },
        }
    }

    /// Returns the bit set of the patterns whose symbol id at position `slot` passes `test`.
    pub fn patterns_having(&self, slot: usize, test: impl Fn(usize) -> bool) -> Arc<[u64]> {
        let passes = |pattern: usize| test(self.pattern(pattern)[slot] as usize);
        self.rules.patterns_where(passes).into()
    }

    /// Returns the glyph of each symbol. In a tileset, several symbols may share one.
    pub fn glyphs(&self) -> impl Iterator<Item = &str> + Clone {
        self.symbols.iter().map(Symbol::glyph)
    }

    /// Returns whether the input itself gave `glyph` to some symbol. Glyphs that wavefold chose do
    /// not count.
    pub fn has_own_glyph(&self, glyph: &str) -> bool {
        let mut symbols = self.symbols.iter();
        symbols.any(|symbol| symbol.draft.glyph.as_deref() == Some(glyph))
    }

    /// Returns the samples that the patterns were cut from, or `None` for a tileset.
    pub fn samples(&self) -> Option<&Samples> {
        match &self.kind {
            ModelKind::Samples(samples) => Some(samples),
            ModelKind::Tileset { .. } => None,
        }
    }

    /// Lists the size of each sample. A tileset has none.
    pub fn sample_sizes(&self) -> impl Iterator<Item = Size> + Clone {
        let grids = self.samples().map_or(&[][..], |samples| &samples.grids);
        grids.iter().map(|grid| grid.value.size)
    }

    fn neighbourhoods(&self) -> Option<&overlap::Neighbourhoods> {
        self.samples()?.neighbourhoods.as_ref()
    }

    pub fn is_tileset(&self) -> bool {
        matches!(self.kind, ModelKind::Tileset { .. })
    }

    /// Returns from where the samples are seen, if they are game levels.
    pub fn viewpoint(&self) -> Option<Viewpoint> {
        self.samples()?.viewpoint
    }

    pub fn is_mockup(&self) -> bool {
        self.samples()
            .is_some_and(|it| it.kind == SampleKind::Mockup)
    }

    /// Returns how cells are laid out in a picture of the map: orthogonal, isometric or staggered.
    pub fn projection(&self) -> Projection {
        match (&self.tiled, self.topology.stagger()) {
            (Some(design), _) => design.projection,
            (None, Some(stagger)) => Projection::Staggered {
                stagger,
                side_length: hexagon::side_length(stagger, self.block_size()),
            },
            (None, None) => Projection::Orthogonal,
        }
    }

    /// Returns whether the images of cells can overlap in a picture, as with hexagons or oversized
    /// tiles. If not, the picture is a plain grid of rectangles.
    pub fn has_overlapping_cells(&self) -> bool {
        match &self.tiled {
            Some(design) => !design.keeps_to_cells(),
            None => self.topology.stagger().is_some(),
        }
    }

    pub fn text_grid(&self) -> TextGrid {
        TextGrid(self.topology.stagger())
    }

    pub fn is_framed(&self) -> bool {
        let mut boundaries = self.boundaries.iter();
        boundaries.any(|boundary| boundary.kind == BoundaryKind::Frame)
    }

    /// Returns the size of the sample that has the most cells.
    pub fn largest_sample_size(&self) -> Size {
        self.sample_sizes()
            .max_by_key(|size| size.count())
            .unwrap_or(Size::ONE)
    }

    pub fn sides(&self) -> &'static [Side] {
        self.topology.sides()
    }

    pub fn is_3d(&self) -> bool {
        self.topology.is_3d()
    }

    /// Returns the size in pixels or voxels at which one cell is drawn in a picture.
    pub fn block_size(&self) -> Size {
        match self.medium {
            Medium::Colors | Medium::Glyphs if let Some(stagger) = self.topology.stagger() => {
                hexagon::plain_size(stagger, self.medium)
            }
            Medium::Colors => Size::ONE,
            Medium::Glyphs => glyph::box_size(self.columns()),
            Medium::Art => {
                let art_size = self.symbols.iter().find_map(|it| it.draft.art_size());
                art_size.unwrap_or(Size::ONE)
            }
        }
    }

    /// Returns the width of the widest glyph, in terminal columns.
    pub fn columns(&self) -> usize {
        self.symbols
            .iter()
            .map(|symbol| glyph::columns(symbol.glyph()))
            .max()
            .unwrap_or(1)
    }

    pub fn default_size(&self) -> Size {
        match self.medium {
            _ if self.viewpoint().is_some() => self.largest_sample_size(),
            Medium::Art if self.is_3d() => Size {
                width: 12,
                height: 12,
                depth: 8,
            },
            _ if self.is_3d() => Size {
                width: 32,
                height: 32,
                depth: 16,
            },
            _ if let Some(stagger) = self.topology.stagger() => {
                // The default size of a staggered map fits a terminal of 80 by 24 when the map is
                // printed as text.
                Size::flat(32, 24 / TextGrid(Some(stagger)).cell_size().height)
            }
            Medium::Colors => Size::flat(48, 48),
            Medium::Glyphs => Size::flat(80, 24),
            // With `--frame`, the sample's own size is the only size that is sure to have a
            // solution.
            Medium::Art if self.is_mockup() && self.is_framed() => self.largest_sample_size(),
            Medium::Art if self.is_mockup() => {
                let size = self.largest_sample_size();
                Size::flat(size.width.max(24), size.height.max(24))
            }
            Medium::Art => Size::flat(24, 24),
        }
    }
}
