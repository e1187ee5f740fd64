//! Samples and tilesets become the solver's rules, plus how each pattern looks. Nothing here opens
//! a file.

mod alphabet;
mod boundary;
mod cell;
mod color;
pub mod glyph;
pub mod hexagon;
mod legend;
pub mod lint;
mod mirroring;
mod name;
mod overlap;
pub mod paint;
mod part;
pub mod quantize;
mod sample;
mod select;
mod symbol;
pub mod tiled;
mod tiles;
mod weighting;

pub use boundary::{Boundary, BoundaryKind};
pub use cell::Cell;
pub use color::Color;
pub use legend::Legend;
pub use name::composed;
pub use sample::{Named, Pool, Sample, SampleKind, TileGrid};
pub use symbol::Symbol;
pub use tiles::{
    Edge, LargeTile, Names, NearMisses, Pair, Pairs, Subset, Tile, Tileset, check_tile_name,
};

use std::sync::Arc;

use crate::grid::{Raster, Side, Size, TextGrid, Topology};
use crate::solve::Rules;
use tiled::Projection;

/// How a model's symbols are drawn in a picture.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Medium {
    /// One pixel or voxel each.
    Colors,
    Glyphs,
    /// An image or a block of voxels each.
    Art,
}

#[derive(Debug)]
pub struct Model {
    pub symbols: Vec<Symbol>,
    pub medium: Medium,
    pub topology: &'static dyn Topology,
    /// One cell for a tileset, whose patterns are its symbols.
    pub pattern_size: Size,
    /// For each pattern, the symbol in each of its slots. A sample's patterns run from the
    /// commonest down.
    contents: Vec<u16>,
    /// For a staggered sample, whose patterns have one slot and yet a larger window.
    pub neighbourhoods: Option<overlap::Neighbourhoods>,
    pub rules: Arc<Rules>,
    /// The open edges of the map along which not every pattern may lie.
    pub boundaries: Vec<Boundary>,
    /// The tiles of each biome that a tileset declares, from the lowest up.
    pub biomes: Vec<Vec<usize>>,
    /// What the patterns were cut from. A tileset has none.
    pub samples: Vec<Named<Raster<u16>>>,
    pub sample_kind: Option<SampleKind>,
    /// If the input came from Tiled.
    pub tiled: Option<Arc<tiled::Design>>,
    /// In how many orientations the samples were read.
    pub symmetry: usize,
}

impl Model {
    /// The symbol in each slot of `pattern`.
    #[inline]
    pub fn pattern(&self, pattern: usize) -> &[u16] {
        let slot_count = self.pattern_size.count();
        &self.contents[pattern * slot_count..][..slot_count]
    }

    /// Whether each pattern is no more than one symbol, as a tile is.
    pub fn has_one_cell_patterns(&self) -> bool {
        match &self.neighbourhoods {
            Some(neighbourhoods) => neighbourhoods.cell_count() == 1,
            None => self.pattern_size.count() == 1,
        }
    }

    /// All of `pattern`, as a small map to show.
    pub fn pattern_cells(&self, pattern: usize) -> Raster<Cell> {
        match &self.neighbourhoods {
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

    /// The patterns that have, in `slot`, a symbol whose index passes `test`.
    pub fn patterns_having(&self, slot: usize, test: impl Fn(usize) -> bool) -> Arc<[u64]> {
        let passes = |pattern: usize| test(self.pattern(pattern)[slot] as usize);
        self.rules.patterns_where(passes).into()
    }

    /// The glyph of each symbol. Tiles may share one.
    pub fn glyphs(&self) -> impl Iterator<Item = &str> + Clone {
        self.symbols.iter().map(|symbol| symbol.glyph.as_str())
    }

    /// Whether the input gave some symbol this glyph.
    pub fn has_own_glyph(&self, glyph: &str) -> bool {
        let mut symbols = self.symbols.iter();
        symbols.any(|symbol| symbol.own_glyph && symbol.glyph == glyph)
    }

    pub fn is_tileset(&self) -> bool {
        self.samples.is_empty()
    }

    pub fn is_mockup(&self) -> bool {
        self.sample_kind == Some(SampleKind::Mockup)
    }

    /// How cells lie in a picture.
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

    /// Whether a picture is more than the boxes of its cells side by side.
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

    /// The size of the sample that has the most cells.
    pub fn largest_sample_size(&self) -> Size {
        let sizes = self.samples.iter().map(|sample| sample.value.size);
        sizes.max_by_key(|size| size.count()).unwrap_or(Size::ONE)
    }

    pub fn sides(&self) -> &'static [Side] {
        self.topology.sides()
    }

    pub fn is_3d(&self) -> bool {
        self.topology.is_3d()
    }

    /// The pixels or voxels that one symbol takes in a picture.
    pub fn block_size(&self) -> Size {
        match self.medium {
            Medium::Colors | Medium::Glyphs if let Some(stagger) = self.topology.stagger() => {
                hexagon::plain_size(stagger, self.medium)
            }
            Medium::Colors => Size::ONE,
            Medium::Glyphs => glyph::box_size(self.columns()),
            Medium::Art => {
                let art_size = self.symbols.iter().find_map(Symbol::art_size);
                art_size.unwrap_or(Size::ONE)
            }
        }
    }

    /// The terminal columns that the widest glyph takes.
    pub fn columns(&self) -> usize {
        self.symbols
            .iter()
            .map(|symbol| glyph::columns(&symbol.glyph))
            .max()
            .unwrap_or(1)
    }

    pub fn default_size(&self) -> Size {
        match self.medium {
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
                // As much text as a terminal of 80 by 24 holds.
                Size::flat(32, 24 / TextGrid(Some(stagger)).cell_size().height)
            }
            Medium::Colors => Size::flat(48, 48),
            Medium::Glyphs => Size::flat(80, 24),
            // A frame is sure to fit only the sample's own size.
            Medium::Art if self.is_mockup() && self.is_framed() => self.largest_sample_size(),
            Medium::Art if self.is_mockup() => {
                let size = self.largest_sample_size();
                Size::flat(size.width.max(24), size.height.max(24))
            }
            Medium::Art => Size::flat(24, 24),
        }
    }
}
